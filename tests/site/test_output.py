import subprocess
import sys

import pytest

import leibiao
from support import BASE, snapshot, write

SMALL = "cyt150-carrier"


@pytest.fixture
def out(tmp_path):
    return leibiao.build(SMALL, tmp_path / "site").out


def test_two_builds_give_the_same_bytes(built, tmp_path):
    command = [
        sys.executable,
        "-m",
        "leibiao",
        "build",
        "--out",
        tmp_path / "again",
        "--base-url",
        BASE,
    ]
    subprocess.run(command, check=True, capture_output=True)
    first, second = snapshot(built.out), snapshot(tmp_path / "again")
    assert [name for name in first | second if first.get(name) != second.get(name)] == []


def test_a_rebuild_removes_stale_pages_and_keeps_the_users_files(out):
    write(out, "CNAME", "example.org")
    write(out, ".git/HEAD", "ref")
    leibiao.build("cyt150-frequency", out)
    assert not (out / SMALL).exists() and not (out / f"downloads/{SMALL}.ttl").exists()
    assert (out / "CNAME").read_text() == "example.org" and (out / ".git/HEAD").exists()


def test_a_rebuild_does_not_rewrite_unchanged_files(out):
    def times():
        return {path: path.stat().st_mtime_ns for path in out.rglob("*") if path.is_file()}

    before = times()
    write(out, "index.html", "edited")
    leibiao.build(SMALL, out)
    assert [path for path, time in times().items() if time != before[path]] == [out / "index.html"]


def test_an_interrupted_build_leaves_the_last_site_whole(out):
    def interrupt(done, total):
        if done == total - 1:
            raise KeyboardInterrupt

    before = snapshot(out)
    with pytest.raises(KeyboardInterrupt):
        leibiao.build("cyt150-frequency", out, progress=interrupt)
    assert snapshot(out) == before
    assert list(out.parent.iterdir()) == [out]


def test_a_shacl_error_leaves_the_last_site_whole(out, tmp_path, run):
    write(tmp_path, "bad/scheme.toml", "")
    write(tmp_path, "bad/concepts.csv", "notation,parent,label\nA,,甲\nB,C,乙\n")
    before = snapshot(out)
    outcome = run("build", tmp_path / "bad", "--out", out)
    assert outcome.status == 1 and "concepts.csv:3: error [dangling-link]" in outcome.err
    assert snapshot(out) == before


def test_a_build_killed_in_the_swap_is_mended_by_the_next(out):
    write(out, "CNAME", "example.org")
    out.rename(out.with_name(".site.leibiao-old"))
    leibiao.build(SMALL, out)
    assert (out / "CNAME").exists() and list(out.parent.iterdir()) == [out]


def test_a_strangers_folder_is_refused(tmp_path, run):
    thesis = write(tmp_path, "thesis.txt", "years of work")
    outcome = run("build", SMALL, "--out", tmp_path)
    assert outcome.status == 1 and "did not write it" in outcome.err
    assert list(tmp_path.iterdir()) == [thesis]
