# SPDX-License-Identifier: GPL-3.0-or-later
"""Sounds to send, outside receivers to hear them with, and a console's end of the talk socket."""

import base64
import json
import os
import subprocess
import threading
import time

import numpy as np
import websocket
from gnuradio import analog, blocks, gr
from scipy import signal

import reference

RATE = 8000
CHANNEL_16 = 156_800_000


def tone(hz, seconds, amplitude=0.25, rate=RATE):
    return amplitude * np.sin(2 * np.pi * hz * np.arange(int(seconds * rate)) / rate)


def two_tone_alarm(seconds, rate=RATE):
    return np.tile(np.r_[tone(2200, 0.25, rate=rate), tone(1300, 0.25, rate=rate)], 2 * seconds)


def read_wav(file):
    return np.fromfile(file, "<i2", offset=44) / 32768


def synthetic(folder, words="Mayday, this is Merikotka. We have a fire on board."):
    """From 300 to 3000 Hz, with a peak of 0.15."""
    # It hangs if it inherits the ASan that scripts/sanitize preloads.
    subprocess.run(["espeak-ng", "-w", folder / "espeak.wav", words], check=True, timeout=60,
                   env=os.environ | {"LD_PRELOAD": ""})
    audio = signal.resample_poly(read_wav(folder / "espeak.wav"), 160, 441)
    audio = signal.sosfiltfilt(signal.butter(6, [350, 2600], "band", fs=RATE, output="sos"), audio)
    return 0.15 * audio / np.abs(audio).max()


def as_fm(audio):
    return np.exp(8j * signal.resample_poly(audio, 6, 1))


def as_sideband(audio):
    return signal.hilbert(signal.resample_poly(audio, 6, 1))


def by_stock_receiver(iq):
    """GNU Radio's own NBFM receiver, with the de-emphasis of phase modulation. It gives 8 kHz."""
    top, sink = gr.top_block(), blocks.vector_sink_f()
    keyed = np.flatnonzero(np.abs(iq) > 0.5)
    top.connect(blocks.vector_source_c(iq[keyed[0]:keyed[-1]]),
                analog.nbfm_rx(RATE, reference.RATE, tau=1e-3, max_dev=5e3), sink)
    top.run()
    return np.array(sink.data())


def likeness(heard, sent):
    """From 0 to 1, at the best delay, and whatever the phase."""
    match = np.abs(signal.correlate(signal.hilbert(heard), sent)).max()
    return match / np.linalg.norm(heard) / np.linalg.norm(sent)


def pitch_of(audio, rate=RATE):
    return np.abs(np.fft.rfft(audio - audio.mean())).argmax() * rate / len(audio)


def on_air(station):
    """The frequency and the samples of each transmission that `record=air` has kept."""
    captures = json.loads(station.air.read_text())["captures"]
    samples = reference.read_cf32(station.air)
    starts = [each["core:sample_start"] for each in captures] + [len(samples)]
    return [(each["core:frequency"], samples[first:end])
            for each, first, end in zip(captures, starts, starts[1:]) if end > first]


def in_base64(audio):
    return base64.b64encode(reference.stored(audio, "ri16_le")).decode()


def clip_of(station, audio):
    more = {}
    for first in range(0, len(audio), 20_000):
        piece = {"pcm": in_base64(audio[first:first + 20_000])}
        more = {"append_to": station.api("speech/clips", piece | more)[1]["id"]}
    return more["append_to"]


class Microphone:
    """It sends a tone of 1 kHz in real time, from the station's answer until it is stopped."""

    def __init__(self, station, operator="Anna", **order):
        self.socket = websocket.create_connection(
            f"ws://{station.address()}/api/v1/talk", 30, http_no_proxy=["127.0.0.1"],
            header=[f"Authorization: Bearer {station.token()}"])
        self.socket.send(json.dumps({"channel": "16", "operator": operator} | order))
        self.last = json.loads(self.socket.recv())
        self._is_quiet = threading.Event()
        self._thread = threading.Thread(target=self._speak, daemon=True)
        self._thread.start()

    def _speak(self):
        piece, due = json.dumps({"pcm": in_base64(tone(1000, 0.02))}), time.monotonic()
        while not self._is_quiet.wait(due - time.monotonic()):
            due += 0.02
            try:
                self.socket.send(piece)
            except (OSError, websocket.WebSocketException):
                return

    def wait_for(self, state):
        while self.last["state"] not in (state, "ended"):
            self.last = json.loads(self.socket.recv())
        assert self.last["state"] == state, self.last
        return self.last

    def fall_silent(self):
        """As when its link is cut: nothing more comes, and nothing closes."""
        self._is_quiet.set()
        self._thread.join()

    def close_tab(self):
        self.fall_silent()
        self.socket.shutdown()

    def release(self):
        self.fall_silent()
        self.socket.send('{"end": true}')
        return self.wait_for("ended")
