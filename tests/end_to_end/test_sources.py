# SPDX-License-Identifier: GPL-3.0-or-later
"""Samples from rtl_tcp, and audio by UDP and from a sound card."""

import socket
import subprocess
import threading
import time
import wave

import numpy as np
import pytest

import reference
from programs import BUILD, decode, dsc, eventually, free_port, run, verified, watches
from reference import ALERT, ATIS, RATE, TEST_CALL


def pcm(audio):
    return reference.stored(0.3 * audio, "ri16_le")


class Gqrx:
    """Sends in real time, and zeros while it has nothing to say, as Gqrx does when squelched."""

    def __init__(self):
        self.port, self.waiting, self.thread = free_port(), bytearray(), None
        self.device = f"udp://127.0.0.1:{self.port}"

    def start(self):
        self.stopping = threading.Event()
        self.thread = threading.Thread(target=self.send)
        self.thread.start()

    def stop(self):
        if self.thread:
            self.stopping.set()
            self.thread.join()

    def send(self):
        sizes, due = np.random.default_rng(1), time.monotonic()
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            while not self.stopping.wait(due - time.monotonic()):
                size = 2 * sizes.integers(100, 2000)
                sender.sendto(bytes(self.waiting[:size]).ljust(size, b"\0"),
                              ("127.0.0.1", self.port))
                del self.waiting[:size]
                due += size / 2 / RATE


@pytest.fixture
def gqrx():
    sender = Gqrx()
    yield sender
    sender.stop()


def test_udp_audio_is_judged_by_whether_it_arrives(station, gqrx):
    station.configure(device=gqrx.device, radio="").start(healthy=False)
    eventually(lambda: station.alarms() == {("radio 1", "silent")})
    gqrx.start()
    eventually(lambda: station.is_healthy() and not station.alarms())
    time.sleep(3)  # of nothing but zeros
    assert "CH 70  silence, free" in station.dsc("status")
    gqrx.waiting += pcm(reference.vhf_audio(ALERT))
    clip = eventually(lambda: station.log("--kind", "recording"))[0]
    assert verified(station.data / clip["file"]) == [ALERT]
    gqrx.stop()
    eventually(lambda: station.alarms() == {("radio 1", "silent")})
    time.sleep(1)
    gqrx.start()
    gqrx.waiting += pcm(reference.vhf_audio(TEST_CALL))
    station.wait_for_calls(2)
    eventually(lambda: not station.alarms())
    assert [each["symbols"] for each in station.log("--kind", "heard")] == [ALERT, TEST_CALL]
    assert [each["alarm"] for each in station.log("--kind", "equipment")
            if each["condition"] != "watch"] == [True, False, True, False]


def test_a_call_at_the_very_end_of_udp_audio_is_not_left_waiting(station, gqrx):
    station.configure(device=gqrx.device, radio="").start(healthy=False)
    eventually(station.alarms)
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.sendto(pcm(reference.vhf_audio(ALERT)), ("127.0.0.1", gqrx.port))
    assert station.wait_for_calls(1).incidents()[0]["mmsi"] == "230192000"


def test_a_port_that_is_taken_alarms_until_it_is_free(station, gqrx):
    gqrx.start()
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.bind(("127.0.0.1", gqrx.port))
        station.configure(device=gqrx.device, radio="").start(healthy=False)
        eventually(lambda: "cannot listen there" in str(station.api("status")[1]["alarms"]))
    eventually(station.is_healthy)


def test_a_scanner_on_an_inland_channel_is_recorded_with_its_identities(station, gqrx):
    gqrx.start()
    station.configure(device=gqrx.device, radio=watches(("atis", 10))).start()
    gqrx.waiting += pcm(np.append(np.sin(2 * np.pi * np.arange(RATE) / 48),
                                  reference.vhf_audio(ATIS)))
    [entry] = eventually(lambda: station.log("--kind", "recording"))
    assert entry["atis_identities"] == ["9244038075"]
    assert entry["duration_s"] == pytest.approx(1.35, abs=0.15)
    with wave.open(str(station.data / entry["file"])) as file:
        assert np.abs(np.fft.rfft(np.frombuffer(file.readframes(8000), "<i2"))).argmax() == 1000


