# SPDX-License-Identifier: GPL-3.0-or-later
"""A day's watch, as fast as the daemon can take it, with the radio unplugged now and then.

    scripts/benchmark soak [HOURS [CALLS [SEED]]]

Each run has a new seed unless one is given, and prints it so that a loss can be repeated.
"""

import fcntl
import os
import secrets
import shutil
import sys
import tempfile
import termios
import time
from collections import Counter
from pathlib import Path

import numpy as np

import reference
from programs import Station, eventually
from simulation.calls import random_call

RATE = reference.RATE
CN0_DBHZ = 45
CALLS_AN_OUTAGE = 400


class Air:
    """What the radio hears, through a pipe that holds the daemon to the pace of the writing."""

    def __init__(self, pipe, random):
        os.mkfifo(pipe)
        self.pipe, self.random, self.file = pipe, random, None
        self.noise = random.standard_normal(1200 * RATE, np.float32).view(np.complex64) / 50
        self.amplitude = np.sqrt(10 ** (CN0_DBHZ / 10) * 2 / 50**2 / RATE)

    def connect(self):
        self.file = open(self.pipe, "wb", buffering=0)
        fcntl.fcntl(self.file, fcntl.F_SETPIPE_SZ, 1 << 20)

    def send(self, signal, seconds):
        start = self.random.integers(len(self.noise) - seconds * RATE)
        samples = self.noise[start:start + round(seconds * RATE)].copy()
        samples[:len(signal)] += self.amplitude * signal[:len(samples)]
        self.file.write(samples.tobytes())

    def drain(self):
        eventually(lambda: fcntl.ioctl(self.file, termios.FIONREAD, bytes(4)) == bytes(4))


def traffic(random):
    """One call in fifty is about a distress."""
    while True:
        call = random_call(random)
        if 112 not in call or random.random() < 0.015:
            return call


def unplug(station, air, random):
    """In the middle of a call, which therefore need not be heard."""
    air.send(reference.vhf_iq(traffic(random)), 0.15)
    air.drain()
    (station.folder / "unplugged").touch()
    air.file.close()
    eventually(lambda: ("radio 1", "absent") in station.alarms())
    (station.folder / "unplugged").unlink()
    air.connect()
    air.send(np.zeros(0), 5)
    # Or the next outage would take this alarm for its own.
    eventually(lambda: ("radio 1", "absent") not in station.alarms())


def soak(folder, hours=24, count=10_000, seed=None):
    seed = secrets.randbits(32) if seed is None else int(seed)
    print(f"seed {seed}")
    random = np.random.default_rng(seed)
    air = Air(folder / "air_156525kHz_48ksps.cf32", random)
    station = Station(folder).configure(
        air.pipe, device="driver=dscsim,speed=1000,unplug=unplugged", radio="sample_rate_hz = 48e3")
    station.launch(stderr=open(folder / "diagnostics", "w"))
    try:
        air.connect()
        began, sent, memory_mb = time.monotonic(), Counter(), []
        last_sent = {}
        air.send(np.zeros(0), 5)
        for number in range(1, int(count) + 1):
            call = traffic(random)
            sent[tuple(call)] += 1
            offset_hz = random.uniform(-1500, 1500)
            last_sent[tuple(call)] = f"call {number}, at {offset_hz:+.0f} Hz"
            air.send(reference.shifted(reference.vhf_iq(call), offset_hz, RATE),
                     hours * 3600 / count)
            if number % CALLS_AN_OUTAGE == 0:
                for incident in station.incidents():
                    station.dsc("close", incident["id"], "exercise")
                # Or a day's alarms would all still sound, since the clock has moved only minutes.
                station.api("alarms/silence", {"operator": "Soak"})
                memory_mb.append(station.resident_mb())
                unplug(station, air, random)
        air.drain()
        air.file.close()
    finally:
        station.stop()

    heard = Counter(tuple(call["symbols"]) for call in station.log("--kind", "heard")
                    if call["verified"])
    outages = sum(entry["condition"] == "absent" and entry["alarm"]
                  for entry in station.log("--kind", "equipment"))
    print(f"{hours:g} h in {time.monotonic() - began:.0f} s, with {outages} outages logged")
    print(f"{sent.total()} calls, {(sent - heard).total()} lost, {(heard - sent).total()} extra")
    for call in (sent - heard) + (heard - sent):
        print(f"  {last_sent.get(call, 'extra')}: sent {sent[call]} times and heard {heard[call]}:",
              *call)
    print("resident MB at each outage:", *(f"{each:.1f}" for each in memory_mb))
    print(station.dsc("log", "--verify"), end="")
    return heard == sent


if __name__ == "__main__":
    temporary = Path(tempfile.mkdtemp())
    if not soak(temporary, *map(float, sys.argv[1:])):
        sys.exit(f"The station's log and diagnostics are kept in {temporary}.")
    shutil.rmtree(temporary)
