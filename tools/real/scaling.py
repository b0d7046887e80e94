"""Checks that a construct ten times as large costs about ten times as much CPU time.

The constructs are the templates in tests/scaling, whose README gives their form.
"""

import re
import resource
import subprocess
from pathlib import Path

from common import WORK, Finding, Settings, benches

TEMPLATES = benches.ROOT / "tests" / "scaling"

# Linear growth gives 10, and quadratic growth 100.
MAX_RATIO = 20
MAX_SECONDS = 120


def measure(settings: Settings) -> Finding:
    finding = Finding()
    for file in sorted(TEMPLATES.glob("*.txt")):
        header, _, template = file.read_text().partition("\n")
        size = int(header.removeprefix("// size: "))
        try:
            small, large = (seconds(settings.transform, expanded(template, n)) for n in (size // 10, size))
        except subprocess.SubprocessError as error:
            finding.faults.append(f"{file.stem}: {error}")
            continue
        times = {"CPU seconds": f"{large:.3f}", "times a tenth of it": f"{large / small:.1f}"}
        finding.rows.append({"construct": file.stem, "size": f"{size:,}", **times})
        if large > MAX_RATIO * small:
            finding.faults.append(f"{file.stem} takes over {MAX_RATIO} times as long as a tenth of it")
    return finding


def expanded(template: str, size: int) -> str:
    def repeated(line: re.Match[str]) -> str:
        return "".join(line[0].replace("$i", str(i)).replace("$j", str((i + 1) % size)) for i in range(size))

    return re.sub(r"(?m)^.*\$i.*\n", repeated, template)


def seconds(transform: Path, source: str) -> float:
    """The mean CPU time of a run with the cost model on and one with it off."""
    folder = benches.emptied(WORK / "scaling")
    (folder / "Large.java").write_text(source)
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    for model in ("on", "off"):
        command = [str(transform), "--strict", "--cost-model", model, "Large.java"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=MAX_SECONDS)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime) / 2
