//! The parameters of the effects, in the rack's default order.

use core::f32::consts::FRAC_1_SQRT_2;

use crate::param::{Division, Feel, Measure, ShaperType, Spec, choice};

choice! {
    /// The filter type of the EQ's lowest or highest band.
    EdgeType {
        Shelf = "shelf",
        Peak = "peak",
        /// A cut of 12 dB an octave. The band's gain is ignored.
        Cut = "cut",
    }
}

choice! {
    /// How a delay lays out its echoes.
    DelayType {
        /// Each side repeats itself.
        Plain = "plain",
        /// The echoes alternate between left and right.
        PingPong = "ping_pong",
        /// Evenly spaced taps divide the delay time, and alternate between left and right.
        MultiTap = "multi_tap",
    }
}

choice! {
    /// How the delay moves to a new delay time.
    TimeChange {
        /// Crossfades, and keeps the pitch.
        Fade = "fade",
        /// Slides, and bends the pitch as tape does.
        Glide = "glide",
    }
}

choice! {
    /// A reverb's design.
    ReverbType {
        /// Builds slowly to a wide, smooth tail.
        Hall = "hall",
        /// Close walls and strong early reflections.
        Room = "room",
        /// Dense at once, and bright.
        Plate = "plate",
        /// Four comb filters and two all-passes for each channel. It sounds sparse and metallic.
        Schroeder = "schroeder",
    }
}

const OFF: Spec = Spec::switch(false);
const FEEL: Spec = Spec::choice::<Feel>();

/// An effect's position in the rack. The range leaves room for more effects.
const fn slot(default: u8) -> Spec {
    Spec::count(1, 16, default)
}

const fn rate(default: f32) -> Spec {
    Spec::hertz(0.01, 20.0, default)
}

const fn division(default: Division) -> Spec {
    Spec::choice::<Division>().with_default_choice(default as usize)
}

const fn resonance(default: f32) -> Spec {
    Spec::knob(Measure::Fraction, -0.95, 0.95, default)
}

const fn gain(default: f32) -> Spec {
    Spec::knob(Measure::Decibels, -24.0, 24.0, default)
}

const fn frequency(default: f32) -> Spec {
    Spec::hertz(20.0, 20_000.0, default)
}

const fn q(default: f32) -> Spec {
    Spec::knob(Measure::Number, 0.1, 20.0, default).logarithmic()
}

keys! {
    /// The parameters of the drive.
    DriveKey {
        On "on" "On": OFF, "Switches the drive on.";
        Slot "slot" "Order": slot(1), "Its place in the rack; lower numbers come first.";
        Type "type" "Type": Spec::choice::<ShaperType>().with_default_choice(ShaperType::Tanh as usize), "The drive's curve.";
        Drive "drive" "Drive": Spec::knob(Measure::Decibels, -24.0, 48.0, 9.0), "The gain into the curve.";
        Bias "bias" "Bias": Spec::bipolar(0.0), "Shifts the signal along the curve, for even harmonics.";
        Bits "bits" "Bits": Spec::knob(Measure::Number, 1.0, 16.0, 4.0), "The resolution that the crusher leaves.";
        HighCut "high_cut" "High cut": frequency(20_000.0), "Removes treble from the driven sound. It is off at its maximum.";
        Gain "gain" "Output": gain(-4.0), "The level of the driven sound.";
        Mix "mix" "Mix": Spec::fraction(1.0), "From the dry input to the driven sound.";
    }
}

