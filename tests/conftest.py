import io
from typing import NamedTuple

import pytest
from hypothesis import settings

import leibiao
from leibiao.cli import main
from support import BASE

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=200
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The site of all the bundled schemes."""
    return leibiao.build(out=tmp_path_factory.mktemp("bundled") / "site", base_url=BASE)


@pytest.fixture(scope="session")
def vocabulary():
    return leibiao.load(base_url=BASE)


@pytest.fixture(scope="session")
def graph(vocabulary):
    return vocabulary.graph()


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys, monkeypatch):
    """Run the command line in this process."""

    def run(*arguments, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
        return Outcome(status, *capsys.readouterr())

    return run
