"""The steps that transform a library and have javac and the JVM's verifier judge the output."""

from collections.abc import Sequence
from pathlib import Path

import judging
from common import HERE, WORK, Finding, Settings, benches
from libraries import Library, jars, sources
from transforming import Output, inspect, transform


def with_class_path(library: Library, settings: Settings) -> Finding:
    return check(library, "output", class_path_flags(library, settings), settings)


def without_class_path(library: Library, settings: Settings) -> Finding:
    return check(library, "no-classpath", [], settings)


def check(library: Library, folder: str, flags: list[str], settings: Settings) -> Finding:
    output = transformed(library, folder, flags, settings)
    finding = inspect(output, settings, has_class_path=bool(flags) or not library.needs)
    inputs = [library.identity(), *judging.PROGRAM, output.digest()]
    verdict = settings.remembered(library.name, inputs, lambda: judged(library, output, settings))
    name = ", ".join(" ".join(artifact.split(":")[1:]) for artifact in library.sources)
    row: dict[str, int | str] = {"library": library.name, "sources": " ".join([name, *library.flags])}
    return Finding([row | finding.rows[0] | verdict.rows[0]], faults=finding.faults + verdict.faults)


def class_path_flags(library: Library, settings: Settings) -> list[str]:
    return ["--classpath", benches.class_path(jars(library.needs, settings))] if library.needs else []


def transformed(library: Library, folder: str, flags: Sequence[str], settings: Settings) -> Output:
    own = ["--release", str(library.release), "--encoding", library.encoding, *library.flags]
    return transform(sources(library, settings), WORK / library.name / folder, [*own, *flags], settings)


def judged(library: Library, output: Output, settings: Settings) -> Finding:
    """Also leaves the classes of the original and of the output in their folders."""
    original = [output.original, original_classes(library, settings)]
    changed = [output.tree, benches.emptied(output_classes(output))]
    path = benches.class_path(jars(library.needs, settings))
    return judging.ask([*original, *changed, path, *library.javac_options()], settings)


def original_classes(library: Library, settings: Settings) -> Path:
    name = library.sources[0].split(":")[1]
    return settings.kept("classes", name, library.identity(), HERE / "judge" / "Build.java")


def output_classes(output: Output) -> Path:
    """Those of the files that Plait changed or added. They go in front of the original's."""
    return output.tree.with_name(f"{output.tree.name}-classes")