def test_record_and_the_doctor_read_audio_too(station, gqrx):
    station.configure(device=gqrx.device, radio="")
    assert "no audio arrives" in run("dsc", "-c", station.config, "doctor").stdout
    gqrx.start()
    assert "radio 1: audio arrives" in station.dsc("doctor")
    gqrx.waiting += pcm(np.tile(np.append(reference.vhf_audio(ALERT), np.zeros(RATE // 4)), 30))
    file = dsc("record", "--device", gqrx.device, "--seconds", 2, "-o", station.folder / "a")
    assert ALERT in [call["symbols"] for call in decode(file.strip()) if call["verified"]]


def test_a_sound_card_on_an_hf_receiver_is_heard_once_it_is_plugged_in(station):
    """ALSA's own file plugin stands for the card."""
    alert = [*ALERT[:-2], 109, 127]
    tones = reference.shifted(reference.mf_iq(alert, RATE, dots=20), 1700, RATE).real
    (station.folder / "alsa.conf").write_text(
        f'pcm.rig {{ type file; slave.pcm {{ type null }}; file "/dev/null"; '
        f'infile "{station.folder / "audio.raw"}" }}\n')
    station.environment = {"ALSA_CONFIG_PATH": station.folder / "alsa.conf"}
    station.configure(device="alsa:rig", radio="frequency_hz = 2187500").start(healthy=False)
    eventually(lambda: station.alarms() == {("radio 1", "absent")})
    (station.folder / "part").write_bytes(pcm(np.pad(tones, RATE)))
    (station.folder / "part").rename(station.folder / "audio.raw")
    [call] = station.wait_for_calls(1).log("--kind", "heard")
    assert (call["symbols"], call["verified"], call["frequency_hz"]) == (alert, True, 2_187_500)
    assert station.is_healthy()


@pytest.fixture
def rtl_tcp(bench):
    """Starts Debian's own server on the stand-in dongle."""
    servers = []
    environment = {"PATH": "/usr/bin", "DSC_BENCH": bench.folder,
                   "LD_PRELOAD": BUILD / "lib" / "libdsc-plain-stand-in.so"}

    def start():
        servers.append(subprocess.Popen(
            ["rtl_tcp", "-a", "127.0.0.1", "-p", str(start.port)], stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL, env=environment))
        return servers[-1]
    start.port = free_port()
    start.device = f"rtl_tcp://127.0.0.1:{start.port}"
    yield start
    for server in servers:
        server.kill()
        server.wait()


def test_rtl_tcp_is_heard_and_alarms_while_it_is_away(bench, rtl_tcp):
    station = bench.station
    station.configure(device=rtl_tcp.device,
                      radio="ppm = 20" + watches(("dsc", 70), ("voice", 16))).start(healthy=False)
    eventually(lambda: station.alarms() == {("radio 1", "absent")})
    for _ in range(2):
        server = rtl_tcp()
        eventually(lambda: station.is_healthy() and not station.alarms())
        bench.call(ALERT)
        server.kill()
        eventually(lambda: ("radio 1", "absent") in station.alarms())
    assert [(call["symbols"], abs(call["offset_hz"]) < 10)
            for call in station.log("--kind", "heard")] == [(ALERT, True)] * 2


def test_rtl_tcp_takes_the_settings_of_a_dongle_and_checks_its_range(bench, rtl_tcp):
    station = bench.station
    rtl_tcp()
    station.configure(device=rtl_tcp.device, radio="frequency_hz = 2187500")
    eventually(lambda: "add direct_samp=2" in run("dsc", "-c", station.config, "doctor").stdout)
    station.configure(device=rtl_tcp.device + ",direct_samp=2,biastee=on",
                      radio="ppm = 20\nfrequency_hz = 2187500").start()
    bench.call_on_mf_hf(TEST_CALL, 2_187_500)
    assert bench.told() >= {"direct_samp=2", "biastee=1"}
