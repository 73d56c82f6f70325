"""The model: schemes as their tables state them, and concepts once they are linked by IRI."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from leibiao.errors import Finding, Location

if TYPE_CHECKING:
    from pyoxigraph import Triple


class Text(NamedTuple):
    """A string and its language tag, which is empty for untagged text."""

    value: str
    lang: str = ""


Texts = tuple[Text, ...]


def pick(texts: Iterable[Text], *languages: str) -> Text:
    """The text in the first language that has one, falling back across tags (zh-Hans, zh-CN, zh).

    Failing those it is the untagged text, then the English, then the first.
    """
    options = tuple(texts)
    if len(options) < 2:
        return options[0] if options else Text("")
    for language in (*languages, "", "en"):
        near = [text for text in options if same_language(text.lang, language)]
        if near:
            return min(near, key=lambda text: _tag_distance(text.lang.lower(), language.lower()))
    return options[0]


def same_language(one: str, other: str) -> bool:
    """Whether two tags share their primary subtag."""
    return one == other or one.partition("-")[0].lower() == other.partition("-")[0].lower()


def _tag_distance(tag: str, wanted: str) -> tuple[bool, bool, int]:
    def traditional(name: str) -> bool:
        return not {"hant", "tw", "hk", "mo"}.isdisjoint(name.split("-"))

    return tag != wanted, traditional(tag) != traditional(wanted), len(tag)


class NoteKind(StrEnum):
    HERE = "class-here"
    COMPREHENSIVE = "comprehensive"
    ELSEWHERE = "class-elsewhere"
    PREFER = "prefer"
    SEE_ALSO = "see-also"
    DIVIDE_BY = "divide-by"
    DIVIDE_LIKE = "divide-like"
    HISTORY = "history"
    REMARK = "remark"


class Status(StrEnum):
    ALTERNATE = "alternate"
    WITHDRAWN = "withdrawn"
    BARRED = "barred"
    RANGE = "range"


@dataclass(frozen=True, slots=True)
class Note:
    """One fact of a class's notes.

    Each topic is a name in one or more languages. Targets are class numbers or ranges, and for
    "divide by" the name of a table. A history note or remark keeps its sentence as its one topic.
    """

    kind: NoteKind
    topics: tuple[Texts, ...] = ()
    targets: tuple[str, ...] = ()
    location: Location | None = None


MAPPINGS = ("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch")
NOTE_PROPERTIES = (
    "definition",
    "scopeNote",
    "note",
    "example",
    "historyNote",
    "changeNote",
    "editorialNote",
)


class Documentation(NamedTuple):
    """A note as text, under the local name of its SKOS property."""

    property: str
    text: Text


@dataclass(frozen=True, slots=True)
class Correction:
    """A place where the published table departs from the printed one, or doubts it."""

    field: str
    action: str
    printed: str
    published: str
    reason: Texts


@dataclass(frozen=True, slots=True)
class Subdivision:
    """An entry of a special table (专类复分表)."""

    code: str
    labels: Texts


@dataclass(frozen=True, slots=True)
class Entry:
    """A row of a table. Its key is its notation or, where it has none, its heading."""

    key: str
    notation: str = ""
    parents: tuple[str, ...] = ()
    labels: Texts = ()
    alt_labels: Texts = ()
    hidden_labels: Texts = ()
    statuses: frozenset[Status] = frozenset()
    successors: tuple[str, ...] = ()
    marks: str = ""
    notes: tuple[Note, ...] = ()
    documentation: tuple[Documentation, ...] = ()
    links: tuple[tuple[str, str], ...] = ()
    subdivisions: tuple[Subdivision, ...] = ()
    corrections: tuple[Correction, ...] = ()
    evidence: str = ""
    iri: str = ""
    location: Location | None = None


@dataclass(frozen=True, slots=True)
class Metadata:
    """What scheme.toml says of a scheme."""

    id: str
    title: Texts = ()
    short_title: Texts = ()
    description: Texts = ()
    issuer: Texts = ()
    issued: str = ""
    source: Texts = ()
    rights: Texts = ()
    license: str = ""
    coverage: str = ""
    coverage_note: Texts = ()
    language: str = ""
    translated: tuple[str, ...] = ()
    notation_pattern: str = ""
    rules: str = ""
    table: str = ""
    extends: str = ""
    profile: bool = False
    location: Location | None = None


@dataclass(frozen=True, slots=True)
class Group:
    """An ordered collection as a table states it, such as one of the five divisions."""

    key: str
    labels: Texts
    members: tuple[str, ...]
    location: Location | None = None


@dataclass(frozen=True, slots=True)
class Schedule:
    """A scheme as its tables state it: entries that name each other by key.

    A class–subject thesaurus has a second scheme, `subjects`, whose keys its mappings name.
    """

    metadata: Metadata
    entries: tuple[Entry, ...]
    groups: tuple[Group, ...] = ()
    findings: tuple[Finding, ...] = ()
    subjects: Schedule | None = None


class Target(NamedTuple):
    """Where a note's target leads: to its class, a range's members, or the class that holds it."""

    written: str
    iris: tuple[str, ...]
    listed: bool = True


@dataclass(frozen=True, slots=True)
class Concept:
    """A class or term, whose neighbours are IRIs. `links` pairs a SKOS property with an IRI."""

    iri: str
    schemes: tuple[str, ...]
    notation: str = ""
    labels: Texts = ()
    alt_labels: Texts = ()
    hidden_labels: Texts = ()
    broader: tuple[str, ...] = ()
    statuses: frozenset[Status] = frozenset()
    successors: tuple[str, ...] = ()
    marks: str = ""
    notes: tuple[Note, ...] = ()
    targets: tuple[Target, ...] = ()
    documentation: tuple[Documentation, ...] = ()
    links: tuple[tuple[str, str], ...] = ()
    subdivisions: tuple[Subdivision, ...] = ()
    corrections: tuple[Correction, ...] = ()
    evidence: str = ""
    location: Location | None = None


@dataclass(frozen=True, slots=True)
class Collection:
    iri: str
    scheme: str
    labels: Texts
    members: tuple[str, ...]
    ordered: bool = False
    location: Location | None = None


@dataclass(frozen=True, slots=True)
class Scheme:
    """A concept scheme; `members` and `top` are concept IRIs in filing order."""

    iri: str
    metadata: Metadata
    members: tuple[str, ...]
    top: tuple[str, ...]

    @property
    def id(self) -> str:
        return self.metadata.id


@dataclass(frozen=True, slots=True)
class Part:
    """What one source gives. A source that arrives as RDF keeps its triples, by subject."""

    schemes: tuple[Scheme, ...]
    concepts: tuple[Concept, ...]
    collections: tuple[Collection, ...] = ()
    findings: tuple[Finding, ...] = ()
    triples: Mapping[str, list[Triple]] = field(default_factory=dict)
    external: frozenset[str] = frozenset()
