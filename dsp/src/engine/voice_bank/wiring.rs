//! Keeps the voice graph and the modulation matrix in step with the parameters.

use super::VoiceBank;
use crate::assets::Assets;
use crate::engine::state::{Audible, Pending};
use crate::midi::{Notes, VoiceState};
use crate::param::{Param, Transition};
use crate::primitives::Timing;
use crate::profile::Profile;
use crate::storage::Count;
use crate::voice::Graph;

impl<P: Profile> VoiceBank<P> {
    /// Rebuilds the matrix and the graph if they are out of date. While voices are audible, it makes only the
    /// changes that do not click, and requests a fade-out through `pending` for any other.
    ///
    /// If sounding voices must adopt the new graph, it returns a bit for each node that has to restart.
    pub fn update_wiring(
        &mut self,
        assets: &dyn Assets,
        audible: Audible,
        pending: &mut Pending,
    ) -> Option<u16> {
        if !self.wiring.needs_rebuild(audible) || *pending == Pending::Load {
            return None;
        }
        self.knobs.snap_all(&[Transition::Immediate]);
        self.routing.read_routes(&self.knobs, assets.averaged());
        if audible == Audible::Nothing && self.routing.fade(&mut self.knobs, f32::INFINITY) {
            self.reassign_docks();
        } else {
            self.routing.wire(&mut self.knobs);
        }
        self.notices.assets_changed = true;

        let old = &self.graph;
        let sample_rate = self.timing.sample_rate;
        let mut graph = Graph::new(&self.knobs, assets, sample_rate);
        let needed = (graph.oversampling, graph.stereo, graph.needs_dc_blocker);
        if audible == Audible::Voices {
            if graph.oversampling > old.oversampling && old.has_comb {
                // The comb's delay line holds samples at the old rate, so the rate can change only after a
                // fade-out.
                graph.oversampling = old.oversampling;
                pending.request_rewiring();
            }
            graph.oversampling = graph.oversampling.max(old.oversampling);
            graph.stereo |= old.stereo;
            graph.needs_dc_blocker |= old.needs_dc_blocker;
            self.downsampler.fade_in_stages(old.oversampling, graph.oversampling.min(P::OVERSAMPLING));
        }
        self.wiring.rebuilt(needed != (graph.oversampling, graph.stereo, graph.needs_dc_blocker));
        if graph.stereo && !old.stereo {
            for group in self.groups.iter_mut() {
                group.copy_left_to_right();
            }
        }
        // After a fade-out the assets or choices may differ even though the graph does not.
        let voices_must_adopt = audible != Audible::Voices || graph != *old;
        let restarted_nodes = voices_must_adopt.then(|| graph.nodes_to_restart(old));
        self.timing = Timing::new(sample_rate, graph.oversampling);
        self.graph = graph;
        restarted_nodes
    }

    /// Reassigns the docks after a mod's route has changed, and resets them to their unmodulated values. A
    /// control pass must follow before they are read.
    pub fn reassign_docks(&mut self) {
        self.routing.wire(&mut self.knobs);
        self.wiring.invalidate();
        self.allocator.input_changed = true;
        for group in self.groups.iter_mut() {
            for lane in 0..Self::LANES {
                group.modulators.reset_docks(&self.knobs, &self.routing, lane);
            }
        }
    }

    /// Offsets a parameter for some notes only, by a fraction of its knob's travel. It is ignored if the
    /// parameter is not continuous, or too many others have offsets.
    pub fn set_note_offset(&mut self, notes: Notes, param: Param, offset: f32) {
        if !param.has_dock() || self.knobs.get(param).is_none() {
            return;
        }
        let existing = self.routing.offsets.iter().position(|other| *other == Some(param));
        let Some(index) = existing.or_else(|| self.spare_note_offset()) else { return };
        if existing.is_none() {
            self.routing.replace_offset(&mut self.knobs, index, param);
            for group in self.groups.iter_mut() {
                group.modulators.docked[P::Mods::N + index].fill(self.knobs.value(param));
            }
            self.wiring.invalidate();
        }
        for voice in self.allocator.sounding(notes) {
            voice.offsets[index] = offset;
        }
    }

    /// The index of a note offset that is unassigned, or else of one that is zero in every sounding voice.
    fn spare_note_offset(&self) -> Option<usize> {
        let is_unused = |index: &usize| {
            self.allocator
                .voices
                .iter()
                .all(|voice| voice.state == VoiceState::Idle || voice.offsets[*index] == 0.0)
        };
        let unassigned = self.routing.offsets.iter().position(Option::is_none);
        unassigned.or_else(|| (0..P::NoteOffsets::N).find(is_unused))
    }

    /// Removes all per-note offsets, so that their parameters no longer count as modulated.
    pub fn clear_note_offsets(&mut self) {
        if self.routing.clear_offsets(&mut self.knobs) {
            self.wiring.invalidate();
        }
    }
}
