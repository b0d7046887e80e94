#!/usr/bin/env python3
"""Times programs as written, as Plait rewrites them, and as tuned by hand. Prints Markdown tables."""

import argparse
import json
import re
import sys
from dataclasses import asdict
from pathlib import Path

import build
import suite
from chart import chart
from measure import SHORT_PROGRAMS, Result, Settings, measure
from obstacles import verdict
from tables import report, speed
from tools import WORK, Failure, hardware, java_version, note, transformer

SMOKE = Settings(warmup_rounds=0, rounds=1, milliseconds=200, forks=1)
QUICK = Settings(warmup_rounds=4, rounds=5, milliseconds=150, forks=1, shared_time=True)


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("patterns", nargs="*", help="regular expressions, sought in GROUP/NAME; default: everything")
    add("--list", action="store_true", help="name the benchmarks and stop")
    step = parser.add_mutually_exclusive_group().add_argument
    step("--build-only", action="store_true", help="transform and compile, but run nothing")
    step("--no-build", action="store_true", help="run what was last built")
    length = parser.add_mutually_exclusive_group().add_argument
    length("--quick", action="store_true", help="about 3 seconds a benchmark, for rough ratios")
    length("--smoke", action="store_true", help="check results only")
    add("--transform", type=Path, help="the program to use, instead of a fresh release build")
    add("--java", type=Path, default=Path("java"), help="the JVM for all groups")
    add("--also-java", type=Path, action="append", default=[], help="another JVM for the group `unharmed`")
    add("--warmup", type=positive, default=4, help="rounds that are not counted (%(default)s)")
    add("--rounds", type=positive, default=11, help="rounds that are (%(default)s)")
    add("--time", type=positive, default=200, help="milliseconds a version runs in a round (%(default)s)")
    add("--forks", type=positive, default=1, help="JVMs started for each benchmark (%(default)s)")
    add("--out", type=Path, default=WORK, help="where results.md, results.json and chart.svg go")
    return parser.parse_args()


def select(patterns: list[str]) -> list[suite.Program]:
    everything = sorted([*suite.programs(), *SHORT_PROGRAMS], key=lambda p: list(suite.GROUPS).index(p.group))
    for pattern in patterns:
        if not any(re.search(pattern, program.key) for program in everything):
            raise Failure(f"no benchmark matches {pattern}; see --list")
    return [p for p in everything if not patterns or any(re.search(pattern, p.key) for pattern in patterns)]


def write(results: list[Result], failed: list[str], settings: Settings, out: Path) -> None:
    tables = f"{hardware()}. Medians of {settings.rounds * settings.forks} rounds, with quartiles.\n\n"
    tables += report(results)
    if failed:
        tables += f"\n\nFailed, and left out: {', '.join(failed)}."
    print(tables)
    out.mkdir(parents=True, exist_ok=True)
    raw = {"version": 1, "hardware": hardware(), **asdict(settings), "results": [asdict(r) for r in results]}
    raw["failed"] = failed
    (out / "results.md").write_text(tables + "\n", encoding="utf-8")
    (out / "results.json").write_text(json.dumps(raw, indent=1) + "\n")
    if gains := [result for result in results if result.group != "unharmed"]:
        (out / "chart.svg").write_text(chart(gains), encoding="utf-8")
    note(f"results are in {out}")


def build_all(programs: list[suite.Program], transform: Path) -> None:
    build.harness()
    for program in {program.unit: program for program in programs}.values():
        build.build(program, transform)


def show_built(programs: list[suite.Program]) -> bool:
    """Prints the obstacles at each hot loop, and tells whether all the programs were built."""
    complete = True
    for program in programs:
        try:
            build.versions(program)
            if hot_loop := verdict(program):
                print(f"{program.key}: {hot_loop.loop}: {hot_loop.status}")
                for obstacle in hot_loop.obstacles:
                    print(f"    {obstacle['reason']}: {obstacle['message']}")
        except Failure as failure:
            note(f"{program.key} failed: {failure}")
            complete = False
    return complete


def main() -> int:
    options = arguments()
    programs = select(options.patterns)
    if options.list:
        print("\n".join(program.key for program in programs))
        return 0
    for java in [options.java, *options.also_java]:
        note(f"using JDK {java_version(java)}")
    if not options.no_build:
        build_all(programs, transformer(options.transform))
    if options.build_only:
        return 0 if show_built(programs) else 1

    full = Settings(options.warmup, options.rounds, options.time, options.forks)
    settings = SMOKE if options.smoke else QUICK if options.quick else full
    runs = [(program, options.java) for program in programs]
    runs += [
        (program, java) for java in options.also_java for program in programs if program.group == "unharmed"
    ]
    results, failed = [], []
    for number, (program, java) in enumerate(runs, 1):
        try:
            results.append(measure(program, java, settings))
            outcome = "same results" if options.smoke else speed(results[-1], "plait")
            note(f"[{number}/{len(runs)}] {program.key}: {outcome}")
        except Failure as failure:
            failed.append(program.key)
            note(f"[{number}/{len(runs)}] {program.key} failed: {failure}")
    if results and not options.smoke:
        write(results, failed, settings, options.out)
    if failed:
        note(f"{len(failed)} of {len(runs)} failed: {', '.join(failed)}")
    return 1 if failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, re.error) as error:
        sys.exit(f"error: {error}")
