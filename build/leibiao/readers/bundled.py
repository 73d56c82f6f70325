"""The schemes that come with leibiao."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from leibiao.model import Schedule
from leibiao.readers.full import FULL, full_schedule
from leibiao.readers.grid import read_grids
from leibiao.readers.metadata import read_settings
from leibiao.readers.sidecars import add_sidecars
from leibiao.readers.table import read_table
from leibiao.resources import VOCAB
from leibiao.tables import CLC_TABLES

# Complete schemes first, and each main table before its auxiliary tables.
BUNDLED = (
    "cyt150",
    "cyt150-language",
    "cyt150-carrier",
    "cyt150-frequency",
    "cyt150-place",
    "clc-abridged4",
    "clc5",
    *(f"clc5-{name}" for name in CLC_TABLES if name != "special"),
    "clc-materials2",
    "clc-children",
)


@cache
def bundled(identifier: str, *, notes: bool = True) -> Schedule:
    """A bundled scheme; it loads sooner without its notes."""
    return full_schedule() if identifier == FULL else read_folder(VOCAB / identifier, notes=notes)


def read_folder(folder: Path, *, notes: bool = True) -> Schedule:
    settings = read_settings(folder / "scheme.toml", folder.name)
    table = folder / "concepts.csv"
    schedule = read_table(table, read_grids(table), settings)
    return add_sidecars(schedule, folder) if notes else schedule
