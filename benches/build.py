"""Transforms and compiles what the benchmarks run. Sources that have not changed are not compiled again."""

import hashlib
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from suite import Program
from tools import BENCHES, WORK, argument_file, call, class_path, emptied, jar, java_files, note

# For each file of benches/libraries: the source jars, and the jars that those need.
LIBRARIES = {
    "CommonsMath": (["commons-math3"], []),
    "Ejml": (["ejml-core", "ejml-ddense"], ["ejml-core", "annotations", "javax.annotation-api"]),
    "JamaMatrix": (["jama"], []),
}

# EJML's few files that need these come from its binary jar, untransformed.
UNBUILDABLE_IMPORTS = (b"import lombok.", b"import us.hebi.")

JMH = ["jmh-core", "jopt-simple", "commons-math3"]


@dataclass(frozen=True)
class Version:
    name: str
    java_class: str
    path: tuple[Path, ...]


def versions(program: Program, transform: Path) -> list[Version]:
    """The original, Plait's output, and the hand-tuned version if there is one."""
    cls = program.java_class
    if program.library:
        before, after = library_paths(program.library, transform)
        return [Version("original", cls, before), Version("plait", cls, after)]
    original, output = program_classes(transform)
    found = [Version("original", cls, (original,)), Version("plait", cls, (output,))]
    if program.has_tuned:
        found.append(Version("tuned", f"{cls}Tuned", (tuned_classes(original), original)))
    return found


@cache
def harness() -> list[Path]:
    jmh = [jar(name) for name in JMH]
    processor = ["-processorpath", class_path([jar("jmh-generator-annprocess"), *jmh])]
    return [compiled("harness", java_files(BENCHES / "harness"), jmh, processor), *jmh]


@cache
def program_classes(transform: Path) -> tuple[Path, Path]:
    sources = BENCHES / "programs"
    original = compiled("programs", java_files(sources), options=["-Xlint:all", "-Werror"])
    return original, transformed("programs", sources, transform)


@cache
def tuned_classes(original: Path) -> Path:
    return compiled("tuned", java_files(BENCHES / "tuned"), [original], ["-Xlint:all", "-Werror"])


@cache
def library_paths(library: str, transform: Path) -> tuple[tuple[Path, ...], tuple[Path, ...]]:
    """The class paths of a library's benchmarks, before and after. Only the library is transformed."""
    sources = library_sources(library)
    needs = [jar(name) for name in LIBRARIES[library][1]]
    before = compiled(library, java_files(sources), needs)
    after = transformed(library, sources, transform, needs)
    callers = [
        BENCHES / "libraries" / "library" / f"{library}.java",
        *java_files(BENCHES / "programs/support"),
    ]
    driver = compiled(f"{library}-driver", callers, [before, *needs])
    return (driver, before, *needs), (driver, after, *needs)


def library_sources(library: str) -> Path:
    """Unpacks a library's sources, all as UTF-8."""
    tree = emptied(WORK / "sources" / library)
    for name in LIBRARIES[library][0]:
        with zipfile.ZipFile(jar(f"{name}-sources")) as archive:
            for entry in archive.namelist():
                text = archive.read(entry)
                if entry.endswith(".java") and not any(line in text for line in UNBUILDABLE_IMPORTS):
                    Path(archive.extract(entry, tree)).write_bytes(text.decode(errors="replace").encode())
    return tree


def transformed(name: str, sources: Path, transform: Path, needs: Sequence[Path] = ()) -> Path:
    note(f"transforming {name}")
    output = emptied(WORK / "output" / name)
    options = ["--classpath", class_path(needs)] if needs else []
    call(transform, *options, "--report", output.with_suffix(".json"), "-o", output, sources)
    return compiled(f"{name}-plait", java_files(output), needs)


def compiled(
    name: str, sources: Sequence[Path], needs: Sequence[Path] = (), options: Sequence[str] = ()
) -> Path:
    classes = WORK / "classes" / name
    stamp = classes.with_suffix(".stamp")
    digest = hashlib.sha256(repr((sources, needs, options)).encode())
    for file in [*sources, *(need.with_suffix(".stamp") for need in needs if need.is_dir())]:
        digest.update(file.read_bytes())
    if classes.exists() and stamp.exists() and stamp.read_text() == digest.hexdigest():
        return classes
    note(f"compiling {name}")
    stamp.unlink(missing_ok=True)
    listed = argument_file(sources, classes.with_suffix(".files"))
    paths = ["-cp", class_path([classes, *needs]), "-d", str(emptied(classes))]
    call(
        "javac",
        "-J-XX:TieredStopAtLevel=1",
        "--release",
        "17",
        "-encoding",
        "UTF-8",
        *options,
        *paths,
        listed,
    )
    stamp.write_text(digest.hexdigest())
    return classes
