"""The tables that a number is read against: an edition, those it falls back on, and its auxiliaries."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from leibiao import iris
from leibiao.errors import UsageError
from leibiao.model import Entry, NoteKind, Schedule, Status, Subdivision, pick
from leibiao.notation.ranges import ClassIndex, bare, is_country_range, range_holds
from leibiao.readers import full
from leibiao.readers.bundled import bundled
from leibiao.tables import CLC_TABLES, FACET_LETTERS

DEFAULT_EDITION = "clc5"
STANDARD = "cyt150"
# An edition, then the tables that fill its gaps, the most trusted first.
_FALLBACKS = {
    "clc5": (full.FULL, STANDARD, "clc-abridged4", "clc-materials2"),
    full.FULL: ("clc5", "clc-abridged4"),
    "clc-abridged4": (full.FULL,),
    "clc-materials2": (),
    "clc-children": (),
    STANDARD: (),
}
EDITIONS = tuple(_FALLBACKS)


class Listed(NamedTuple):
    """An entry, and the scheme that lists it; a user's own table has no scheme id."""

    entry: Entry
    scheme: str

    @property
    def code(self) -> str:
        return self.entry.notation

    @property
    def label(self) -> str:
        return pick(self.entry.labels, "zh").value

    def iri(self, base: str) -> str | None:
        return iris.concept_iri(base, self.scheme, self.code) if self.scheme else None


class Instruction(NamedTuple):
    """How to divide: by a table, "special", "letters", "none", or "like" a model class."""

    table: str
    owner: Listed
    signed: bool = False
    model: str = ""

    @property
    def subdivisions(self) -> tuple[Subdivision, ...]:
        return self.owner.entry.subdivisions


class Table:
    """Several schemes' entries as one table; where two have a number, the first speaks."""

    def __init__(self, layers: Sequence[tuple[str, Mapping[str, Entry]]]) -> None:
        self.layers = layers
        self.path = cache(self._path)
        self.instructions = cache(self._instructions)
        self.get = cache(self._get)
        self._walking: set[str] = set()

    @cached_property
    def index(self) -> ClassIndex:
        return ClassIndex((code for _, entries in self.layers for code in entries), is_clc=True)

    def listings(self, code: str) -> list[Listed]:
        spelled = self.index.spellings(code)
        return [
            Listed(entries[name], scheme)
            for scheme, entries in self.layers
            for name in spelled
            if name in entries
        ]

    def _get(self, code: str) -> Listed | None:
        return next(iter(self.listings(code)), None)

    def holders(self, number: str) -> list[Listed]:
        """The classes that hold a number, the narrowest first."""
        return [listed for code in self.index.holders(number) if (listed := self.get(code))]

    def named(self, name: str) -> list[Listed]:
        """The entries with this caption, synonym or coordinate part of a caption."""
        wanted = name.casefold()
        whole: dict[str, Listed] = {}
        partly: dict[str, Listed] = {}
        for listed in self._all():
            names = [
                text.value.casefold() for text in (*listed.entry.labels, *listed.entry.alt_labels)
            ]
            short = [text.partition("（")[0].partition(" (")[0] for text in names]
            if wanted in names or wanted in short:
                whole.setdefault(listed.code, listed)
            elif any(
                wanted in text.split("、")
                or text in (wanted + end for end in "省市族")
                or text.removesuffix("代") == wanted.rstrip("代朝")
                for text in short
            ):
                partly.setdefault(listed.code, listed)
        return list((whole or partly).values())

    def _all(self) -> Iterator[Listed]:
        return (
            Listed(entry, scheme) for scheme, entries in self.layers for entry in entries.values()
        )

    def _path(self, code: str) -> tuple[Listed, ...]:
        """From the main class down. An excerpt skips levels, so the longest line of parents wins."""
        listings = self.listings(code)
        if not listings:
            return ()
        in_full = [listed for listed in listings if listed.scheme == full.FULL]
        parents = [parent for listed in in_full or listings for parent in listed.entry.parents]
        lines = [self._line(parent, code) for parent in parents]
        if not in_full and (holder := self.index.holder(code)) and holder not in parents:
            by_prefix = self._line(holder, code)
            if not parents or any(listed.code in parents for listed in by_prefix):
                lines.append(by_prefix)
        return (*max(lines, key=len, default=()), listings[0])

    def _line(self, parent: str, child: str) -> tuple[Listed, ...]:
        # Tables can disagree on which of two classes is above the other; do not go round.
        if child in self._walking:
            return ()
        self._walking.add(child)
        try:
            return tuple(listed for listed in self.path(parent) if listed.code != child)
        finally:
            self._walking.discard(child)

    def _instructions(self, code: str) -> tuple[Instruction, ...]:
        """A class's own instructions, or else those of a range that it lies in."""
        stated = [found for listed in self.listings(code) if (found := _stated(listed))]
        if stated:
            first = [step.table for step in stated[0]]
            return max(
                (
                    steps
                    for steps in stated
                    if [step.table for step in steps[: len(first)]] == first
                ),
                key=len,
            )
        if is_country_range(code) and (listed := self.get(code)):
            return (Instruction("area", listed),)
        for span in self.holders(code):
            if (
                range_holds(span.code, code)
                and (steps := _stated(span))
                and not takes_code(steps[0])
            ):
                return steps
        return ()


