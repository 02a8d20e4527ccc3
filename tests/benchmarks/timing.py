import statistics
import time


def side_by_side(contenders, rounds=15, seconds_a_turn=0.1):
    """Median seconds a call. The contenders take turns, so that a busy machine slows them alike."""
    times = [[] for _ in contenders]
    for call in contenders:
        call()
    for _ in range(rounds):
        for own, call in zip(times, contenders, strict=True):
            started, calls = time.perf_counter(), 0
            while not calls or time.perf_counter() - started < seconds_a_turn:
                call()
                calls += 1
            own.append((time.perf_counter() - started) / calls)
    return [statistics.median(own) for own in times]


def report(what, figure, target=None, met=None):
    verdict = "" if target is None else f"  (target {target}: {'met' if met else 'MISSED'})"
    print(f"{what:<62}{figure}{verdict}", flush=True)
