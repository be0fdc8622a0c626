//! The parameters of oscillators, and of the pipes between units.

use crate::param::choice::ChoiceList;
use crate::param::{Measure, Port, Spec, choice};

/// The part of a sound's assets that an oscillator source plays.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceAsset {
    /// The source needs no asset.
    None,
    /// The oscillator's wavetable.
    Table,
    /// The oscillator's sample.
    Sample,
    /// The oscillator's wave sequence.
    Sequence,
}

/// What the rest of the program needs to know about an oscillator source.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SourceProperties {
    /// The asset that it plays.
    pub asset: SourceAsset,
    /// Whether it runs on a phase accumulator, and so supports unison, warps and phase, frequency and sync
    /// pipes.
    pub has_phase: bool,
    /// Whether it plays from a beginning, separately for each voice. Such a source needs a profile with
    /// `struck_sources`, and cannot be retriggered without a click.
    pub per_voice: bool,
    /// Whether it needs a delay line for each voice.
    pub needs_line: bool,
}

/// Declares [`OscSource`] and the [`SourceProperties`] of each variant.
macro_rules! sources {
    ($($variant:ident = $id:literal { $($property:ident: $value:expr),+ };)+) => {
        choice! {
            /// What an oscillator plays.
            OscSource { $($variant = $id,)+ }
        }

        impl OscSource {
            /// What the source supports and needs.
            #[doc(hidden)]
            pub const fn properties(self) -> SourceProperties {
                use SourceAsset::*;
                match self {
                    $(Self::$variant => SourceProperties { $($property: $value),+ },)+
                }
            }
        }
    };
}

sources! {
    Wavetable = "wavetable" { asset: Table, has_phase: true, per_voice: false, needs_line: false };
    Noise = "noise" { asset: None, has_phase: false, per_voice: false, needs_line: false };
    String = "string" { asset: None, has_phase: false, per_voice: true, needs_line: true };
    Sample = "sample" { asset: Sample, has_phase: false, per_voice: true, needs_line: false };
    Sequence = "sequence" { asset: Sequence, has_phase: false, per_voice: true, needs_line: false };
}

choice! {
    /// Where a unit sends its sound, besides any pipes.
    Destination {
        Filter1 = "filter1",
        Filter2 = "filter2",
        Shaper1 = "shaper1",
        Shaper2 = "shaper2",
        Out = "out",
        None = "none",
    }
}

impl Destination {
    /// The input port that this destination stands for.
    pub fn port(self) -> Option<Port> {
        match self {
            Self::Filter1 => Some(Port::FilterIn(0)),
            Self::Filter2 => Some(Port::FilterIn(1)),
            Self::Shaper1 => Some(Port::ShaperIn(0)),
            Self::Shaper2 => Some(Port::ShaperIn(1)),
            Self::Out => Some(Port::Out),
            Self::None => None,
        }
    }
}

choice! {
    /// A distortion of a wavetable's cycle.
    Warp {
        Off = "off",
        /// Hard sync: plays up to 16 cycles in the time of one, then restarts.
        Sync = "sync",
        /// Narrows the first half of the cycle and widens the second. On a square wave this sets the pulse
        /// width.
        Pulse = "pulse",
        /// Phase distortion: speeds through the ends of the cycle and slows down in its middle.
        Bend = "bend",
        /// Plays the cycle forwards, then backwards.
        Mirror = "mirror",
        /// Wavefolding: folds the peaks back on themselves.
        Fold = "fold",
        /// Lowers the bit depth, from 12 bits to 1.
        Bits = "bits",
    }
}

choice! {
    /// The spectrum of noise.
    NoiseColor {
        White = "white",
        /// Falls 3 dB an octave.
        Pink = "pink",
        /// Falls 6 dB an octave.
        Red = "red",
        /// Rises 3 dB an octave.
        Blue = "blue",
        /// Rises 6 dB an octave.
        Violet = "violet",
        /// Sample-and-hold noise: a new random value at the noise rate.
        Held = "held",
        /// Straight lines between random values, at the noise rate.
        Interpolated = "interpolated",
    }
}

choice! {
    /// Whether a sample or a sequence repeats.
    Looping {
        /// A sample loops if its file has loop points. A sequence always loops.
        Auto = "auto",
        On = "on",
        Off = "off",
    }
}

choice! {
    /// How a sample responds to the release of its key.
    Play {
        /// The voice is released with the key.
        Gated = "gated",
        /// The sample plays once to its end, and the voice is not released before then.
        OneShot = "one_shot",
    }
}

