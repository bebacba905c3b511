"""What an antenna delivers besides calls and steady noise."""

import numpy as np
from scipy import signal

from .air import RATE, Iq, Real, noise, phasors
from .calls import Random


def ignition(count: int, random: Random, per_s: float = 100, above_db: float = 35) -> Iq:
    """Single samples, far above noise of unit power."""
    pulses = np.zeros(count, np.complex64)
    places = random.integers(count, size=int(per_s * count / RATE))
    pulses[places] = noise(len(places), random) * 10 ** (above_db / 20)
    return pulses


def babble(count: int, random: Random, rate: float = RATE) -> Real:
    """Noise in the band of speech, with a peak of 1."""
    band = signal.butter(4, [300, 2700], "bandpass", fs=rate, output="sos")
    sound: Real = signal.sosfilt(band, random.standard_normal(count))
    return sound / float(np.abs(sound).max())


def speech(count: int, random: Random, rate: float = RATE) -> Real:
    """Syllables of a buzz that glides in pitch, through two formants, with a peak of 1."""
    syllables = []
    length = int(0.2 * rate)
    for _ in range(count // length + 1):
        pitch_hz = np.linspace(random.uniform(90, 260), random.uniform(90, 260), length)
        sound = np.diff((pitch_hz.cumsum() / rate).astype(int), prepend=0).astype(float)
        for low_hz, high_hz in ((300, 1400), (1100, 2600)):
            sound = signal.lfilter(*signal.iirpeak(random.uniform(low_hz, high_hz), 8, rate), sound)
        syllables.append(sound * np.hanning(length) / np.abs(sound).max() * random.random())
    spoken: Real = np.concatenate(syllables)[:count]
    return spoken


def packet(count: int, random: Random, rate: float = RATE) -> Real:
    """1200-baud packet radio: NRZI flags and data, on Bell 202's tones or on DSC's own."""
    bits = random.integers(2, size=int(count * 1200 / rate) + 1)
    is_flag = np.arange(len(bits)) % 1200 < 320
    bits[is_flag] = np.resize([0, 1, 1, 1, 1, 1, 1, 0], int(is_flag.sum()))
    tones = np.array([1200, 2200] if random.random() < 0.5 else [1300, 2100])
    keyed_hz = tones[(1 - bits).cumsum() % 2][(np.arange(count) * 1200 / rate).astype(int)]
    return phasors(keyed_hz.cumsum() / rate).imag.astype(float)


def fm(sound: Real, deviation_hz: float, rate: float = RATE) -> Iq:
    return phasors(sound.cumsum() * deviation_hz / rate)
