"""Read a table of classes, as people keep them, into a schedule."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from leibiao.errors import Finding, InputError, Location
from leibiao.model import (
    MAPPINGS,
    NOTE_PROPERTIES,
    Documentation,
    Entry,
    Schedule,
    Status,
    Text,
    Texts,
)
from leibiao.readers.cells import (
    HAN,
    bracket_synonyms,
    clean_code,
    split_list,
    split_marks,
    split_status,
)
from leibiao.readers.grid import Grid
from leibiao.readers.hierarchy import assign_parents
from leibiao.readers.idiom import with_facts
from leibiao.readers.metadata import Settings
from leibiao.readers.rows import ClassRow, Layout, class_rows, find_layout

_STATUSES = {status.value: status for status in Status} | {
    "deprecated": Status.WITHDRAWN,
    "停用": Status.WITHDRAWN,
    "交替": Status.ALTERNATE,
    "交替类": Status.ALTERNATE,
    "禁用": Status.BARRED,
    "起止": Status.RANGE,
}
_NO_STATUS = ("active", "valid", "current", "正式", "使用", "在用", "有效")
_IRI = re.compile(r'[A-Za-z][\w+.-]*:[^\s<>"{}|\\^`]+')


def read_table(path: Path, grids: list[Grid], settings: Settings) -> Schedule:
    findings: list[Finding] = []
    layout = find_layout(path, grids, settings.sheet, findings)
    rows = class_rows(layout, findings)
    if not rows:
        raise InputError("the table has a header but no classes", Location(str(path)))
    language = settings.metadata.language or _language(layout, rows)
    entries = [_entry(row, language, settings.evidence) for row in rows]
    roles = {column.role for column in layout.columns}
    if "alt" not in roles:
        entries = [replace(entry, alt_labels=bracket_synonyms(entry.labels)) for entry in entries]
    entries = assign_parents(
        entries,
        [row.depth for row in rows],
        "column" if "parent" in roles else layout.nesting,
        findings,
        aliases={row.get("id"): entry.key for row, entry in zip(rows, entries, strict=True)},
    )
    metadata = replace(settings.metadata, language=language)
    return Schedule(metadata, tuple(entries), findings=tuple(findings))


def _language(layout: Layout, rows: list[ClassRow]) -> str:
    """Chinese where the captions are; otherwise the first tag that a caption column has."""
    columns = [column for column in layout.columns if column.role == "label"]
    if columns and all(column.lang for column in columns):
        return columns[0].lang
    captions = [row.get("label") for row in rows[:1000]]
    return "zh" if sum(bool(HAN.search(text)) for text in captions) * 4 > len(captions) else ""


def _entry(row: ClassRow, language: str, evidence: str) -> Entry:
    def texts(role: str) -> Texts:
        return tuple(
            Text(value, column.lang or language)
            for column, value in row.cells.items()
            if column.role == role and value
        )

    def names(role: str) -> Texts:
        cells = (
            (re.sub("[;；\n]", "|", cell.value) if "|" not in cell.value else cell.value, cell.lang)
            for cell in texts(role)
        )
        return tuple(
            dict.fromkeys(Text(name, lang) for cell, lang in cells for name in split_list(cell))
        )

    def codes(role: str) -> tuple[str, ...]:
        return tuple(split_status(clean_code(name.value))[0] for name in names(role))

    notation, statuses = split_status(row.get("notation"))
    captions = [(split_marks(label.value), label.lang) for label in texts("label")]
    labels = tuple(Text(caption, lang) for (caption, _), lang in captions)
    marks = row.get("marks") + "".join(marks for (_, marks), _ in captions)
    if "⊗" in marks:
        statuses |= {Status.BARRED}
    filled = {column.role for column, value in row.cells.items() if value}
    entry = Entry(
        key=notation or (labels[0].value if labels else ""),
        notation=notation,
        parents=codes("parent"),
        labels=labels,
        alt_labels=names("alt") if "alt" in filled else (),
        hidden_labels=names("hidden") if "hidden" in filled else (),
        statuses=statuses | _statuses(row) if "status" in filled else statuses,
        successors=codes("successor") if "successor" in filled else (),
        marks="".join(dict.fromkeys(marks.replace("⊗", ""))),
        documentation=tuple(
            Documentation(name, text)
            for name in NOTE_PROPERTIES
            if name in filled
            for text in texts(name)
        ),
        links=(
            *(("related", key) for key in (codes("related") if "related" in filled else ())),
            *((name, iri) for name in MAPPINGS if name in filled for iri in _iris(row, name)),
        ),
        evidence=row.get("evidence") or evidence,
        iri=next(iter(_iris(row, "iri")), ""),
        location=row.location,
    )
    return with_facts(entry)


def _statuses(row: ClassRow) -> frozenset[Status]:
    words = [word for word in re.split(r"[|;,，；\s]+", row.get("status").lower()) if word]
    for word in words:
        if word not in _STATUSES and word not in _NO_STATUS:
            raise InputError(
                f"the status {word!r} is not one of {', '.join(_STATUSES)}", row.location
            )
    return frozenset(_STATUSES[word] for word in words if word in _STATUSES)


def _iris(row: ClassRow, role: str) -> tuple[str, ...]:
    values = split_list(row.get(role))
    for value in values:
        if not _IRI.fullmatch(value):
            raise InputError(f"{value!r} in the column {role} is not an IRI", row.location)
    return values
