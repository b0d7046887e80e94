"""What the steps share. Downloading and calling programs is the benchmarks' code."""

import sys
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parents[1] / "benches"))

import tools as benches

__all__ = ["HERE", "QUICK_JVM", "WORK", "Finding", "Settings", "benches"]

WORK = benches.ROOT / "target" / "real"

# For a JVM that ends before its optimising compiler would pay.
QUICK_JVM = ["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-J-Xmx3g"]


@dataclass(frozen=True)
class Settings:
    transform: Path
    # The JDK whose src.zip is checked.
    jdk: Path
    # CPU seconds that a test may take on the original.
    limit: float
    forks: int


@dataclass
class Finding:
    """What a step measured, and what it found wrong."""

    facts: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
