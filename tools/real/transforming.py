"""Runs Plait on a tree, and makes the checks on its output that need no compiler."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from common import Finding, Settings, benches, digest

MAX_UNRESOLVED = 0.03

# What a file may gain for the sake of a site in another.
SERVING_MARKS = [b"plait-effects", b".Speculation.", b".Facts."]


@dataclass(frozen=True)
class Output:
    original: Path
    tree: Path
    flags: Sequence[str]
    report: Any
    # The files that differ from the original, with those that Plait added.
    changed: list[str]

    def sites(self) -> list[Any]:
        return [site for site in self.report["sites"] if site["status"] != "declined"]

    def digest(self) -> str:
        return digest(self.changed, *(file for name in self.changed if (file := self.tree / name).exists()))


def transform(original: Path, tree: Path, flags: Sequence[str], settings: Settings) -> Output:
    """Runs all passes with the cost model off."""
    benches.emptied(tree)
    report = tree.with_name(f"{tree.name}.json")
    program: list[str | Path] = ["env", f"JAVA_HOME={settings.jdk}", settings.transform]
    printed = benches.call(*program, "--cost-model", "off", *flags, "--report", report, "-o", tree, original)
    if "internal-error" in printed or "panicked" in printed:
        raise benches.Failure(printed[-4000:])
    return Output(original, tree, flags, json.loads(report.read_bytes()), differing(original, tree))


def inspect(output: Output, settings: Settings, *, has_class_path: bool = True) -> Finding:
    files, calls = output.report["files"], output.report["calls"]
    faults = [f"{skipped['file']} is skipped: {skipped['message']}" for skipped in files["skipped"]]
    if has_class_path and calls["unresolved"] > MAX_UNRESOLVED * calls["total"]:
        faults.append(f"more than {MAX_UNRESOLVED:.0%} of the calls are unresolved")

    with_sites = {site["file"] for site in output.sites()}
    for name in output.changed:
        before, after = output.original / name, output.tree / name
        if not before.exists() or not after.exists():
            continue
        if name not in with_sites and not any(mark in after.read_bytes() for mark in SERVING_MARKS):
            faults.append(f"{name} changed with no rewritten site, no summary and no check of a fact")
        if "--keep-lines" in output.flags and line_moved(before, after):
            faults.append(f"--keep-lines moves a declaration in {name}")

    again = transform(output.tree, output.tree.with_name(f"{output.tree.name}-again"), output.flags, settings)
    faults += [f"a second run changes {name}" for name in again.changed]

    passes = Counter(site["pass"] for site in output.sites())
    row = {"files": files["read"], "changed": files["changed"], "unresolved calls": calls["unresolved"]}
    return Finding([row | dict(sorted(passes.items()))], faults=faults)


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
    heads = (line.strip().partition(b"{")[0] for line in old)
    pairs = zip(heads, new, strict=False)
    return len(new) < len(old) or any(head.startswith(openers) and head not in line for head, line in pairs)
