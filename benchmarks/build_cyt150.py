"""Build the five schemes of CY/T 150, beside the baseline on the same graph."""

import sys
import tempfile
from pathlib import Path

from measure import LEIBIAO, measure, median, show, show_machine

SCHEMES = ["cyt150", *(f"cyt150-{name}" for name in ("language", "carrier", "frequency", "place"))]

show_machine()
with tempfile.TemporaryDirectory() as scratch:
    builds = [
        measure([*LEIBIAO, "build", *SCHEMES, "--out", f"{scratch}/{run}"]) for run in range(3)
    ]
    show("leibiao build, five schemes, 1,100 concepts", sorted(builds)[1])
    baseline = [
        sys.executable,
        Path(__file__).with_name("baseline.py"),
        f"{scratch}/0/downloads/all.ttl",
    ]
    show("baseline: one shape, two formats, no site", median(baseline, 3))