keys! {
    /// The parameters of the EQ.
    EqKey {
        On "on" "On": OFF, "Switches the EQ on.";
        Slot "slot" "Order": slot(2), "Its place in the rack; lower numbers come first.";
        LowType "low_type" "Low type": Spec::choice::<EdgeType>(), "Makes the low band a shelf, a peak or a low cut.";
        LowFrequency "low_frequency" "Low freq.": frequency(120.0), "The low band's corner or centre.";
        LowGain "low_gain" "Low gain": gain(0.0), "The low band's boost or cut.";
        LowQ "low_q" "Low Q": q(FRAC_1_SQRT_2), "The low band's sharpness; a shelf or a cut overshoots above 0.707.";
        LowMidFrequency "low_mid_frequency" "Low mid freq.": frequency(500.0), "The centre of the lower peak.";
        LowMidGain "low_mid_gain" "Low mid gain": gain(0.0), "The lower peak's boost or cut.";
        LowMidQ "low_mid_q" "Low mid Q": q(1.0), "How narrow the lower peak is.";
        HighMidFrequency "high_mid_frequency" "High mid freq.": frequency(2_500.0), "The centre of the upper peak.";
        HighMidGain "high_mid_gain" "High mid gain": gain(0.0), "The upper peak's boost or cut.";
        HighMidQ "high_mid_q" "High mid Q": q(1.0), "How narrow the upper peak is.";
        HighType "high_type" "High type": Spec::choice::<EdgeType>(), "Makes the high band a shelf, a peak or a high cut.";
        HighFrequency "high_frequency" "High freq.": frequency(6_000.0), "The high band's corner or centre.";
        HighGain "high_gain" "High gain": gain(0.0), "The high band's boost or cut.";
        HighQ "high_q" "High Q": q(FRAC_1_SQRT_2), "The high band's sharpness; a shelf or a cut overshoots above 0.707.";
        Gain "gain" "Output": gain(0.0), "The level after the four bands.";
    }
}

keys! {
    /// The parameters of the compressor.
    CompressorKey {
        On "on" "On": OFF, "Switches the compressor on.";
        Slot "slot" "Order": slot(3), "Its place in the rack; lower numbers come first.";
        Threshold "threshold" "Threshold": Spec::knob(Measure::Decibels, -60.0, 12.0, -12.0),
            "The peak level, before the master gain, above which it compresses.";
        Ratio "ratio" "Ratio": Spec::knob(Measure::Number, 1.0, 20.0, 3.0).logarithmic(),
            "The compression ratio: the decibels of input above the threshold for each decibel of output.";
        Knee "knee" "Knee": Spec::knob(Measure::Decibels, 0.0, 24.0, 6.0), "The width of the soft knee around the threshold.";
        Attack "attack" "Attack": Spec::seconds(0.000_1, 0.3, 0.01), "The time that the gain reduction takes to get 63% of the way to its target.";
        Release "release" "Release": Spec::seconds(0.005, 2.0, 0.12), "The time that the gain reduction takes to fall by 63%.";
        Makeup "makeup" "Makeup": Spec::knob(Measure::Decibels, -12.0, 36.0, 7.0), "The gain after compression.";
        Mix "mix" "Mix": Spec::fraction(1.0), "From the dry input to the compressed sound.";
    }
}

keys! {
    /// The parameters of the phaser.
    PhaserKey {
        On "on" "On": OFF, "Switches the phaser on.";
        Slot "slot" "Order": slot(4), "Its place in the rack; lower numbers come first.";
        Stages "stages" "Stages": Spec::count(2, 12, 6), "Every two stages make one notch.";
        Center "center" "Centre": frequency(900.0), "The frequency that the notches sweep around.";
        Depth "depth" "Depth": Spec::fraction(0.5), "How far the notches sweep, up to three octaves each way.";
        Rate "rate" "Rate": rate(0.3), "Sweeps a second, while not synced.";
        Sync "sync" "Sync": OFF, "Follows the host's tempo instead of the rate.";
        Division "division" "Division": division(Division::TwoBars), "The length of a synced sweep.";
        Feel "feel" "Feel": FEEL, "Makes the division dotted or a triplet.";
        Feedback "feedback" "Feedback": resonance(0.4), "Sharpens the peaks between the notches. Negative values move the peaks.";
        Spread "spread" "Spread": Spec::fraction(0.4), "How far the right side's sweep leads: half a cycle at most.";
        Mix "mix" "Mix": Spec::fraction(0.5), "From dry to wet; the notches are deepest half way.";
    }
}

keys! {
    /// The parameters of the flanger.
    FlangerKey {
        On "on" "On": OFF, "Switches the flanger on.";
        Slot "slot" "Order": slot(5), "Its place in the rack; lower numbers come first.";
        Center "center" "Centre": Spec::seconds(0.000_2, 0.01, 0.002), "The delay time at the centre of the sweep.";
        Depth "depth" "Depth": Spec::fraction(0.6), "How far the delay time sweeps, up to two octaves each way.";
        Rate "rate" "Rate": rate(0.2), "Sweeps a second, while not synced.";
        Sync "sync" "Sync": OFF, "Follows the host's tempo instead of the rate.";
        Division "division" "Division": division(Division::TwoBars), "The length of a synced sweep.";
        Feel "feel" "Feel": FEEL, "Makes the division dotted or a triplet.";
        Feedback "feedback" "Feedback": resonance(0.5), "Makes the flanger ring. Negative values sound hollow.";
        Spread "spread" "Spread": Spec::fraction(0.3), "How far the right side's sweep leads: half a cycle at most.";
        Mix "mix" "Mix": Spec::fraction(0.5), "From dry to wet; the notches are deepest half way.";
    }
}

