"""The README's chart."""

from collections.abc import Mapping
from pathlib import Path

Curve = Mapping[float, float]


def draw(curves: Mapping[str, Curve], path: Path) -> None:
    """Each curve is the share of calls that were right, by C/N0."""
    from matplotlib.figure import Figure  # only this command needs it

    figure = Figure(figsize=(7.5, 3.6), layout="constrained")
    axes = figure.subplots()
    for (name, curve), style in zip(curves.items(), ("o-", "^-", "s--")):
        axes.plot(list(curve), [100 * share for share in curve.values()], style, label=name,
                  markersize=4)
    axes.set(xlabel="C/N0, dB-Hz", ylabel="Calls verified and right, %",
             title="Simulated transmitters, anywhere within the standard")
    axes.grid(alpha=0.3)
    axes.legend(loc="center", bbox_to_anchor=(0.52, 0.35))
    figure.savefig(path, dpi=110, metadata={"Software": None})
