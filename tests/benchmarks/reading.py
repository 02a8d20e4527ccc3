"""Whole reads of large tables, beside what the csv module or calamine takes to load the same file."""

import csv
import random
import subprocess
import sys
import tempfile
import threading
import time
from itertools import pairwise
from pathlib import Path

import xlsxwriter
from python_calamine import load_workbook

from core.exchange.sheets import read_sheets
from core.exchange.tables.indicators import read_indicators
from tests.benchmarks.timing import report, side_by_side

YEARS = range(2000, 2025)
INDICATORS = ("Living with HIV", "New infections", "Deaths", "On treatment")
# A child's ru_maxrss starts from its parent's, so the peak is taken from the kernel's own account.
MEMORY = """
import re, sys
from pathlib import Path
from tests.benchmarks import reading
getattr(reading, sys.argv[1])(Path(sys.argv[2]))
print(int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) // 1024)
"""


def long_rows(count):
    draw = random.Random(1)
    yield ["Place", "Indicator", "Year", "Value"]
    for index in range(count):
        series, year = divmod(index, len(YEARS))
        place, indicator = divmod(series, len(INDICATORS))
        yield [f"District {place}", INDICATORS[indicator], YEARS[year], draw.randrange(100_000)]


def wide_rows(count):
    draw = random.Random(1)
    yield ["Place", "Indicator", *YEARS]
    for index in range(count):
        place, indicator = divmod(index, len(INDICATORS))
        yield [f"District {place}", INDICATORS[indicator], *(draw.randrange(100_000) for _ in YEARS)]


def written(path, rows):
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    else:
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def load(path):
    if path.suffix == ".csv":
        with path.open(newline="", encoding="utf-8") as file:
            return list(csv.reader(file))
    return load_workbook(path).get_sheet_by_index(0).to_python()


def read(path):
    return read_indicators(read_sheets(path))


def peak_megabytes(function, path):
    return int(subprocess.check_output([sys.executable, "-c", MEMORY, function.__name__, path]))


def longest_waits(path):
    """Between two chances to cancel a read, and between two turns of another thread, such as the window's."""
    chances, turns = [time.perf_counter()], [time.perf_counter()]

    def work():
        read_indicators(read_sheets(path), progress=lambda _share: chances.append(time.perf_counter()))

    worker = threading.Thread(target=work)
    worker.start()
    while worker.is_alive():
        time.sleep(0.005)
        turns.append(time.perf_counter())
    return [max(later - earlier for earlier, later in pairwise(times)) for times in ([*chances, turns[-1]], turns)]


def measure(name, count, path, tenth):
    loading, whole, part = side_by_side([lambda: load(path), lambda: read(path), lambda: read(tenth)], rounds=3)
    ratio, growth = whole / loading, whole / part / 10
    report(f"{name}, {count:,} rows: read / load", f"{whole:.2f} / {loading:.2f} s = {ratio:.1f}", "≤ 3", ratio <= 3)
    report("  time a row, against a tenth of the rows", f"{growth:.2f}", "≤ 1.5", growth <= 1.5)
    if sys.platform == "linux":
        report("  peak memory: read / load", f"{peak_megabytes(read, path)} / {peak_megabytes(load, path)} MB")
    to_cancel, to_draw = longest_waits(path)
    report("  longest wait for Cancel", f"{to_cancel:.2f} s", "< 1 s", to_cancel < 1)
    report("  longest pause of another thread", f"{to_draw:.2f} s")


def main():
    with tempfile.TemporaryDirectory() as folder:
        for ending in ("csv", "xlsx"):
            for shape, rows, count in (("long", long_rows, 500_000), ("wide", wide_rows, 50_000)):
                paths = [written(Path(folder, f"{each}.{ending}"), rows(each)) for each in (count, count // 10)]
                measure(f"{shape} {ending}", count, *paths)
