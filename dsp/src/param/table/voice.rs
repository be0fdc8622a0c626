//! The parameters that control how notes become voices, and those of the master section.

use crate::param::{Measure, Spec, choice};

choice! {
    /// How many notes sound at once.
    VoiceMode {
        Poly = "poly",
        /// One voice, whose envelopes restart with every key.
        Mono = "mono",
        /// One voice, whose envelopes carry on while any key is held.
        Legato = "legato",
    }
}

choice! {
    /// When a note glides from the one before.
    GlideMode {
        Always = "always",
        /// Only while another key is held.
        Held = "held",
    }
}

choice! {
    /// The amount of oversampling for patches that need it.
    Quality {
        Draft = "draft",
        Normal = "normal",
        High = "high",
    }
}

choice! {
    /// How a pan position becomes left and right gains.
    PanLaw {
        /// Constant power: -3 dB in the middle.
        Sine = "sine",
        /// Constant sum: -6 dB in the middle.
        Linear = "linear",
        /// Constant power, by square roots. It keeps more of the far channel than the sine law.
        Sqrt = "sqrt",
        /// The sine law, 3 dB down.
        SineScaled = "sine_scaled",
        /// The square-root law, 3 dB down.
        SqrtScaled = "sqrt_scaled",
    }
}

keys! {
    /// The parameters that all voices share.
    VoiceKey {
        Mode "mode" "Mode": Spec::choice::<VoiceMode>(), "Plays chords, or one note at a time.";
        Polyphony "polyphony" "Voices": Spec::count(1, 64, 32), "How many notes sound before one is stolen.";
        Level "level" "Level": Spec::fraction(1.0), "The linear gain of each voice, after its filters and shapers.";
        Pan "pan" "Pan": Spec::bipolar(0.0), "Places each voice between left and right.";
        Tune "tune" "Tune": Spec::knob(Measure::Semitones, -72.0, 72.0, 0.0), "Transposes every oscillator that follows the key.";
        Glide "glide" "Glide": Spec::seconds(0.0, 10.0, 0.0), "The time to slide from the last note's pitch.";
        GlideMode "glide_mode" "Glide mode": Spec::choice::<GlideMode>(), "Glides always, or only between held keys.";
        BendRange "bend_range" "Bend range": Spec::knob(Measure::Semitones, 0.0, 48.0, 2.0),
            "How far the pitch wheel bends, until MIDI sets a channel's own range.";
        Velocity "velocity" "Velocity": Spec::fraction(0.75), "How much quieter a softer note is.";
        VelocityCurve "velocity_curve" "Vel. curve": Spec::bipolar(0.0), "Positive values make soft playing louder, and negative values quieter.";
        Mpe "mpe" "MPE": Spec::switch(false), "Treats channel 1 as an MPE master and the others as single notes.";
        MpeBendRange "mpe_bend_range" "MPE bend": Spec::knob(Measure::Semitones, 0.0, 96.0, 48.0), "The range of each MPE note's own pitch bend.";
        Quality "quality" "Quality": Spec::choice::<Quality>().with_default_choice(Quality::Normal as usize),
            "How far shapers, FM, sync, warps and saturating filters are oversampled.";
    }
}

keys! {
    /// The parameters of one MIDI channel.
    ChannelKey {
        VelocityCurve "velocity_curve" "Vel. curve": Spec::bipolar(0.0), "Added to the voice's velocity curve on this channel.";
    }
}

keys! {
    /// The parameters of the master section.
    MasterKey {
        Gain "gain" "Gain": Spec::knob(Measure::Decibels, -60.0, 24.0, -12.0), "The output level, before the limiter.";
        PanLaw "pan_law" "Pan law": Spec::choice::<PanLaw>(), "How pan knobs share a sound between left and right.";
        Limiter "limiter" "Limiter": Spec::switch(true), "Keeps the output within full scale, and leaves it alone below -3 dBFS.";
    }
}
