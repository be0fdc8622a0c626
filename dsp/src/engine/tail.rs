//! How long a sound can ring on, for hosts and renderers that must know when to stop.

use core::ops::{Deref, DerefMut};

use super::Instrument;
use super::conductor::{Conductor, Pending};
use crate::assets::Assets;
use crate::knobs::NO_DOCK;
use crate::param::{Choose, EnvKey, EnvType, Key, OscKey, OscSource, Play};
use crate::profile::{Count, Profile};

impl<A: Deref<Target: Assets + Sized>, P: Profile, M: DerefMut<Target = [f32]>> Instrument<A, P, M> {
    /// The longest that the sound can last after the last key and pedal are up.
    pub fn tail_seconds(&self) -> f32 {
        let Conductor { ensemble, master, .. } = &self.conductor;
        let assets = self.next_assets.as_deref().unwrap_or(&self.assets);
        let longest = |key: EnvKey| match ensemble.knobs.get(key.of(0)) {
            Some(knob) if knob.dock == NO_DOCK => knob.setting,
            _ => key.of(0).bounds().max,
        };
        let shape =
            assets.envelope_shape(0).filter(|_| self.get(EnvKey::Type.of(0)) == EnvType::Drawn.value());
        let drawn = shape.map_or(0.0, |shape| {
            let laps =
                shape.repeat.and_then(|repeat| repeat.times).map_or(1.0, |times| f32::from(times.max(1)));
            shape.segments.iter().map(|segment| segment.time).sum::<f32>() * laps
        });
        let is_one_shot = |osc: &usize| {
            [OscKey::On, OscKey::Source, OscKey::Play].map(|key| self.get(key.of(*osc)))
                == [1.0, OscSource::Sample.value(), Play::OneShot.value()]
        };
        // A one-shot is allowed two octaves down.
        let samples = (0..P::Oscillators::N).filter(is_one_shot).filter_map(|osc| assets.sample(osc));
        let one_shot = samples.map(|sample| 4.0 * sample.frames as f32 / sample.rate).fold(0.0, f32::max);
        // The effects read their knobs only while they run, and not those of a preset that is to come.
        let effects = match self.conductor.asleep || self.conductor.pending == Pending::Load {
            true => master.rack.foreseen_tail_seconds(&|param| self.get(param), ensemble.clock.tempo),
            false => master.rack.tail_seconds(),
        };
        one_shot + (drawn + longest(EnvKey::Release)) * longest(EnvKey::Stretch) + effects
    }
}
