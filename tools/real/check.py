#!/usr/bin/env python3
"""Checks Plait on real libraries, on the JDK's sources and on very large constructs. Prints Markdown."""

import argparse
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import compiler
import scaling
import subjects
import suites
from common import Finding, Settings, benches


def compiles(subject: subjects.Subject, settings: Settings) -> Finding:
    return subjects.output(subject, settings).finding


STEPS: dict[str, Callable[[Settings], Finding]] = {
    **{subject.name: partial(compiles, subject) for subject in subjects.SUBJECTS},
    **{
        f"{subject.name}-{schedule}": partial(suites.compare, subject, schedule)
        for subject in (subjects.MATH, subjects.LANG)
        for schedule in suites.SCHEDULES
    },
    "javac": compiler.compare,
    "scaling": scaling.measure,
}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("steps", nargs="*", metavar="STEP", help=f"any of {', '.join(STEPS)}; default: all")
    add("--transform", type=Path, help="the program to use, instead of a fresh release build")
    add("--jdk", type=Path, default=os.environ.get("JAVA_HOME", "."), help="with lib/src.zip (JAVA_HOME)")
    add("--limit", type=float, default=10, help="CPU seconds for a test on the original (%(default)s)")
    add("--forks", type=int, default=20, help="the property plait.forks (%(default)s)")
    options = parser.parse_args()
    if unknown := [step for step in options.steps if step not in STEPS]:
        parser.error(f"no such step: {', '.join(unknown)}")
    return options


def main() -> int:
    options = arguments()
    transform = benches.transformer(options.transform)
    settings = Settings(transform, options.jdk.resolve(), options.limit, options.forks)
    failed = False
    for step in options.steps or STEPS:
        try:
            finding = STEPS[step](settings)
        except (benches.Failure, OSError) as error:
            finding = Finding(faults=[str(error)])
        lines = [*finding.facts, *(f"**fault:** {fault}" for fault in finding.faults)]
        print(f"## {step}\n", *(f"- {line}" for line in lines), "", sep="\n", flush=True)
        failed |= bool(finding.faults)
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except benches.Failure as error:
        sys.exit(f"error: {error}")
