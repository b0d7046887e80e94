"""Ratios with their spread, as Markdown."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean, median, quantiles

from measure import Result
from suite import GROUPS


@dataclass(frozen=True)
class Ratio:
    """The median of the ratios in each round, between their quartiles."""

    low: float
    median: float
    high: float

    @staticmethod
    def of(numerators: Sequence[float], denominators: Sequence[float]) -> "Ratio":
        ratios = [a / b for a, b in zip(numerators, denominators, strict=True)]
        return Ratio(*(quantiles(ratios, method="inclusive") if len(ratios) > 1 else ratios * 3))

    def __str__(self) -> str:
        return f"{self.median:.2f} ({self.low:.2f}–{self.high:.2f})"


def speed(result: Result, version: str, over: str = "original") -> Ratio | None:
    """How many times as fast one version is as another, if the program has both."""
    if version not in result.times or over not in result.times:
        return None
    return Ratio.of(result.times[over], result.times[version])


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    rule = ["---", *["--:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def report(results: Sequence[Result]) -> str:
    sections = []
    for group, title in GROUPS.items():
        members = [result for result in results if result.group == group]
        for jdk in dict.fromkeys(result.jdk for result in members):
            table = group_table([result for result in members if result.jdk == jdk])
            sections.append(f"### {title}, JDK {jdk}\n\n{table}")
    return "\n\n".join(sections)


def group_table(results: Sequence[Result]) -> str:
    columns = {"Plait's speed-up": [speed(result, "plait") for result in results]}
    if any("tuned" in result.times for result in results):
        columns["by hand"] = [speed(result, "tuned") for result in results]
        columns["Plait / by hand"] = [speed(result, "plait", over="tuned") for result in results]
    rows = [
        [result.name, f"{median(result.times['original']):.2f}", *(str(ratio or "") for ratio in ratios)]
        for result, *ratios in zip(results, *columns.values(), strict=True)
    ]
    means = [geometric_mean([ratio.median for ratio in column if ratio]) for column in columns.values()]
    rows.append(["**geometric mean**", "", *(f"**{mean:.2f}**" for mean in means)])
    return markdown(["program", "original, ms", *columns], rows)
