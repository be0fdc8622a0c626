//! The last step in building the graph: decides on stereo, oversampling and DC blocking.

use super::{Edge, Graph, Input};
use crate::assets::Assets;
use crate::param::{
    FilterKey, FilterType, Key, Knobs, Node, OscKey, OscSource, Quality, ShaperType, SourceAsset, VoiceKey,
    Warp,
};
use crate::profile::Profile;
use crate::storage::Count;

/// The oversampling for multiplying two signals, which only doubles the bandwidth, and for feedback loops.
const MILD: usize = 2;
/// The oversampling for phase modulation and saturation, whose bandwidth has no limit.
const STRONG: usize = 4;

impl Graph {
    /// Works out what the scheduled stages require.
    pub(super) fn find_requirements<P: Profile>(
        &mut self,
        knobs: &Knobs<P>,
        assets: &dyn Assets,
        sample_rate: f32,
    ) {
        let by_pipe = |edge: &Edge| match edge.input {
            Input::Audio => 1,
            Input::Gain => MILD,
            Input::Phase | Input::Frequency | Input::Sync | Input::Cutoff => STRONG,
        };
        let mut need = self.edges.iter().map(by_pipe).max().unwrap_or(1);
        self.needs_dc_blocker = need > 1;
        // A bit for each node that is not a linear, slowly varying function of its audio input.
        let mut nonlinear_nodes = 0_u16;
        for stage in &self.stages {
            let is_nonlinear = match stage.node {
                Node::Osc(osc) => {
                    let key = |key: OscKey| key.of(osc.into());
                    let source = knobs.choice::<OscSource>(key(OscKey::Source)).properties();
                    self.has_per_voice_source |= source.per_voice;
                    let has_unison = source.has_phase && knobs.may_differ_from(key(OscKey::Unison), 1.0);
                    let has_stereo_sample = source.asset == SourceAsset::Sample
                        && assets.sample(osc.into()).is_some_and(|sample| sample.stereo);
                    let is_panned = knobs.may_differ_from(key(OscKey::Pan), 0.0);
                    self.stereo |= stage.feeds_audio && (has_unison || has_stereo_sample || is_panned);
                    source.has_phase && knobs.choice::<Warp>(key(OscKey::Warp)) != Warp::Off
                }
                Node::Filter(filter) => {
                    let kind = knobs.choice(FilterKey::Type.of(filter.into()));
                    self.has_comb |= matches!(kind, FilterType::Comb | FilterType::CombNegative);
                    let is_driven = knobs.may_differ_from(FilterKey::Drive.of(filter.into()), 0.0);
                    let saturates = kind == FilterType::Ladder || kind != FilterType::Off && is_driven;
                    // Warped oscillators and shapers have DC blockers of their own, but filters do not.
                    self.needs_dc_blocker |= saturates;
                    saturates
                }
                Node::Shaper(_) => stage.kind != ShaperType::Off as u8,
            };
            let distorts = is_nonlinear && !matches!(stage.node, Node::Osc(_));
            let is_multiplied = stage.has_input(Input::Gain) || stage.has_input(Input::Cutoff);
            if distorts || is_multiplied || stage.modulates || stage.loop_length > 0 {
                nonlinear_nodes |= 1 << stage.index;
            }
            if is_nonlinear {
                need = STRONG;
            } else if stage.loop_length > 0 {
                need = need.max(MILD);
            }
        }
        self.stereo |= self.has_comb;
        self.has_shaper = P::Shapers::N > 0
            && self
                .stages
                .iter()
                .any(|stage| matches!(stage.node, Node::Shaper(_)) && stage.kind != ShaperType::Off as u8);
        if P::OVERSAMPLING > 1 {
            self.mark_stages_that_feed(nonlinear_nodes);
        }

        let wanted = match knobs.choice(VoiceKey::Quality.of(0)) {
            _ if need == 1 => 1,
            Quality::Draft => need / 2,
            Quality::Normal => need,
            Quality::High => need * 2,
        };
        // The wanted factor is relative to about 44 kHz, so a host with a higher sample rate needs less.
        self.oversampling = 1;
        while self.oversampling < P::OVERSAMPLING
            && wanted > 1
            && self.oversampling as f32 * sample_rate < wanted as f32 * 44_000.0
        {
            self.oversampling *= 2;
        }
    }

    /// Sets `feeds_nonlinearity` for the given nodes, and for every stage upstream of one of them.
    fn mark_stages_that_feed(&mut self, mut nodes: u16) {
        // Outside a loop, whose members are all marked already, every edge leads to a later stage.
        for stage in self.stages.iter_mut().rev() {
            stage.feeds_nonlinearity =
                self.edges.iter().any(|edge| edge.from == stage.index && nodes >> edge.to & 1 != 0)
                    || nodes >> stage.index & 1 != 0;
            nodes |= u16::from(stage.feeds_nonlinearity) << stage.index;
        }
    }
}
