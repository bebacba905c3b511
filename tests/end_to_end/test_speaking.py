# SPDX-License-Identifier: GPL-3.0-or-later
"""Speech through a software-defined radio."""

import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import reference
import speech
from browser import logged_in
from programs import BIN, eventually, json_lines, refusal, verified, watches
from reference import ACK, ALERT
from speech import CHANNEL_16, Microphone, on_air

NARROW = "transmit = true\nsample_rate_hz = 96e3\n"


def say(station, audio, channel=16, *more):
    file = reference.write_wav(station.folder / "said.wav", audio, speech.RATE)
    return station.dsc("say", "--channel", channel, "--audio", file, "--yes", *more)


def holders(station):
    return [radio["holder"] for radio in station.api("status")[1]["voice"] if radio["holder"]]


def test_a_stock_receiver_hears_a_recording_and_the_log_has_who_said_it(station):
    words = speech.synthetic(station.folder)
    station.configure().start().hear(ALERT)
    assert "Said from Utö on CH 16" in say(station, words, 16, "--operator", "Anna")
    [(frequency_hz, samples)] = on_air(station)
    assert frequency_hz == CHANNEL_16
    assert speech.likeness(speech.by_stock_receiver(samples), words) > 0.9

    kept = eventually(lambda: [each for each in station.log("--kind", "recording")
                               if each["spoken_by"] == "Anna"])[0]
    station.dsc("fetch", kept["number"], station.folder / "kept")
    recorded = speech.read_wav(station.folder / "kept.wav")
    assert speech.likeness(recorded, words) > 0.99
    report = station.dsc("report", "230192000")
    assert "distress speech by Anna" in report and "spoken by Anna" in report


@pytest.mark.parametrize("rate, stereo", [(44_100, True), (22_050, False)])
def test_a_duplex_channel_is_sent_on_the_coast_frequency_from_any_audio(station, rate, stereo):
    audio = speech.tone(1000, 1, rate=rate)
    file = reference.write_wav(station.folder / "a.wav", audio * (1 + 1j if stereo else 1), rate)
    station.configure(radio=NARROW).start().dsc("say", "--channel", "CH 23", "--audio", file, "-y")
    [(frequency_hz, samples)] = on_air(station)
    deviation_hz = np.angle(samples[20_001:40_000] / samples[20_000:39_999]) * 48_000 / (2 * np.pi)
    assert (frequency_hz, deviation_hz.max()) == (161_750_000, pytest.approx(3000, abs=40))


def test_mf_is_sent_in_the_upper_sideband(station):
    say(station.configure(radio=NARROW + watches(("voice", 2_182_000))).start(),
        speech.tone(1000, 1), "2182")
    [(frequency_hz, samples)] = on_air(station)
    power, hz = np.abs(np.fft.fft(samples)) ** 2, np.fft.fftfreq(len(samples), 1 / 48_000)
    assert (frequency_hz, hz[power.argmax()]) == (2_182_000, pytest.approx(1000, abs=2))
    assert power[hz < 0].sum() < 1e-5 * power.sum()


def test_text_is_read_back_spelt_out_and_can_be_heard_first(station):
    station.configure(radio=NARROW).start()
    order = ["say", "--channel", 16, "--text", "PAN PAN OJFL 230"]
    asked = subprocess.run([BIN / "dsc", "-c", station.config, *map(str, order)], input="n\n",
                           capture_output=True, encoding="utf-8")
    assert asked.returncode == 1 and "oscar juliett foxtrot lima two three zero" in asked.stderr
    station.dsc(*order, "--preview", station.folder / "first.wav")
    assert on_air(station) == []

    station.dsc(*order, stdin="y\n")
    previewed = speech.read_wav(station.folder / "first.wav")
    assert speech.likeness(speech.by_stock_receiver(on_air(station)[0][1]), previewed) > 0.6
    [begun] = station.log("--kind", "speech_begun")
    assert (begun["text"], begun["priority"]) == ("PAN PAN OJFL 230", "urgency")


