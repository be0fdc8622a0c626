"""Measures the aliasing and the bandwidth of a held saw."""

import numpy as np
from work import RATE, Signal

KAISER_BETA = 20.0  # side lobes below -150 dB
LOBE_BINS = 8  # covers that window's main lobe
AUDIBLE_HZ = (20.0, 20_000.0)
PADDING = 4


class Spectrum:
    """The spectrum of three steady seconds of a note, in decibels relative to its fundamental."""

    def __init__(self, take: Signal, key: int) -> None:
        steady = take[RATE // 2 : RATE * 7 // 2]
        magnitudes = np.abs(np.fft.rfft(steady * np.kaiser(steady.size, KAISER_BETA), PADDING * steady.size))
        decibels = 20 * np.log10(magnitudes + 1e-30)
        self.hertz = np.fft.rfftfreq(PADDING * steady.size, 1 / RATE)
        self.lobe_hertz = LOBE_BINS * RATE / steady.size

        # The fundamental is the peak within a semitone of the key's pitch, refined by parabolic interpolation.
        near = np.abs(self.hertz / (440 * 2 ** ((key - 69) / 12)) - 1) < 0.06
        peak = int(np.argmax(magnitudes * near))
        low, middle, high = decibels[peak - 1 : peak + 2]
        self.fundamental = float((peak + 0.5 * (low - high) / (low - 2 * middle + high)) * self.hertz[1])
        self.decibels = decibels - middle

    def worst_alias(self) -> float:
        """The level of the strongest audible component that is not a harmonic."""
        offsets = np.abs(self.hertz - np.round(self.hertz / self.fundamental) * self.fundamental)
        audible = (self.hertz >= AUDIBLE_HZ[0]) & (self.hertz <= AUDIBLE_HZ[1])
        return float(self.decibels[audible & (offsets > self.lobe_hertz)].max())

    def loudest(self) -> float:
        """The level of the strongest component, which after sync or FM need not be the fundamental."""
        return float(self.decibels.max())

    def bright_to(self) -> float:
        """The frequency up to which every audible harmonic is within 3 dB of an ideal saw's, in hertz."""
        number = 1
        while (hertz := (number + 1) * self.fundamental) <= AUDIBLE_HZ[1]:
            level = self.decibels[np.abs(self.hertz - hertz) <= self.lobe_hertz].max()
            if level + 20 * np.log10(number + 1) < -3:
                break
            number += 1
        return number * self.fundamental
