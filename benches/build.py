"""Transforms and compiles what the benchmarks run, one unit at a time: a library, or a group of programs.

Each step is skipped when its inputs are as they were. The outcome is recorded, so that timing builds nothing.
"""

import json
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kept import kept
from libraries import LIBRARIES, ORIGINALS, library_sources
from suite import Program
from tools import BENCHES, WORK, Failure, argument_file, call, class_path, jar, java_files, note

JMH = ["jmh-core", "jopt-simple", "commons-math3"]
JAVAC_OPTIONS = ["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "--release", "17", "-encoding", "UTF-8"]
STRICT = ["-Xlint:all", "-Werror"]
TRANSFORM_SECONDS = 600

CLASSES = WORK / "classes"
SUPPORT = BENCHES / "programs" / "support"

# The class path of each version of a unit.
Paths = dict[str, list[Path]]


@dataclass(frozen=True)
class Version:
    name: str
    java_class: str
    path: tuple[Path, ...]


def build(program: Program, transform: Path) -> None:
    """Builds the program's unit. A failure is recorded too, and `versions` raises it again."""
    record = record_of(program.unit)
    record.parent.mkdir(parents=True, exist_ok=True)
    record.unlink(missing_ok=True)
    try:
        paths = library_paths(program, transform) if program.library else group_paths(program.unit, transform)
    except Failure as failure:
        record.write_text(json.dumps({"failure": f"{program.unit} could not be built"}))
        note(f"{program.unit} could not be built: {failure}")
    else:
        record.write_text(json.dumps({"paths": paths}, default=str))


def versions(program: Program) -> list[Version]:
    """The original, Plait's output, and the hand-tuned version if there is one, as they were last built."""
    if not record_of(program.unit).exists():
        raise Failure(f"{program.unit} has not been built; use --build-only first")
    record = json.loads(record_of(program.unit).read_text())
    if "failure" in record:
        raise Failure(record["failure"])
    classes = {"original": program.java_class, "plait": program.java_class}
    if program.has_tuned:
        classes["tuned"] = f"{program.java_class}Tuned"
    return [
        Version(name, cls, tuple(map(Path, record["paths"].get(name, [])))) for name, cls in classes.items()
    ]


def record_of(unit: str) -> Path:
    return WORK / "built" / f"{unit}.json"


def report_of(unit: str) -> Path:
    return WORK / "output" / f"{unit}.json"


@cache
def harness() -> list[Path]:
    jmh = [jar(name) for name in JMH]
    processor = ["-processorpath", class_path([jar("jmh-generator-annprocess"), *jmh])]
    return [compiled("harness", java_files(BENCHES / "harness"), jmh, processor), *jmh]


def group_paths(group: str, transform: Path) -> Paths:
    folders = [BENCHES / "programs" / group, SUPPORT]
    files = [file for folder in folders for file in java_files(folder)]
    sources = kept(
        WORK / "sources" / group,
        files,
        lambda tree: [shutil.copytree(folder, tree / folder.name) for folder in folders],
    )
    original = compiled(group, files, options=STRICT)
    paths = {"original": [original], "plait": [transformed(group, sources, original, transform)]}
    if tuned := java_files(BENCHES / "tuned" / group):
        tuned += java_files(BENCHES / "tuned" / "support")
        paths["tuned"] = [compiled(f"{group}-tuned", tuned, [original], STRICT), original]
    return paths


def library_paths(program: Program, transform: Path) -> Paths:
    """Only the library is transformed, and not the file of benches/libraries that calls it."""
    name = program.unit
    sources = library_sources(name)
    needs = [jar(each) for each in LIBRARIES[name].needs]

    def compile_all(classes: Path) -> None:
        shutil.copytree(sources, classes, ignore=shutil.ignore_patterns("*.java"), dirs_exist_ok=True)
        javac(java_files(sources), classes, needs)

    before = kept(ORIGINALS / "classes" / name, [compiler(), sources, *needs], compile_all)
    callers = [BENCHES / "libraries" / program.group / f"{name}.java", *java_files(SUPPORT)]
    driver = compiled(f"{name}-driver", callers, [before, *needs], ["-Xlint:all,-path", "-Werror"])
    after = transformed(name, sources, before, transform, needs)
    return {"original": [driver, before, *needs], "plait": [driver, after, *needs]}


def transformed(
    name: str, sources: Path, original: Path, transform: Path, needs: Sequence[Path] = ()
) -> Path:
    """A copy of the original classes, in which those of the files that Plait changed are compiled anew."""

    def rewrite(output: Path) -> None:
        note(f"transforming {name}")
        options = ["--classpath", class_path(needs)] if needs else []
        call(
            transform, *options, "--report", report_of(name), "-o", output, sources, seconds=TRANSFORM_SECONDS
        )

    output = kept(WORK / "output" / name, [transform, sources, *needs], rewrite)
    changed = [file for file in java_files(output) if differs(file, sources / file.relative_to(output))]

    def compile_changed(classes: Path) -> None:
        shutil.copytree(original, classes, dirs_exist_ok=True)
        if changed:
            javac(changed, classes, needs)

    return kept(CLASSES / f"{name}-plait", [original, *changed], compile_changed)


def differs(file: Path, original: Path) -> bool:
    return not original.exists() or file.read_bytes() != original.read_bytes()


def compiled(
    name: str, sources: Sequence[Path], needs: Sequence[Path] = (), options: Sequence[str] = ()
) -> Path:
    inputs: list[Path | str] = [compiler(), *sources, *needs, *options]
    return kept(CLASSES / name, inputs, lambda classes: javac(sources, classes, needs, options))


@cache
def compiler() -> str:
    return call("javac", "-version")


def javac(sources: Sequence[Path], classes: Path, needs: Sequence[Path], options: Sequence[str] = ()) -> None:
    note(f"compiling {classes.name}: {len(sources)} files")
    listed = argument_file(sources, CLASSES / f"{classes.name}.files")
    call("javac", *JAVAC_OPTIONS, *options, "-cp", class_path([classes, *needs]), "-d", classes, listed)
