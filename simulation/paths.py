"""What happens to a signal between two antennas. Each path has a mean power gain of 1."""

import numpy as np

from .air import RATE, Iq, phasors
from .calls import Random


def sea_path(count: int, random: Random) -> Iq:
    """Rician gain: the direct ray has four times the power of the rest, which move at 3 Hz."""
    rays = 16
    scattered = np.zeros(count, np.complex64)
    for bearing, start in random.random((rays, 2)):
        scattered += phasors(start + np.arange(count) * 3 * np.cos(np.pi * bearing) / RATE)
    gain: Iq = np.float32(np.sqrt(0.8)) + np.float32(np.sqrt(0.2 / rays)) * scattered
    return gain
