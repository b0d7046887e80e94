"""Runs one benchmark, and gives the times of its versions round by round."""

import json
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import build
from obstacles import Verdict, verdict
from suite import Program
from tools import Failure, call, class_path, java_version

SHORT_PROGRAMS = [Program("unharmed", name, f"unharmed.{name}") for name in ("ShortProgram", "FirstCall")]

# A heap of fixed size, touched beforehand, keeps its growth out of the times.
JVM_OPTIONS = ["-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch", "-Djava.awt.headless=true"]

# A JVM that runs this much longer than its turns should take is held to hang.
SPARE_SECONDS = 120


@dataclass(frozen=True)
class Settings:
    warmup_rounds: int
    rounds: int
    milliseconds: int
    forks: int
    # Whether `milliseconds` is for a whole round, which the versions share, or for each version's turn.
    shared_time: bool = False


@dataclass(frozen=True)
class Result:
    group: str
    name: str
    jdk: str
    # For each version, the milliseconds that a call took in each round.
    times: dict[str, list[float]]
    hot_loop: Verdict | None = None


def measure(program: Program, java: Path, settings: Settings) -> Result:
    versions = build.versions(program)
    if program in SHORT_PROGRAMS:
        times = whole_runs(versions, java, 2 * settings.rounds)
    else:
        forks = [jmh_turns(program, versions, java, settings) for _ in range(settings.forks)]
        times = {
            version.name: [each for fork in forks for each in fork[number :: len(versions)]]
            for number, version in enumerate(versions)
        }
    return Result(program.group, program.name, java_version(java), times, verdict(program))


def jmh_turns(program: Program, versions: list[build.Version], java: Path, settings: Settings) -> list[float]:
    """The milliseconds of a call in each turn. JMH runs in the JVM that is started here, and starts no other."""
    options = [*JVM_OPTIONS, *program.jvm_options]
    for number, version in enumerate(versions):
        options.append(f"-Dbench.{number}.class={version.java_class}")
        options.append(f"-Dbench.{number}.path={class_path(version.path)}")
    count = len(versions)
    length = settings.milliseconds // count if settings.shared_time else settings.milliseconds
    warmup_turns, turns = settings.warmup_rounds * count, settings.rounds * count
    with tempfile.TemporaryDirectory() as folder:
        raw = Path(folder) / "jmh.json"
        call(
            java,
            *options,
            *("-Djmh.ignoreLock=true", "-cp", class_path(build.harness())),
            *("org.openjdk.jmh.Main", "-f", "0", "-foe", "true", "-rf", "json", "-rff", raw),
            *("-wi", str(warmup_turns), "-w", f"{length}ms", "-i", str(turns), "-r", f"{length}ms"),
            seconds=SPARE_SECONDS + (warmup_turns + turns) * (1 + length / 1000),
        )
        times: list[float] = json.loads(raw.read_text())[0]["primaryMetric"]["rawData"][0]
    return times


def whole_runs(versions: list[build.Version], java: Path, rounds: int) -> dict[str, list[float]]:
    """Times a short program from the JVM's start to its exit, and checks that it starts no pool."""
    times: dict[str, list[float]] = {version.name: [] for version in versions}
    outputs = set()
    for version in versions:
        loaded = call(
            java, "-verbose:class", "-cp", class_path(version.path), version.java_class, seconds=SPARE_SECONDS
        )
        if "plait.runtime.Starter " in loaded:
            raise Failure(f"the {version.name} version starts a pool")
    for version in versions * rounds:
        start = time.perf_counter()
        outputs.add(call(java, "-cp", class_path(version.path), version.java_class))
        times[version.name].append(1000 * (time.perf_counter() - start))
    if len(outputs) > 1:
        raise Failure(f"the versions print different results: {sorted(outputs)}")
    return times
