"""The speed-ups as an SVG bar chart."""

import math
from collections.abc import Sequence
from html import escape

from measure import Result
from suite import GROUPS
from tables import Ratio, speed

SERIES = {"plait": ("Plait", "#1f6fb2"), "tuned": ("by hand", "#b4bcc4")}
FONT = 'font-family="sans-serif" font-size="12"'
LEFT, PLOT_WIDTH, RIGHT, TOP, ROW, BAR = 230, 480, 50, 56, 22, 8


def chart(results: Sequence[Result]) -> str:
    ratios = [speed(result, version) for result in results for version in SERIES]
    largest = math.ceil(max(ratio.high for ratio in ratios if ratio))
    scale = PLOT_WIDTH / largest
    shapes, y = [], TOP
    for group, title in GROUPS.items():
        members = [result for result in results if result.group == group]
        if members:
            shapes.append(text(8, y + 15, title, 'font-weight="bold"'))
            y += ROW
        for result in members:
            shapes += row(result, y, scale)
            y += ROW
    width = LEFT + PLOT_WIDTH + RIGHT
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {y + 8}" width="{width}" {FONT}>',
            '<rect width="100%" height="100%" fill="white"/>',
            *legend(),
            *grid(largest, scale, y),
            *shapes,
            "</svg>\n",
        ]
    )


def legend() -> list[str]:
    shapes = [text(8, 20, "Speed over the original: median and quartiles", 'font-size="14"')]
    for number, (label, colour) in enumerate(SERIES.values()):
        x = LEFT + PLOT_WIDTH - 150 + 70 * number
        shapes += [f'<rect x="{x}" y="11" width="10" height="10" fill="{colour}"/>', text(x + 14, 20, label)]
    return shapes


def grid(largest: int, scale: float, bottom: int) -> list[str]:
    shapes = []
    for tick in range(largest + 1):
        x = LEFT + tick * scale
        shapes.append(line(x, TOP, x, bottom, "#555" if tick == 1 else "#ddd"))
        shapes.append(text(x, TOP - 6, f"{tick}×", 'text-anchor="middle"'))
    return shapes


def row(result: Result, y: int, scale: float) -> list[str]:
    shapes = [text(LEFT - 8, y + 14, result.name, 'text-anchor="end"')]
    for number, (version, (_, colour)) in enumerate(SERIES.items()):
        if ratio := speed(result, version):
            shapes += bar(ratio, y + 2 + number * (BAR + 1), scale, colour)
    return shapes


def bar(ratio: Ratio, y: int, scale: float, colour: str) -> list[str]:
    low, high = LEFT + ratio.low * scale, LEFT + ratio.high * scale
    return [
        f'<rect x="{LEFT}" y="{y}" width="{ratio.median * scale:.1f}" height="{BAR}" fill="{colour}"/>',
        line(low, y + BAR / 2, high, y + BAR / 2, "black"),
        text(high + 4, y + BAR, f"{ratio.median:.2f}", 'font-size="9"'),
    ]


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}" stroke="{colour}"/>'


def text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(words)}</text>'
