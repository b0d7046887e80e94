"""Ratios with their spread, as Markdown."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean, median, quantiles

from measure import Result
from real import BLIND, KNOWN
from suite import GROUPS

# The speed-up at which an operation of the group `real` counts as gaining.
GAIN = 1.4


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


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 0) -> str:
    """The first column and the last `text_columns` are aligned left, and the others right."""
    rule = ["---", *["--:"] * (len(header) - 1 - text_columns), *["---"] * text_columns]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def report(results: Sequence[Result]) -> str:
    sections = []
    for group, title in GROUPS.items():
        members = [result for result in results if result.group == group]
        for jdk in dict.fromkeys(result.jdk for result in members):
            layout = real_tables if group == "real" else group_table
            table = layout([result for result in members if result.jdk == jdk])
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


def real_tables(results: Sequence[Result]) -> str:
    parts = []
    for title, names in {"Known beforehand": KNOWN, "Chosen blind": BLIND}.items():
        if members := [result for result in results if result.name in names]:
            gains = sum(map(is_gain, members))
            header = ["operation", "original, ms", "Plait's speed-up", "hot loop", "obstacles"]
            parts.append(f"{title}: {gains} of {len(members)} run at least {GAIN} times as fast.")
            parts.append(markdown(header, [real_row(result) for result in members], text_columns=2))
    return "\n\n".join(parts)


def is_gain(result: Result) -> bool:
    return Ratio.of(result.times["original"], result.times["plait"]).median >= GAIN


def real_row(result: Result) -> list[str]:
    assert result.hot_loop
    return [
        result.name,
        f"{median(result.times['original']):.2f}",
        str(speed(result, "plait")),
        f"`{result.hot_loop.loop}`",
        "" if is_gain(result) else str(result.hot_loop),
    ]
