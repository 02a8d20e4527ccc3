"""How many people must a rule treat to bring a network's new infections down to a goal?"""

from functools import cache

from core.decisions.goals import Solution
from core.i18n import Message
from core.network.graph import State
from core.network.scenario import NetworkScenario, NetworkStrategy, Rule, Treatment
from core.simulation.cancellation import Cancellation


def solve_network_goal(
    scenario: NetworkScenario,
    strategy: NetworkStrategy,
    rule: Rule,
    wanted: float,
    is_reduction: bool,
    cancellation: Cancellation,
) -> Solution:
    """A number that meets the goal when one fewer does not. Treating everyone always meets it.

    A reduction is a share of the new infections with nobody treated.
    """
    # Imported here so that the window can describe a goal without loading the solvers.
    from core.decisions.turning_points import on_threshold
    from core.network.run import simulate_network

    def treating(count: int) -> NetworkStrategy:
        return strategy.replace(treat=strategy.treat.replace(rule=rule, count=count, people=()))

    # Not `treating(0)`, which a random rule would draw many times over.
    untreated = strategy.replace(treat=Treatment())

    @cache
    def infections(count: int) -> int:
        alone = scenario.replace(strategies=(treating(count) if count else untreated,))
        return simulate_network(alone, cancellation).strategies[0].figures["new_infections"]

    # The allowance keeps 10 less 90% from rounding to just under 1.
    most = infections(0) * (1 - wanted) + 1e-9 if is_reduction else wanted
    eligible = int((scenario.network.states != State.NON_INFECTIOUS).sum())
    too_few, enough = -1, 0
    while infections(enough) > most and enough < eligible:
        too_few, enough = enough, min(eligible, max(1, 2 * enough))
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (middle, enough) if infections(middle) > most else (too_few, middle)
    facts = {"count": enough, "rule": Message(f"treat.{rule}"), "outcome": infections(enough)}
    sentences = (
        [Message("goal.network.reached", fewer=infections(enough - 1), untreated=infections(0), **facts)]
        if enough
        else [Message("goal.network.already", **facts)]
    )
    sentences += [Message("goal.network.median", draws=strategy.treat.repeats)] * (rule == "random" and enough > 0)
    sentences += on_threshold(scenario.replace(strategies=(untreated,)), cancellation)
    named = treating(enough).replace(name=str(Message("goal.network.name", **facts)))
    return Solution(named, True, infections(enough), tuple(sentences))
