"""`sort` and `check`: file or check the numbers in a list, a table or a catalogue export."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from leibiao.errors import Finding, InputError, Location, UsageError
from leibiao.files import write_file
from leibiao.notation.explaining import Explainer, Explanation
from leibiao.notation.sorting import filing_indexes, keyed
from leibiao.readers.numbers import NumberFile, read_numbers
from leibiao.readers.text import read_bytes
from leibiao.spreadsheet import csv_text, xlsx_bytes

# A path, the bytes of a file, or the numbers themselves.
Numbers = str | os.PathLike[str] | bytes | Iterable[str]
CHECK_COLUMNS = ("canonical", "level1", "level2", "level3", "fault")


@dataclass(frozen=True, slots=True)
class Shelflist:
    """Rows ready to write, under any title and header rows, and the faults that were found."""

    source: NumberFile
    numbers: list[str]
    head: list[list[object]]
    rows: list[list[object]] | None
    findings: list[Finding]

    def text(self, delimiter: str | None = None) -> str:
        """The numbers one to a line or, where there are columns, the table."""
        if self.rows is None:
            return "".join(f"{number}\n" for number in self.numbers)
        table = ([str(value) for value in row] for row in (*self.head, *self.rows))
        return csv_text(table, delimiter or self.source.delimiter, formulas_only=True)

    def write(self, out: str | os.PathLike[str]) -> None:
        """Write xlsx, CSV or TSV by the file's suffix, and otherwise text."""
        path = Path(out)
        suffix = path.suffix.lower()
        if suffix in (".xls", ".ods", ".xlsm"):
            raise UsageError(f"{suffix} cannot be written; use .xlsx or .csv")
        is_richer = self.source.is_workbook or self.source.is_catalogue
        if is_richer and path.resolve() == Path(self.source.name).resolve():
            lost = "the workbook's formats" if self.source.is_workbook else "the records"
            raise InputError(
                f"only values are written, so {lost} would be lost; give --out another name",
                Location(str(path)),
            )
        rows = _rows(self.rows, self.numbers)
        if suffix == ".xlsx":
            write_file(path, xlsx_bytes([*self.head, *rows]))
        elif suffix in (".csv", ".tsv"):
            delimiter = "\t" if suffix == ".tsv" else self.source.delimiter.replace("\t", ",")
            table = Shelflist(self.source, self.numbers, self.head, rows, [])
            write_file(path, table.text(delimiter).encode("utf-8-sig"))
        else:
            write_file(path, self.text().encode())


@dataclass(frozen=True, slots=True)
class CheckedList(Shelflist):
    """`counts` has the number of rows in each main class, by its letter and caption."""

    explanations: list[Explanation]
    counts: dict[tuple[str, str], int]


def sort(
    source: Numbers, *, column: str | None = None, key: bool = False, encoding: str | None = None
) -> Shelflist:
    """Put the rows in filing order; `key` adds a column that sorts the same way as text.

    Rows that cannot be read go last, and each has a finding.
    """
    file = _read(source, column, encoding)
    keys, errors = keyed(file.numbers)
    order = filing_indexes(file.numbers, keys)
    findings = file.findings + [_finding(file, at, str(error)) for at, error in errors.items()]
    head, rows = file.head, file.rows
    if key:
        head = _extended(head, ["sort_key"])
        rows = [[*row, own] for row, own in zip(_rows(file.rows, file.numbers), keys, strict=True)]
    return Shelflist(
        file,
        [file.numbers[at] for at in order],
        head,
        rows and [rows[at] for at in order],
        findings,
    )


def check(
    source: Numbers,
    *,
    column: str | None = None,
    call_numbers: bool = False,
    scheme: str | None = None,
    tables: str | Path | None = None,
    encoding: str | None = None,
) -> CheckedList:
    """Add to each row its canonical number, the captions of its first three levels and any fault."""
    file = _read(source, column, encoding)
    explainer = Explainer(scheme, tables)
    explanations = [
        explainer.explain(text, call_numbers or file.are_call_numbers) for text in file.numbers
    ]
    findings = file.findings + [
        _finding(file, at, found.error) for at, found in enumerate(explanations) if found.error
    ]
    rows = [
        [*row, *_check_cells(found)]
        for row, found in zip(_rows(file.rows, file.numbers), explanations, strict=True)
    ]
    firsts = (found.numbers[0] for found in explanations if found.numbers)
    counts = Counter((number.path[0], number.captions[0]) for number in firsts)
    head = _extended(file.head or [["input"]], CHECK_COLUMNS)
    return CheckedList(
        file, file.numbers, head, rows, findings, explanations, dict(sorted(counts.items()))
    )


def _read(source: Numbers, column: str | None, encoding: str | None) -> NumberFile:
    if isinstance(source, bytes):
        return read_numbers(source, "stdin", column, encoding)
    if isinstance(source, str | os.PathLike):
        return read_numbers(read_bytes(Path(source)), os.fspath(source), column, encoding)
    numbers = list(source)
    return NumberFile("input", numbers, range(1, len(numbers) + 1))


def _rows(rows: list[list[object]] | None, numbers: list[str]) -> list[list[object]]:
    return rows if rows is not None else [[number] for number in numbers]


def _extended(head: list[list[object]], names: Iterable[str]) -> list[list[object]]:
    return [*head[:-1], [*head[-1], *names]] if head else []


def _finding(file: NumberFile, at: int, error: str) -> Finding:
    return Finding(
        "error", "notation", "", f"{file.numbers[at][:60]!r}: {error}", file.name, file.lines[at]
    )


def _check_cells(explanation: Explanation) -> list[str]:
    numbers = explanation.numbers
    captions = [*(numbers[0].captions if numbers else ()), "", "", ""][:3]
    fault = f"error: {explanation.error}" if explanation.error else "; ".join(explanation.warnings)
    return ["; ".join(number.number for number in numbers), *captions, fault]
