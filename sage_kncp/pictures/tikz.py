"""Arc diagrams in LaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import pi, radians
from typing import Any

from sage.misc.latex import latex

from ..walks.diagram import Diagram
from . import geometry

_WIDTH = 12.0  # centimetres: every picture fits a page, and so stays within TeX's dimensions
_ESCAPES = {ord(character): "\\" + character for character in "#$%&_{}"} | {
    ord("\\"): r"\textbackslash{}",
    ord("^"): r"\textasciicircum{}",
    ord("~"): r"\textasciitilde{}",
    ord("<"): r"\textless{}",
    ord(">"): r"\textgreater{}",
    ord("|"): r"\textbar{}",
}


def _formula(label: Any) -> str:
    if isinstance(label, str):
        return rf"\mbox{{{' '.join(label.split()).translate(_ESCAPES)}}}"
    return str(latex(label))


def set_notation(blocks: Iterable[Iterable[Any]]) -> str:
    def braces(parts: Iterable[str]) -> str:
        return r"\{" + ", ".join(parts) + r"\}"

    return braces(braces(map(_formula, block)) for block in blocks)


def _at(point: complex) -> str:
    return f"({round(point.real, 3) + 0:g},{round(point.imag, 3) + 0:g})"


def arc_picture(
    diagram: Diagram,
    labels: Sequence[Any],
    plot: str = "linear",
    tikz_scale: Any = 1,
    color: str = "black",
    fill: bool | str = False,
    show_labels: bool = True,
    radius: str | None = None,
    angle: Any = 0,
) -> str:
    """Return a ``tikzpicture``. The keywords are those of ``SetPartition.set_latex_options``."""
    latex.add_package_to_preamble_if_available("tikz")
    n = diagram.n
    if plot == "cyclic":
        drawing = geometry.on_circle(diagram)
        unit = radius or f"{min(1 + n / 15, _WIDTH / 2):.3f}cm"
        settings, across, upward = f", x={unit}, y={unit}", 1.0, 1.0
        spacing = min(6 / (n + 1) + 0.4, pi * _WIDTH / (n + 1))
        lines = [r"\draw[black!20] (0,0) circle [radius=1];"]
    else:
        # Sage measures this angle in degrees from the vertical.
        drawing = geometry.on_line(diagram, range(n), radians(90 - angle) if angle else None)
        settings, lines = "", []
        spacing = across = upward = min(0.7, _WIDTH / max(n, 1))
        if n > 30 and not angle:
            upward = max(across, 0.22 * _WIDTH / max(geometry.height_of(drawing.curves), 4))

    def at(point: complex) -> str:
        return _at(complex(point.real * across, point.imag * upward))

    if fill and plot == "cyclic":
        paint = fill if isinstance(fill, str) else f"{color}, opacity=0.1"
        for block in diagram.blocks():
            if len(block) > 2:
                corners = " -- ".join(at(drawing.points[i - 1]) for i in block)
                lines.append(rf"\fill[{paint}] {corners} -- cycle;")
    width = "semithick" if n <= 100 else "ultra thin"
    for start, pull, push, end in (map(at, curve) for curve in drawing.curves):
        lines.append(rf"\draw[{color}, {width}] {start} .. controls {pull} and {push} .. {end};")
    dot = f"{min(1.5, max(9 * spacing, 0.2)):.2g}pt"
    lines += [rf"\fill {at(point)} circle [radius={dot}];" for point in drawing.points]
    longest = max((len(str(label)) for label in labels), default=1)
    room = max(int(n * spacing / (0.17 * (longest + 1))), 2)
    for i in geometry.labelled_positions(n, room) if show_labels else ():
        shift = _at(0.3 * drawing.outward[i - 1]).replace(",", "cm,").replace(")", "cm)")
        place = at(drawing.points[i - 1])
        lines.append(rf"\node[shift={{{shift}}}] at {place} {{${_formula(labels[i - 1])}$}};")
    header = rf"\begin{{tikzpicture}}[scale={float(tikz_scale):g}{settings}, font=\small]"
    return "\n".join([header, *lines, r"\end{tikzpicture}"])
