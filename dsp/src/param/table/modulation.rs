//! The parameters of envelopes, LFOs, macros and mods.

use crate::param::choice::ChoiceList;
use crate::param::{Measure, Spec, choice};

choice! {
    /// What gives an envelope its shape.
    EnvType {
        /// Its delay, attack, hold, decay, sustain and release knobs.
        Adsr = "adsr",
        /// The sound's drawn [`Shape`](crate::assets::Shape). If it has none, the knobs apply.
        Drawn = "drawn",
    }
}

choice! {
    /// An LFO's wave, from -1 to 1.
    LfoShape {
        Sine = "sine",
        Triangle = "triangle",
        /// A falling sawtooth.
        Saw = "saw",
        /// A rising sawtooth.
        Ramp = "ramp",
        Square = "square",
        SmoothSquare = "smooth_square",
        SmoothSaw = "smooth_saw",
        SmoothRamp = "smooth_ramp",
        /// Holds a new random value for each cycle.
        Random = "random",
        /// Glides to a new random value over each cycle.
        SmoothRandom = "smooth_random",
        /// The sound's drawn [`Shape`](crate::assets::Shape), fitted to one cycle.
        Drawn = "drawn",
        /// The sound's [`LfoStep`](crate::assets::LfoStep)s, all of them in one cycle.
        Steps = "steps",
    }
}

choice! {
    /// When an LFO starts and stops.
    LfoMode {
        /// Each note has its own LFO, which starts with the note.
        Retrigger = "retrigger",
        /// All notes share one free-running LFO. When synced, it locks to the song position.
        Free = "free",
        /// Each note plays one cycle and then holds the final value.
        OneShot = "one_shot",
    }
}

choice! {
    /// A length as a fraction of a whole note.
    Division {
        SixteenBars = "16/1",
        EightBars = "8/1",
        FourBars = "4/1",
        TwoBars = "2/1",
        Whole = "1/1",
        Half = "1/2",
        Quarter = "1/4",
        Eighth = "1/8",
        Sixteenth = "1/16",
        ThirtySecond = "1/32",
        SixtyFourth = "1/64",
    }
}

choice! {
    /// A variation on a [`Division`].
    Feel {
        Straight = "straight",
        Dotted = "dotted",
        Triplet = "triplet",
    }
}

impl Division {
    /// The length in pulses, at 96 to the beat. Every division and feel is a whole number of these.
    pub(crate) fn pulses(self, feel: Feel) -> u32 {
        let straight = (64 * 96) >> self as u32;
        match feel {
            Feel::Straight => straight,
            Feel::Dotted => straight * 3 / 2,
            Feel::Triplet => straight * 2 / 3,
        }
    }

    /// The length in beats, which are quarter notes.
    pub fn beats(self, feel: Feel) -> f32 {
        self.pulses(feel) as f32 / 96.0
    }
}

choice! {
    /// How a mod acts on its target.
    ModMode {
        /// Adds `depth × source`.
        Add = "add",
        /// Multiplies by `1 - depth + depth × source`.
        Scale = "scale",
    }
}

keys! {
    /// The parameters of an envelope. The first envelope is the voice's amplitude.
    EnvKey {
        Type "type" "Type": Spec::choice::<EnvType>(), "Whether the knobs or a drawn shape give the envelope.";
        Delay "delay" "Delay": Spec::seconds(0.0, 30.0, 0.0), "The wait before the attack.";
        Attack "attack" "Attack": Spec::seconds(0.0, 30.0, 0.005), "The time to rise to the peak.";
        Hold "hold" "Hold": Spec::seconds(0.0, 30.0, 0.0), "The time spent at the peak.";
        Decay "decay" "Decay": Spec::seconds(0.001, 30.0, 1.0), "The time to fall to the sustain level.";
        Sustain "sustain" "Sustain": Spec::fraction(1.0), "The level while the key is down.";
        Release "release" "Release": Spec::seconds(0.001, 30.0, 0.1), "The time to reach zero once the key is up.";
        AttackCurve "attack_curve" "Attack curve": Spec::bipolar(0.2), "Positive values make the attack start fast, and negative values slowly.";
        DecayCurve "decay_curve" "Decay curve": Spec::bipolar(0.7), "Positive values make the decay start fast, and negative values slowly.";
        ReleaseCurve "release_curve" "Release curve": Spec::bipolar(0.7), "Positive values make the release start fast, and negative values slowly.";
        Stretch "stretch" "Stretch": Spec::knob(Measure::Stretch, 1.0 / 16.0, 16.0, 1.0).logarithmic(),
            "Multiplies all of the envelope's times, including those of a drawn shape.";
    }
}

keys! {
    /// The parameters of an LFO.
    LfoKey {
        Shape "shape" "Shape": Spec::choice::<LfoShape>(), "The LFO's wave.";
        Mode "mode" "Mode": Spec::choice::<LfoMode>(), "Restarts with each note, runs freely, or plays one cycle.";
        Rate "rate" "Rate": Spec::hertz(0.005, 200.0, 1.0), "The LFO's frequency, while not synced.";
        Sync "sync" "Sync": Spec::switch(false), "Follows the host's tempo instead of the rate.";
        Division "division" "Division": Spec::choice::<Division>().with_default_choice(Division::Quarter as usize),
            "The length of a synced cycle.";
        Feel "feel" "Feel": Spec::choice::<Feel>(), "Makes the division dotted or a triplet.";
        Phase "phase" "Phase": Spec::fraction(0.0), "Where in its cycle the LFO starts.";
        Delay "delay" "Delay": Spec::seconds(0.0, 30.0, 0.0), "How long after a note's start the LFO stays at zero.";
        Fade "fade" "Fade": Spec::seconds(0.0, 30.0, 0.0), "How long the LFO takes to fade in, after its delay.";
    }
}

keys! {
    /// The parameters of a macro.
    MacroKey {
        Value "value" "Value": Spec::fraction(0.0), "A knob of your own, for mods to read.";
    }
}

keys! {
    /// The parameters of a mod.
    ModKey {
        From "from" "From": Spec::list(ChoiceList::Sources), "The source that the mod reads.";
        To "to" "To": Spec::list(ChoiceList::Targets), "The parameter that it moves.";
        Mode "mode" "Mode": Spec::choice::<ModMode>(), "Whether it adds to the target or scales it.";
        Depth "depth" "Depth": Spec::knob(Measure::Number, -128.0, 128.0, 0.0).cubic(),
            "In semitones for pitches and frequencies, doublings for times, and otherwise the target's unit. In scale mode it is a fraction.";
        Bypass "bypass" "Bypass": Spec::switch(false), "Switches the mod off and keeps its settings.";
        Curve "curve" "Curve": Spec::bipolar(0.0), "Bends the source. Positive values boost its small values, and negative values reduce them.";
        InMin "in_min" "In min": Spec::bipolar(-1.0), "The source value that gives the output's minimum.";
        InMax "in_max" "In max": Spec::bipolar(1.0), "The source value that gives the output's maximum.";
        OutMin "out_min" "Out min": Spec::bipolar(-1.0), "What the source becomes at the input's minimum.";
        OutMax "out_max" "Out max": Spec::bipolar(1.0), "What the source becomes at the input's maximum.";
    }
}
