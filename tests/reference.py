"""The models written out again as plain NumPy right-hand sides, sharing no code with the product."""

from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp


def treatment_delay(values, years, **solver):
    """Yearly series from `solve_ivp`, for constant parameters."""
    p, m = values, values["stages"]
    early, middle = p["early_stages"], p["middle_stages"]
    switches = [p["treat_early"], p["treat_middle"], p["treat_late"]]
    w = np.repeat(np.array(switches, dtype=float), [early, middle, m - early - middle])
    ones = np.ones(m)
    onward = np.array(
        [p["chi"] * w, p["rho"] * ones, p["sigma"] * w, p["xi"] * ones, p["theta"] * w, p["nu"] * ones, 0 * ones]
    )
    back = np.array([0, 1, 0, 1, 0, 1, 0])[:, None] * p["dropout"]
    progress = m * p["alpha"]
    leaving = onward + back + progress + p["mu"]
    treated = p["beta"] * (1 - p["kappa"])
    infectivity = np.array([p["beta"], *[treated, p["beta_r"]] * 3]) / p["population"]

    def derivative(_, y):
        x, susceptible, aids = y[:-2].reshape(7, m), y[-2], y[-1]
        totals = x.sum(axis=1)
        infections = susceptible * (infectivity @ totals)
        change = np.empty_like(y)
        dx = change[:-2].reshape(7, m)
        np.multiply(-leaving, x, out=dx)
        dx[1:] += onward[:-1] * x[:-1]
        dx[:, 1:] += progress * x[:, :-1]
        if p["dropout"]:
            dx[:-1] += back[1:] * x[1:]
        dx[0, 0] += infections
        aids_deaths = (p["mu"] + p["delta"]) * aids
        change[-2] = p["mu"] * totals.sum() + aids_deaths - infections
        change[-1] = progress * x[:, -1].sum() - aids_deaths
        return change

    start = np.zeros(7 * m + 2)
    start[0], start[-2] = p["initial_infected"], p["population"] - p["initial_infected"]
    y = solve_ivp(derivative, (0, years), start, t_eval=np.arange(years + 1.0), **solver).y
    classes = y[:-2].reshape(7, m, -1).sum(axis=1)
    return {
        "susceptible": y[-2],
        "infected": classes[0],
        "treated": classes[1::2].sum(axis=0),
        "resistant": classes[2::2].sum(axis=0),
        "aids": y[-1],
    }


def worst_error(series, right):
    """The largest difference in any series, as a share of its largest value (or of one person, if more)."""
    return max(
        np.abs(np.asarray(series[key]) - values).max() / max(np.abs(values).max(), 1) for key, values in right.items()
    )


PREP_GROUPS = ("susceptible", "exposed", "undiagnosed", "prep", "hiv", "aids", "undetectable")
PREP_SERIES = (*PREP_GROUPS, "cumulative_diagnoses", "cumulative_deaths")


def prep(values):
    """The starting state and the right-hand side of the equations as printed, for constant parameters."""
    p = SimpleNamespace(**{key: value ** values["order"] for key, value in values.items()})

    def derivative(_, y):
        s, e, u, on_prep, h, a, i = y[:7]
        exposures = p.nu * (h + a + u) / y[:7].sum() * s
        found = p.eps_d2 * u + p.p_d * on_prep
        new = p.phi * p.eps_d1 * e + p.phi_d * found + p.beta * s
        return np.array(
            [
                p.recruitment + p.p_f * on_prep - exposures - (p.mu + p.beta + p.p_e) * s,
                exposures - (p.mu + p.eps_d1) * e,
                (1 - p.phi) * p.eps_d1 * e - (p.p_u + p.mu + p.eps_d2 + p.d_h) * u,
                p.p_e * s + p.p_u * u - (p.mu + p.p_f + p.p_d) * on_prep,
                new + p.i_ih * i - (p.mu + p.d_h + p.beta_a + p.i_hi) * h,
                (1 - p.phi_d) * found + p.beta_a * h + p.i_ia * i - (p.mu + p.d_h + p.i_ai) * a,
                p.i_hi * h + p.i_ai * a - (p.mu + p.d_h + p.i_ih + p.i_ia) * i,
                new,
                p.d_h * (u + h + a + i),
            ]
        )

    return np.array([*(values[f"initial_{key}"] for key in PREP_GROUPS), 0, 0]), derivative


def plain_spread(graph, states, threshold):
    """Everyone's state at each step, straight from the rules. `graph` is NetworkX's; 0, 1, 2 are the states."""
    while True:
        yield states
        following = dict(states)
        for person, state in states.items():
            partners = [states[partner] for partner in graph[person]]
            needed = threshold.numerator * len(partners)
            if partners and state == 0 and partners.count(1) * threshold.denominator >= needed:
                following[person] = 1
            elif partners and state == 1 and 2 * partners.count(2) >= len(partners):
                following[person] = 2
        if following == states:
            return
        states = following
