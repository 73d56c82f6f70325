"""Worked examples from the sources, and forms found in real records (model-labelled)."""

import csv
import json
import random
from pathlib import Path

import pytest

import leibiao

CASES = Path(__file__).parent / "cases"


def rows(name):
    with (CASES / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


BUILDS = rows("build.tsv")


@pytest.mark.parametrize("case", BUILDS, ids=lambda case: f"{case['base']} {case['steps']}")
def test_compose(case, run, either_way):
    outcome = run("compose", "--scheme", case["scheme"], case["base"], *case["steps"].split())
    if case["expected"] == "REFUSED":
        assert (outcome.status, outcome.out) == (1, "")
        assert "(rule: " in outcome.err
        assert case["rule"].partition("the message names ")[2] in outcome.err.replace(
            case["base"], ""
        )
    else:
        assert (outcome.status, outcome.out) == (0, case["expected"] + "\n")


@pytest.mark.parametrize("named", [True, False], ids=["scheme named", "scheme unnamed"])
@pytest.mark.parametrize(
    "case",
    [case for case in BUILDS if case["expected"] != "REFUSED"],
    ids=lambda case: case["expected"],
)
def test_explain_gives_back_the_steps(case, named, either_way):
    if not named and case["scheme"] not in ("clc5", "cyt150"):
        [number] = leibiao.explain(case["expected"]).numbers
        assert number.number == case["expected"]
        return
    [number] = leibiao.explain(case["expected"], scheme=case["scheme"] if named else None).numbers
    base, *steps = number.parts
    assert (number.number, number.unresolved) == (case["expected"], "")
    assert base.code.replace("/.", "/") == case["base"]
    assert sorted(step.table for step in steps) == sorted(
        step.partition("=")[0] for step in case["steps"].split()
    )
    again = leibiao.compose(
        base.code, [(step.table, step.code) for step in steps], scheme=case["scheme"]
    )
    assert again.number == case["expected"]


@pytest.mark.parametrize("case", rows("read.tsv"), ids=lambda case: case["input"])
def test_read(case, run, either_way):
    outcome = run(
        "explain", "--json", *["--call-numbers"] * (case["mode"] == "call"), case["input"]
    )
    answer = json.loads(outcome.out)
    if case["numbers"] == "ERROR":
        assert outcome.status == 1 and answer["error"].startswith("position ")
        assert case["why"].partition("suggests ")[2] in answer["error"]
        return
    assert " | ".join(number["number"] for number in answer["numbers"]) == case["numbers"]
    assert answer["shelf_mark"] == (case["shelf_mark"] or None)
    if "with a warning" in case["why"]:
        assert case["why"].partition("that names ")[2] in answer["warnings"][0]


@pytest.mark.parametrize("group", (CASES / "order.txt").read_text("utf-8").strip().split("\n\n"))
def test_order(group):
    filed = group.split("\n")
    for seed in range(5):
        assert leibiao.sort(random.Random(seed).sample(filed, len(filed))).numbers == filed
    assert len(set(map(leibiao.sort_key, filed))) == len(filed)
