//! The effects themselves, and their order.

use super::chorus::Chorus;
use super::compressor::Compressor;
use super::delay::Delay;
use super::drive::Drive;
use super::effect::{Controls, Effect};
use super::eq::Equalizer;
use super::flanger::Flanger;
use super::parts::{Arena, Content, SILENCE, STEP, Span, Stereo};
use super::phaser::Phaser;
use super::reverb::Reverb;
use super::status::Status;
use crate::lanes::{Isa, inlined};
use crate::param::{
    ChorusKey, CompressorKey, DelayKey, DriveKey, EqKey, FlangerKey, Key, Param, PhaserKey, ReverbKey,
};

/// One row for each effect, in the order of the parameter table, which breaks ties.
macro_rules! effects {
    ($($index:literal $field:ident: $effect:ident, $key:ident;)+) => {
        const COUNT: usize = [$($index),+].len();

        /// An effect is absent if its delay lines did not fit.
        struct Effects {
            $($field: Option<$effect>,)+
        }

        fn statuses() -> [Status; COUNT] {
            [$(Status::new($key::On, $key::Slot)),+]
        }

        /// Inlined, so that each switch is one load.
        #[inline(always)]
        pub fn any_is_on(knob: impl Fn(Param) -> f32) -> bool {
            $(knob($key::On.of(0)) >= 0.5)||+
        }

        impl Effects {
            fn get(&self, index: usize) -> Option<&dyn Effect> {
                match index {
                    $($index => Some(self.$field.as_ref()?),)+
                    _ => None,
                }
            }

            fn get_mut(&mut self, index: usize) -> Option<&mut dyn Effect> {
                match index {
                    $($index => Some(self.$field.as_mut()?),)+
                    _ => None,
                }
            }

            #[inline(never)]
            fn process<I: Isa>(&mut self, index: usize, isa: I, memory: &mut [f32], audio: &mut Stereo, span: Span) {
                match (index, self) {
                    $(($index, Self { $field: Some(effect), .. }) => effect.process(isa, memory, audio, span),)+
                    _ => {}
                }
            }
        }
    };
}

effects! {
    0 drive: Drive, DriveKey;
    1 eq: Equalizer, EqKey;
    2 compressor: Compressor, CompressorKey;
    3 phaser: Phaser, PhaserKey;
    4 flanger: Flanger, FlangerKey;
    5 chorus: Chorus, ChorusKey;
    6 delay: Delay, DelayKey;
    7 reverb: Reverb, ReverbKey;
}

pub struct Chain {
    pub sample_rate: f32,
    pub memory_used: usize,
    effects: Effects,
    statuses: [Status; COUNT],
    order: [usize; COUNT],
}

impl Chain {
    /// Short delay lines are served first, and the delay takes what is left.
    pub fn new(sample_rate: f32, memory_len: usize) -> Self {
        let mut arena = Arena::new(memory_len);
        let flanger = arena.fit(|arena| Flanger::new(sample_rate, arena));
        let chorus = arena.fit(|arena| Chorus::new(sample_rate, arena));
        let reverb = arena.fit(|arena| Reverb::new(sample_rate, arena));
        let delay = Delay::new(sample_rate, &mut arena);
        let effects = Effects {
            drive: Some(Drive::default()),
            eq: Some(Equalizer::default()),
            compressor: Some(Compressor::default()),
            phaser: Some(Phaser::default()),
            flanger,
            chorus,
            delay,
            reverb,
        };
        let order = core::array::from_fn(|index| index);
        Self { sample_rate, memory_used: arena.used(), effects, statuses: statuses(), order }
    }

