"""The plot of accuracy against speed."""

import io
from typing import NamedTuple

_OWN, _PEER, _PUBLISHED = "#0b62b0", "#b85c00", "#555555"


class Point(NamedTuple):
    name: str
    speed: float
    xpos: float
    is_peer: bool


def describe(points: list[Point], published: dict[str, float]) -> str:
    """The plot in words. It is stored in the SVG, where it also shows whether that is current."""
    measured = [f"{name}: {xpos:.2f} at {speed:.0f} words/s" for name, speed, xpos, _ in points]
    return "; ".join(
        measured + [f"{name}: {xpos:.2f}, published" for name, xpos in published.items()]
    )


def draw(points: list[Point], published: dict[str, float], file_format: str = "svg") -> bytes:
    import matplotlib  # only here, so that checking the page does not need it
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter

    figure = Figure((7.5, 4.2), layout="constrained")
    axes = figure.add_subplot(xscale="log")
    axes.set_xlabel("Words a second on one core (logarithmic)")
    axes.set_ylabel("XPOS accuracy, %")
    for name, speed, xpos, is_peer in points:
        colour = _PEER if is_peer else _OWN
        axes.plot(speed, xpos, "s" if is_peer else "o", color=colour, markersize=8)
        axes.annotate(
            name,
            (speed, xpos),
            (8, 0),
            textcoords="offset points",
            va="center",
            color=colour,
            bbox={"color": "white", "pad": 1},
        )
    speeds = [point.speed for point in points]
    left = min(speeds) / 1.6
    for name, xpos in published.items():
        axes.axhline(xpos, color=_PUBLISHED, linestyle="--", linewidth=1, zorder=1)
        label = f"{name} (published; speed not measured)"
        axes.annotate(
            label, (left, xpos), (6, 4), textcoords="offset points", color=_PUBLISHED, size=9
        )
    axes.set_xlim(left, max(speeds) * 5)
    axes.margins(y=0.12)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(color="#e6e6e6")
    axes.spines[["top", "right"]].set_visible(False)

    image = io.BytesIO()
    metadata = {"Description": describe(points, published), "Date": None, "Creator": None}
    with matplotlib.rc_context({"svg.hashsalt": "fixed", "svg.fonttype": "none"}):
        figure.savefig(image, format=file_format, metadata=metadata)
    return image.getvalue()
