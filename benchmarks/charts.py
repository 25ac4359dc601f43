"""The charts of the docs."""

import matplotlib
from matplotlib.figure import Figure

from recipes.data import ROOT

_OURS, _THEIRS = "#0b63b5", "#666666"


def speed_against_accuracy(taggers, floors):
    """`taggers` has a speed and an accuracy for each name, and `floors` a speed."""
    axes = _axes("tokens a second", "accuracy on EWT test, Penn tags (%)")
    axes.set(xscale="log", xmargin=0.12, ymargin=0.15)
    fastest = max(taggers, key=taggers.get)
    for name, (speed, accuracy) in taggers.items():
        colour = _OURS if "fst-tagger" in name else _THEIRS
        axes.scatter(speed, 100 * accuracy, color=colour, zorder=3)
        # The fastest lies beside the line of `wc -w`, which its label must not cross.
        offset, side = ((10, -8), "left") if name == fastest else ((0, -8), "center")
        text = {"textcoords": "offset points", "ha": side, "va": "top", "color": colour}
        axes.annotate(name, (speed, 100 * accuracy), offset, **text)
    for name, speed in floors.items():
        axes.axvline(speed, color=_THEIRS, linestyle=":")
        text = {"transform": axes.get_xaxis_transform(), "rotation": 90, "color": _THEIRS}
        axes.text(speed, 0.03, name, ha="right", **text)
    _save(axes, "speed-and-accuracy")


def time_against_rules(counts, compiled, reference):
    axes = _axes("contextual rules", "nanoseconds a token")
    axes.loglog(counts, reference, "o-", color=_THEIRS, label="reference tagger, rule by rule")
    axes.loglog(counts, compiled, "o-", color=_OURS, label="compiled machine")
    axes.set_xticks(counts, [f"{count:,}" for count in counts])
    axes.legend(frameon=False)
    _save(axes, "time-and-rules")


def accuracy_against_rounds(curves):
    axes = _axes("rounds of Baum-Welch", "accuracy (%)")
    for (name, curve), style in zip(curves.items(), ("-", "--", "-.", ":"), strict=True):
        axes.plot(curve, style, color=_OURS if "D3" in name else _THEIRS, label=name)
    axes.legend(frameon=False)
    _save(axes, "accuracy-and-rounds")


def _axes(x_label, y_label):
    axes = Figure(figsize=(7.5, 3.6), layout="constrained").subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _save(axes, name):
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
        path = ROOT / "docs" / "charts" / f"{name}.svg"
        axes.figure.savefig(path, metadata={"Date": None, "Creator": None})
