"""A quick floor for each scene, from a generator that shares no code with the receiver."""

from dataclasses import replace

import numpy as np
import pytest

import reference
from programs import needs_offair
from simulation import air
from simulation.clutter import KINDS, clutter
from simulation.scenes import SCENES, from_transmitters

# The levels at which the manual promises nine calls in ten.
PROMISED = {"ideal": 34, "tolerance": 35, "real": 36, "attempt": 31, "fading": 41, "impulses": 37,
            "carrier": 36, "dongle": 36, "rough": 46, "collision": 45, "mf": 26, "audio": 35,
            "audio-attempt": 31}

EVERY_SCENE = [pytest.param(name, marks=[needs_offair] if name == "real" else [])
               for name in SCENES]


def score(scene, calls, cn0_dbhz):
    recording = scene(calls, cn0_dbhz, np.random.default_rng(1))
    return recording.score(recording.decode())


@pytest.mark.parametrize("scene", EVERY_SCENE)
def test_nine_calls_in_ten_at_the_promised_level(scene):
    result = score(SCENES[scene], 30 if "attempt" in scene else 100, PROMISED[scene])
    assert result.wrong == 0 and result.right >= 0.9 * result.sent


@pytest.mark.parametrize("scene", EVERY_SCENE)
def test_a_very_strong_call_is_heard_once(scene):
    result = score(SCENES[scene], 20, 90)
    assert result.wrong == 0 and result.right >= 18


@pytest.mark.parametrize("scene, cn0_dbhz", [("tolerance", 32), ("attempt", 28), ("mf", 22)])
def test_no_call_is_wrong_where_most_fail(scene, cn0_dbhz):
    result = score(SCENES[scene], 100, cn0_dbhz)
    assert result.wrong == 0 and 0 < result.right < 70


# These break the model in a way that can favour the same wrong symbol in both copies.
@pytest.mark.parametrize("fault", [{"switches_oscillators": True}, {"audio_chain": "flat"}])
@pytest.mark.parametrize("cn0_dbhz", [38, 46, 70])
def test_a_transmitter_that_fits_no_model_yields_no_wrong_call(fault, cn0_dbhz):
    result = score(from_transmitters(lambda random: replace(air.lawful(random), **fault)), 60,
                   cn0_dbhz)
    assert result.wrong == 0 and result.right >= (51 if cn0_dbhz >= 46 else 1)


@pytest.mark.parametrize("as_audio", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_nothing_is_reported_where_there_is_no_call(kind, as_audio):
    recording = clutter(kind, 90, np.random.default_rng(1), as_audio)
    # The call after it shows that the receiver was listening.
    call = (reference.vhf_audio if as_audio else reference.vhf_iq)(reference.ALERT, recording.rate)
    after = 200 * reference.on_air([call], recording.rate, gap_s=1)
    calls = replace(recording, samples=np.concatenate([recording.samples, after])).decode()
    assert [each["symbols"] for each in calls] == [reference.ALERT]


@pytest.mark.parametrize("cn0_dbhz", [34, 45, 60, 90])
def test_the_figures_are_the_transmitters(cn0_dbhz):
    sent = air.Transmitter(offset_hz=-2345, index=1.85, y_error_hz=7, b_error_hz=-4)
    calls = from_transmitters(lambda _: sent)(20, cn0_dbhz, np.random.default_rng(1)).decode()
    assert len(calls) == 20
    for call in calls:
        assert call["receiver"] == "coherent"
        assert call["cn0_dbhz"] == pytest.approx(cn0_dbhz, abs=1.5)
        assert call["offset_hz"] == pytest.approx(-2345, abs=5)
        assert call["modulation_index"] == pytest.approx(1.85, abs=0.15)
        assert (call["y_error_hz"], call["b_error_hz"]) == pytest.approx((7, -4), abs=3)
