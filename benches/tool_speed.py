#!/usr/bin/env python3
"""Times `transform`, with all passes, beside `javac` on the same sources. Prints a Markdown table."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from libraries import library_sources
from run import positive
from tables import Ratio, markdown
from tools import BENCHES, WORK, Failure, argument_file, emptied, hardware, java_files, note, transformer

OUTPUT = WORK / "tool-speed"
HEADER = [
    "sources",
    "lines",
    "transform, s",
    "µs a line",
    "peak MB",
    "parsing on one core, s",
    "javac, s",
    "% of javac",
]


@dataclass(frozen=True)
class Subject:
    name: str
    path: Path
    # None where javac is not run.
    javac_options: Sequence[str] | None


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float


def timed(*command: str | Path) -> Usage:
    """Runs a command that writes into an empty OUTPUT."""
    emptied(OUTPUT)
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=log, stderr=log) as process:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            log.seek(0)
            raise Failure(f"{command[0]} failed:\n{log.read()[-4000:].decode(errors='replace')}")
    return Usage(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def row(subject: Subject, transform: Path, javac: Path, rounds: int) -> list[str]:
    note(f"timing {subject.name}")
    files = java_files(subject.path) if subject.path.is_dir() else [subject.path]
    if not files:
        raise Failure(f"{subject.path} holds no Java files")
    lines = sum(file.read_bytes().count(b"\n") for file in files)
    listed = argument_file([f for f in files if f.name != "module-info.java"], WORK / "tool-speed.files")
    ours, theirs = [], []
    for _ in range(rounds):
        ours.append(timed(transform, "-o", OUTPUT, subject.path))
        if subject.javac_options is not None:
            options = ["-nowarn", "-proc:none", "-encoding", "UTF-8", *subject.javac_options]
            theirs.append(timed(javac, *options, "-d", OUTPUT, listed).seconds)
    times = [usage.seconds for usage in ours]
    # With no annotation to verify, `check` only reads and parses.
    parsing = timed("env", "RAYON_NUM_THREADS=1", transform, "check", subject.path).seconds
    return [
        subject.name,
        f"{lines:,}",
        f"{median(times):.3f} ({min(times):.3f}–{max(times):.3f})",
        f"{1e6 * median(times) / lines:.1f}",
        f"{max(usage.megabytes for usage in ours):.0f}",
        f"{parsing:.2f}",
        f"{median(theirs):.2f}" if theirs else "",
        str(Ratio.of([100 * each for each in times], theirs)) if theirs else "",
    ]


def subjects(jdk_sources: Path | None) -> list[Subject]:
    found = [
        Subject("one small file", BENCHES / "programs" / "ordinary" / "Mandelbrot.java", []),
        Subject("Commons Math", library_sources("CommonsMath"), []),
    ]
    if jdk_sources:
        base = jdk_sources.resolve() / "java.base"
        if not base.is_dir():
            raise Failure(f"{jdk_sources} has no folder java.base")
        patch = ["-J-Xmx3g", "--patch-module", f"java.base={base}", "-XDstringConcat=inline"]
        found += [Subject("java.base", base, patch), Subject("the whole JDK", base.parent, None)]
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--transform", type=Path, help="the program to use, instead of a fresh release build")
    add("--jdk-sources", type=Path, help="a JDK's unpacked src.zip; adds java.base and the whole JDK")
    add("--javac", type=Path, default=Path("javac"), help="with --jdk-sources, that JDK's own")
    add("--rounds", type=positive, default=3, help="runs of each tool on each tree (%(default)s)")
    options = parser.parse_args()
    chosen = subjects(options.jdk_sources)
    transform = transformer(options.transform)
    rows = [row(subject, transform, options.javac, options.rounds) for subject in chosen]
    print(f"{hardware()}. Medians of {options.rounds} runs; the range of times, the quartiles of ratios.\n")
    print(markdown(HEADER, rows))


if __name__ == "__main__":
    try:
        main()
    except (Failure, OSError) as error:
        sys.exit(f"error: {error}")
