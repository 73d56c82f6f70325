"""The schemes that come with leibiao."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from leibiao.model import Schedule
from leibiao.readers.grid import read_grids
from leibiao.readers.metadata import read_settings
from leibiao.readers.sidecars import add_sidecars
from leibiao.readers.table import read_table
from leibiao.resources import VOCAB

FULL = "clc-full"
# Complete schemes first, and each main table before its auxiliary tables.
BUNDLED = (
    "cyt150",
    "cyt150-language",
    "cyt150-carrier",
    "cyt150-frequency",
    "cyt150-place",
)


@cache
def bundled(identifier: str) -> Schedule:
    return read_folder(VOCAB / identifier)


def read_folder(folder: Path) -> Schedule:
    settings = read_settings(folder / "scheme.toml", folder.name)
    table = folder / "concepts.csv"
    return add_sidecars(read_table(table, read_grids(table), settings), folder)
