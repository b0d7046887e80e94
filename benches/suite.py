"""The list of benchmarks, found from the Java files."""

import re
from dataclasses import dataclass

from tools import BENCHES, java_files

GROUPS = {
    "ordinary": "Ordinary programs",
    "everyday": "Everyday programs",
    "open": "Open receivers",
    "unharmed": "Programs that must not be harmed",
    "library": "Libraries",
    "real": "Real operations",
}

PROGRAM = re.compile(r"class (\w+) implements Supplier<Object>")

# Ordinary programs, run again where forks cannot gain.
CONDITIONS = [
    ("OneCore", "ordinary.HeatStencil", "-XX:ActiveProcessorCount=1"),
    ("OneCoreRecursion", "ordinary.MergeSort", "-XX:ActiveProcessorCount=1"),
    ("BusyCores", "ordinary.HeatStencil", "-Dbench.busy=true"),
    ("OneCallerToldOf64Cores", "unharmed.OneCaller", "-XX:ActiveProcessorCount=64"),
    ("RequestsToldOf64Cores", "unharmed.RequestThreads", "-XX:ActiveProcessorCount=64"),
]


@dataclass(frozen=True)
class Program:
    group: str
    name: str
    java_class: str
    has_tuned: bool = False
    jvm_options: tuple[str, ...] = ()
    library: str | None = None

    @property
    def key(self) -> str:
        return f"{self.group}/{self.name}"

    @property
    def unit(self) -> str:
        """What must be built to run it: its library, or the folder of programs that holds its class."""
        return self.library or self.java_class.partition(".")[0]


def programs() -> list[Program]:
    found = [*plain("ordinary"), *plain("everyday"), *plain("open"), *plain("unharmed")]
    found += [Program("unharmed", name, cls, jvm_options=(option,)) for name, cls, option in CONDITIONS]
    for file in java_files(BENCHES / "libraries"):
        for name in PROGRAM.findall(file.read_text()):
            cls = f"{file.parent.name}.{file.stem}${name}"
            found.append(Program(file.parent.name, f"{file.stem}.{name}", cls, library=file.stem))
    return found


def plain(group: str) -> list[Program]:
    return [
        Program(group, name, f"{group}.{name}", (BENCHES / "tuned" / group / f"{name}Tuned.java").exists())
        for file in java_files(BENCHES / "programs" / group)
        for name in PROGRAM.findall(file.read_text())
    ]
