"""The steps on the JDK's own sources: its modules must compile, and its javac must make the same classes."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from common import QUICK_JAVAC, WORK, Finding, Settings, benches
from libraries import unpacked
from schedules import SCHEDULES, fast_paths, properties
from transforming import Output, inspect, transform

COMPILER = "jdk.compiler"
MODULES = ["java.base", "java.desktop", COMPILER]
XML = "java.xml"


def check(module: str, settings: Settings) -> Finding:
    output, _ = built(module, settings)
    finding = inspect(output, settings)
    finding.rows = [{"module": module, **row} for row in finding.rows]
    return finding


def sources(module: str, settings: Settings) -> Path:
    archive = settings.jdk / "lib" / "src.zip"
    if not archive.exists():
        raise benches.Failure(f"{archive} is missing; name a JDK that has its sources with --jdk")
    return unpacked([archive], f"{module}/", settings.kept("sources", module)) / module


@cache
def built(module: str, settings: Settings) -> tuple[Output, Path]:
    """Compiles the changed files as a patch to the module, and returns the folder of their classes too."""
    folder = benches.emptied(WORK / module)
    output = transform(sources(module, settings), folder / "output", ["--trace"], settings)
    for name in output.changed:
        (folder / "changed" / name).parent.mkdir(parents=True, exist_ok=True)
        os.link(output.tree / name, folder / "changed" / name)
    return output, compiled(module, folder / "changed", folder, ["-XDstringConcat=inline"], settings)


def compiled(module: str, tree: Path, folder: Path, options: Sequence[str], settings: Settings) -> Path:
    listed = benches.argument_file(benches.java_files(tree), folder / "sources.files")
    quiet = ["-nowarn", "-Xlint:none", "-proc:none", "-encoding", "UTF-8"]
    patch = ["--patch-module", f"{module}={tree}", "-d", str(folder / "classes")]
    benches.call(settings.tool("javac"), *QUICK_JAVAC, *options, *quiet, *patch, listed)
    return folder / "classes"


def compare_javac(settings: Settings) -> Finding:
    """Has the original and the transformed javac compile java.xml."""
    xml, original = sources(XML, settings), settings.kept("classes", XML)
    if not original.exists():
        unfinished = benches.emptied(original.with_name(f"{original.name}.part"))
        compiled(XML, xml, unfinished, [], settings).rename(original)
    wanted = class_files(original)
    output, classes = built(COMPILER, settings)
    finding = Finding()
    for schedule in SCHEDULES:
        folder = benches.emptied(WORK / "javac" / schedule)
        jvm = [f"--patch-module={COMPILER}={classes}", f"-Dplait.trace={folder / 'trace-0'}"]
        options = [f"-J{option}" for option in [*jvm, *properties(schedule, settings)]]
        got = class_files(compiled(XML, xml, folder, options, settings))
        differing = sorted(name for name in wanted.keys() | got.keys() if wanted.get(name) != got.get(name))
        finding.faults += [f"{schedule}: {name} differs" for name in differing]
        finding.rows.append({"schedule": schedule, "class files": len(wanted), **fast_paths(folder, output)})
    return finding


def class_files(tree: Path) -> dict[Path, bytes]:
    return {file.relative_to(tree): file.read_bytes() for file in tree.rglob("*.class")}
