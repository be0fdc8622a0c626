//! Modulation: envelopes, LFOs, and the matrix that applies them to parameters at the control rate.

mod dock;
mod envelope;
mod lfo;
mod routing;

use dock::Dock;
use envelope::{Envelope, EnvelopeShape};
pub(crate) use lfo::FreeLfo;
use lfo::Lfo;
pub(crate) use routing::{ModTask, Routing};

use crate::assets::Assets;
use crate::midi::{ChannelMixer, Channels, Voice};
use crate::param::{EnvKey, EnvType, Knobs, MacroKey, Source};
use crate::primitives::{CONTROL_BLOCK, ControlPass, Row, Timing, smooth_toward};
use crate::profile::Profile;
use crate::simd::{Isa, Lanes, inlined, lanes_in};
use crate::storage::{Array, Count};

/// The engine's state that every voice group reads during a control pass.
pub(crate) struct SharedState<'a, P: Profile> {
    pub knobs: &'a Knobs<P>,
    pub routing: &'a Routing<P>,
    pub channels: &'a Channels,
    pub mixer: &'a ChannelMixer,
    pub assets: &'a dyn Assets,
    pub timing: Timing,
    pub tempo: f32,
    pub free_lfos: &'a [FreeLfo],
    /// The fraction of the host's control block that remains after this one. It is zero without oversampling.
    pub host_block_left: f32,
    /// A bit for each LFO whose shape or position has just jumped.
    pub jumped_lfos: u8,
    /// Whether the assets, such as drawn envelopes, may have just changed.
    pub assets_changed: bool,
    /// Whether any note or controller data may have just changed.
    pub input_changed: bool,
}

/// The envelopes and LFOs of one voice group, and the modulated parameter values that result.
pub(crate) struct Modulators<P: Profile> {
    /// The value of each dock, for each voice.
    pub docked: Array<P::Docks, Lanes<P::Width>>,
    /// The first envelope, which is the only one rendered at the audio rate, for each voice.
    pub amplitude: Lanes<P::Width, Row>,
    envelopes: Array<P::Envelopes, Lanes<P::Width, Envelope>>,
    lfos: Array<P::Lfos, Lanes<P::Width, Lfo>>,
    /// The value of each mod's source, for each voice.
    source_values: Array<P::Mods, Lanes<P::Width>>,
    /// For each mod, whether its MIDI source is still being smoothed toward its latest value.
    source_is_smoothing: Array<P::Mods, bool>,
}

impl<P: Profile> Modulators<P> {
    pub fn new() -> Self {
        Self {
            docked: P::Docks::array(|_| Default::default()),
            amplitude: Default::default(),
            envelopes: P::Envelopes::array(|_| Default::default()),
            lfos: P::Lfos::array(|_| Default::default()),
            source_values: P::Mods::array(|_| Default::default()),
            source_is_smoothing: P::Mods::array(|_| false),
        }
    }

    /// Whether a voice's amplitude envelope has finished.
    pub fn has_ended(&self, lane: usize) -> bool {
        self.envelopes[0][lane].has_ended()
    }

    pub fn envelope_position(&self, index: usize, lane: usize) -> f32 {
        self.envelopes[index][lane].position()
    }

    pub fn lfo_phase(&self, index: usize, lane: usize) -> f32 {
        self.lfos[index][lane].phase
    }

    /// Resets a lane for a new note. A snap pass that starts the lane must follow.
    pub fn start(&mut self, shared: &SharedState<'_, P>, lane: usize) {
        self.envelopes.iter_mut().for_each(|envelope| envelope[lane] = Envelope::default());
        self.lfos.iter_mut().for_each(|lfo| lfo[lane] = Lfo::default());
        self.amplitude[lane] = Row::default();
        self.reset_docks(shared.knobs, shared.routing, lane);
    }

    /// Sets a lane's docks to their unmodulated values. A cycle of mods reads these in its first block.
    pub fn reset_docks(&mut self, knobs: &Knobs<P>, routing: &Routing<P>, lane: usize) {
        for &task in routing.tasks() {
            if let ModTask::Dock(index) = task
                && let Some(route) = routing.mods[usize::from(index)].route
            {
                self.docked[usize::from(index)][lane] = knobs.value(route.target);
            }
        }
    }

    /// An envelope's level just before sample `n`. The amplitude envelope's state has already advanced to the
    /// end of the block, so its level comes from the rendered samples.
    fn level(&self, index: usize, lane: usize, n: usize) -> f32 {
        if index == 0 && n > 0 { self.amplitude[lane].0[n - 1] } else { self.envelopes[index][lane].level }
    }

