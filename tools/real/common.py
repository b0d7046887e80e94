"""What the steps share. Calling programs is the benchmarks' code."""

import hashlib
import json
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parents[1] / "benches"))

import tools as benches

__all__ = ["HERE", "QUICK_JAVAC", "QUICK_JVM", "WORK", "Finding", "Settings", "benches", "digest"]

WORK = benches.ROOT / "target" / "real"

# For a JVM that ends before its optimising compiler would pay.
QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms512m", "-Xmx3g"]
QUICK_JAVAC = [f"-J{option}" for option in QUICK_JVM]


@dataclass
class Finding:
    """What a step measured, as rows of a table and as remarks, and what it found wrong."""

    rows: list[dict[str, int | str]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Settings:
    transform: Path
    # The JDK that Plait reads, and that compiles and runs everything.
    jdk: Path
    cache: Path
    # CPU seconds that a test may take on the original.
    limit: float
    forks: int

    def tool(self, name: str) -> Path:
        return self.jdk / "bin" / name

    def kept(self, kind: str, name: str, *inputs: object) -> Path:
        """The place in the cache of something that this JDK makes from these inputs."""
        folder = self.cache / f"jdk-{java_version(self.tool('java'))}" / kind
        folder.mkdir(parents=True, exist_ok=True)
        return folder / f"{name}-{digest(*inputs)}"

    def remembered(self, name: str, inputs: list[object], find: Callable[[], Finding]) -> Finding:
        """Calls `find`, unless the cache has what it found for the same inputs."""
        file = self.kept("verdicts", name, *inputs)
        if not file.exists():
            unfinished = file.with_name(f"{file.name}.part")
            unfinished.write_text(json.dumps(asdict(find())))
            unfinished.replace(file)
        return Finding(**json.loads(file.read_text()))


java_version = cache(benches.java_version)


def digest(*parts: object) -> str:
    """A short hash. A path counts by its content, and anything else by its `repr`."""
    hasher = hashlib.sha256()
    for part in parts:
        hasher.update(
            hashlib.sha256(part.read_bytes() if isinstance(part, Path) else repr(part).encode()).digest()
        )
    return hasher.hexdigest()[:16]
