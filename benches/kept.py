"""Folders that are made again only when what they are made from has changed."""

import hashlib
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from tools import emptied


def kept(folder: Path, inputs: Iterable[Path | str], make: Callable[[Path], object]) -> Path:
    """Has `make` fill the folder, unless it has done so from the same inputs.

    An input is a text, a file, or another kept folder. Where it lies does not count, so kept folders can be
    copied from one checkout to another.
    """
    digest = hashlib.sha256()
    for each in inputs:
        digest.update(repr(each if isinstance(each, str) else (each.name, content(each))).encode())
    if not (folder.exists() and stamp(folder).exists() and stamp(folder).read_text() == digest.hexdigest()):
        stamp(folder).unlink(missing_ok=True)
        make(emptied(folder))
        stamp(folder).write_text(digest.hexdigest())
    return folder


def stamp(folder: Path) -> Path:
    return folder.with_suffix(".stamp")


def content(path: Path) -> str:
    return stamp(path).read_text() if path.is_dir() else file_digest(path)


@cache
def file_digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()