    /// Restarts a sounding voice's LFOs, and its envelopes from their current levels.
    pub fn retrigger(&mut self, lane: usize, n: usize) {
        for index in 0..P::Envelopes::N {
            self.envelopes[index][lane] = Envelope::from_level(self.level(index, lane, n));
        }
        self.lfos.iter_mut().for_each(|lfo| lfo[lane].restart());
    }

    /// Releases a voice's envelopes at sample `n`. Returns whether the amplitude envelope must be rendered
    /// again.
    pub fn release(&mut self, shared: &SharedState<'_, P>, lane: usize, n: usize) -> bool {
        let mut changed = false;
        for index in 0..P::Envelopes::N {
            let level = self.level(index, lane, n);
            let shape = envelope_shape(shared, &self.docked, index, lane);
            changed |= self.envelopes[index][lane].release(&shape, level) && index == 0;
        }
        changed
    }

    /// Renders the amplitude envelope of the given lanes, from sample `n` to the end of the block.
    pub fn render_amplitude<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        shared: &SharedState<'_, P>,
        lanes: u32,
        n: usize,
    ) {
        isa.enter(inlined!(|| {
            for lane in lanes_in::<P::Width>(lanes) {
                let shape = envelope_shape(shared, &self.docked, 0, lane);
                self.envelopes[0][lane].render(isa, &shape, n, &mut self.amplitude[lane]);
            }
        }));
    }

    /// Updates every envelope, LFO and dock in use, once each and in the matrix's order.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        shared: &SharedState<'_, P>,
        pass: &ControlPass<P::Width>,
        voices: &[Voice<P>],
    ) where
        I: Isa<Width = P::Width>,
    {
        if matches!(shared.routing.offsets.first(), Some(Some(_))) {
            self.apply_note_offsets(shared, pass, voices);
        }
        for &task in shared.routing.tasks() {
            match task {
                ModTask::Envelope(0) if pass.is_regular => match self.active_lanes(shared, pass, 0) {
                    0 => {}
                    lanes => self.render_amplitude(isa, shared, lanes, 0),
                },
                ModTask::Envelope(index) => self.advance_envelopes(shared, pass, index.into()),
                ModTask::Lfo(index) => self.advance_lfos(shared, pass, voices, index.into()),
                ModTask::Dock(index) => self.update_dock(isa, shared, pass, voices, index.into()),
            }
        }
    }

    /// Computes the docks of the per-note offsets. An offset moves the knob's position, so it follows the
    /// knob's taper.
    fn apply_note_offsets(
        &mut self,
        shared: &SharedState<'_, P>,
        pass: &ControlPass<P::Width>,
        voices: &[Voice<P>],
    ) {
        for (index, param) in shared.routing.offsets.iter().map_while(|param| *param).enumerate() {
            let spec = param.spec();
            let value = shared.knobs.value(param);
            let position = spec.normalize(value);
            for lane in lanes_in::<P::Width>(pass.touched()) {
                let offset = voices[lane].offsets[index];
                self.docked[P::Mods::N + index][lane] =
                    if offset == 0.0 { value } else { spec.denormalize(position + offset) };
            }
        }
    }

    /// The live lanes in which an envelope has to be advanced in this block.
    #[inline(always)]
    fn active_lanes(&self, shared: &SharedState<'_, P>, pass: &ControlPass<P::Width>, index: usize) -> u32 {
        if shared.assets_changed
            || shared.knobs.unit(index, &self.docked).any_changed([EnvKey::Type, EnvKey::Sustain])
        {
            return pass.live;
        }
        let lanes = self.envelopes[index].iter().enumerate();
        pass.live
            & lanes.fold(0, |active, (lane, envelope)| active | u32::from(!envelope.is_resting()) << lane)
    }

    fn advance_envelopes(&mut self, shared: &SharedState<'_, P>, pass: &ControlPass<P::Width>, index: usize) {
        let (lanes, samples) = if pass.is_regular {
            (self.active_lanes(shared, pass, index), CONTROL_BLOCK)
        } else {
            (pass.started, 0)
        };
        for lane in lanes_in::<P::Width>(lanes) {
            self.envelopes[index][lane].advance(&envelope_shape(shared, &self.docked, index, lane), samples);
        }
    }

    fn advance_lfos(
        &mut self,
        shared: &SharedState<'_, P>,
        pass: &ControlPass<P::Width>,
        voices: &[Voice<P>],
        index: usize,
    ) {
        let context = lfo::LfoContext {
            values: shared.knobs.unit(index, &self.docked),
            assets: shared.assets,
            index,
            free_position: shared.free_lfos[index].before_end(shared.host_block_left),
            tempo: shared.tempo,
            jumped: pass.is_regular && shared.jumped_lfos >> index & 1 != 0,
            smoothing: shared.timing.controller_smoothing,
        };
        let (lanes, seconds) =
            if pass.is_regular { (pass.live, shared.timing.block_seconds()) } else { (pass.started, 0.0) };
        for lane in lanes_in::<P::Width>(lanes) {
            self.lfos[index][lane].advance(&context, lane, voices[lane].seed, seconds);
        }
    }

    /// Computes the modulated value of one parameter. `first` is the index of its first mod.
    #[inline(always)]
    fn update_dock<I>(
        &mut self,
        isa: I,
        shared: &SharedState<'_, P>,
        pass: &ControlPass<P::Width>,
        voices: &[Voice<P>],
        first: usize,
    ) where
        I: Isa<Width = P::Width>,
    {
        let SharedState { knobs, routing, .. } = *shared;
        let Some(target) = routing.mods[first].route.map(|route| route.target) else { return };
        let base = match routing.offsets.iter().map_while(|param| *param).position(|param| param == target) {
            Some(offset) => isa.load(&self.docked[P::Mods::N + offset]),
            None => isa.splat(knobs.value(target)),
        };
        let mut dock = Dock::new(target.bounds(), base);
        for (index, slot) in routing.mods_of_dock(first) {
            let Some(route) = slot.route else { continue };
            self.read_source(shared, pass, voices, route.source, index);
            let values = knobs.unit(index, &self.docked);
            let source = isa.load(&self.source_values[index]);
            let source = if slot.mapped { dock::map_source(isa, &values, source) } else { source };
            dock.add_mod(
                route.mode,
                route.averaged,
                slot.presence,
                values.vector(isa, crate::param::ModKey::Depth),
                source,
            );
        }
        pass.write(isa, &mut self.docked[first], dock.value());
    }

    /// Updates the source value of the mod with this index.
    #[inline(always)]
    fn read_source(
        &mut self,
        shared: &SharedState<'_, P>,
        pass: &ControlPass<P::Width>,
        voices: &[Voice<P>],
        source: Source,
        index: usize,
    ) {
        let lanes_out = self.source_values[index].iter_mut();
        match source {
            Source::Env(envelope) => {
                lanes_out
                    .zip(self.envelopes[usize::from(envelope)].iter())
                    .for_each(|(slot, from)| *slot = from.level);
            }
            Source::Lfo(lfo) => {
                lanes_out.zip(self.lfos[usize::from(lfo)].iter()).for_each(|(slot, from)| *slot = from.level)
            }
            Source::Macro(knob) => {
                let values = shared.knobs.unit(knob.into(), &self.docked);
                lanes_out.enumerate().for_each(|(lane, slot)| *slot = values.lane(MacroKey::Value, lane));
            }
            // MIDI sources are read only when they may have changed. The key is always read, because a glide
            // moves it without any event.
            _ if shared.input_changed
                || self.source_is_smoothing[index]
                || !pass.is_regular
                || source == Source::Key =>
            {
                let (lanes, coefficient) = if pass.is_regular {
                    (pass.live, shared.timing.controller_smoothing)
                } else {
                    (pass.started, 1.0)
                };
                self.source_is_smoothing[index] &= !pass.is_regular;
                for lane in lanes_in::<P::Width>(lanes) {
                    let slot = &mut self.source_values[index][lane];
                    let target = voices[lane].source_value(source, shared.channels);
                    *slot = smooth_toward(*slot, target, coefficient);
                    self.source_is_smoothing[index] |= *slot != target;
                }
            }
            _ => {}
        }
    }
}

/// The segments that one voice's envelope follows.
#[inline(always)]
fn envelope_shape<'a, P: Profile>(
    shared: &SharedState<'a, P>,
    docked: &'a [Lanes<P::Width>],
    index: usize,
    lane: usize,
) -> EnvelopeShape<'a, P::Width> {
    let values = shared.knobs.unit(index, docked);
    let drawn = match values.choice(EnvKey::Type) {
        EnvType::Adsr => None,
        EnvType::Drawn => shared.assets.envelope_shape(index).filter(|shape| !shape.segments.is_empty()),
    };
    EnvelopeShape { values, lane, drawn, must_end: index == 0, voice_rate: shared.timing.voice_rate }
}
