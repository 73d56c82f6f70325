"""leibiao (类表): publish classification schemes as linked data.

Each command is a function here. They load on first use, so that `explain` starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from leibiao.errors import (
    Finding,
    InputError,
    LeibiaoError,
    NotationError,
    RuleError,
    UsageError,
    ValidationError,
)

if TYPE_CHECKING:
    from leibiao.exporting import export
    from leibiao.notation.composing import compose
    from leibiao.notation.explaining import explain
    from leibiao.notation.sorting import sort_key
    from leibiao.publishing import build, validate
    from leibiao.pushing import push
    from leibiao.releases import diff
    from leibiao.searching import search
    from leibiao.serving import serve
    from leibiao.shelflist import check, sort
    from leibiao.sources import load
    from leibiao.sparql.querying import query

__all__ = [
    "Finding",
    "InputError",
    "LeibiaoError",
    "NotationError",
    "RuleError",
    "UsageError",
    "ValidationError",
    "build",
    "check",
    "compose",
    "diff",
    "explain",
    "export",
    "load",
    "push",
    "query",
    "search",
    "serve",
    "sort",
    "sort_key",
    "validate",
]

_HOMES = {
    "build": "publishing",
    "check": "shelflist",
    "compose": "notation.composing",
    "diff": "releases",
    "explain": "notation.explaining",
    "export": "exporting",
    "load": "sources",
    "push": "pushing",
    "query": "sparql.querying",
    "search": "searching",
    "serve": "serving",
    "sort": "shelflist",
    "sort_key": "notation.sorting",
    "validate": "publishing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'leibiao' has no attribute {name!r}")
    return getattr(import_module(f"leibiao.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
