"""Where things are, and how the benchmarks get and call the programs they depend on."""

import os
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

BENCHES = Path(__file__).resolve().parent
ROOT = BENCHES.parent
DOWNLOADS = ROOT / "downloads"
WORK = ROOT / "target" / "benches"


class Failure(Exception):
    """A step could not be done. The message is for the user."""


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def call(*command: str | Path, seconds: float | None = None) -> str:
    """Runs a command to its end, or for at most `seconds`, and returns all that it printed."""
    try:
        done = subprocess.run(
            command,
            check=False,
            cwd=ROOT,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=seconds,
        )
    except subprocess.TimeoutExpired as error:
        raise Failure(f"{command[0]} was stopped after {seconds:.0f} seconds") from error
    except OSError as error:
        raise Failure(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode != 0:
        raise Failure(f"{command[0]} exited with {done.returncode}:\n{done.stdout[-4000:]}")
    return done.stdout


def class_path(entries: Iterable[Path]) -> str:
    return os.pathsep.join(map(str, entries))


def java_files(tree: Path) -> list[Path]:
    return sorted(tree.rglob("*.java"))


def argument_file(sources: Iterable[Path], file: Path) -> str:
    """Lists sources in a file, as there may be too many for a command line, and names it for javac."""
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("".join(f'"{source.as_posix()}"\n' for source in sources))
    return f"@{file}"


def emptied(directory: Path) -> Path:
    shutil.rmtree(directory, ignore_errors=True)
    directory.mkdir(parents=True)
    return directory


def transformer(given: Path | None) -> Path:
    """The `transform` that the user named, or else a fresh release build."""
    if given:
        if not given.is_file():
            raise Failure(f"{given}: no such file")
        return given.resolve()
    note("building transform")
    call("cargo", "build", "--release", "--target-dir", ROOT / "target")
    return ROOT / "target" / "release" / "transform"


def jar(name: str, project: Path = BENCHES) -> Path:
    """A jar that the project's pom.xml lists, downloaded on first use."""
    file = DOWNLOADS / project.name / f"{name}.jar"
    if not file.exists():
        note(f"downloading what {project.name}/pom.xml lists")
        options = [f"-DoutputDirectory={file.parent}", "-Dmdep.stripVersion"]
        call("mvn", "-q", "-B", "-f", project / "pom.xml", "dependency:copy-dependencies", *options)
    if not file.exists():
        raise Failure(f"{project / 'pom.xml'} does not list {name}")
    return file


@cache
def java_version(java: Path) -> str:
    match = re.search(r'version "([^"]+)"', call(java, "-version"))
    return match.group(1) if match else "unknown"


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return f"{model.group(1) if model else platform.machine()}, {cores} cores, {platform.system()}"
