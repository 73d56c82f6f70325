"""Replace the output folder in one step, so that a failed build leaves the last one whole."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from leibiao.errors import InputError, Location
from leibiao.site.parallel import run_jobs

MARKER = ".leibiao"
_MARKER_HEAD = "# Written by leibiao. A rebuild replaces the entries below, and keeps any other.\n"
_ENTRIES_TO_A_JOB = 5_000
_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


class Writer:
    """Writes into the staging folder. A file that has not changed is linked, not written again."""

    def __init__(self, staging: Path, previous: Path | None) -> None:
        # Plain strings: pathlib would cost more than the writing, at 100,000 files.
        self._staging = f"{staging}{os.sep}"
        self._previous = f"{previous}{os.sep}" if previous else None
        self._folder = ""

    def write(self, name: str, content: bytes | str) -> None:
        data = content.encode() if isinstance(content, str) else content
        folder = name.rpartition("/")[0]
        if folder != self._folder:
            self._make_folder(folder)
        if not (self._previous and self._keep(self._previous + name, self._staging + name, data)):
            descriptor = os.open(self._staging + name, _NEW_FILE, 0o666)
            try:
                written = os.write(descriptor, data)
                while written < len(data):
                    written += os.write(descriptor, data[written:])
            finally:
                os.close(descriptor)

    def _make_folder(self, folder: str) -> None:
        try:
            os.mkdir(self._staging + folder)
        except (FileExistsError, FileNotFoundError):
            os.makedirs(self._staging + folder, exist_ok=True)
        self._folder = folder

    @staticmethod
    def _keep(old: str, new: str, data: bytes) -> bool:
        try:
            with open(old, "rb", buffering=0) as file:
                if file.read(len(data) + 1) != data:
                    return False
        except OSError:
            return False
        try:
            os.link(old, new)
        except OSError:
            shutil.copy2(old, new)
        return True


@contextmanager
def staged(out: Path) -> Iterator[Writer]:
    """A writer whose files become the folder `out` when the block ends without an error."""
    out = out.resolve()
    staging, retired = (out.with_name(f".{out.name}.leibiao-{name}") for name in ("new", "old"))
    try:
        _recover(out, retired)
        _check_replaceable(out)
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir(parents=True)
        yield Writer(staging, out if out.exists() else None)
        entries = sorted(entry.name for entry in staging.iterdir())
        (staging / MARKER).write_bytes((_MARKER_HEAD + "\n".join(entries) + "\n").encode())
        _swap(staging, out, retired)
    except OSError as error:
        raise InputError(f"cannot write the site: {error}", Location(str(out))) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _check_replaceable(out: Path) -> None:
    place = Location(str(out))
    if out.exists() and not out.is_dir():
        raise InputError("the output is a file; give --out a folder", place)
    if out.exists() and any(out.iterdir()) and not (out / MARKER).is_file():
        raise InputError(
            "the folder is not empty and leibiao did not write it; give --out another", place
        )


def _swap(staging: Path, out: Path, retired: Path) -> None:
    is_working_folder = out.exists() and Path.cwd() == out
    try:
        if out.exists():
            with suppress(OSError):
                if (out / MARKER).read_bytes() == (staging / MARKER).read_bytes():
                    shutil.copystat(out / MARKER, staging / MARKER)
            out.rename(retired)
        staging.rename(out)
    finally:
        _recover(out, retired)
    if is_working_folder:
        os.chdir(out)


def _recover(out: Path, retired: Path) -> None:
    """Finish or undo a swap, even one that an earlier run left half done."""
    if not retired.exists():
        return
    if not out.exists():
        retired.rename(out)
        return
    marker = retired / MARKER
    ours = {MARKER, *marker.read_text("utf-8").splitlines()} if marker.exists() else set()
    for entry in retired.iterdir():
        if entry.name not in ours:
            # The user's own entries, such as CNAME or .git, move to the new site.
            taken = (out / entry.name).exists()
            entry.rename(out / (f"{entry.name}.kept" if taken else entry.name))
    tops = [top for top in os.scandir(retired) if top.is_dir(follow_symlinks=False)]
    inner = [
        (entry.path, entry.is_dir(follow_symlinks=False))
        for top in tops
        for entry in os.scandir(top)
    ]
    if len(inner) > _ENTRIES_TO_A_JOB:
        starts = range(0, len(inner), _ENTRIES_TO_A_JOB)
        list(
            run_jobs(
                [partial(_remove_all, inner[start : start + _ENTRIES_TO_A_JOB]) for start in starts]
            )
        )
    # The marker goes last: it tells a later run what is ours.
    for entry in retired.iterdir():
        if entry.name != MARKER:
            _remove(str(entry), entry.is_dir() and not entry.is_symlink())
    shutil.rmtree(retired)


def _remove_all(entries: list[tuple[str, bool]]) -> None:
    for path, is_folder in entries:
        _remove(path, is_folder)


def _remove(path: str, is_folder: bool) -> None:
    """Twice as quick as shutil.rmtree on many small folders."""
    if not is_folder:
        os.unlink(path)
        return
    for entry in list(os.scandir(path)):
        _remove(entry.path, entry.is_dir(follow_symlinks=False))
    os.rmdir(path)
