"""From starting the frozen Linux program to its first plot, against a frozen bare pyqtgraph window.

Both are watched from outside, through the X server's frame buffer.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from build_spec import linux, wine
from build_spec.check import SCENARIO
from gui.desktop import style
from tests.benchmarks.timing import report

COLOR = style.strategy_color(4)
BARE = f"""
import pyqtgraph as pg
application = pg.mkQApp()
plot = pg.PlotWidget()
plot.plot([0, 1] * 5, pen=pg.mkPen("{COLOR}", width=3))
plot.resize(1366, 728)
plot.show()
application.exec()
"""


def seconds_to_plot(command, environment, screen_file):
    pixels = np.memmap(
        screen_file, np.uint32, "r", offset=screen_file.stat().st_size - 1366 * 768 * 4, shape=(768, 1366)
    )

    def is_drawn():
        return (pixels[330:480:3, 560:1300] & 0xFFFFFF == int(COLOR[1:], 16)).sum() > 20

    while is_drawn():
        time.sleep(0.05)
    started, program = time.perf_counter(), subprocess.Popen(command, env=environment)
    while not is_drawn() and program.poll() is None and time.perf_counter() < started + 90:
        time.sleep(0.005)
    seconds = time.perf_counter() - started
    drawn = is_drawn()
    program.kill()
    program.wait()
    assert drawn, f"{command[0]} drew no plot"
    return seconds


def main():
    if not linux.PROGRAM.exists():
        linux.freeze()
    with tempfile.TemporaryDirectory() as name, wine.screen("-fbdir", name, "-noreset") as display:
        folder = Path(name)
        (folder / "bare.py").write_text(BARE)
        (folder / "ecuador.horizonte").write_text(SCENARIO)
        unused = (f"--exclude-module={each}" for each in ("scipy", "numba", "matplotlib", "pandas"))
        subprocess.run(
            [sys.executable, "-m", "PyInstaller", "--log-level=ERROR", *unused, "bare.py"], cwd=folder, check=True
        )
        environment = {"DISPLAY": display, "HOME": name, "LANG": "C.UTF-8", "PATH": os.environ["PATH"]}
        programs = ([linux.PROGRAM / "horizonte", folder / "ecuador.horizonte"], [folder / "dist/bare/bare"])
        rounds = [[seconds_to_plot(each, environment, folder / "Xvfb_screen0") for each in programs] for _ in range(10)]
    ours, bare = (statistics.median(times) for times in zip(*rounds[1:], strict=True))
    report("A bare pyqtgraph window", f"{bare:.2f} s")
    report("First start", f"{rounds[0][0]:.2f} s, {rounds[0][0] / bare:.2f}x")
    report("Later starts", f"{ours:.2f} s, {ours / bare:.2f}x", "2x", ours / bare <= 2)
