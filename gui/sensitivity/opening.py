"""Which strategy and outcome an analysis opens on."""

from dataclasses import replace

from core.sensitivity.answers import Answer


def has_something_to_say(answer: Answer) -> bool:
    findings = answer.findings
    if answer.method == "sweep":
        return any(value is not None for value in findings.values)
    if answer.method == "uncertainty":
        return bool(findings.quantiles)
    return any(not index.reason for index in findings.indices.values())


def most_telling(answer: Answer) -> Answer:
    """`answer` itself unless its page would be blank; then another outcome, or failing that another strategy."""
    positions = (answer.position, *range(len(answer.analysis.strategies)))
    outputs = (answer.output, *answer.analysis.settings.outputs)
    candidates = (replace(answer, position=position, output=output) for position in positions for output in outputs)
    return next(filter(has_something_to_say, candidates), answer)
