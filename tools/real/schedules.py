"""The two ways in which transformed code is run, and what its traces say."""

from pathlib import Path

from common import Settings
from transforming import Output

SCHEDULES = {"threads": "-Dplait.threads=4", "reversed": "-Dplait.schedule=reversed"}


def properties(schedule: str, settings: Settings) -> list[str]:
    return [SCHEDULES[schedule], f"-Dplait.forks={settings.forks}"]


def fast_paths(folder: Path, output: Output) -> dict[str, int]:
    """Counts the sites that were reached and that took their fast path, by the traces in a folder."""
    rows = [line.split("\t") for file in folder.glob("trace-*") for line in file.read_text().splitlines()]
    return {
        "rewritten sites": len(output.sites()),
        "reached": len({site for site, _, _ in rows}),
        "took the fast path": len({site for site, count, _ in rows if count != "0"}),
    }