def test_what_must_not_be_said_is_refused_with_the_reason(station, alert_file):
    station.configure(radio=NARROW + "speech_limit_s = 2").start()
    wav = {name: reference.write_wav(station.folder / f"{name}.wav", audio, speech.RATE)
           for name, audio in (("silent", np.zeros(800)), ("long", speech.tone(500, 3)))}
    for words, reason in (
        (["--channel", 70, "--text", "a"], "CH 70 is kept for DSC"),
        (["--channel", "2186kHz", "--text", "a"], "would cover 2187.5 kHz"),
        (["--channel", 2182, "--text", "a"], "no radio that reaches 2182 kHz"),
        (["--channel", 16, "--text", "a", "--site", "Hanko"], "no radio at Hanko"),
        (["--channel", 16, "--text", "at [time]"], "fill in [time]"),
        (["--channel", 16], "either --text or --audio"),
        (["--text", "a"], "give the --channel"),
        (["--channel", 16, "--audio", alert_file], "it is IQ"),
        (["--channel", 16, "--audio", "absent.wav"], "absent.wav"),
        (["--channel", 16, "--audio", wav["silent"]], "silent"),
        (["--channel", 16, "--audio", wav["long"]], "speech_limit_s at Utö is 2"),
    ):
        assert reason in refusal("-c", station.config, "say", "--yes", *words)
    assert "kept for DSC" in Microphone(station, channel="70").last["error"]
    assert logged_in(station, "Guest", "viewer").request("GET", "/api/v1/talk").status == 403
    assert on_air(station) == [] and station.log("--kind", "speech_begun") == []


def test_a_radio_that_may_not_transmit_does_not_speak(station):
    station.configure(radio="").start()
    assert "transmit = true" in refusal("-c", station.config, "say", "-y", "--channel", 16,
                                        "--text", "a")


def test_one_person_holds_a_transmitter_and_another_can_stop_it(station):
    anna = Microphone(station.configure(radio=NARROW).start())
    anna.wait_for("on_air")
    assert "Utö is speaking on 156.8 MHz, for Anna at MRSC Helsinki" in station.dsc("status")
    assert "Anna at MRSC Helsinki is speaking" in Microphone(station, "Ben").last["error"]
    station.dsc("stop", "--operator", "Ben")
    assert "stopped by Ben" in anna.wait_for("ended")["error"]

    ben = Microphone(station, "Ben")
    ben.wait_for("on_air")
    assert "error" not in ben.release() and holders(station) == []


def test_a_distress_call_cuts_speech_and_any_other_waits_for_it(station):
    anna = Microphone(station.configure(radio=NARROW).start().hear(ALERT))
    anna.wait_for("on_air")
    station.dsc("ack", "230192000", "--yes")
    assert "a distress call by DSC" in anna.wait_for("ended")["error"]

    anna = Microphone(station)
    anna.wait_for("on_air")
    with ThreadPoolExecutor() as pool:
        test = pool.submit(station.dsc, "send", "test", "--to", "230192000", "--yes")
        eventually(lambda: len(station.log("--kind", "ordered")) == 2)
        assert "error" not in anna.release()
        test.result()
    assert [hz for hz, _ in on_air(station)] == [CHANNEL_16, reference.CHANNEL_70] * 2
    assert verified(station.air)[0] == ACK


@pytest.mark.parametrize("ending, reason", [
    (Microphone.close_tab, "has gone"), (Microphone.fall_silent, "stopped arriving"),
    (lambda microphone: None, "time limit")])
def test_nothing_leaves_the_transmitter_on(station, ending, reason):
    limit = "speech_limit_s = 1" * (reason == "time limit")
    microphone = Microphone(station.configure(radio=NARROW + limit).start())
    microphone.wait_for("on_air")
    ending(microphone)
    assert reason in eventually(lambda: station.log("--kind", "speech_ended"))[0]["reason"]
    assert len(on_air(station)) == 1


