"""Turn SOURCE arguments (bundled ids, scheme folders, files) into one linked vocabulary."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from leibiao import iris
from leibiao.errors import Finding, InputError, Location
from leibiao.linking import Resolver, link
from leibiao.mappings import with_mappings
from leibiao.model import Entry, Part, Schedule
from leibiao.notation.ranges import bare
from leibiao.readers import full
from leibiao.readers.bundled import BUNDLED, bundled
from leibiao.readers.files import read_source
from leibiao.vocabulary import Vocabulary

log = logging.getLogger(__name__)

Source = str | os.PathLike[str]
Sources = Source | Iterable[Source]
_IDS = (*BUNDLED, full.FULL)
_EXTENSIBLE = ("cyt150", "clc-abridged4", "clc5", full.FULL)


def load(
    sources: Sources = (),
    *,
    base_url: str | None = None,
    encoding: str | None = None,
    contexts: Mapping[str, Source] | None = None,
    id: str | None = None,
) -> Vocabulary:
    """Read and link the sources; with none, every bundled scheme but clc-full.

    A local expansion brings along the bundled scheme that it hangs under. `id` takes the place of
    a table's own.
    """
    base = iris.base_url(base_url)
    local = {url: Path(file) for url, file in (contexts or {}).items()}
    linked: dict[str, tuple[Part, Resolver]] = {}

    def link_bundled(identifier: str) -> tuple[Part, Resolver]:
        if identifier not in linked:
            linked[identifier] = link(bundled(identifier), base)
        return linked[identifier]

    names = list(dict.fromkeys(as_list(sources) or BUNDLED))
    parts = []
    for name in names:
        if isinstance(name, str) and name in _IDS:
            parts.append(link_bundled(name)[0])
            continue
        source = read_source(_existing(name), base, encoding, local)
        if isinstance(source, Schedule):
            source = replace(source, metadata=replace(source.metadata, id=id or source.metadata.id))
            source = _as_expansion(source, [name for name in _EXTENSIBLE if name in names])
            outer = link_bundled(source.metadata.extends)[1] if source.metadata.extends else None
            source = link(_hung(source, outer) if outer else source, base, outer)[0]
        parts.append(source)
    parts += [part for identifier, (part, _) in linked.items() if identifier not in names]
    return Vocabulary(with_mappings(parts), base)


def log_doubts(vocabulary: Vocabulary) -> None:
    """What the readers guessed or passed over, for a command that lists no findings."""
    for finding in vocabulary.findings:
        if finding.severity == "warning" and finding.rule not in ("note-target", "orphan"):
            log.warning("%s", finding)


def as_list(sources: Sources) -> list[Source]:
    return [sources] if isinstance(sources, str | os.PathLike) else list(sources)


def _existing(name: Source) -> Path:
    if not os.path.exists(name):
        raise InputError(
            f"no such file or folder, and no bundled scheme; those are {', '.join(_IDS)}",
            Location(os.fspath(name)),
        )
    return Path(name)


def _as_expansion(schedule: Schedule, preferred: list[str]) -> Schedule:
    """The schedule, with the bundled scheme that it extends named in its metadata, if there is one.

    Without `extends`, every line of the table must go up to a class of one bundled scheme.
    """
    metadata = schedule.metadata
    if metadata.extends:
        if metadata.extends not in _IDS:
            raise InputError(f"extends must be one of {', '.join(_IDS)}", metadata.location)
        return schedule
    keys = {entry.key for entry in schedule.entries}
    outside = [
        (entry, parent)
        for entry in schedule.entries
        for parent in entry.parents
        if parent not in keys
    ]
    grows_out = any(bare(entry.notation).startswith(bare(parent)) for entry, parent in outside)
    if not outside or not (
        preferred or (grows_out and all(entry.parents for entry in schedule.entries))
    ):
        return schedule
    for name in preferred or [
        name for name in _EXTENSIBLE if name != full.FULL or full.is_installed()
    ]:
        if {parent for _, parent in outside} <= {entry.key for entry in bundled(name).entries}:
            message = f"The missing parents are classes of {name}, so the table hangs under it; `extends` in scheme.toml chooses another"
            finding = Finding("info", "expansion", "", message, *(outside[0][0].location or ()))
            return replace(
                schedule,
                metadata=replace(metadata, extends=name),
                findings=(*schedule.findings, finding),
            )
    return schedule


def _hung(schedule: Schedule, outer: Resolver) -> Schedule:
    """Hang each class that has no parent under the class of the outer scheme that holds its number."""

    def hung(entry: Entry) -> Entry:
        holder = None if entry.parents or not entry.notation else outer.index.holder(entry.notation)
        return replace(entry, parents=(holder,)) if holder else entry

    return replace(schedule, entries=tuple(map(hung, schedule.entries)))
