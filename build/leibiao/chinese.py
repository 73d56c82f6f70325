"""Simplified forms and pinyin of Chinese text."""

from __future__ import annotations

from functools import cache


@cache
def simplified_forms() -> dict[str, str]:
    """The simplified form of each traditional character, one for one, so that offsets hold."""
    from opencc import OpenCC

    characters = [chr(point) for point in range(0x3400, 0xA000)]
    converted = OpenCC("t2s").convert("\n".join(characters)).split("\n")
    return {
        old: new
        for old, new in zip(characters, converted, strict=True)
        if old != new and len(new) == 1 and new <= "\uffff"
    }


@cache
def _simplifying_table() -> dict[int, str]:
    return {ord(old): new for old, new in simplified_forms().items()}


def simplify(text: str) -> str:
    return text.translate(_simplifying_table())
