//! Dry against wet, and the wet signal's width.

use super::{Ramp, Span, Stereo};
use crate::lanes::math::sine;
use crate::lanes::{Float, Isa};

/// A constant-power blend, since a wet signal that is late or out of phase adds by its power.
#[derive(Clone, Copy, Default)]
pub struct Mix {
    dry: Ramp,
    near: Ramp,
    far: Ramp,
}

impl Mix {
    /// `level` scales the wet signal, and a `width` of 0 puts it in the middle.
    pub fn set(&mut self, mix: f32, level: f32, width: f32, jump: bool) {
        let share = |part: f32| if part >= 1.0 { 1.0 } else { sine(0.25 * part) };
        let half = 0.5 * level * share(mix);
        self.dry.set(share(1.0 - mix), jump);
        self.near.set(half * (1.0 + width), jump);
        self.far.set(half * (1.0 - width), jump);
    }

    #[inline(always)]
    pub fn apply<I: Isa>(&self, isa: I, audio: &mut Stereo, wet: &Stereo, span: Span) {
        for at in span.vectors::<I>() {
            let (dry, near, far) =
                (self.dry.vector(isa, at), self.near.vector(isa, at), self.far.vector(isa, at));
            for side in 0..2 {
                let added = isa.load(&wet[side][at..]) * near + isa.load(&wet[1 - side][at..]) * far;
                (isa.load(&audio[side][at..]) * dry + added).store(&mut audio[side][at..]);
            }
        }
    }
}
