//! An effect's slot in the rack, which fades it in and out, lets it sleep in silence, and restarts it if it
//! blows up.

use super::effect::{Controls, Effect};
use crate::param::Param;
use crate::primitives::{Content, PerBlockFade, SILENCE, Span, StereoBlock};
use crate::simd::{Float, Isa};

/// The time that an effect takes to fade in or out.
const FADE_SECONDS: f32 = 0.02;

/// The state that the rack keeps for each effect.
#[derive(Clone, Copy)]
pub struct Slot {
    /// The effect's on switch.
    on: Param,
    /// The parameter that holds its position in the rack.
    position_param: Param,
    /// Its current position, which lags behind the parameter while effects fade out to change places.
    pub position: u8,
    /// Whether it is switched on, or still fading out.
    pub running: bool,
    /// Whether it has input or a tail. While it is asleep, it processes no audio.
    pub awake: bool,
    pub fade: PerBlockFade,
    /// The [`Effect::structure`] with which it was last started.
    structure: [f32; 2],
    /// Whether there has been any sound at its input in this block.
    had_input: bool,
    /// The number of samples of this block that it has processed.
    processed: usize,
}

impl Slot {
    pub fn new(on: Param, position_param: Param) -> Self {
        let fade = PerBlockFade::default();
        Self {
            on,
            position_param,
            position: 0,
            running: false,
            awake: false,
            fade,
            structure: [0.0; 2],
            had_input: false,
            processed: 0,
        }
    }

    pub fn is_on(&self, controls: &Controls) -> bool {
        (controls.knob)(self.on) >= 0.5
    }

    /// The position that the parameter asks for.
    pub fn wanted_position(&self, controls: &Controls) -> u8 {
        (controls.knob)(self.position_param) as u8
    }

    pub fn clear(&mut self, effect: &mut dyn Effect) {
        effect.clear();
        self.awake = false;
        self.had_input = false;
        self.processed = 0;
    }

    /// Starts a control block. While `moving`, the effect is faded out but keeps its tail, so that the order
    /// can change.
    pub fn begin_block(&mut self, effect: &mut dyn Effect, controls: &Controls, moving: bool) {
        let controls = &Controls { unit: self.on.unit().index(), ..*controls };
        let on = self.is_on(controls);
        let structure = effect.structure(controls);
        let mut jump = controls.jump;
        // The effect can be started, stopped or restructured only while it is inaudible.
        if (jump || self.fade.is_closed()) && !(on && self.running && structure == self.structure) {
            self.clear(effect);
            self.running = on;
            self.structure = structure;
            jump = true;
        }
        self.fade.advance(
            on && structure == self.structure && !moving,
            controls.block_fraction(FADE_SECONDS),
            controls.jump,
        );
        if !self.running {
            return;
        }
        effect.begin_block(&Controls { jump, ..*controls });
        if self.awake && !self.had_input && effect.is_quiet() {
            self.clear(effect);
        }
        self.had_input = false;
        self.processed = 0;
    }

    /// Runs the effect on audio that is classified as `content`, and returns the classification of the
    /// result.
    #[inline(always)]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        mut effect: impl FnMut(&mut StereoBlock, Span),
        audio: &mut StereoBlock,
        content: Content,
        span: Span,
    ) -> Content {
        self.had_input |= content == Content::Sound;
        self.awake |= self.had_input;
        if !self.awake {
            return content;
        }
        // If it has just woken in the middle of a block, it first catches up on silence.
        if self.processed < span.start {
            let mut silence = SILENCE;
            effect(&mut silence, Span { start: self.processed, end: span.start });
        }
        self.processed = span.end;

        let dry = *audio;
        let gain = self.fade.gain;
        if gain.is_flat_at(1.0) {
            effect(audio, span);
        } else {
            // The input is faded too. Otherwise its sudden start would come out of a delay line later, as a
            // click.
            gain.scale(isa, audio, span);
            effect(audio, span);
            // The gain is applied both before and after the effect, so the dry signal gets the rest of its
            // square.
            for at in span.vectors::<I>() {
                let gain = gain.vector(isa, at);
                for (channel, dry) in audio.iter_mut().zip(&dry) {
                    let dry_part = isa.load(&dry[at..]) * (gain * gain).one_minus();
                    (isa.load(&channel[at..]) * gain + dry_part).store(&mut channel[at..]);
                }
            }
        }
        let result = span.flush_and_classify(isa, audio);
        if result == Content::Broken {
            // The effect has blown up. Its input passes through, and the next block clears and restarts it.
            self.running = false;
            self.awake = false;
            self.fade = PerBlockFade::default();
            *audio = dry;
            return content;
        }
        result
    }
}
