//! What every effect needs around it: fading in and out, sleeping, and recovering.

use super::effect::{Controls, Effect};
use super::parts::{Content, Fade, SILENCE, Span, Stereo};
use crate::lanes::{Float, Isa};
use crate::param::{Key, Param};

const FADE_SECONDS: f32 = 0.02;

/// What the rack knows of an effect, whichever it is.
#[derive(Clone, Copy)]
pub struct Status {
    on: Param,
    slot: Param,
    /// Its place in the order as it is now.
    pub place: u8,
    /// It is switched on, or still fading out.
    pub running: bool,
    /// It holds sound, or is being given some.
    pub awake: bool,
    pub fade: Fade,
    structure: [f32; 2],
    /// Its input has not been silent throughout this step.
    fed: bool,
    /// How many samples of this step it has processed.
    done: usize,
}

impl Status {
    pub fn new<K: Key>(on: K, slot: K) -> Self {
        let (on, slot, fade) = (on.of(0), slot.of(0), Fade::default());
        Self {
            on,
            slot,
            place: 0,
            running: false,
            awake: false,
            fade,
            structure: [0.0; 2],
            fed: false,
            done: 0,
        }
    }

    pub fn is_on(&self, controls: &Controls) -> bool {
        (controls.knob)(self.on) >= 0.5
    }

    /// The place in the order that the user asks for.
    pub fn wanted_place(&self, controls: &Controls) -> u8 {
        (controls.knob)(self.slot) as u8
    }

    pub fn clear(&mut self, effect: &mut dyn Effect) {
        effect.clear();
        (self.awake, self.fed, self.done) = (false, false, 0);
    }

    /// `moving` holds the effect faded out, with its tail kept, while the order changes.
    pub fn step(&mut self, effect: &mut dyn Effect, controls: &Controls, moving: bool) {
        let (on, structure) = (self.is_on(controls), effect.structure(controls));
        let mut jump = controls.jump;
        if (jump || self.fade.is_down()) && !(on && self.running && structure == self.structure) {
            self.clear(effect);
            (self.running, self.structure, jump) = (on, structure, true);
        }
        self.fade.step(
            on && structure == self.structure && !moving,
            controls.pace(FADE_SECONDS),
            controls.jump,
        );
        if !self.running {
            return;
        }
        effect.step(&Controls { jump, ..*controls });
        if self.awake && !self.fed && effect.is_quiet() {
            self.clear(effect);
        }
        (self.fed, self.done) = (false, 0);
    }

    /// Runs the effect on audio that holds `content`, and says what it holds then.
    #[inline(always)]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        mut effect: impl FnMut(&mut Stereo, Span),
        audio: &mut Stereo,
        content: Content,
        span: Span,
    ) -> Content {
        self.fed |= content == Content::Sound;
        self.awake |= self.fed;
        if !self.awake {
            return content;
        }
        if self.done < span.start {
            let mut slept = SILENCE;
            effect(&mut slept, Span { start: self.done, end: span.start });
        }
        self.done = span.end;

        let (dry, gain) = (*audio, self.fade.gain);
        if gain.is_at(1.0) {
            effect(audio, span);
        } else {
            // The input fades too, or its sudden start would come out of a delay line later.
            gain.scale(isa, audio, span);
            effect(audio, span);
            for at in span.vectors::<I>() {
                let gain = gain.vector(isa, at);
                for (side, dry) in audio.iter_mut().zip(&dry) {
                    let rest = isa.load(&dry[at..]) * (gain * gain).taken_from(1.0);
                    (isa.load(&side[at..]) * gain + rest).store(&mut side[at..]);
                }
            }
        }
        let result = span.tidy(isa, audio);
        if result == Content::Broken {
            // The next step clears it and starts it afresh.
            (self.running, self.awake, self.fade, *audio) = (false, false, Fade::default(), dry);
            return content;
        }
        result
    }
}
