"""The libraries and JDK modules, and the checks on their output that need no run."""

import json
import os
import shutil
import zipfile
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from common import HERE, QUICK_JVM, WORK, Finding, Settings, benches

MAX_UNRESOLVED = 0.03


@dataclass(frozen=True)
class Subject:
    name: str
    # The jars that the sources belong to. A JDK module has none.
    jars: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    # The project whose pom.xml lists the sources.
    listed_by: Path = HERE
    release: str = "8"
    flags: tuple[str, ...] = ()

    def needed_jars(self) -> list[Path]:
        return [benches.jar(name, HERE) for name in self.needs]

    def binaries(self) -> list[Path]:
        return [benches.jar(name, HERE) for name in self.jars] + self.needed_jars()


@dataclass(frozen=True)
class Output:
    # Those of the files that Plait changed or added. They go in front of the original's.
    classes: Path
    # The pass of each rewritten site, by the site's id.
    sites: dict[str, str]
    finding: Finding


GUAVA_NEEDS = ("failureaccess", "checker-qual", "error_prone_annotations", "j2objc-annotations", "jsr305")
EJML_NEEDS = ("annotations", "javax.annotation-api", "mfl-core", "mfl-ejml")

MATH = Subject("math", ("commons-math3",), listed_by=benches.BENCHES)
LANG = Subject("lang", ("commons-lang3",))
COMPILER = Subject("jdk.compiler")
BASE = Subject("java.base")
SUBJECTS = [
    MATH,
    Subject("math-lines", MATH.jars, listed_by=benches.BENCHES, flags=("--keep-lines",)),
    LANG,
    Subject("guava", ("guava",), GUAVA_NEEDS),
    Subject("ejml", ("ejml-core", "ejml-ddense"), EJML_NEEDS, benches.BENCHES, release="17"),
    Subject("jtransforms", ("JTransforms",), ("JLargeArrays", "commons-math3")),
    BASE,
    Subject("java.desktop"),
    COMPILER,
]


def sources(subject: Subject, jdk: Path) -> Path:
    """Unpacks the sources on first use, byte for byte."""
    tree = benches.DOWNLOADS / HERE.name / ("sources" if subject.jars else jdk.name) / subject.name
    if tree.exists():
        return tree
    unpacking = benches.emptied(WORK / "unpacking")
    archives = [benches.jar(f"{name}-sources", subject.listed_by) for name in subject.jars]
    for file in archives or [jdk / "lib" / "src.zip"]:
        with zipfile.ZipFile(file) as archive:
            prefix = "" if archives else f"{subject.name}/"
            archive.extractall(unpacking, [name for name in archive.namelist() if name.startswith(prefix)])
    tree.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(unpacking if archives else unpacking / subject.name, tree)
    return tree


@cache
def output(subject: Subject, settings: Settings) -> Output:
    """Transforms a subject with all passes and the cost model off, checks the output, and compiles it."""
    original = sources(subject, settings.jdk)
    folder = benches.emptied(WORK / subject.name)
    report = transform(subject, settings, original, folder / "output")
    rewritten = [site for site in report["sites"] if site["status"] != "declined"]
    changed = differing(original, folder / "output")
    finding = judge(report, rewritten)

    with_sites = {site["file"] for site in rewritten}
    without = [name for name in changed if (original / name).exists() and name not in with_sites]
    strays = [name for name in without if b"plait-effects" not in (folder / "output" / name).read_bytes()]
    finding.facts.append(f"{len(without) - len(strays):,} of the changed files only gain a summary")
    finding.faults += [f"{name} changed with no rewritten site and no summary" for name in strays]
    transform(subject, settings, folder / "output", folder / "again")
    again = differing(folder / "output", folder / "again")
    finding.faults += [f"a second run changes {name}" for name in again]
    if "--keep-lines" in subject.flags:
        moved = [n for n in sorted(with_sites) if line_moved(original / n, folder / "output" / n)]
        finding.faults += [f"--keep-lines moves a declaration in {name}" for name in moved]

    try:
        classes = compiled(subject, settings, folder, changed)
    except benches.Failure as failure:
        raise benches.Failure("\n".join([*finding.faults, str(failure)])) from failure
    return Output(classes, {site["id"]: site["pass"] for site in rewritten}, finding)


