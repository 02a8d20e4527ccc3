"""What a sentence calls an option: "reaching 95-95-95 by 2030"."""

from core.decisions.budget.figures import MOST_NAMED, listed, money, moves
from core.decisions.results import Compared
from core.declaration.population import of_group
from core.i18n import in_current_language, is_stock_name, number_style, tr
from core.scenario.kept_allocation import KeptAllocation
from core.scenario.options import SERVICES, Cascade, Delay, FundingCut, Prep, Retention, StockOut
from core.simulation.results import Simulation

# A target counts as reached within half a point of a share, or this part of the people.
SHARE_SLACK, PEOPLE_SLACK = 0.005, 0.02


def short_name(name: str, length: int) -> str:
    """Whole words from both ends, since long names often differ only in their last."""
    words = name.split()
    if len(name := " ".join(words)) <= length:
        return name
    head, tail = name[: 2 * length // 3 + 1].split(" ")[:-1], name[-(length // 3) - 1 :].split(" ")[1:]
    return " ".join([*(head or [name[: length // 2]]), "…", *tail])


def subject_of(compared: Compared, position: int) -> str | None:
    """None unless it has terms that can be worded, and the analyst has not given it a name of their own."""
    strategy, style = compared.scenario.strategies[position], number_style()
    option = strategy.option
    if not option or not (strategy.name == option.named or is_stock_name(strategy.name)):
        return None
    year, towards = str(option.year), ".towards" * falls_short(compared, position)
    match option:
        case Cascade():
            shares = (option.diagnosed, option.treated, option.suppressed)
            written = "-".join(style.rounded(100 * each, 4) for each in shares)
            return tr(f"briefing.subject.cascade{towards}", shares=written, by=str(option.by))
        case Prep():
            kind = tr("briefing.prep.injectable" if option.injectable else "briefing.prep.oral")
            return tr(f"briefing.subject.prep{towards}", people=option.people, prep=kind, by=str(option.by))
        case Retention(cut=0.5):
            return tr("briefing.subject.retention.half", year=year)
        case Retention():
            return tr("briefing.subject.retention", cut=style.percent(option.cut), year=year)
        case StockOut():
            length = tr("briefing.months.one") if option.months == 1 else tr("briefing.months", months=option.months)
            return tr("briefing.subject.stock_out", length=length, share=style.percent(option.share), year=year)
        case Delay():
            return tr("briefing.subject.delay", cd4=option.cd4, year=year)
        case FundingCut():
            return _cut_subject(option)
    return None


def _cut_subject(option: FundingCut) -> str:
    span = "for_good" if option.end is None else "one_year" if option.years == 1 else "years"
    when = tr(f"option.funding_cut.{span}", year=str(option.year), last=str((option.end or 0) - 1))
    services: list[object] = [tr(f"option.funding_cut.in.{each}") for each in SERVICES if each in option.services]
    key = "briefing.subject.funding_cut" + ".some" * (0 < len(services) < len(SERVICES))
    return tr(key, cut=number_style().percent(option.cut), services=listed(services or [""]), when=when)


def falls_short(compared: Compared, position: int) -> bool:
    """Whether the run misses the target that its terms state."""
    simulation, option = compared.simulation, compared.scenario.strategies[position].option
    if not (isinstance(simulation, Simulation) and isinstance(option, Cascade | Prep)):
        return False
    series, at = simulation.strategies[position].series, option.by - simulation.scenario.start_year
    if not 0 <= at < len(simulation.years):
        return True
    if isinstance(option, Prep):
        keys = [key for group in option.groups if (key := of_group("on_prep", group)) in series]
        return bool(sum(series[key][at] for key in keys) < (1 - PEOPLE_SLACK) * option.people)
    targets = {step: getattr(option, step) for step in ("diagnosed", "treated", "suppressed")}
    return not all(
        f"{step}_share" in series and series[f"{step}_share"][at] >= target - SHARE_SLACK
        for step, target in targets.items()
    )


def spending_subject(kept: KeptAllocation) -> str:
    total, today = (sum(each.spending.values()) for each in (kept.proposal, kept.today))
    change = round(total - today)
    key = "more" if change > 0 else "less" if change < 0 else "same"
    amount, moved = money(abs(change), kept.currency), moves(kept.today.spending, kept.proposal.spending)
    if 0 < len(moved) <= MOST_NAMED and min(moved.values()) > 0:
        return tr("briefing.subject.spending.more.on", amount=amount, names=listed([*map(in_current_language, moved)]))
    return tr(f"briefing.subject.spending.{key}", amount=amount)