    pub fn step(&mut self, controls: &Controls) {
        let mut wanted = self.statuses.map(|status| status.place);
        let mut in_use = [false; COUNT];
        for (index, status) in self.statuses.iter().enumerate() {
            in_use[index] = status.running || status.is_on(controls);
            if in_use[index] {
                wanted[index] = status.wanted_place(controls);
            }
        }
        let moving = self.reorder(wanted, controls.jump);
        for index in (0..COUNT).filter(|&index| in_use[index]) {
            if let Some(effect) = self.effects.get_mut(index) {
                self.statuses[index].step(effect, controls, moving[index]);
            }
        }
    }

    /// Takes the wanted places if that cannot be heard. If it can, says which effects must fade out.
    fn reorder(&mut self, wanted: [u8; COUNT], jump: bool) -> [bool; COUNT] {
        let mut moving = [false; COUNT];
        if self.statuses.iter().zip(wanted).all(|(status, place)| status.place == place) {
            return moving;
        }
        let mut heard = false;
        for (rank, &first) in self.order.iter().enumerate() {
            for &second in &self.order[rank + 1..] {
                let pair = [self.statuses[first], self.statuses[second]];
                if (wanted[first], first) > (wanted[second], second)
                    && pair.iter().all(|status| status.running)
                {
                    (moving[first], moving[second]) = (true, true);
                    heard |= pair.iter().all(|status| !status.fade.is_down());
                }
            }
        }
        if heard && !jump {
            return moving;
        }
        for (status, place) in self.statuses.iter_mut().zip(wanted) {
            status.place = place;
        }
        self.order.sort_unstable_by_key(|&index| (wanted[index], index));
        [false; COUNT]
    }

    #[inline]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        [left, right]: [&mut [f32]; 2],
        offset: usize,
    ) {
        let span = Span { start: offset, end: (offset + left.len().min(right.len())).min(STEP) };
        if !self.is_running() || span.start >= span.end || memory.len() < self.memory_used {
            return;
        }
        isa.enter(inlined!(|| {
            let mut audio = SILENCE;
            copy(left, &mut audio[0][span.samples()]);
            copy(right, &mut audio[1][span.samples()]);
            self.run(isa, memory, &mut audio, span);
            copy(&audio[0][span.samples()], left);
            copy(&audio[1][span.samples()], right);
        }));
    }

    #[inline(always)]
    fn run<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut Stereo, span: Span) {
        let mut content = span.tidy(isa, audio);
        if content == Content::Broken {
            (*audio, content) = (SILENCE, Content::Silence);
        }
        for index in self.order {
            let status = &mut self.statuses[index];
            if status.running {
                let effect = |audio: &mut Stereo, span| self.effects.process(index, isa, memory, audio, span);
                content = status.process(isa, effect, audio, content, span);
            }
        }
    }

    pub fn clear(&mut self) {
        for (index, status) in self.statuses.iter_mut().enumerate() {
            if let Some(effect) = self.effects.get_mut(index) {
                status.clear(effect);
            }
        }
    }

    /// Whether any effect is on, or fading out.
    pub fn is_running(&self) -> bool {
        self.statuses.iter().any(|status| status.running)
    }

    pub fn is_awake(&self) -> bool {
        self.statuses.iter().any(|status| status.awake)
    }

    /// In samples. Each effect takes a step or two more to notice that it is quiet.
    pub fn tail(&self) -> f32 {
        let running = (0..COUNT).filter(|&index| self.statuses[index].running);
        running
            .filter_map(|index| self.effects.get(index))
            .fold(0.0, |sum, effect| sum + effect.tail() + 3.0 * STEP as f32)
    }

    pub fn gain_reduction(&self) -> f32 {
        // A NaN, from before a recovery, reads as no reduction.
        self.effects.compressor.as_ref().map_or(0.0, Compressor::reduction).max(0.0)
    }
}

/// Copies as much as both slices have, without a call to `memcpy` for a whole step.
#[inline(always)]
fn copy(from: &[f32], to: &mut [f32]) {
    match from.len().min(to.len()) {
        STEP => to[..STEP].copy_from_slice(&from[..STEP]),
        count => to[..count].copy_from_slice(&from[..count]),
    }
}