def transform(subject: Subject, settings: Settings, tree: Path, into: Path) -> Any:
    """Returns the report."""
    benches.note(f"transforming {tree}")
    report = into.with_suffix(".json")
    flags = ["--cost-model", "off", "--trace", *subject.flags]
    if subject.jars:
        flags += ["--release", subject.release]
    if subject.needs:
        flags += ["--classpath", benches.class_path(subject.needed_jars())]
    home = [] if subject.jars else ["env", f"JAVA_HOME={settings.jdk}"]
    printed = benches.call(*home, settings.transform, *flags, "--report", report, "-o", into, tree)
    if "internal-error" in printed or "panicked" in printed:
        raise benches.Failure(printed[-4000:])
    return json.loads(report.read_bytes())


def judge(report: Any, rewritten: list[Any]) -> Finding:
    files, calls = report["files"], report["calls"]
    unresolved = calls["unresolved"] / calls["total"]
    passes = Counter(site["pass"] for site in rewritten)
    facts = [
        f"{files['read']:,} files read, {files['changed']:,} changed, {len(files['skipped'])} skipped",
        f"{calls['unresolved']:,} of {calls['total']:,} calls unresolved ({unresolved:.2%})",
        "sites rewritten: " + ", ".join(f"{count:,} by {name}" for name, count in sorted(passes.items())),
    ]
    faults = [f"{skipped['file']} is skipped: {skipped['message']}" for skipped in files["skipped"]]
    if unresolved > MAX_UNRESOLVED:
        faults.append(f"more than {MAX_UNRESOLVED:.0%} of the calls are unresolved")
    return Finding(facts, faults)


def differing(before: Path, after: Path) -> list[str]:
    """The Java files that are not the same in both trees."""
    names = {file.relative_to(tree) for tree in (before, after) for file in benches.java_files(tree)}

    def content(file: Path) -> bytes | None:
        return file.read_bytes() if file.exists() else None

    return sorted(name.as_posix() for name in names if content(before / name) != content(after / name))


def line_moved(before: Path, after: Path) -> bool:
    """Members never move, so the first line of each must stand where it stood."""
    old, new = before.read_bytes().splitlines(), after.read_bytes().splitlines()
    openers = (b"public ", b"protected ", b"private ", b"static ")
    pairs = zip(old, new, strict=False)
    return len(new) < len(old) or any(a.lstrip().startswith(openers) and a.strip() not in b for a, b in pairs)


def compiled(subject: Subject, settings: Settings, folder: Path, changed: list[str]) -> Path:
    """Compiles the changed files against the original's classes, which stand for the identical rest."""
    benches.note(f"compiling {len(changed)} files of {subject.name}")
    tree, classes = benches.emptied(folder / "changed"), benches.emptied(folder / "classes")
    for name in changed:
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        os.link(folder / "output" / name, tree / name)
    if subject.jars:
        # Guava uses sun.misc.Unsafe, which --release hides.
        level = ["-source", subject.release, "-target", subject.release]
        command = ["javac", *level, "-cp", benches.class_path(subject.binaries())]
    else:
        patch = ["--patch-module", f"{subject.name}={tree}", "-XDstringConcat=inline"]
        command = [str(settings.jdk / "bin" / "javac"), *patch]
    listed = benches.argument_file(benches.java_files(tree), folder / "changed.files")
    options = ["-nowarn", "-Xlint:none", "-proc:none", "-encoding", "UTF-8"]
    benches.call(*command, *QUICK_JVM, *options, "-d", classes, listed)
    return classes
