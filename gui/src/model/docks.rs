//! Modulation: adding and removing mods, and working out how far each moves its target.

use wavedock_dsp::param::{Choose, Key, Kind, Measure, ModKey, ModMode, Source, Unit};
use wavedock_dsp::{Param, curve};

use super::docked_mod::DockedMod;
use super::edits::round_to_whole;
use super::names::{display_name, full_name};
use super::state::Model;
use crate::host::Host;

impl<H: Host> Model<H> {
    /// The mods that target a parameter.
    pub fn mods_on(&self, param: Param) -> impl Iterator<Item = DockedMod> {
        self.mods.iter().copied().filter(move |docked| docked.target == param)
    }

    /// The mod with this index, if it has both a source and a target.
    pub fn mod_in_slot(&self, slot: usize) -> Option<DockedMod> {
        self.mods.iter().copied().find(|docked| docked.slot == slot)
    }

    /// The source of a mod, even if it has no target yet. `None` if the unit is not a mod.
    pub fn source_of(&self, unit: Unit) -> Option<Source> {
        if unit.kind() != Kind::Mod {
            return None;
        }
        Option::from_value(self.get(ModKey::From.of(unit.index())))
    }

    /// Whether a source modulates anything. Envelope 1 always does, as it is the amplitude envelope.
    pub fn is_source_used(&self, source: Source) -> bool {
        source == Source::Env(0) || self.mods.iter().any(|docked| docked.source == source)
    }

    /// A source's name on screen. A macro goes by the name that the user gave it.
    pub fn source_name(&self, source: Source) -> String {
        match source {
            Source::Macro(index) if let Some(unit) = Kind::Macro.unit(index.into()) => self.macro_name(unit),
            _ => display_name(&source.to_string()),
        }
    }

    /// Adds a mod with an audible depth, unless the source already modulates the target.
    /// If the target is another mod's depth, the new mod scales it, as a side-chain.
    pub fn add_mod(&mut self, source: Source, target: Param) {
        if self.mods_on(target).any(|docked| docked.source == source) {
            return;
        }
        let Some(unit) = self.unused_unit(Kind::Mod) else {
            self.problem = Some(format!("All {} mods are in use. Remove one first.", Kind::Mod.count()));
            return;
        };
        let slot = unit.index();
        let is_side_chain = target == ModKey::Depth.of(target.unit().index());
        let docked = DockedMod { slot, source, target, bypassed: false, scales: is_side_chain };
        let mode = if is_side_chain { ModMode::Scale } else { ModMode::Add };
        // A unipolar source cannot raise a knob that is already near its maximum, so it lowers it instead.
        let lacks_headroom = !source.is_bipolar() && target.spec().normalize(self.get(target)) > 0.9;
        let depth = if is_side_chain {
            1.0
        } else if lacks_headroom {
            -0.25 * docked.full_depth()
        } else {
            0.25 * docked.full_depth()
        };
        // Clear any settings that are left in the unused slot.
        self.remove_unit(unit);
        self.set(docked.depth(), depth);
        self.set(ModKey::Mode.of(slot), mode.value());
        self.set(ModKey::From.of(slot), Some(source).value());
        self.set(ModKey::To.of(slot), Some(target).value());
    }

    /// Removes a mod and its side-chains.
    pub fn remove_mod(&mut self, docked: DockedMod) {
        self.remove_unit(docked.depth().unit());
    }

    /// Passes a source's value through a mod's mapping: its curve, then its input and output ranges.
    pub fn apply_mapping(&self, slot: usize, source: f32) -> f32 {
        let get = |key: ModKey| self.get(key.of(slot));
        let curved = curve(source.abs(), get(ModKey::Curve)).copysign(source);
        let mut in_span = get(ModKey::InMax) - get(ModKey::InMin);
        if in_span.abs() < 1e-6 {
            in_span = 1e-6;
        }
        let fraction = ((curved - get(ModKey::InMin)) / in_span).clamp(0.0, 1.0);
        get(ModKey::OutMin) + (get(ModKey::OutMax) - get(ModKey::OutMin)) * fraction
    }

    /// The target's normalized values at the two extremes of the source, if this were its only mod.
    pub fn mod_range(&self, docked: DockedMod) -> [f32; 2] {
        let spec = docked.target.spec();
        let base = self.get(docked.target);
        let depth = self.get(docked.depth());
        let source_min = if docked.source.is_bipolar() { -1.0 } else { 0.0 };
        [source_min, 1.0].map(|source| {
            let amount = depth * self.apply_mapping(docked.slot, source);
            let value = if docked.scales {
                base * (1.0 - depth + amount)
            } else if let Some(octaves) = spec.measure.octaves_per_depth() {
                base * (amount * octaves).exp2()
            } else {
                base + amount
            };
            spec.normalize(value)
        })
    }

    /// A mod's description, such as `LFO 1 on Filter 1 Cutoff`.
    pub fn mod_name(&self, docked: DockedMod) -> String {
        format!("{} on {}", self.source_name(docked.source), full_name(docked.target))
    }

    /// A mod's depth in the unit that suits its target, such as `+12 st`.
    pub fn depth_text(&self, docked: DockedMod) -> String {
        let depth = self.get(docked.depth());
        let measure = docked.target.spec().measure;
        let rounded = (depth * 100.0).round() / 100.0;
        match measure {
            _ if docked.scales => format!("{:.0}%", depth * 100.0),
            Measure::Fraction => format!("{:+.0}%", depth * 100.0),
            Measure::Hertz => format!("{rounded:+} st"),
            Measure::Seconds | Measure::Stretch => format!("{:.2}×", depth.exp2()),
            _ => format!("{rounded:+} {}", measure.symbol()),
        }
    }

    /// Drags a mod's depth to a fraction of its full depth, from -1 to 1. Pitches snap to semitones unless
    /// `fine` is set.
    pub fn drag_depth(&mut self, docked: DockedMod, fraction: f32, fine: bool) {
        let is_pitch = matches!(docked.target.spec().measure, Measure::Hertz | Measure::Semitones);
        let depth = fraction * docked.full_depth();
        let snaps = is_pitch && !docked.scales && !fine;
        self.set_in_gesture(docked.depth(), if snaps { round_to_whole(depth) } else { depth });
    }
}
