"""Has the transformed javac compile java.xml, and compares the class files with those of the original."""

from collections.abc import Sequence
from pathlib import Path

from common import QUICK_JVM, WORK, Finding, Settings, benches
from subjects import COMPILER, Subject, output, sources
from suites import SCHEDULES, fast_paths

XML = Subject("java.xml")


def compare(settings: Settings) -> Finding:
    original = WORK / "javac" / f"original-{settings.jdk.name}"
    if not original.exists():
        compile_xml(settings, WORK / "javac" / "original", []).rename(original)
    wanted = class_files(original)
    finding = Finding([f"{len(wanted):,} class files compared"])
    built = output(COMPILER, settings)
    for schedule, option in SCHEDULES.items():
        folder = WORK / "javac" / schedule
        patch = f"--patch-module={COMPILER.name}={built.classes}"
        options = [patch, option, f"-Dplait.forks={settings.forks}", f"-Dplait.trace={folder / 'trace-0'}"]
        got = class_files(compile_xml(settings, folder, options))
        differing = sorted(name for name in wanted.keys() | got.keys() if wanted.get(name) != got.get(name))
        finding.faults += [f"{schedule}: {name} differs" for name in differing]
        finding.facts.append(f"{schedule}: {fast_paths(folder, built.sites)}")
    return finding


def compile_xml(settings: Settings, folder: Path, jvm_options: Sequence[str]) -> Path:
    benches.note(f"compiling {XML.name}: {folder.name}")
    tree = sources(XML, settings.jdk)
    listed = benches.argument_file(benches.java_files(tree), benches.emptied(folder) / "sources.files")
    jvm = [*QUICK_JVM, *(f"-J{option}" for option in jvm_options)]
    options = ["-nowarn", "-proc:none", "--patch-module", f"{XML.name}={tree}"]
    benches.call(settings.jdk / "bin" / "javac", *jvm, *options, "-d", folder / "classes", listed)
    return folder / "classes"


def class_files(tree: Path) -> dict[Path, bytes]:
    return {file.relative_to(tree): file.read_bytes() for file in tree.rglob("*.class")}
