//! The parameters of the voice's filters and waveshapers.

use crate::param::{Destination, Measure, Spec, choice};

choice! {
    /// A filter's response. The numbers in the low-pass and high-pass names are slopes in dB an octave.
    FilterType {
        /// Passes its input through.
        Off = "off",
        Lowpass6 = "lp6",
        Lowpass12 = "lp12",
        Lowpass24 = "lp24",
        Highpass6 = "hp6",
        Highpass12 = "hp12",
        Highpass24 = "hp24",
        /// Two poles, with unity gain at the cutoff.
        Bandpass12 = "bp12",
        /// Four poles, with unity gain at the cutoff.
        Bandpass24 = "bp24",
        Notch = "notch",
        Allpass = "allpass",
        Peak = "peak",
        LowShelf = "low_shelf",
        HighShelf = "high_shelf",
        /// A saturating four-pole ladder low-pass. It self-oscillates from a Q of 11.
        Ladder = "ladder",
        /// A feedback comb filter with peaks at every multiple of the cutoff.
        Comb = "comb",
        /// A comb filter with negative feedback, which has peaks at the odd multiples of half the cutoff.
        CombNegative = "comb_negative",
        /// A formant filter with three peaks. They are at their natural frequencies when the cutoff is 1 kHz,
        /// and move with it.
        Vowel = "vowel",
        /// Rings ten times as long as the band-pass, at a constant peak gain.
        Resonator = "resonator",
    }
}

choice! {
    /// A shaper's transfer curve.
    ShaperType {
        /// Passes its input through.
        Off = "off",
        Tanh = "tanh",
        Sine = "sine",
        Clip = "clip",
        Fold = "fold",
        Crush = "crush",
    }
}

/// A destination that defaults to the voice's output.
const TO_OUT: Spec = Spec::choice::<Destination>().with_default_choice(Destination::Out as usize);

keys! {
    /// The parameters of a filter.
    FilterKey {
        Type "type" "Type": Spec::choice::<FilterType>(), "The filter's response.";
        To "to" "To": TO_OUT, "Where its sound goes, besides any pipes.";
        Cutoff "cutoff" "Cutoff": Spec::hertz(10.0, 22_000.0, 1_000.0), "The corner or centre frequency.";
        Q "q" "Q": Spec::knob(Measure::Number, 0.1, 40.0, core::f32::consts::FRAC_1_SQRT_2).logarithmic(),
            "Resonance; 0.707 is flat.";
        Keytrack "keytrack" "Key track": Spec::fraction(0.0), "How far the cutoff follows the key. Note 60 leaves it unchanged.";
        Gain "gain" "Gain": Spec::knob(Measure::Decibels, -24.0, 24.0, 6.0), "The boost or cut of a peak or a shelf.";
        Vowel "vowel" "Vowel": Spec::fraction(0.0), "Morphs the vowel filter through A, E, I, O and U.";
        Drive "drive" "Drive": Spec::knob(Measure::Decibels, 0.0, 36.0, 0.0), "Saturates the filter's input. At zero the filter is clean.";
        Mix "mix" "Mix": Spec::fraction(1.0), "From the dry input to the filtered sound.";
    }
}

keys! {
    /// The parameters of a shaper.
    ShaperKey {
        Type "type" "Type": Spec::choice::<ShaperType>(), "The shaper's curve.";
        To "to" "To": TO_OUT, "Where its sound goes, besides any pipes.";
        Drive "drive" "Drive": Spec::knob(Measure::Decibels, -24.0, 48.0, 0.0), "The gain into the curve.";
        Bias "bias" "Bias": Spec::bipolar(0.0), "Shifts the signal along the curve, for even harmonics.";
        Bits "bits" "Bits": Spec::knob(Measure::Number, 1.0, 16.0, 4.0), "The resolution that the crusher leaves.";
        Mix "mix" "Mix": Spec::fraction(1.0), "From the dry input to the shaped sound.";
    }
}
