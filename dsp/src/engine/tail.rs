//! The tail length, which tells hosts and offline renderers how long to keep rendering.

use core::ops::{Deref, DerefMut};

use super::Instrument;
use super::scheduler::Scheduler;
use super::state::{Activity, Pending};
use crate::assets::Assets;
use crate::param::{Choose, EnvKey, EnvType, Key, NO_DOCK, OscKey, OscSource, Play, SourceAsset};
use crate::profile::Profile;
use crate::storage::Count;

impl<A: Deref<Target: Assets + Sized>, P: Profile, M: DerefMut<Target = [f32]>> Instrument<A, P, M> {
    /// The longest time that the sound can last after the last key and pedal are released.
    pub fn tail_seconds(&self) -> f32 {
        let Scheduler { bank, master, activity, pending, .. } = &self.scheduler;
        let assets = self.next_assets.as_deref().unwrap_or(&self.assets);
        // A modulated time is assumed to reach its maximum.
        let longest = |key: EnvKey| match bank.knobs.get(key.of(0)) {
            Some(knob) if knob.dock == NO_DOCK => knob.setting,
            _ => key.of(0).bounds().max,
        };
        let is_drawn = self.get(EnvKey::Type.of(0)) == EnvType::Drawn.value();
        let shape = if is_drawn { assets.envelope_shape(0) } else { None };
        let drawn = shape.map_or(0.0, |shape| {
            let laps =
                shape.repeat.and_then(|repeat| repeat.times).map_or(1.0, |times| f32::from(times.max(1)));
            shape.segments.iter().map(|segment| segment.time).sum::<f32>() * laps
        });
        let is_one_shot = |osc: &usize| {
            let source = OscSource::from_value(self.get(OscKey::Source.of(*osc)));
            self.get(OscKey::On.of(*osc)) == 1.0
                && source.properties().asset == SourceAsset::Sample
                && self.get(OscKey::Play.of(*osc)) == Play::OneShot.value()
        };
        // A one-shot sample is assumed to be transposed down by two octaves at most.
        let samples = (0..P::Oscillators::N).filter(is_one_shot).filter_map(|osc| assets.sample(osc));
        let one_shot = samples.map(|sample| 4.0 * sample.frames as f32 / sample.rate).fold(0.0, f32::max);
        // The rack knows its tail only while it runs the current preset. Otherwise the tail is predicted from
        // the settings.
        let effects = if *activity == Activity::Asleep || *pending == Pending::Load {
            master.rack.predicted_tail_seconds(&|param| self.get(param), bank.clock.tempo)
        } else {
            master.rack.tail_seconds()
        };
        one_shot + (drawn + longest(EnvKey::Release)) * longest(EnvKey::Stretch) + effects
    }
}