def test_interrupting_dsc_say_or_stopping_the_station_ends_the_speech(station):
    file = reference.write_wav(station.folder / "long.wav", speech.tone(500, 100), speech.RATE)
    station.configure(radio=NARROW).start()
    with subprocess.Popen([BIN / "dsc", "-c", station.config, "say", "--channel", "16", "-y",
                           "--audio", file]) as saying:
        eventually(lambda: station.log("--kind", "speech_begun"))
        saying.kill()
    eventually(lambda: not holders(station))
    Microphone(station).wait_for("on_air")
    assert station.stop() == 0
    assert [each["reason"] for each in station.log("--kind", "speech_ended")] == [
        "whoever was speaking has gone", "the station was stopped"]


@pytest.mark.parametrize("ending", [Microphone.close_tab, Microphone.fall_silent])
def test_a_hackrf_says_that_it_is_deaf_and_hears_again_after_a_cut(bench, ending):
    station = bench.start("hackrf", "transmit = true")
    assert "deaf while it" in station.api("speech/draft", {"channel": "16"})[1]["warnings"][0]
    microphone = Microphone(station)
    assert microphone.wait_for("on_air")["deaf"]
    ending(microphone)
    [burst] = eventually(bench.bursts)
    assert burst.frequency_hz == pytest.approx(CHANNEL_16, abs=2)
    eventually(lambda: [each for each in station.log() if each.get("condition") == "deaf"])
    assert station.log("--kind", "speech_begun")[0]["deaf"]
    bench.call(ALERT)
    assert station.alarms() == set()


def test_a_hackrf_sends_all_of_a_recording(bench):
    say(bench.start("hackrf", "transmit = true"), speech.tone(1000, 2))
    [burst] = bench.bursts()
    turns = np.angle(burst.samples[1:] * burst.samples[:-1].conj())
    width = round(burst.rate * 100e-6)  # A tenth of the tone's period, at any sample rate.
    steady = np.convolve(turns, np.ones(width) / width) * burst.rate / (2 * np.pi)
    assert np.count_nonzero(np.diff(steady[abs(steady) > 2000] > 0)) == pytest.approx(4000, abs=10)


def test_a_centre_speaks_through_a_site_and_the_other_centre_sees_who(coast):
    coast.planned({"Utö": ""}, {"Turku": "", "Helsinki": ""}).start()
    words = speech.synthetic(coast.folder)
    say(coast["Turku"], words)
    [burst] = coast.bursts("Utö")
    assert speech.likeness(speech.by_stock_receiver(reference.read_cf32(burst)), words) > 0.9

    anna = Microphone(coast["Turku"])
    anna.wait_for("on_air")
    assert eventually(lambda: holders(coast["Helsinki"]))[0]["centre"] == "Turku"
    ben = Microphone(coast["Helsinki"], "Ben")
    assert "Anna at Turku is speaking" in ben.wait_for("ended")["error"]
    coast["Helsinki"].dsc("stop", "--operator", "Ben")
    assert "stopped by Ben" in anna.wait_for("ended")["error"]
    eventually(lambda: len([each for each in json_lines(coast["Helsinki"].dsc("log", "--json"))
                            if each.get("spoken_by")]) == 2)


@pytest.mark.parametrize("victim", ["server", "centre"])
def test_a_site_stops_when_it_loses_its_centre(coast, victim):
    anna = Microphone(coast.plain(["Utö"], ["Turku"]).start()["Turku"])
    anna.wait_for("on_air")
    (coast.servers[0] if victim == "server" else coast["Turku"]).kill()
    ended = eventually(lambda: coast["Utö"].log("--kind", "speech_ended"))
    assert "stopped arriving" in ended[0]["reason"] and len(coast.bursts("Utö")) == 1
    if victim == "server":
        assert "does not answer" in anna.wait_for("ended")["error"]
