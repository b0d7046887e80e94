"""Runs a library's own JUnit suite on the original and on the output, and compares each test's result."""

import subprocess
import zipfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from common import HERE, QUICK_JVM, WORK, Finding, Settings, benches
from subjects import Subject, output

SCHEDULES = {"threads": "-Dplait.threads=4", "reversed": "-Dplait.schedule=reversed"}
TEST_NEEDS = ["junit", "hamcrest-core", "easymock", "objenesis"]

# The output pays for guards and tracing on every tiny loop, so it gets this many times the limit.
OUTPUT_ALLOWANCE = 60
# A test whose result differs is repeated this often on the original, to see whether it is flaky.
REPEATS = 100

TIMEOUT = "timeout"
TIMEOUT_STATUS = 3

# A class and a test in it.
Test = tuple[str, str]


@dataclass(frozen=True)
class Version:
    """A class path, and how to run tests on it."""

    path: Sequence[Path]
    limit: float
    properties: Sequence[str] = ()

    def run(self, plan: list[str], folder: Path, omitted: Sequence[Test] = ()) -> list[tuple[Test, str]]:
        """Runs the plan in an empty folder, starting a new JVM after each timeout."""
        file = benches.emptied(folder) / "results.tsv"
        file.write_text("".join(f"{cls}\t{name}\tomitted\n" for cls, name in omitted))
        while self.start(plan, folder) == TIMEOUT_STATUS:
            (cls, _), _ = read_results(file)[-1]
            if cls not in plan:
                break
            plan = plan[plan.index(cls) :]
        return read_results(file)[len(omitted) :]

    def start(self, plan: list[str], folder: Path) -> int:
        (folder / "plan.txt").write_text("".join(f"{line}\n" for line in plan))
        trace = f"-Dplait.trace=trace-{len(list(folder.glob('trace-*')))}.tsv"
        options = ["-XX:+UseSerialGC", "-Xmx2g", "-ea", trace, *self.properties]
        command = ["java", *options, "-cp", benches.class_path(self.path), "SuiteRunner"]
        with (folder / "log.txt").open("a") as log:
            arguments = ["plan.txt", "results.tsv", str(self.limit)]
            status = subprocess.call([*command, *arguments], cwd=folder, stdout=log, stderr=log)
        if status not in (0, TIMEOUT_STATUS):
            raise benches.Failure(f"the tests ended with status {status}; see {folder / 'log.txt'}")
        return status


def compare(subject: Subject, schedule: str, settings: Settings) -> Finding:
    tests = benches.jar(f"{subject.jars[0]}-tests", HERE)
    path = [runner(), tests, *subject.binaries(), *(benches.jar(name, HERE) for name in TEST_NEEDS)]
    original = Version(path, settings.limit)
    classes = test_classes(tests)
    wanted = original_results(subject, original, classes)
    slow = [test for test, result in wanted.items() if result == TIMEOUT]
    failing = sum(result not in ("passed", TIMEOUT) for result in wanted.values())
    compared = f"{len(wanted) - len(slow):,} tests compared, of which {failing} do not pass on the original"
    finding = Finding([compared, f"{len(slow)} tests left out for taking over {settings.limit:g} s"])

    built = output(subject, settings)
    benches.note(f"running the tests of {subject.name}: {schedule}")
    folder = WORK / "suites" / f"{subject.name}-{schedule}"
    properties = [SCHEDULES[schedule], f"-Dplait.forks={settings.forks}"]
    version = Version([built.classes, *path], OUTPUT_ALLOWANCE * settings.limit, properties)
    got = dict(version.run(classes, folder, slow))
    finding.facts.append(fast_paths(folder, built.sites))
    for test in sorted((wanted.keys() | got.keys()) - set(slow)):
        if wanted.get(test) == got.get(test):
            continue
        change = f"{'.'.join(test)}: {wanted.get(test)} became {got.get(test)}"
        if is_flaky(test, wanted.get(test), original):
            finding.facts.append(f"{change}, but it is flaky on the original")
        else:
            finding.faults.append(change)
    return finding


def fast_paths(folder: Path, sites: dict[str, str]) -> str:
    """Says how many of the sites took their fast path, by the traces in a folder."""
    rows = [line.split("\t") for file in folder.glob("trace-*") for line in file.read_text().splitlines()]
    fast = Counter(sites[site] for site in {site for site, count, _ in rows if count != "0"})
    by_pass = ", ".join(f"{count:,} by {name}" for name, count in sorted(fast.items()))
    reached = len({row[0] for row in rows})
    return f"of {len(sites):,} sites, {reached:,} were reached and {fast.total():,} ran fast ({by_pass})"


def original_results(subject: Subject, original: Version, classes: list[str]) -> dict[Test, str]:
    """Runs the suite once for each JDK and limit, and keeps the results."""
    name = f"{subject.name}-original-{benches.java_version(Path('java'))}-{original.limit:g}"
    kept = WORK / "suites" / f"{name}.tsv"
    if not kept.exists():
        benches.note(f"running the tests of {subject.name}: original")
        original.run(classes, kept.parent / name)
        (kept.parent / name / "results.tsv").rename(kept)
    return dict(read_results(kept))


def is_flaky(test: Test, first: str | None, original: Version) -> bool:
    results = original.run(["\t".join(test)] * REPEATS, WORK / "suites" / "repeats")
    return any(result not in (first, TIMEOUT) for _, result in results)


def read_results(file: Path) -> list[tuple[Test, str]]:
    rows = (line.split("\t") for line in file.read_text().splitlines())
    return [((cls, name), result) for cls, name, result in rows]


def test_classes(tests: Path) -> list[str]:
    with zipfile.ZipFile(tests) as archive:
        names = [name for name in archive.namelist() if name.endswith("Test.class") and "$" not in name]
    return sorted(name.removesuffix(".class").replace("/", ".") for name in names)


@cache
def runner() -> Path:
    classes = WORK / "runner"
    options = ["-Xlint:all,-deprecation", "-Werror", "-cp", str(benches.jar("junit", HERE))]
    benches.call("javac", *QUICK_JVM, *options, "-d", classes, HERE / "SuiteRunner.java")
    return classes
