"""Each export of clc-full, as a whole command, beside rdflib writing the same graph as Turtle."""

import sys
import tempfile
from pathlib import Path

from measure import LEIBIAO, measure, show, show_machine

from leibiao.exports.formats import FORMATS

BASELINE = "import sys, rdflib; rdflib.Graph().parse(sys.argv[1]).serialize(sys.argv[2], 'turtle')"


def main() -> None:
    show_machine()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for format in FORMATS:
            out = folder / f"full.{FORMATS[format].suffix}"
            cost = measure([*LEIBIAO, "export", "clc-full", "--format", format, "--out", out])
            show(f"{format}, {out.stat().st_size / 1e6:.1f} MB", cost)
        show("diff with the CSV", measure([*LEIBIAO, "diff", "clc-full", folder / "full.csv"]))
        baseline = [sys.executable, "-c", BASELINE, folder / "full.nt", folder / "baseline.ttl"]
        show("baseline: rdflib from N-Triples to Turtle, no SHACL", measure(baseline))


if __name__ == "__main__":
    main()