def takes_code(instruction: Instruction) -> bool:
    """A range that is divided by a table makes its members; it does not pass the order on to them."""
    return (
        instruction.table in CLC_TABLES
        and instruction.table != "special"
        and not instruction.signed
    )


def _stated(listed: Listed) -> tuple[Instruction, ...]:
    steps = []
    for note in listed.entry.notes:
        if note.kind is NoteKind.DIVIDE_BY and note.targets[0] != "general":
            steps.append(
                Instruction(note.targets[0].strip("()"), listed, note.targets[0][0] == "(")
            )
        elif note.kind is NoteKind.DIVIDE_LIKE:
            steps.append(Instruction("like", listed, model=note.targets[0]))
    return tuple(steps)


class Catalogue:
    """An edition's main table and its auxiliary tables, each read when it is first needed."""

    def __init__(self, edition: str, own_table: Callable[[str], Schedule | None]) -> None:
        self.edition, self._own_table = edition, own_table
        self.table = cache(self._table)
        self.lacks_full = full.FULL in _FALLBACKS[edition] and not full.is_installed()

    @cached_property
    def main(self) -> Table:
        names = [
            name
            for name in (self.edition, *_FALLBACKS[self.edition])
            if name != full.FULL or not self.lacks_full
        ]
        return Table([*self._own_layer("main"), *((name, self._borrowed(name)) for name in names)])

    def _borrowed(self, name: str) -> Mapping[str, Entry]:
        entries = (
            full.full_table()
            if name == full.FULL
            else _by_notation(bundled(name, notes=name != STANDARD))
        )
        if name == self.edition:
            return entries
        if name == STANDARD:
            # Under Z the standard lists kinds of journal, where the CLC has other classes.
            return {code: entry for code, entry in entries.items() if code[0] != "Z"}
        if name == "clc-materials2":
            # Many captions of 1982 have changed since; its ranges of countries have not.
            return {
                code: replace(entry, notes=())
                for code, entry in entries.items()
                if is_country_range(code)
            }
        return entries

    def _table(self, name: str) -> Table:
        scheme = f"{STANDARD if name in FACET_LETTERS else DEFAULT_EDITION}-{name}"
        return Table([*self._own_layer(name), (scheme, _by_notation(bundled(scheme)))])

    def _own_layer(self, name: str) -> list[tuple[str, Mapping[str, Entry]]]:
        schedule = self._own_table(name)
        if schedule is None:
            return []
        hyphen = "-" if name == "general" else ""
        entries = (
            replace(entry, notation=hyphen + entry.notation.removeprefix(hyphen))
            for entry in schedule.entries
        )
        return [("", {entry.notation: entry for entry in entries})]

    def has_extensions(self, code: str) -> bool:
        """Whether any class's number is this one's with more digits."""
        return bare(code) in self._extended

    @cached_property
    def _extended(self) -> set[str]:
        return {digits[:-1] for digits in self.main.index.by_bare}


def _by_notation(schedule: Schedule) -> dict[str, Entry]:
    return {entry.notation: entry for entry in schedule.entries}


def catalogue(scheme: str | None = None, tables: str | Path | None = None) -> Catalogue:
    """The catalogue of an edition. `tables` is a folder of the user's own, such as area.csv."""
    if scheme is not None and scheme not in _FALLBACKS:
        raise UsageError(f"the scheme must be one of {', '.join(EDITIONS)}")
    if tables is None:
        return _bundled_catalogue(scheme or DEFAULT_EDITION)
    from leibiao.readers.own_tables import own_tables

    return Catalogue(scheme or DEFAULT_EDITION, own_tables(Path(tables)).get)


@cache
def _bundled_catalogue(edition: str) -> Catalogue:
    return Catalogue(edition, lambda _: None)


def restriction(listed: Listed) -> tuple[Status, str] | None:
    """Why a class is not for classing, and what to use instead."""
    entry = listed.entry
    for status in (Status.WITHDRAWN, Status.BARRED, Status.ALTERNATE):
        if status in entry.statuses:
            kind = "an alternate class" if status is Status.ALTERNATE else status.value
            instead = f"; use {' or '.join(entry.successors)}" if entry.successors else ""
            return status, f"{listed.code} {listed.label} is {kind}{instead}"
    return None
