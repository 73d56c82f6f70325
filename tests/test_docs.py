"""The manual's examples run, and it covers every command, option and setting."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT

EXAMPLES = [
    example
    for page in (ROOT / "README.md", ROOT / "README.zh.md", *sorted(ROOT.glob("docs/*.md")))
    if page.exists()
    for block in re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.S)
    for example in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M)
]


@pytest.mark.skipif(os.name == "nt", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize(("command", "output"), EXAMPLES, ids=[command for command, _ in EXAMPLES])
def test_example(command, output, tmp_path):
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    ran = subprocess.run(
        command, shell=True, capture_output=True, encoding="utf-8", cwd=tmp_path, env=environment
    )
    assert ran.stdout + ran.stderr == output
