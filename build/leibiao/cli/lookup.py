"""The commands that look things up: search."""

from __future__ import annotations

import argparse
from dataclasses import asdict

import leibiao
from leibiao.cli import common


def add_commands(commands: common.Commands) -> None:
    parser = common.add_command(commands, "search", search)
    parser.add_argument(
        "text", metavar="TEXT", help="a number, a word, a topic, pinyin or initials"
    )
    parser.add_argument("--scheme", metavar="ID", help="one scheme, folder or file (default: all)")
    parser.add_argument(
        "--limit", type=int, default=20, metavar="N", help="the most hits (default: 20)"
    )
    common.add_base_url(parser)
    common.add_json(parser)


def search(arguments: argparse.Namespace) -> int:
    """Find classes by notation, caption, synonym, topic or pinyin."""
    hits = leibiao.search(
        arguments.text, scheme=arguments.scheme, limit=arguments.limit, base_url=arguments.base_url
    )
    for hit in hits:
        if arguments.json:
            common.show_json(asdict(hit))
        else:
            why = "" if hit.matched in (hit.label, hit.notation) else f"  ← {hit.matched}"
            path = f"  ({' > '.join(hit.path)})" if hit.path else ""
            common.show(f"{hit.scheme:15} {hit.notation:11} {hit.label}{why}{path}")
    if not hits:
        common.say("nothing found")
    common.suggest_full(arguments.scheme)
    return 0
