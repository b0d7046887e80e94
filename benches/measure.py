"""Runs one benchmark, and gives the times of its versions round by round."""

import json
import time
from dataclasses import dataclass
from pathlib import Path

import build
from suite import Program
from tools import ROOT, WORK, Failure, call, class_path, java_version

SHORT_PROGRAM = Program("unharmed", "ShortProgram", "unharmed.ShortProgram")

# A heap of fixed size, touched beforehand, keeps its growth out of the times.
JVM_OPTIONS = ["-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch"]


@dataclass(frozen=True)
class Settings:
    warmup_rounds: int
    rounds: int
    milliseconds: int
    forks: int


@dataclass(frozen=True)
class Result:
    group: str
    name: str
    jdk: str
    # For each version, the milliseconds that a call took in each round.
    times: dict[str, list[float]]


def measure(program: Program, java: Path, transform: Path, settings: Settings) -> Result:
    versions = build.versions(program, transform)
    if program == SHORT_PROGRAM:
        times = whole_runs(versions, java, 2 * settings.rounds)
    else:
        times = jmh_rounds(program, versions, java, settings)
    return Result(program.group, program.name, java_version(java), times)


def jmh_rounds(
    program: Program, versions: list[build.Version], java: Path, settings: Settings
) -> dict[str, list[float]]:
    options = [*JVM_OPTIONS, *program.jvm_options]
    for number, version in enumerate(versions):
        options.append(f"-Dbench.{number}.class={version.java_class}")
        options.append(f"-Dbench.{number}.path={class_path(version.path)}")
    count, length, raw = len(versions), f"{settings.milliseconds}ms", WORK / "jmh.json"
    # JMH splits a single argument at spaces, so the options, which hold paths, go in a file.
    option_file = WORK / "jvm.options"
    option_file.write_text("".join(json.dumps(option, ensure_ascii=False) + "\n" for option in options))
    call(
        *(java, "-XX:TieredStopAtLevel=1", "-cp", class_path(build.harness()), "org.openjdk.jmh.Main"),
        *("-f", str(settings.forks), "-foe", "true", "-rf", "json", "-rff", raw),
        *("-wi", str(settings.warmup_rounds * count), "-w", length),
        *("-i", str(settings.rounds * count), "-r", length),
        *("-jvmArgs", f"@{option_file.relative_to(ROOT)}"),
    )
    forks = json.loads(raw.read_text())[0]["primaryMetric"]["rawData"]
    return {
        version.name: [each for fork in forks for each in fork[number::count]]
        for number, version in enumerate(versions)
    }


def whole_runs(versions: list[build.Version], java: Path, rounds: int) -> dict[str, list[float]]:
    """Times a short program from the JVM's start to its exit, and checks that it starts no pool."""
    times: dict[str, list[float]] = {version.name: [] for version in versions}
    outputs = set()
    for version in versions:
        loaded = call(java, "-verbose:class", "-cp", class_path(version.path), version.java_class)
        if "java.util.concurrent.ForkJoinPool " in loaded:
            raise Failure(f"the {version.name} version starts a pool")
    for version in versions * rounds:
        start = time.perf_counter()
        outputs.add(call(java, "-cp", class_path(version.path), version.java_class))
        times[version.name].append(1000 * (time.perf_counter() - start))
    if len(outputs) > 1:
        raise Failure(f"the versions print different results: {sorted(outputs)}")
    return times
