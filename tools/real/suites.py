"""Runs a library's own JUnit suite on the original and on the output, and compares how each test ends."""

import re
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import compiling
import judging
from common import HERE, QUICK_JVM, WORK, Finding, Settings, benches, digest
from libraries import Library, Suite, jars, unpacked
from schedules import SCHEDULES, fast_paths, properties
from transforming import Output

JUNIT = "org.junit.platform:junit-platform-console-standalone:1.14.5"
RUNNER = HERE / "SuiteRunner.java"

# On the original a test is stopped after this many CPU seconds, or after the limit if that is more.
# So one kept run serves every lower limit.
CUT_OFF = 1.0
# The output pays for guards and tracing on every tiny loop, so it gets this many times as long.
OUTPUT_ALLOWANCE = 30
# A test whose ending differs is repeated this often on the original, to see whether it is flaky.
REPEATS = 100
# No more tests than this are repeated. The others that differ count as faults.
MAX_REPEATED = 10

CLASS = "(class)"
TIMEOUT = "timeout"
TIMEOUT_STATUS = 3

# A class and a test method in it.
Method = tuple[str, str]


class Result(NamedTuple):
    seconds: float
    tests: int
    ending: str


@dataclass(frozen=True)
class Version:
    """The original or the output, and how to run tests on it."""

    settings: Settings
    tests: Path
    path: Sequence[Path]
    limit: float
    properties: Sequence[str] = ()

    def run(
        self, plan: list[str], folder: Path, omitted: Sequence[Method] = ()
    ) -> list[tuple[Method, Result]]:
        """Runs the plan in an empty folder, starting a new JVM after each timeout."""
        file = benches.emptied(folder) / "results.tsv"
        file.write_text("".join(f"{cls}\t{name}\t0\t0\tomitted\n" for cls, name in omitted))
        # Many tests open their data by its path in the library's repository.
        for data in (folder / "src" / "test" / "resources", folder / "target" / "test-classes"):
            data.parent.mkdir(parents=True)
            data.symlink_to(self.tests)
        while self.start(plan, folder) == TIMEOUT_STATUS:
            (cls, name), _ = read_results(file)[-1]
            if cls not in plan:
                break
            plan = plan[plan.index(cls) + (name == CLASS) :]
        return read_results(file)[len(omitted) :]

    def start(self, plan: list[str], folder: Path) -> int:
        (folder / "plan.txt").write_text("".join(f"{line}\n" for line in plan))
        (folder / "tmp").mkdir(exist_ok=True)
        trace = f"-Dplait.trace=trace-{len(list(folder.glob('trace-*')))}.tsv"
        machine = ["-Djava.awt.headless=true", "-Dfile.encoding=UTF-8", f"-Djava.io.tmpdir={folder / 'tmp'}"]
        options = [*QUICK_JVM, "-ea", *machine, trace, *self.properties]
        program = ["-cp", benches.class_path([self.tests, *self.path]), "SuiteRunner"]
        command = [
            str(self.settings.tool("java")),
            *options,
            *program,
            "plan.txt",
            "results.tsv",
            str(self.limit),
        ]
        with (folder / "log.txt").open("a") as log:
            status = subprocess.call(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        if status not in (0, TIMEOUT_STATUS):
            raise benches.Failure(f"the tests ended with status {status}; see {folder / 'log.txt'}")
        return status


def compare(library: Library, settings: Settings) -> Finding:
    flags = [*compiling.class_path_flags(library, settings), "--trace"]
    output = compiling.transformed(library, "traced", flags, settings)
    inputs = [library, RUNNER, Path(__file__), output.digest(), settings.limit, settings.forks]
    return settings.remembered(f"{library.name}-suite", inputs, lambda: run_both(library, output, settings))


def run_both(library: Library, output: Output, settings: Settings) -> Finding:
    # The step `compile` reports the judge's other faults.
    if faults := [
        it for it in compiling.judged(library, output, settings).faults if "does not compile" in it
    ]:
        return Finding(faults=faults)
    original = original_version(library, settings)
    known = original_results(library, original)
    lost = {cls for (cls, name), result in known.items() if name == CLASS and result.ending == TIMEOUT}
    slow = [
        method for method, result in known.items() if method[0] in lost or is_slow(method, result, settings)
    ]
    wanted = {method: known[method] for method in known.keys() - set(slow)}
    classes = sorted({cls for cls, name in wanted if name != CLASS})
    wanted = {method: result for method, result in wanted.items() if method[0] in classes}
    broken = [cls for (cls, name), result in known.items() if name == CLASS and result.ending != "passed"]
    passed = sum(result.tests for result in wanted.values() if result.ending == "passed")
    if not passed:
        raise benches.Failure("no test passes on the original")
    counts = {
        "tests": sum(result.tests for result in wanted.values()),
        "methods that fail on the original": sum(result.ending != "passed" for result in wanted.values()),
        "methods left out as slow": len(slow),
        "classes that do not start": sum(cls not in classes for cls in broken),
    }

    finding = Finding()
    path = [compiling.output_classes(output), *original.path]
    for schedule in SCHEDULES:
        benches.note(f"running the tests of {library.name}: {schedule}")
        folder, limit = WORK / library.name / schedule, OUTPUT_ALLOWANCE * original.limit
        version = Version(settings, original.tests, path, limit, properties(schedule, settings))
        found = differences(wanted, dict(version.run(classes, folder, slow)), original)
        finding.remarks += [f"{schedule}: {remark}" for remark in found.remarks]
        finding.faults += [f"{schedule}: {fault}" for fault in found.faults]
        row: dict[str, int | str] = {"library": library.name, "schedule": schedule, **counts}
        finding.rows.append(row | {"differ": len(found.faults)} | fast_paths(folder, output))
    return finding


def is_slow(method: Method, result: Result, settings: Settings) -> bool:
    return result.ending == TIMEOUT or (method[1] != CLASS and result.seconds > settings.limit)


def differences(wanted: dict[Method, Result], got: dict[Method, Result], original: Version) -> Finding:
    finding = Finding()
    methods = sorted(wanted.keys() | got.keys())
    differing = [method for method in methods if outcome(wanted.get(method)) != outcome(got.get(method))]
    for index, method in enumerate(differing):
        change = f"{'.'.join(method)}: {outcome(wanted.get(method))} became {outcome(got.get(method))}"
        if index < MAX_REPEATED and method in wanted and varies(method, wanted[method], original):
            finding.remarks.append(f"{change}, but it is flaky on the original")
        else:
            finding.faults.append(change)
    return finding


def outcome(result: Result | None) -> str:
    if result is None:
        return "not run"
    return result.ending if result.tests <= 1 else f"{result.ending} in {result.tests} tests"


def varies(method: Method, first: Result, original: Version) -> bool:
    results = original.run(["\t".join(method)] * REPEATS, WORK / "repeats")
    return any(
        it == method and outcome(result) != outcome(first) and result.ending != TIMEOUT
        for it, result in results
    )


def original_version(library: Library, settings: Settings) -> Version:
    """The classes are those that the judge compiled. The library's jars follow them, for their resources."""
    suite = library.suite or Suite()
    tree = settings.cache / "tests" / f"{library.name}-{digest(library.sources)}"
    others = jars([*library.test_jars(), JUNIT, *library.sources, *library.needs, *suite.needs], settings)
    tests, others = others[: len(library.sources)], others[len(library.sources) :]
    runner = judging.own_classes([RUNNER], others[:1], settings)
    path = [runner, compiling.original_classes(library, settings), *others]
    return Version(settings, unpacked(tests, "(?!META-INF/)", tree), path, max(CUT_OFF, settings.limit))


def original_results(library: Library, original: Version) -> dict[Method, Result]:
    inputs = [library.identity(), library.suite, RUNNER, original.limit]
    kept = original.settings.kept("results", library.name, *inputs)
    if not kept.exists():
        benches.note(f"running the tests of {library.name}: original")
        folder = WORK / library.name / "original"
        original.run(sorted(test_classes(original.tests, library.suite or Suite())), folder)
        unfinished = kept.with_name(f"{kept.name}.part")
        unfinished.write_bytes((folder / "results.tsv").read_bytes())
        unfinished.replace(kept)
    return dict(read_results(kept))


def read_results(file: Path) -> list[tuple[Method, Result]]:
    rows = (line.split("\t") for line in file.read_text().splitlines())
    return [((cls, name), Result(float(seconds), int(tests), end)) for cls, name, seconds, tests, end in rows]


def test_classes(tests: Path, suite: Suite) -> Iterable[str]:
    names = (".".join(file.relative_to(tests).with_suffix("").parts) for file in tests.rglob("*Test.class"))
    return (name for name in names if "$" not in name and not re.search(suite.without, name))
