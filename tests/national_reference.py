"""The national model written out again in plain NumPy, sharing no code with the product."""

from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp

U, D, N, V, R, W, L, M, Q, Z = range(10)
OFF = [U, D, L, M, Q, Z]
FALL, RISE = 1 / np.array([np.inf, 0.95, 3, 3.74, 1.5, np.inf]), 1 / np.array([np.inf, np.inf, 2.2, 1.42, 2.14, 0.66])
ACUTE = np.array([1 / 0.24, 0, 0, 0, 0, 0])
DEATHS, INFECTIVITY = np.array([0.0036, 0.0036, 0.0058, 0.0088, 0.059, 0.323]), np.array([5.6, 1, 1, 1, 3.49, 7.17])
WEIGHTS, SYMPTOMS = np.array([0.181, 0.010, 0.025, 0.081, 0.289, 0.582]), np.array([0, 0, 0, 0.05, 0.3, 1])
BY_GROUP = ("share", "risk", "testing", "prep_start", "protection", "turnover")


def national(scenario, **solver):
    """Year-end series of a scenario's shared values and curves. The solver restarts where a curve turns."""
    keys, count = [each.key for each in scenario.groups], len(scenario.groups)
    mixing, going = (
        np.array([[getattr(group, row).get(key, 0) for key in keys] for group in scenario.groups], dtype=float)
        for row in ("mixing", "turnover_to")
    )
    curves = {key: each for key, each in scenario.parameters.items() if hasattr(each, "years")}
    p = {key: each for key, each in scenario.parameters.items() if key not in curves}
    own = {name: np.array([p.get(f"{name}.{key}", 0) for key in keys], dtype=float) for name in BY_GROUP}
    share, falling, rising = own["share"], np.zeros((10, 1)), np.zeros((10, 6))
    falling[OFF], falling[[N, R]], rising[[V, W]] = 1, 0.25, RISE

    def derivative(year, y):
        for key, curve in curves.items():
            name, _, group = key.partition(".")
            if group:
                own[name][keys.index(group)] = np.interp(year, curve.years, curve.values)
            else:
                p[key] = np.interp(year, curve.years, curve.values)
        people = y[:-7].reshape(count, 62)
        s, on_prep, x = people[:, 0], people[:, 1], people[:, 2:].reshape(count, 10, 6)
        h, care = p["resistance_after_interruption"], np.zeros((10, 10))
        care[V, N], care[N, V], care[R, V] = p["suppression_rate"], p["rebound_rate"], p["resistance_rate"]
        care[W, R], care[R, W] = p["switch_rate"], p["later_resistance_rate"]
        for plain, resistant, out, back in ((L, M, "dropout", "return_rate"), (Q, Z, "stock_out", "resupply_rate")):
            care[plain, N : V + 1], care[resistant, N : V + 1] = p[out] * (1 - h), p[out] * h
            care[resistant, R : W + 1], care[N, plain], care[R, resistant] = p[out], p[back], p[back]
        care[L, Q] = care[M, Z] = p["dropout"]
        care[Z, Q] = p["resistance_rate"]
        kinds = np.array([0, 0, 1, 2, 1, 2, 0, 0, 0, 0])
        dying = np.array([p["hiv_mortality"], 0.49 * p["treated_mortality"], 0.23 * p["treated_mortality"]])[kinds]
        deaths, down, up = x * (dying[:, None] * DEATHS), x * (ACUTE + falling * (p["progression"] * FALL)), x * rising
        dx = (care - np.diag(care.sum(axis=0) + p["background_mortality"])) @ x - deaths - down - up
        dx[..., 1:] += down[..., :-1]
        dx[..., :-1] += up[..., 1:]
        found = x[:, U] * (
            np.outer(p["diagnosis_rate"] * own["testing"], ACUTE == 0) + p["symptom_diagnosis"] * SYMPTOMS
        )
        priority = np.array([p["eligible_all"], p["eligible_all"], p["eligible_500"], p["eligible_350"], 3, 3])
        started = x[:, D] * (p["treatment_rate"] * priority)
        alive, unprotected = people.sum(axis=1), 1 - own["protection"]
        infectious = (x @ INFECTIVITY) @ np.array([1, p["unsuppressed_infectivity"], 0])[kinds] * unprotected
        force = p["transmission"] * own["risk"] * unprotected * (mixing @ (infectious / alive))
        infected, despite_prep = force * s, force * (1 - p["prep_efficacy"]) * on_prep
        dx[:, U] -= found
        dx[:, D] += found - started
        dx[:, N] += started
        dx[:, U, 0] += infected + despite_prep
        starting, mu = own["prep_start"] * s - p["prep_stop"] * on_prep, p["background_mortality"]
        ds = (mu + p["growth"]) * alive - mu * s - infected - starting
        change = np.column_stack([ds, starting - mu * on_prep - despite_prep, dx.reshape(count, 60)])
        rates = own["turnover"][:, None] * going
        rates = rates + (rates * share[:, None] / share).T
        change += (rates.T - np.diag(rates.sum(axis=1))) @ people
        by_state = x.sum(axis=0)
        resistance = (
            p["resistance_rate"] * by_state[[V, Q]].sum()
            + h * (p["dropout"] + p["stock_out"]) * by_state[N : V + 1].sum()
        )
        disability = by_state[OFF].sum(axis=0) @ WEIGHTS + 0.078 * by_state[N : W + 1].sum()
        events = [(infected + despite_prep).sum(), deaths.sum(), found.sum(), found[:, 4:].sum(), started.sum()]
        return np.concatenate([change.ravel(), events, [resistance, disability]])

    start = np.zeros((count, 62))
    start[:, 0] = p["population"] * share
    start[0, [0, 3]] += [-p["initial_infected"], p["initial_infected"]]
    years = np.arange(scenario.start_year, scenario.end_year + 2.0)
    turns = sorted(
        {years[0], years[-1], *(t for each in curves.values() for t in each.years if years[0] < t < years[-1])}
    )
    states = [state := np.append(start, np.zeros(7))]
    for first, last in pairwise(turns):
        wanted = years[(years > first) & (years <= last)]
        solved = solve_ivp(derivative, (first, last), state, t_eval=np.union1d(wanted, last), **solver).y.T
        state = solved[-1]
        states += list(solved[: len(wanted)])
    y = np.array(states)
    people = y[1:, :-7].reshape(-1, count, 62)
    x = people[:, :, 2:].reshape(-1, count, 10, 6).sum(axis=3)
    events = (
        "new_infections",
        "deaths",
        "diagnoses",
        "late_diagnoses",
        "treatment_starts",
        "new_resistance",
        "disability",
    )
    return {
        **dict(zip(events, np.diff(y[:, -7:], axis=0).T, strict=True)),
        **{f"people_with_hiv.{key}": x[:, place].sum(axis=1) for place, key in enumerate(keys)},
        "population": people.sum(axis=(1, 2)),
        "on_prep": people[:, :, 1].sum(axis=1),
        "on_treatment": x[:, :, N : W + 1].sum(axis=(1, 2)),
        "suppressed": x[:, :, [V, W]].sum(axis=(1, 2)),
        "failing": x[:, :, [R, M, Z]].sum(axis=(1, 2)),
    }
