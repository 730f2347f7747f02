"""SVG plots, drawn by gnuplot."""

import subprocess
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from runner import Failure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#999999"
PANEL_WIDTH, PANEL_HEIGHT = 470, 340


def quoted(text: str) -> str:
    return "'" + " ".join(text.replace("'", "''").splitlines()) + "'"


@dataclass(frozen=True)
class Curve:
    title: str
    points: Sequence[tuple[float, float]]
    colour: str
    dashes: int = 1
    marker: int = 7
    marker_size: float = 0.5


def curve_panel(title: str, x_label: str, y_label: str, curves: Sequence[Curve],
                settings: str) -> str:
    plots = ", ".join(f"'-' with linespoints title {quoted(curve.title)} linewidth 1.6 "
                      f"linecolor '{curve.colour}' dashtype {curve.dashes} "
                      f"pointtype {curve.marker} pointsize {curve.marker_size}"
                      for curve in curves)
    data = "".join("".join(f"{x} {y}\n" for x, y in curve.points) + "e\n" for curve in curves)
    return (f"set title {quoted(title)}; set xlabel {quoted(x_label)}\n"
            f"set ylabel {quoted(y_label)}; set grid linecolor '#cccccc'\n"
            f"set format '%g'; set key Left reverse samplen 2.5 font ',11'\n"
            f"{settings}\nplot {plots}\n{data}")


def bar_panel(title: str, groups: Mapping[str, Sequence[float]], series: Mapping[str, str],
              show: Callable[[float], str]) -> str:
    """Level bars, each with its figure. `series` maps names to colours. Each group is scaled to
    its longest bar, so that groups of any magnitude can share a panel."""
    step = len(series) + 1
    names = ", ".join(f"{quoted(name)} {i * step + (len(series) - 1) / 2}"
                      for i, name in enumerate(groups))
    plots, data = [], ""
    for k, (name, colour) in enumerate(series.items()):
        plots += [f"'-' using ($2/2):1:($2/2):(0.42) with boxxyerror fillcolor '{colour}' "
                  f"title {quoted(name)}",
                  "'-' using 2:1:3 with labels left offset 0.4,0 font ',12' notitle"]
        data += 2 * ("".join(f'{i * step + k} {values[k] / max(values)} "{show(values[k])}"\n'
                             for i, values in enumerate(groups.values())) + "e\n")
    return (f"set title {quoted(title)} offset 0,-0.6; set border 2; unset xtics\n"
            f"set ytics ({names}) scale 0; set style fill solid noborder\n"
            f"set xrange [0:1.25]; set yrange [{len(groups) * step - 1.2}:-0.8]\n"
            f"set key below horizontal Left reverse samplen 1 font ',11'\n"
            f"plot {', '.join(plots)}\n{data}")


def draw(path: Path, panels: Sequence[str], columns: int = 2, height: int = PANEL_HEIGHT) -> None:
    rows = -(-len(panels) // columns)
    script = (f"set terminal svg size {columns * PANEL_WIDTH},{rows * height} dynamic noenhanced "
              f"font 'sans-serif,13' background 'white'\nset encoding utf8\n"
              f"set multiplot layout {rows},{columns}\n"
              + "".join("unset logscale; set autoscale; set xtics autofreq nomirror\n"
                        "set ytics autofreq nomirror; set border 3 linecolor '#555555'\n" + panel
                        for panel in panels) + "unset multiplot\n")
    run = subprocess.run(["gnuplot"], input=script.encode(errors="replace"), capture_output=True)
    if run.returncode != 0:
        raise Failure(f"gnuplot cannot draw {path.name}: {run.stderr.decode(errors='replace')}")
    path.write_bytes(run.stdout)
