"""What Plait's report says about the hot loop of an operation of the group `real`."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any

from build import report_of
from real import HOT_LOOPS
from suite import Program
from tools import Failure


@dataclass(frozen=True)
class Verdict:
    loop: str
    # The status of the loop's fork, or "no site" if the report does not mention it.
    status: str
    # Each has a reason and a message.
    obstacles: list[dict[str, str]]

    def __str__(self) -> str:
        if self.obstacles:
            return ", ".join(dict.fromkeys(f"`{obstacle['reason']}`" for obstacle in self.obstacles))
        return (
            "the report has no site for it"
            if self.status == "no site"
            else f"none: the fork is {self.status}"
        )


def verdict(program: Program) -> Verdict | None:
    if program.group != "real":
        return None
    if program.name not in HOT_LOOPS:
        raise Failure(f"benches/real.py names no hot loop for {program.name}")
    loop = HOT_LOOPS[program.name]
    name = f"{loop.file.rpartition('/')[2]}.{loop.method}"
    here = [
        site
        for site in sites(program.unit)
        if site["pass"] == "fork" and site["line"] == loop.line and site["file"].endswith(f"{loop.file}.java")
    ]
    for site in here:
        if site["status"] != "declined":
            return Verdict(name, site["status"], [])
    return Verdict(
        name, "declined" if here else "no site", [each for site in here for each in site["obstacles"]]
    )


@cache
def sites(unit: str) -> Any:
    return json.loads(report_of(unit).read_text(encoding="utf-8"))["sites"]