keys! {
    /// The parameters of the chorus.
    ChorusKey {
        On "on" "On": OFF, "Switches the chorus on.";
        Slot "slot" "Order": slot(6), "Its place in the rack; lower numbers come first.";
        Voices "voices" "Voices": Spec::count(1, 8, 3), "The number of delayed copies on each side.";
        Delay "delay" "Delay": Spec::seconds(0.002, 0.04, 0.014), "The average delay time of the copies.";
        Depth "depth" "Depth": Spec::fraction(0.4), "How far the delay times are modulated, up to 5 ms each way.";
        Rate "rate" "Rate": rate(0.6), "The speed of the modulation, while not synced.";
        Sync "sync" "Sync": OFF, "Follows the host's tempo instead of the rate.";
        Division "division" "Division": division(Division::Whole), "The length of one cycle of the modulation, while synced.";
        Feel "feel" "Feel": FEEL, "Makes the division dotted or a triplet.";
        Spread "spread" "Spread": Spec::fraction(1.0), "How far the right channel's modulation leads the left's, up to half a cycle.";
        Mix "mix" "Mix": Spec::fraction(0.4), "From the dry input to the copies alone.";
    }
}

keys! {
    /// The parameters of the delay.
    DelayKey {
        On "on" "On": OFF, "Switches the delay on.";
        Slot "slot" "Order": slot(7), "Its place in the rack; lower numbers come first.";
        Type "type" "Type": Spec::choice::<DelayType>(), "How the echoes are laid out.";
        Taps "taps" "Taps": Spec::count(2, 8, 3), "How many echoes a multi-tap delay fits into its time.";
        Time "time" "Time": Spec::seconds(0.001, 4.0, 0.375), "The time between repeats, while not synced.";
        Sync "sync" "Sync": OFF, "Follows the host's tempo instead of the time.";
        Division "division" "Division": division(Division::Eighth), "The synced time, halved until it fits in 4 s.";
        Feel "feel" "Feel": FEEL, "Makes the division dotted or a triplet.";
        Change "change" "Time change": Spec::choice::<TimeChange>(), "Crossfades to a new time, or glides there like tape.";
        Feedback "feedback" "Feedback": Spec::fraction(0.35), "The level of each repeat, relative to the one before.";
        LowCut "low_cut" "Low cut": frequency(20.0), "Removes more bass from each repeat. It is off at its minimum.";
        HighCut "high_cut" "High cut": frequency(20_000.0), "Removes more treble from each repeat. It is off at its maximum.";
        Width "width" "Width": Spec::fraction(1.0), "The stereo width of the echoes, from mono to full.";
        Mix "mix" "Mix": Spec::fraction(0.25), "From the dry input to the echoes alone.";
    }
}

keys! {
    /// The parameters of the reverb.
    ReverbKey {
        On "on" "On": OFF, "Switches the reverb on.";
        Slot "slot" "Order": slot(8), "Its place in the rack; lower numbers come first.";
        Type "type" "Type": Spec::choice::<ReverbType>(), "The reverb algorithm.";
        Decay "decay" "Decay": Spec::seconds(0.1, 30.0, 2.2), "The time that middle frequencies take to fall by 60 dB.";
        Size "size" "Size": Spec::fraction(0.5), "Scales the room from half to twice its size, without changing the decay time.";
        Predelay "predelay" "Pre-delay": Spec::seconds(0.0, 0.5, 0.01), "The wait before the reverb starts.";
        Damping "damping" "Damping": Spec::fraction(0.5), "How much sooner high frequencies die away.";
        LowCut "low_cut" "Low cut": frequency(80.0), "Keeps the bass out of the reverb. It is off at its minimum.";
        Modulation "modulation" "Modulation": Spec::fraction(0.4), "Modulates the delay lines for a smoother tail. The Schroeder type ignores it.";
        Width "width" "Width": Spec::fraction(1.0), "The stereo width of the reverb, from mono to full.";
        Mix "mix" "Mix": Spec::fraction(0.25), "From the dry input to the reverb alone.";
    }
}
