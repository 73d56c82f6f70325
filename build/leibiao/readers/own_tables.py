"""Read a folder of a user's own main and auxiliary tables, for the commands on numbers."""

from __future__ import annotations

from pathlib import Path

from leibiao.errors import InputError, Location
from leibiao.model import Schedule
from leibiao.readers.grid import WORKBOOK_SUFFIXES, read_grids
from leibiao.readers.metadata import default_settings
from leibiao.readers.sidecars import add_sidecars
from leibiao.readers.table import read_table
from leibiao.tables import CLC_TABLES, FACET_LETTERS

_NAMES = ("main", *(name for name in CLC_TABLES if name != "special"), *FACET_LETTERS)


def own_tables(folder: Path) -> dict[str, Schedule]:
    """Schedules by step name. notes.csv and special.csv, if there, belong to the main table."""
    paths = (
        folder / f"{name}{suffix}"
        for name in _NAMES
        for suffix in (".csv", ".tsv", *WORKBOOK_SUFFIXES)
    )
    tables = {
        path.stem: read_table(path, read_grids(path), default_settings(path.stem))
        for path in paths
        if path.is_file()
    }
    if not tables:
        raise InputError(
            f"expected a folder with any of {', '.join(f'{name}.csv' for name in _NAMES)}",
            Location(str(folder)),
        )
    if "main" in tables:
        tables["main"] = add_sidecars(tables["main"], folder)
    return tables
