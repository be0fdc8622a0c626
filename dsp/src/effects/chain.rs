//! The table of effects, and the chain that runs them in the user's order.

use super::effect::{Controls, Effect};
use super::slot::Slot;
use crate::param;
use crate::param::{Key, Kind, Param};
use crate::primitives::{Arena, CONTROL_BLOCK, Content, SILENCE, Span, StereoBlock};
use crate::simd::{Isa, inlined};

/// Builds the storage and dispatch for the effects. Each row gives a field, its [`Effect`], its [`Key`] enum
/// and the index of its unit. Effects with the same position in the rack run in the order of their rows.
macro_rules! effects {
    ($($field:ident: $effect:ty, $key:ty, $unit:literal;)+) => {
        /// The kind of each row.
        const KINDS: &[Kind] = &[$(<$key>::KIND),+];

        /// Identifies a row.
        #[derive(Clone, Copy)]
        #[expect(non_camel_case_types, reason = "the variants are named after the fields")]
        enum Row {
            $($field,)+
        }

        const ROWS: [Row; COUNT] = [$(Row::$field),+];

        /// Every effect. One is `None` if its delay lines did not fit in the memory.
        #[derive(Default)]
        struct Effects {
            $($field: Option<$effect>,)+
        }

        fn slots() -> [Slot; COUNT] {
            [$(Slot::new(<$key>::On.of($unit), <$key>::Slot.of($unit))),+]
        }

        /// Whether any effect is switched on. It is inlined, so that each switch costs one load.
        #[inline(always)]
        pub fn any_is_on(knob: impl Fn(Param) -> f32) -> bool {
            $(knob(<$key>::On.of($unit)) >= 0.5)||+
        }

        impl Effects {
            fn new(sample_rate: f32, arena: &mut Arena) -> Self {
                let mut effects = Self::default();
                for is_last_round in [false, true] {
                    $(if <$effect>::takes_remaining_memory() == is_last_round {
                        effects.$field = arena.try_allocate(|arena| <$effect>::new(sample_rate, arena)).flatten();
                    })+
                }
                effects
            }

            fn get(&self, index: usize) -> Option<&dyn Effect> {
                match ROWS[index] {
                    $(Row::$field => Some(self.$field.as_ref()?),)+
                }
            }

            fn get_mut(&mut self, index: usize) -> Option<&mut dyn Effect> {
                match ROWS[index] {
                    $(Row::$field => Some(self.$field.as_mut()?),)+
                }
            }

            #[inline(never)]
            fn process<I: Isa>(
                &mut self,
                index: usize,
                isa: I,
                memory: &mut [f32],
                audio: &mut StereoBlock,
                span: Span,
            ) {
                match ROWS[index] {
                    $(Row::$field => {
                        if let Some(effect) = &mut self.$field {
                            effect.process(isa, memory, audio, span);
                        }
                    })+
                }
            }
        }
    };
}

effects! {
    drive: super::drive::Drive, param::DriveKey, 0;
    eq: super::eq::Equalizer, param::EqKey, 0;
    compressor: super::compressor::Compressor, param::CompressorKey, 0;
    phaser: super::phaser::Phaser, param::PhaserKey, 0;
    flanger: super::flanger::Flanger, param::FlangerKey, 0;
    chorus: super::chorus::Chorus, param::ChorusKey, 0;
    delay: super::delay::Delay, param::DelayKey, 0;
    reverb: super::reverb::Reverb, param::ReverbKey, 0;
}

const COUNT: usize = KINDS.len();

// Fails the build if the parameter table has an effect that the rack does not.
const _: () = {
    let mut kinds = Kind::ALL;
    while let [kind, other_kinds @ ..] = kinds {
        let mut rows = 0;
        let mut index = 0;
        while index < COUNT {
            if KINDS[index] as u8 == *kind as u8 {
                rows += 1;
            }
            index += 1;
        }
        let expected = if kind.is_effect() { kind.count() } else { 0 };
        assert!(rows == expected, "every effect unit in `kinds!` needs one row in `effects!`");
        kinds = other_kinds;
    }
};

/// The effects, their slots and their order.
pub struct Chain {
    pub sample_rate: f32,
    /// The number of floats that the delay lines take.
    pub memory_used: usize,
    effects: Effects,
    slots: [Slot; COUNT],
    /// The effects' rows, in the order in which they run.
    order: [usize; COUNT],
}

