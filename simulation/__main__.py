"""Measures the receiver on simulated signals."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from . import chart
from .clutter import KINDS, clutter
from .recording import Report, Score
from .scenes import SCENES

# Work is cut into recordings of about this size, which bounds memory and fills every core.
BATCH_CALLS = 50
BATCH_S = 300


def score_batch(scene: str, count: int, cn0_dbhz: float, seed: list[int],
                receiver: str | None) -> Score:
    recording = SCENES[scene](count, cn0_dbhz, np.random.default_rng(seed))
    return recording.score(recording.decode(["--receiver", receiver] if receiver else []))


def measure(scene: str, cn0_dbhz: float, calls: int, seed: int, receiver: str | None) -> Score:
    with ProcessPoolExecutor() as pool:
        jobs = [pool.submit(score_batch, scene, min(BATCH_CALLS, calls - first), cn0_dbhz,
                            [seed, first, round(10 * cn0_dbhz)], receiver)
                for first in range(0, calls, BATCH_CALLS)]
        score = sum((job.result() for job in jobs), Score())
    print(f"{scene} {cn0_dbhz:g} dB-Hz: {score.right} of {score.sent} right, {score.wrong} wrong",
          flush=True)
    return score


def curve(arguments: argparse.Namespace) -> None:
    for cn0_dbhz in arguments.cn0:
        measure(arguments.scene, cn0_dbhz, arguments.calls, arguments.seed, arguments.receiver)


def draw_chart(arguments: argparse.Namespace) -> None:
    def shares(scene: str, levels: list[int], receiver: str | None = None) -> chart.Curve:
        return {level: measure(scene, level, arguments.calls, arguments.seed, receiver).right
                / arguments.calls for level in levels}

    chart.draw({"gr-dsc, one call": shares("tolerance", [*range(30, 38), 40, 44, 50]),
                "gr-dsc, an alert sent five times": shares("attempt", [*range(26, 33), 40, 50]),
                "The discriminator alone": shares("tolerance", [*range(41, 49), 50], "tolerant")},
               arguments.output)


def reports_in_clutter(batch: int, seed: int, as_audio: bool) -> list[Report]:
    random = np.random.default_rng([seed, batch])
    return clutter(KINDS[batch % len(KINDS)], BATCH_S, random, as_audio).decode()


def soak(arguments: argparse.Namespace) -> None:
    batches = round(arguments.hours * 3600 / BATCH_S)
    reports = 0
    with ProcessPoolExecutor() as pool:
        jobs = [pool.submit(reports_in_clutter, batch, arguments.seed, arguments.audio)
                for batch in range(batches)]
        for batch, job in enumerate(jobs):
            for report in job.result():
                reports += 1
                print(f"batch {batch}, {KINDS[batch % len(KINDS)]}: {report}", flush=True)
    print(f"{reports} calls, verified or not, in {batches * BATCH_S / 3600:g} hours with none")
    sys.exit(reports != 0)


def write(arguments: argparse.Namespace) -> None:
    random = np.random.default_rng(arguments.seed)
    print(SCENES[arguments.scene](arguments.calls, arguments.cn0, random).write(arguments.stem))


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser("scripts/measure", description=__doc__)
    verbs = parser.add_subparsers(required=True, metavar="VERB")

    def verb(name: str, run: object, summary: str, calls: bool = True) -> argparse.ArgumentParser:
        added = verbs.add_parser(name, help=summary, description=summary)
        added.set_defaults(run=run)
        added.add_argument("--seed", type=positive, default=1)
        if calls:
            added.add_argument("--calls", type=positive, default=300)
        return added

    added = verb("curve", curve, "count the calls that are right and wrong at each level")
    added.add_argument("scene", choices=SCENES)
    added.add_argument("cn0", type=positive, nargs="+", help="C/N0 in dB-Hz")
    added.add_argument("--receiver", choices=["coherent", "tolerant"], help="both if left out")
    added = verb("chart", draw_chart, "draw the README's chart")
    added.add_argument("output", type=Path, help="a PNG file")
    added = verb("soak", soak, "listen for false calls in noise and other signals", calls=False)
    added.add_argument("--hours", type=float, default=24)
    added.add_argument("--audio", action="store_true", help="in place of IQ")
    added = verb("write", write, "keep a scene as a SigMF recording")
    added.add_argument("scene", choices=SCENES)
    added.add_argument("cn0", type=positive, help="C/N0 in dB-Hz")
    added.add_argument("stem", type=Path)

    arguments = parser.parse_args()
    try:
        arguments.run(arguments)
    except (OSError, RuntimeError) as error:
        sys.exit(f"scripts/measure: {error}")


if __name__ == "__main__":
    main()
