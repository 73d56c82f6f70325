"""The schemes that come with leibiao."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from leibiao.model import Entry, Schedule
from leibiao.readers.full import FULL, FullTable, full_schedule
from leibiao.readers.grid import read_grids
from leibiao.readers.metadata import default_settings, read_settings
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
def bundled(identifier: str) -> Schedule:
    if identifier == FULL:
        return full_schedule()
    folder = VOCAB / identifier
    settings = read_settings(folder / "scheme.toml", folder.name)
    table = folder / "concepts.csv"
    return add_sidecars(read_table(table, read_grids(table), settings), folder)


@cache
def main_class_entries(identifier: str, letter: str, *, notes: bool) -> Mapping[str, Entry]:
    """One main class of a bundled main table. One number needs no more, and should not wait for it."""
    if identifier == FULL:
        return FullTable(letter)
    table = VOCAB / identifier / "concepts.csv"
    [grid] = read_grids(table)
    rows = [row for row in grid.rows[1:] if "".join(row.cells).lstrip("[{ ").startswith(letter)]
    if not rows:
        return {}
    schedule = read_table(
        table, [replace(grid, rows=[grid.rows[0], *rows])], default_settings(identifier)
    )
    if notes:
        schedule = add_sidecars(schedule, table.parent, is_part=True)
    return {entry.notation: entry for entry in schedule.entries}