keys! {
    /// The parameters of an oscillator.
    OscKey {
        On "on" "On": Spec::switch(false).on_in_first_unit(), "Switches the oscillator on.";
        Source "source" "Source": Spec::choice::<OscSource>(), "What the oscillator plays.";
        To "to" "To": Spec::choice::<Destination>(), "Where its sound goes, besides any pipes.";
        Level "level" "Level": Spec::fraction(1.0), "The oscillator's linear gain. It also scales what its pipes carry.";
        Pan "pan" "Pan": Spec::bipolar(0.0), "The position from left to right, using the master pan law.";
        Tune "tune" "Tune": Spec::knob(Measure::Semitones, -72.0, 72.0, 0.0), "Transposes the oscillator.";
        Ratio "ratio" "Ratio": Spec::knob(Measure::Number, 1.0 / 64.0, 64.0, 1.0).logarithmic(),
            "Its frequency as a multiple of the note's.";
        Fixed "fixed" "Fixed": Spec::switch(false), "Ignores the key and the ratio, and plays at the fixed frequency.";
        Frequency "frequency" "Frequency": Spec::hertz(0.1, 20_000.0, 440.0), "The frequency while Fixed is on. Tune still transposes it.";
        Position "position" "Position": Spec::fraction(0.0), "Morphs from the table's first frame to its last.";
        Stepped "stepped" "Stepped": Spec::switch(false), "Plays the nearest frame instead of blending two.";
        Phase "phase" "Phase": Spec::fraction(0.0), "Where in its cycle the wave starts.";
        RandomPhase "random_phase" "Random": Spec::fraction(0.0), "How much the start phase varies from note to note.";
        Unison "unison" "Unison": Spec::count(1, 16, 1), "The number of detuned copies of a wavetable.";
        Detune "detune" "Detune": Spec::knob(Measure::Cents, 0.0, 100.0, 15.0), "How far the outermost copies are tuned away.";
        Blend "blend" "Blend": Spec::fraction(1.0), "The level of the outer unison copies, relative to the middle ones.";
        Width "width" "Width": Spec::fraction(0.8), "How far the copies spread between left and right.";
        Scatter "scatter" "Scatter": Spec::fraction(1.0), "How much the copies' start phases differ from each other.";
        Warp "warp" "Warp": Spec::choice::<Warp>(), "Distorts the wavetable's cycle.";
        WarpAmount "warp_amount" "Amount": Spec::fraction(0.5), "How far the cycle is warped. Zero leaves it unchanged.";
        Color "color" "Colour": Spec::choice::<NoiseColor>(), "The spectrum of the noise.";
        NoiseRate "noise_rate" "Rate": Spec::hertz(1.0, 20_000.0, 1_000.0), "How often held and interpolated noise pick a new value.";
        Decay "decay" "Decay": Spec::seconds(0.05, 60.0, 4.0), "The time that the string's fundamental takes to fall 60 dB.";
        Damping "damping" "Damping": Spec::fraction(0.5), "How much sooner the string's overtones die away.";
        Brightness "brightness" "Brightness": Spec::fraction(0.6), "How hard and bright the pluck is.";
        Start "start" "Start": Spec::fraction(0.0), "Where in the sample a note starts.";
        Play "play" "Play": Spec::choice::<Play>(), "Whether letting go of the key ends the sample.";
        Loop "loop" "Loop": Spec::choice::<Looping>(), "Whether the sample or the sequence repeats.";
        LoopStart "loop_start" "Loop start": Spec::fraction(0.0), "Where the loop starts, within the file's own loop or else the whole sample.";
        LoopEnd "loop_end" "Loop end": Spec::fraction(1.0), "Where the loop ends, within the file's own loop or else the whole sample.";
        Crossfade "crossfade" "Crossfade": Spec::seconds(0.0, 2.0, 0.01), "How long the loop's end fades into its start.";
    }
}

keys! {
    /// The parameters of a pipe.
    PipeKey {
        From "from" "From": Spec::list(ChoiceList::Nodes), "The unit whose sound the pipe carries.";
        To "to" "To": Spec::list(ChoiceList::Ports), "The input that it feeds.";
        Amount "amount" "Amount": Spec::knob(Measure::Number, -32.0, 32.0, 1.0).cubic(),
            "The modulation index for phase and frequency inputs. Other inputs limit it to ±1, which moves a cutoff by four octaves.";
    }
}
