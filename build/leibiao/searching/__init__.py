"""Search by notation, caption, synonym, topic or pinyin, ranked as the site ranks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from leibiao.readers import full
from leibiao.readers.bundled import BUNDLED
from leibiao.searching.ranking import Searcher
from leibiao.sources import Source, load
from leibiao.vocabulary import Vocabulary


@dataclass(frozen=True, slots=True)
class Hit:
    """`matched` is the notation, caption, synonym or topic that the query found."""

    scheme: str
    notation: str
    label: str
    iri: str
    matched: str
    path: tuple[str, ...]


def search(
    text: str,
    *,
    scheme: Source | Vocabulary | None = None,
    limit: int = 20,
    base_url: str | None = None,
) -> list[Hit]:
    """The best hits in one source or, by default, in the bundled schemes and any installed clc-full."""
    if isinstance(scheme, Vocabulary):
        searcher = Searcher(scheme)
    elif scheme is None:
        searcher = _bundled_searcher((*BUNDLED, *[full.FULL] * full.is_installed()), base_url)
    elif isinstance(scheme, str) and scheme in (*BUNDLED, full.FULL):
        searcher = _bundled_searcher((scheme,), base_url)
    else:
        searcher = Searcher(load(scheme, base_url=base_url))
    vocabulary = searcher.vocabulary
    return [
        Hit(
            vocabulary.schemes[match.concept.schemes[0]].id,
            match.concept.notation,
            vocabulary.caption(match.concept).value,
            match.concept.iri,
            match.matched,
            tuple(
                vocabulary.caption(vocabulary.concepts[iri]).value
                for iri in vocabulary.path(match.concept.iri)
            ),
        )
        for match in searcher.search(text, limit)
    ]


@cache
def _bundled_searcher(identifiers: tuple[str, ...], base_url: str | None) -> Searcher:
    return Searcher(load(identifiers, base_url=base_url))
