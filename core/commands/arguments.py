"""The command line. Parsed here because argparse can only complain in English."""

from dataclasses import dataclass, field
from pathlib import Path

from core import i18n
from core.declaration.parameter import Parameter, Unit
from core.errors import InputError, shortened, unknown_name
from core.i18n import Message

# Each command's operands.
COMMANDS: dict[str, tuple[str, ...]] = {
    "run": ("FILE",),
    "sensitivity": ("FILE",),
    "compare": ("FILE",),
    "export": ("FILE", "OUT"),
    "calibrate": ("FILE",),
    "read-table": ("FILE",),
    "read-network": ("FILE",),
    "verify": (),
    "self-check": (),
}
_FLAGS = ("--json", "--skip-bad", "--help", "--version")
_OPTIONS = ("--language", "--threads", "--place", "--decimal", "--year", "--strategy")
_DECIMAL_MARKS = {"point": ".", "comma": ","}
_YEAR = Parameter("year", "", Unit.CALENDAR_YEAR, 1900, 2099, whole=True)
_THREADS = Parameter("threads", "", Unit.NUMBER, 1, 256, whole=True)


@dataclass
class Arguments:
    # None opens the window.
    command: str | None = None
    files: list[Path] = field(default_factory=list)
    flags: set[str] = field(default_factory=set)
    language: str | None = None
    threads: int | None = None
    strategy: str | None = None
    place: str | None = None
    decimal_mark: str | None = None
    year: int | None = None


def parse(words: list[str]) -> Arguments:
    """Also sets the language, first of all, so that complaints about the rest are in it."""
    options: dict[str, str] = {}
    flags: list[str] = []
    operands: list[str] = []
    remaining = iter(words)
    for word in remaining:
        name, equals, value = word.partition("=")
        if word == "--":
            operands += remaining
        elif name in _OPTIONS:
            options[name] = value if equals else next(remaining, "")
        elif word.startswith("-"):
            flags.append("--help" if word == "-h" else word)
        else:
            operands.append(word)

    language = options.get("--language")
    i18n.set_language(language if language in i18n.LANGUAGES else i18n.system_language())
    if language is not None and language not in i18n.LANGUAGES:
        raise InputError(unknown_name(language, i18n.LANGUAGES), "--language")
    for flag in flags:
        if flag not in _FLAGS:
            raise InputError(unknown_name(flag, _FLAGS + _OPTIONS))
    arguments = Arguments(flags=set(flags), language=language)
    arguments.threads, arguments.year = _whole(options, _THREADS), _whole(options, _YEAR)
    arguments.place, arguments.decimal_mark = options.get("--place"), _DECIMAL_MARKS.get(options.get("--decimal", ""))
    arguments.strategy = options.get("--strategy")
    if "--decimal" in options and not arguments.decimal_mark:
        raise InputError(unknown_name(options["--decimal"], _DECIMAL_MARKS), "--decimal")
    if not arguments.flags & {"--help", "--version"}:
        _read_operands(arguments, operands)
    return arguments


def _whole(options: dict[str, str], parameter: Parameter) -> int | None:
    if (text := options.get(name := f"--{parameter.key}")) is None:
        return None
    return int(parameter.checked(int(text[:9]) if text.isascii() and text.isdigit() else text, name))


def _read_operands(arguments: Arguments, operands: list[str]) -> None:
    if operands and operands[0] in COMMANDS:
        arguments.command = operands.pop(0)
        expected = COMMANDS[arguments.command]
        if len(operands) != len(expected):
            raise InputError(Message("error.usage", usage=" ".join(("horizonte", arguments.command, *expected))))
    elif len(operands) > 1 or "--json" in arguments.flags:
        raise InputError(unknown_name(shortened(operands[0]) if operands else "--json", COMMANDS))
    arguments.files = [Path(operand) for operand in operands]
