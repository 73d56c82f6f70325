"""Build clc-full beside the baseline, then tables of a tenth and ten times its size.

The large one needs about 8 GB of memory and 10 GB of disk; `--quick` leaves it out.
"""

import csv
import sys
import tempfile
from pathlib import Path

from measure import LEIBIAO, measure, show, show_machine

from leibiao.readers.full import FullTable


def write_table(path, count):
    """The first classes of the full table or, past its end, copies of it under new numbers."""
    entries = list(FullTable().values())
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["notation", "parent", "label"])
        for number in range(count):
            copy, entry = divmod(number, len(entries))[0], entries[number % len(entries)]
            prefix = f"{copy}:" if count > len(entries) else ""
            caption = "".join(label.value for label in entry.labels) or "类目"
            parent = "".join(prefix + parent for parent in entry.parents)
            # Copies must not share captions, or the caches of pinyin would flatter the figure.
            writer.writerow(
                [prefix + entry.notation, parent, caption + " 甲乙丙丁戊己庚辛壬"[copy]]
            )


show_machine()
with tempfile.TemporaryDirectory() as scratch:
    command = [*LEIBIAO, "build", "clc-full", "--out", f"{scratch}/site"]
    build = measure(command)
    show("leibiao build clc-full, 45,785 classes", build)
    show("  again, with nothing changed", measure(command))
    graph = f"{scratch}/site/downloads/clc-full.ttl"
    baseline = measure([sys.executable, Path(__file__).with_name("baseline.py"), graph])
    show("baseline: one shape, two formats, no site", baseline)
    show("build / baseline", f"{build.seconds / baseline.seconds:7.2f}")
for count in (4_500, 45_785, *(() if "--quick" in sys.argv else (450_000,))):
    with tempfile.TemporaryDirectory() as scratch:
        write_table(table := Path(scratch, "table.csv"), count)
        cost = measure(
            [*LEIBIAO, "build", table, "--engine", "compiled", "--out", f"{scratch}/site"]
        )
        show(
            f"leibiao build table.csv, {count:,} concepts",
            f"{cost} {1000 * cost.seconds / count:6.2f} ms each",
        )
