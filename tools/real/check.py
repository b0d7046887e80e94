#!/usr/bin/env python3
"""Checks Plait on real libraries, on the JDK's sources and on very large constructs. Prints Markdown."""

import argparse
import os
import shutil
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import compiling
import judging
import modules
import scaling
import suites
from common import Finding, Settings, benches
from libraries import Library, jars, read_table

DEFAULT_STEPS = ["compile", "no-classpath", "suites"]
OTHER_STEPS = ["modules", "javac", "scaling"]

Job = Callable[[Settings], Finding]


def jobs(step: str, libraries: list[Library]) -> dict[str, Job]:
    match step:
        case "compile":
            return {it.name: partial(compiling.with_class_path, it) for it in libraries}
        case "no-classpath":
            # For a library that needs no jar, this would be the step above again.
            return {it.name: partial(compiling.without_class_path, it) for it in libraries if it.needs}
        case "suites":
            return {it.name: partial(suites.compare, it) for it in libraries if it.suite}
        case "modules":
            return {name: partial(modules.check, name) for name in modules.MODULES}
        case _:
            return {step: {"javac": modules.compare_javac, "scaling": scaling.measure}[step]}


def arguments(libraries: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    steps = f"{', '.join(DEFAULT_STEPS)}, which are the default, and {', '.join(OTHER_STEPS)}"
    add("steps", nargs="*", metavar="STEP", help=f"any of {steps}")
    add("--only", type=lambda text: text.split(","), metavar="NAME,...", help=", ".join(libraries))
    add("--transform", type=Path, help="the program to use, instead of a fresh release build")
    add("--cache", type=Path, default=benches.DOWNLOADS / "real", help="for downloads and kept results")
    add("--jdk", type=Path, default=os.environ.get("JAVA_HOME"), help="default: JAVA_HOME, or javac's")
    add("--limit", type=float, default=0.2, help="CPU seconds for a test on the original (%(default)s)")
    add("--forks", type=int, default=20, help="the property plait.forks (%(default)s)")
    options = parser.parse_args()
    if unknown := [step for step in options.steps if step not in DEFAULT_STEPS + OTHER_STEPS]:
        parser.error(f"no such step: {', '.join(unknown)}")
    if unknown := [name for name in options.only or [] if name not in libraries]:
        parser.error(f"no such library: {', '.join(unknown)}")
    if options.limit <= 0:
        parser.error("--limit must be above 0")
    options.jdk = options.jdk or Path(shutil.which("javac") or "bin/javac").resolve().parents[1]
    if not shutil.which("javac", path=options.jdk / "bin"):
        parser.error(f"{options.jdk} is not a JDK; name one with --jdk")
    if options.transform and not shutil.which(options.transform.resolve()):
        parser.error(f"{options.transform} is not a program")
    return options


def run(step: str, libraries: list[Library], settings: Settings) -> Finding:
    total = Finding()
    for name, job in jobs(step, libraries).items():
        benches.note(f"{step}: {name}")
        try:
            finding = job(settings)
        except (benches.Failure, OSError) as error:
            finding = Finding(faults=[str(error)])
        total.rows += finding.rows
        total.remarks += [f"{name}: {remark}" for remark in finding.remarks]
        total.faults += [f"{name}: {fault}" for fault in finding.faults]
    return total


def table(rows: list[dict[str, int | str]]) -> list[str]:
    """A count that a row lacks is 0. If each row has its own subject, a last row adds the counts up."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    cells = [[row.get(column, 0) for column in columns] for row in rows]
    counts = [[cell for cell in column if isinstance(cell, int)] for column in zip(*cells, strict=True)]
    if len({row[0] for row in cells}) == len(rows) > 2 and any(counts):
        cells.append(["all", *(sum(column) if column else "" for column in counts[1:])])
    texts = [[f"{cell:,}" if isinstance(cell, int) else cell for cell in row] for row in cells]
    lines = [f"| {' | '.join(row)} |" for row in [columns, *texts]]
    return [lines[0], "|---" * len(columns) + "|", *lines[1:]]


def main() -> int:
    known = read_table()
    options = arguments(list(known))
    transform = benches.transformer(options.transform)
    settings = Settings(
        transform, options.jdk.resolve(), options.cache.resolve(), options.limit, options.forks
    )
    steps, libraries = options.steps or DEFAULT_STEPS, [known[name] for name in options.only or known]
    if set(steps) & set(DEFAULT_STEPS):
        jars((artifact for it in libraries for artifact in it.source_jars() + it.needs), settings)
    faults = 0
    for step in steps:
        finding = run(step, libraries, settings)
        notes = [*(f"- {it}" for it in finding.remarks), *(f"- **fault:** {it}" for it in finding.faults)]
        for block in filter(None, [[f"## {step}"], finding.rows and table(finding.rows), notes]):
            print(*block, "", sep="\n", flush=True)
        faults += len(finding.faults)
    judging.stop(settings)
    jdk = benches.java_version(settings.tool("java"))
    print(f"Faults: {faults}. {sum(os.times()[:4]):.0f} CPU seconds with JDK {jdk} on {benches.hardware()}.")
    return int(faults > 0)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except benches.Failure as error:
        sys.exit(f"error: {error}")
