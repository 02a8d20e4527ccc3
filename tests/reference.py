"""The models written out again as plain NumPy right-hand sides, sharing no code with the product."""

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