impl Chain {
    pub fn new(sample_rate: f32, memory_len: usize) -> Self {
        let mut arena = Arena::new(memory_len);
        let effects = Effects::new(sample_rate, &mut arena);
        let order = core::array::from_fn(|index| index);
        Self { sample_rate, memory_used: arena.used(), effects, slots: slots(), order }
    }

    /// Reads the order and the parameters for the next control block.
    pub fn begin_block(&mut self, controls: &Controls) {
        let mut wanted = self.slots.map(|slot| slot.position);
        let mut in_use = [false; COUNT];
        for (index, slot) in self.slots.iter().enumerate() {
            in_use[index] = slot.running || slot.is_on(controls);
            if in_use[index] {
                wanted[index] = slot.wanted_position(controls);
            }
        }
        let moving = self.reorder(wanted, controls.jump);
        for index in (0..COUNT).filter(|&index| in_use[index]) {
            if let Some(effect) = self.effects.get_mut(index) {
                self.slots[index].begin_block(effect, controls, moving[index]);
            }
        }
    }

    /// Applies the wanted positions, if that is inaudible. Otherwise it returns the effects that must first
    /// fade out. Swapping two effects is inaudible once either of them has faded out.
    fn reorder(&mut self, wanted: [u8; COUNT], jump: bool) -> [bool; COUNT] {
        let mut moving = [false; COUNT];
        if self.slots.iter().zip(wanted).all(|(slot, position)| slot.position == position) {
            return moving;
        }
        let mut is_audible = false;
        for (rank, &first) in self.order.iter().enumerate() {
            for &second in &self.order[rank + 1..] {
                let pair = [self.slots[first], self.slots[second]];
                if (wanted[first], first) > (wanted[second], second) && pair.iter().all(|slot| slot.running) {
                    moving[first] = true;
                    moving[second] = true;
                    is_audible |= pair.iter().all(|slot| !slot.fade.is_closed());
                }
            }
        }
        if is_audible && !jump {
            return moving;
        }
        for (slot, position) in self.slots.iter_mut().zip(wanted) {
            slot.position = position;
        }
        self.order.sort_unstable_by_key(|&index| (wanted[index], index));
        [false; COUNT]
    }

    /// Processes samples in place. They start at index `offset` of the current control block.
    #[inline]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        [left, right]: [&mut [f32]; 2],
        offset: usize,
    ) {
        let span = Span { start: offset, end: (offset + left.len().min(right.len())).min(CONTROL_BLOCK) };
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

    /// Runs the effects in order. An input that is not finite is replaced with silence.
    #[inline(always)]
    fn run<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut StereoBlock, span: Span) {
        let mut content = span.flush_and_classify(isa, audio);
        if content == Content::Broken {
            *audio = SILENCE;
            content = Content::Silence;
        }
        for index in self.order {
            let slot = &mut self.slots[index];
            if slot.running {
                let effect =
                    |audio: &mut StereoBlock, span| self.effects.process(index, isa, memory, audio, span);
                content = slot.process(isa, effect, audio, content, span);
            }
        }
    }

    pub fn clear(&mut self) {
        for (index, slot) in self.slots.iter_mut().enumerate() {
            if let Some(effect) = self.effects.get_mut(index) {
                slot.clear(effect);
            }
        }
    }

    /// Whether any effect is on, or fading out.
    pub fn is_running(&self) -> bool {
        self.slots.iter().any(|slot| slot.running)
    }

    /// Whether any effect has input or a tail.
    pub fn is_awake(&self) -> bool {
        self.slots.iter().any(|slot| slot.awake)
    }

    /// The sum of the effects' tails, in samples. Each gets three extra blocks, which it may need to detect
    /// that it is quiet.
    pub fn tail(&self) -> f32 {
        let running = (0..COUNT).filter(|&index| self.slots[index].running);
        running
            .filter_map(|index| self.effects.get(index))
            .fold(0.0, |sum, effect| sum + effect.tail() + 3.0 * CONTROL_BLOCK as f32)
    }

    pub fn gain_reduction(&self) -> f32 {
        // `max` turns a NaN, which a compressor that blew up may hold until it is restarted, into zero.
        self.effects.compressor.as_ref().map_or(0.0, |compressor| compressor.reduction()).max(0.0)
    }
}

/// Copies as many samples as both slices have. A whole block has a constant length, which avoids a call to
/// `memcpy`.
#[inline(always)]
fn copy(from: &[f32], to: &mut [f32]) {
    match from.len().min(to.len()) {
        CONTROL_BLOCK => to[..CONTROL_BLOCK].copy_from_slice(&from[..CONTROL_BLOCK]),
        count => to[..count].copy_from_slice(&from[..count]),
    }
}
