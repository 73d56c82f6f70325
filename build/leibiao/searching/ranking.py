"""Rank concepts for a query. site_templates/assets/search-rank.js is its twin; change both."""

from __future__ import annotations

import heapq
import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from enum import IntEnum
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from leibiao.model import Concept
from leibiao.searching.terms import (
    SEPARATORS,
    Field,
    Term,
    code_key,
    fold,
    spanned_codes,
    spelling,
    terms_of,
)
from leibiao.vocabulary import Vocabulary

LONGEST_QUERY = 200
_NUMBER = re.compile(r"[a-z]{1,2}-?\d[-\d]*")


class Tier(IntEnum):
    """Kinds of match, the best first."""

    CODE = 0
    EXACT = 1
    HOLDS_CODE = 2
    SOUND_EXACT = 3
    CODE_START = 4
    START = 5
    SOUND_START = 6
    INSIDE = 7
    SOUND_INSIDE = 8
    ALL_WORDS = 9


class Match(NamedTuple):
    concept: Concept
    tier: Tier
    term: Term | None
    is_whole: bool

    @property
    def matched(self) -> str:
        return self.term.text.value if self.term else self.concept.notation


class _Haystack:
    """Many strings as one, which `str.find` scans far faster than a loop can."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        self.text = "\n" + "\n".join(lines) + "\n"
        self.starts = list(accumulate((len(line) + 1 for line in lines), initial=1))

    def find(self, needle: str) -> Iterator[tuple[int, int]]:
        """The line and the position of each occurrence."""
        at = self.text.find(needle)
        while at >= 0:
            yield bisect_right(self.starts, at + needle.startswith("\n")) - 1, at
            at = self.text.find(needle, at + 1)


class _Found(NamedTuple):
    """Sorts best first. `term` is -1 for a notation."""

    tier: int
    scheme: int
    score: int
    length: int
    depth: int
    concept: int
    term: int


class Searcher:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.concepts = list(vocabulary.concepts.values())
        self.position = {concept.iri: at for at, concept in enumerate(self.concepts)}
        found = (term for concept in self.concepts for term in terms_of(vocabulary, concept))
        self.terms = sorted(dict.fromkeys(found), key=lambda term: self.position[term.owner])
        ranks = {iri: rank for rank, iri in enumerate(vocabulary.schemes)}
        self.scheme_ranks = [ranks[concept.schemes[0]] for concept in self.concepts]

    @cached_property
    def spellings(self) -> list[str]:
        return [spelling(term.text.value) for term in self.terms]

    @cached_property
    def _facts(self) -> list[tuple[int, int, int]]:
        """For each term its concept, field and length."""
        pairs = zip(self.terms, self._texts.lines, strict=True)
        return [(self.position[term.owner], int(term.field), len(text)) for term, text in pairs]

    @cached_property
    def _depths(self) -> list[int]:
        return [len(self.vocabulary.path(concept.iri)) for concept in self.concepts]

    @cached_property
    def _texts(self) -> _Haystack:
        return _Haystack([fold(term.text.value) for term in self.terms])

    @cached_property
    def _codes(self) -> _Haystack:
        return _Haystack([code_key(concept.notation) for concept in self.concepts])

    @cached_property
    def _holders(self) -> dict[str, list[int]]:
        holders: dict[str, list[int]] = {}
        for at, concept in enumerate(self.concepts):
            for code in (self._codes.lines[at], *spanned_codes(concept)):
                holders.setdefault(code, []).append(at)
        return holders

    @cached_property
    def _sounds(self) -> tuple[str, _Haystack, _Haystack]:
        """The spellings with their capitals, in lower case, and as initials."""
        cased = "\n".join(self.spellings)
        initials = re.sub("[a-z]", "", cased).lower()
        return f"\n{cased}\n", _Haystack(cased.lower().split("\n")), _Haystack(initials.split("\n"))

    def warm_up(self) -> None:
        """Build now what the first queries would otherwise wait for."""
        self.search("ab1")
        self.search("ab")
        _ = self._facts, self._depths

    def search(self, text: str, limit: int = 20, schemes: Collection[str] = ()) -> list[Match]:
        """The best matches, in any scheme or in those with these IRIs."""
        query = fold(text[:LONGEST_QUERY])
        if not query:
            return []
        best: dict[int, _Found] = {}
        for found in (*self._by_code(query), *self._by_text(query), *self._by_sound(query)):
            if found.concept not in best or found < best[found.concept]:
                best[found.concept] = found
        wanted = (
            found
            for found in best.values()
            if not schemes or any(home in schemes for home in self.concepts[found.concept].schemes)
        )
        return [self._match(found, query) for found in heapq.nsmallest(limit, wanted)]

    def _match(self, found: _Found, query: str) -> Match:
        if found.term < 0:
            return Match(
                self.concepts[found.concept], Tier(found.tier), None, found.tier == Tier.CODE
            )
        is_whole = self._texts.lines[found.term] == query
        return Match(
            self.concepts[found.concept], Tier(found.tier), self.terms[found.term], is_whole
        )

    def _by_code(self, query: str) -> Iterator[_Found]:
        code = code_key(query)
        if not code:
            return
        for at, _ in self._codes.find("\n" + code):
            length = len(self._codes.lines[at])
            yield _Found(
                Tier.CODE if length == len(code) else Tier.CODE_START,
                self.scheme_ranks[at],
                0,
                length,
                self._depths[at],
                at,
                -1,
            )
        number = _NUMBER.match(code)
        answered: set[int] = set()
        for length in range(len(number[0]) if number else 0, 0, -1):
            # In each scheme only the deepest class, and the deepest of those first.
            holders = [
                at
                for at in self._holders.get(code[:length], ())
                if self.scheme_ranks[at] not in answered
            ]
            yield from (
                _Found(Tier.HOLDS_CODE, LONGEST_QUERY - length, 0, 0, 0, at, -1) for at in holders
            )
            answered.update(self.scheme_ranks[at] for at in holders)

    def _by_text(self, query: str) -> Iterator[_Found]:
        text = self._texts.text
        is_short = query.isascii() and len(query) < 3
        for term, at in self._texts.find(query):
            before, after = text[at - 1], text[at + len(query)]
            starts = before == "\n" or before in SEPARATORS
            if starts and (after == "\n" or after in SEPARATORS):
                yield self._found(Tier.EXACT, term, before == after == "\n")
            elif starts or before == " ":
                yield self._found(Tier.START, term, before == "\n")
            elif not is_short:
                yield self._found(Tier.INSIDE, term, True)
        first, *others = sorted(query.split(" "), key=len, reverse=True)
        for term, _ in self._texts.find(first) if others else ():
            if all(word in self._texts.lines[term] for word in others):
                yield self._found(Tier.ALL_WORDS, term, True)

    def _by_sound(self, query: str) -> Iterator[_Found]:
        letters = re.sub("[ ']", "", query)
        if not re.fullmatch("[a-z]{2,}", letters):
            return
        cased, full, initials = self._sounds
        for haystack, penalty in ((full, 0), (initials, 10)):
            text = haystack.text
            for term, at in haystack.find(letters):
                before, after = text[at - 1], text[at + len(letters)]
                if before in "\n,":
                    tier = Tier.SOUND_EXACT if after in "\n," else Tier.SOUND_START
                    yield self._found(tier, term, before == "\n" and after != ",", penalty)
                elif len(letters) > 2 and (haystack is initials or cased[at].isupper()):
                    yield self._found(Tier.SOUND_INSIDE, term, True, penalty)

    def _found(self, tier: Tier, term: int, from_start: bool, penalty: int = 0) -> _Found:
        """A whole term beats a part of one in the same field, and a synonym beats a caption's part."""
        concept, field, length = self._facts[term]
        score = field * 2 + (0 if from_start else 3 if field == Field.CAPTION else 1) + penalty
        return _Found(
            tier, self.scheme_ranks[concept], score, length, self._depths[concept], concept, term
        )
