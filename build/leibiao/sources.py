"""Turn SOURCE arguments (bundled ids, scheme folders, files) into one linked vocabulary."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from leibiao import iris
from leibiao.linking import link
from leibiao.mappings import with_mappings
from leibiao.readers.bundled import BUNDLED, bundled, read_folder
from leibiao.vocabulary import Vocabulary

Source = str | os.PathLike[str]
Sources = Source | Iterable[Source]


def load(
    sources: Sources = (),
    *,
    base_url: str | None = None,
    encoding: str | None = None,
    contexts: Mapping[str, Source] | None = None,
) -> Vocabulary:
    base = iris.base_url(base_url)
    names = as_list(sources) or BUNDLED
    schedules = [
        bundled(name) if name in (*BUNDLED, "clc-full") else read_folder(Path(name))
        for name in names
    ]
    return Vocabulary(with_mappings([link(schedule, base)[0] for schedule in schedules]), base)


def as_list(sources: Sources) -> list[Source]:
    return [sources] if isinstance(sources, str | os.PathLike) else list(sources)
