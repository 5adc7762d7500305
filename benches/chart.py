#!/usr/bin/env python3
"""Draws docs/performance.svg from the race's table in docs/performance.md."""
import html
from pathlib import Path

DOCS: Path = Path(__file__).resolve().parent.parent / "docs"
LABELS, PANEL, ROW, TOP = 200, 230, 22, 56
# Longer bars are cut off at this ratio.
LONGEST: float = 7.0

table: str = next(block for block in (DOCS / "performance.md").read_text().split("\n\n") if block.startswith("| Parser"))
titles, _, *rows = [[cell.strip(" *") for cell in line.strip("|").split("|")][:4] for line in table.splitlines()]
width, height = LABELS + 3 * PANEL, TOP + ROW * len(rows) + 8
parts: list[str] = [
    f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">',
    f'<rect width="{width}" height="{height}" fill="white"/>',
    '<text x="8" y="18" font-size="14">Time as a multiple of the hand-written parser\'s (shorter is better)</text>',
]
for panel, title in enumerate(titles[1:]):
    parts.append(f'<text x="{LABELS + panel * PANEL}" y="{TOP - 10}" font-weight="bold">{html.escape(title)}</text>')
for index, (name, *ratios) in enumerate(rows):
    y: int = TOP + index * ROW
    colour: str = "#1558b8" if name.startswith("slr") else "#9aa5b1"
    parts.append(f'<text x="{LABELS - 10}" y="{y + 12}" text-anchor="end">{html.escape(name)}</text>')
    for panel, ratio in enumerate(ratios):
        x, length = LABELS + panel * PANEL, round(min(float(ratio), LONGEST) / LONGEST * (PANEL - 60))
        parts.append(f'<rect x="{x}" y="{y}" width="{length}" height="{ROW - 6}" fill="{colour}"/>')
        cut: str = "» " if float(ratio) > LONGEST else ""
        parts.append(f'<text x="{x + length + 4}" y="{y + 12}">{cut}{ratio}</text>')
(DOCS / "performance.svg").write_text("\n".join([*parts, "</svg>\n"]))
