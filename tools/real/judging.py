"""Asks the Java program in judge/ about pairs of trees. One JVM serves a whole run, so javac warms up once."""

import subprocess
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from common import HERE, QUICK_JAVAC, QUICK_JVM, Finding, Settings, benches

PROGRAM = benches.java_files(HERE / "judge")


def own_classes(sources: Sequence[Path], path: Sequence[Path], settings: Settings) -> Path:
    """Compiles one of the checks' own Java programs, on first use."""
    classes = settings.kept("programs", sources[0].parent.name, *sources)
    if not classes.exists():
        unfinished = benches.emptied(classes.with_name(f"{classes.name}.part"))
        options = ["-Xlint:all", "-Werror", "-cp", benches.class_path([unfinished, *path])]
        benches.call(settings.tool("javac"), *QUICK_JAVAC, *options, "-d", unfinished, *sources)
        unfinished.rename(classes)
    return classes


@cache
def server(settings: Settings) -> "subprocess.Popen[str]":
    """It ends when its standard input closes, which the end of this process does."""
    classes = own_classes(PROGRAM, [], settings)
    command = [str(settings.tool("java")), *QUICK_JVM, "-Xss16m", "-cp", str(classes), "Judge"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")


def stop(settings: Settings) -> None:
    """Waits for the JVM, if there is one, so that its CPU time counts as this process's."""
    if server.cache_info().currsize:
        server(settings).communicate()
        server.cache_clear()


def ask(request: Sequence[str | Path], settings: Settings) -> Finding:
    """Judge.java describes the request. The counts are the finding's one row."""
    judge = server(settings)
    assert judge.stdin and judge.stdout
    print(*request, sep="\t", file=judge.stdin, flush=True)
    finding, error = Finding(rows=[{}]), None
    for line in judge.stdout:
        match line.rstrip("\n").split("\t"):
            case ["fault", text]:
                finding.faults.append(text)
            case ["count", name, count]:
                finding.rows[0][name] = int(count)
            case ["error", text]:
                error = text
            case ["end", _] if error:
                raise benches.Failure(error)
            case ["end", _]:
                return finding
    stop(settings)
    raise benches.Failure(f"the judge ended while it compared {request[2]}")
