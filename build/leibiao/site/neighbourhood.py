"""Lay out a small picture of a concept among its parent, its children and its references."""

from __future__ import annotations

import unicodedata
from functools import lru_cache
from typing import NamedTuple

from leibiao.model import Concept
from leibiao.site.context import Site
from leibiao.vocabulary import referenced

_ROW, _COLUMN = 30, 240
_MOST_CHILDREN, _MOST_REFERENCES = 6, 4
_HALF_WIDTHS = 26


class Box(NamedTuple):
    """`line` is the SVG path that joins the box to the concept; `href` is empty for no link."""

    role: str
    x: int
    y: int
    text: str
    href: str
    line: str


def neighbourhood(site: Site, concept: Concept) -> tuple[list[Box], int]:
    """The boxes, and the picture's height."""
    vocabulary = site.vocabulary
    parent = vocabulary.path_parent(concept.iri)
    children = vocabulary.children.get(concept.iri, [])
    related = (other for name, other in vocabulary.links.get(concept.iri, ()) if name == "related")
    linked = dict.fromkeys(
        (*referenced(concept), *vocabulary.referrers.get(concept.iri, ()), *related)
    )
    references = [
        iri
        for iri in linked
        if iri in vocabulary.concepts and iri != parent and iri not in children[:_MOST_CHILDREN]
    ]
    if not (parent or children or references):
        return [], 0

    def box(role: str, x: int, y: int, iri: str, line: str) -> Box:
        other = vocabulary.concepts[iri]
        text = _shortened(f"{other.notation} {site.linker.label(iri).value}".strip())
        return Box(role, x, y, text, "" if role == "self" else site.layout.href(iri), line)

    def column(role: str, members: list[str], most: int, x: int, top: int, start: str) -> list[Box]:
        rows = [(top + _ROW * row, iri) for row, iri in enumerate(members[:most])]
        boxes = [box(role, x, y, iri, f"{start}V{y + 12}H{x}") for y, iri in rows]
        if len(members) > most:
            boxes[-1] = boxes[-1]._replace(text=f"+{len(members) - most + 1}", href="")
        return boxes

    middle = _ROW + 11 if parent else 1
    boxes = [box("parent", 1, 1, parent, f"M100 25V{middle}")] if parent else []
    boxes.append(box("self", 1, middle, concept.iri, ""))
    boxes += column("child", children, _MOST_CHILDREN, _COLUMN - 1, 1, f"M199 {middle + 12}H224")
    boxes += column(
        "reference", references, _MOST_REFERENCES, 20, middle + _ROW + 6, f"M10 {middle + 24}"
    )
    return boxes, max(box.y for box in boxes) + 26


@lru_cache(maxsize=1000)
def _shortened(text: str) -> str:
    width = 0
    for at, character in enumerate(text):
        width += (
            1 if character.isascii() or unicodedata.east_asian_width(character) not in "WFA" else 2
        )
        if width > _HALF_WIDTHS:
            return text[: at - 1] + "…"
    return text
