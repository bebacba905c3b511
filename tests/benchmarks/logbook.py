"""Times the start and two searches on a logbook of simulated traffic.

    scripts/benchmark logbook ENTRIES
"""

import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from programs import BIN, Station


def filled_station(folder, entries):
    station = Station(folder).configure()
    station.data.mkdir()
    subprocess.run([BIN / "dsc-fill-logbook", station.data / "logbook.sqlite", str(entries)],
                   check=True)
    return station


def timed(action):
    began = time.monotonic()
    action()
    return time.monotonic() - began


def measure(station):
    starts = []
    for _ in range(5):
        starts.append(timed(lambda: station.start(stderr=subprocess.DEVNULL)))
        station.stop()
    print(f"{(station.data / 'logbook.sqlite').stat().st_size / 1e6:.0f} MB")
    print(f"start until healthy: {statistics.median(starts):.2f} s")
    for search in (("--mmsi", "230000010"), ("--day", date.today() - timedelta(200))):
        median_s = statistics.median(timed(lambda: station.dsc("log", *search)) for _ in range(9))
        print(f"log {search[0]}: {1000 * median_s:.0f} ms, {len(station.log(*search))} entries")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        measure(filled_station(Path(temporary), int(sys.argv[1])))
