//! From the stages to the channels and the rate that they need.

use super::{Edge, Graph, Input};
use crate::assets::Assets;
use crate::knobs::Knobs;
use crate::param::{
    FilterKey, FilterType, Key, Node, OscKey, OscSource, Quality, ShaperType, VoiceKey, Warp,
};
use crate::profile::Profile;

impl Graph {
    /// Works out what the units that sound need.
    pub(super) fn survey<P: Profile>(&mut self, knobs: &Knobs<P>, assets: &dyn Assets, sample_rate: f32) {
        // Products only double the bandwidth; bent phases and curves have no limit to theirs.
        let (mild, strong) = (2, 4);
        let by_pipe = |edge: &Edge| match edge.input {
            Input::Audio => 1,
            Input::Gain => mild,
            Input::Phase | Input::Frequency | Input::Sync | Input::Cutoff => strong,
        };
        let mut need = self.edges.iter().map(by_pipe).max().unwrap_or(1);
        self.lopsided = need > 1;
        for stage in &self.stages {
            let wanted = match stage.node {
                Node::Osc(osc) => {
                    let key = |key: OscKey| key.of(osc.into());
                    let source = knobs.choice(key(OscKey::Source));
                    self.strikes |= !matches!(source, OscSource::Wavetable | OscSource::Noise);
                    let wide = match source {
                        OscSource::Wavetable => knobs.strays_from(key(OscKey::Unison), 1.0),
                        OscSource::Sample => assets.sample(osc.into()).is_some_and(|sample| sample.stereo),
                        _ => false,
                    };
                    self.stereo |= stage.heard && (wide || knobs.strays_from(key(OscKey::Pan), 0.0));
                    if source == OscSource::Wavetable && knobs.choice::<Warp>(key(OscKey::Warp)) != Warp::Off
                    {
                        strong
                    } else {
                        1
                    }
                }
                Node::Filter(filter) => {
                    let kind = knobs.choice(FilterKey::Type.of(filter.into()));
                    self.has_comb |= matches!(kind, FilterType::Comb | FilterType::CombNegative);
                    match kind {
                        FilterType::Off => 1,
                        _ if knobs.strays_from(FilterKey::Drive.of(filter.into()), 0.0) => strong,
                        FilterType::Ladder => strong,
                        _ => 1,
                    }
                }
                Node::Shaper(_) if stage.kind == ShaperType::Off as u8 => 1,
                Node::Shaper(_) => strong,
            };
            self.lopsided |= wanted > 1 && matches!(stage.node, Node::Filter(_));
            need = need.max(wanted).max(if stage.loop_length > 0 { mild } else { 1 });
        }
        self.stereo |= self.has_comb;

        let wanted = match knobs.choice(VoiceKey::Quality.of(0)) {
            _ if need == 1 => 1,
            Quality::Draft => need / 2,
            Quality::Normal => need,
            Quality::High => need * 2,
        };
        // A host that already runs fast does some of the work.
        self.factor = 1;
        while self.factor < P::OVERSAMPLING
            && wanted > 1
            && self.factor as f32 * sample_rate < wanted as f32 * 44_000.0
        {
            self.factor *= 2;
        }
    }
}
