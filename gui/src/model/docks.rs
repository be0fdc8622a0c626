//! Mods: making them, and how far they move their knobs.

use wavedock_dsp::param::{Choose, Key, Kind, Measure, ModKey, ModMode, Source};
use wavedock_dsp::{Param, curve};

use super::Model;
use super::names::{full_name, spelled};
use crate::Host;

/// A mod that has both of its ends.
#[derive(Clone, Copy)]
pub struct Docked {
    pub slot: usize,
    pub source: Source,
    pub target: Param,
    pub bypassed: bool,
    pub scales: bool,
}

impl Docked {
    pub fn depth(self) -> Param {
        ModKey::Depth.of(self.slot)
    }

    /// The depth that fills its slot: as much as is of any use on its target.
    pub fn full_depth(self) -> f32 {
        let spec = self.target.spec();
        match spec.measure {
            _ if self.scales => 1.0,
            Measure::Hertz => 96.0,
            Measure::Seconds | Measure::Stretch => 8.0,
            Measure::Number => (spec.max() - spec.min()).min(16.0),
            Measure::Semitones | Measure::Decibels => 48.0,
            _ => spec.max() - spec.min(),
        }
    }
}

impl<H: Host> Model<H> {
    pub fn mods_on(&self, param: Param) -> impl Iterator<Item = Docked> {
        self.docked.iter().copied().filter(move |docked| docked.target == param)
    }

    pub fn docked_in(&self, slot: usize) -> Option<Docked> {
        self.docked.iter().copied().find(|docked| docked.slot == slot)
    }

    pub fn is_read(&self, source: Source) -> bool {
        source == Source::Env(0) || self.docked.iter().any(|docked| docked.source == source)
    }

    pub fn source_name(&self, source: Source) -> String {
        match source {
            Source::Macro(index) if let Some(unit) = Kind::Macro.unit(index.into()) => self.macro_name(unit),
            _ => spelled(&source.to_string()),
        }
    }

    /// What a knob's mods make of it for the newest voice, while one sounds.
    pub fn sounding(&self, param: Param) -> Option<f32> {
        self.activity.sounding.iter().find(|(docked, _)| *docked == param).map(|&(_, value)| value)
    }

    /// The value that is heard, or that would be.
    pub fn live(&self, param: Param) -> f32 {
        self.sounding(param).unwrap_or_else(|| self.get(param))
    }

    /// Makes a mod that is heard at once. On another mod's depth, it is a side-chain.
    pub fn dock(&mut self, source: Source, target: Param) {
        if self.mods_on(target).any(|docked| docked.source == source) {
            return;
        }
        let Some(unit) = self.spare_unit(Kind::Mod) else {
            self.problem = Some(format!("All {} mods are in use. Remove one first.", Kind::Mod.count()));
            return;
        };
        let (slot, scales) = (unit.index(), target == ModKey::Depth.of(target.unit().index()));
        let docked = Docked { slot, source, target, bypassed: false, scales };
        let has_no_room = !source.is_bipolar() && target.spec().normalize(self.get(target)) > 0.9;
        let share = if has_no_room { -0.25 } else { 0.25 };
        self.remove(unit);
        self.change(docked.depth(), if scales { 1.0 } else { share * docked.full_depth() });
        self.change(ModKey::Mode.of(slot), if scales { ModMode::Scale } else { ModMode::Add }.value());
        self.change(ModKey::From.of(slot), Some(source).value());
        self.change(ModKey::To.of(slot), Some(target).value());
    }

    /// A source's value after a mod's curve and ranges.
    pub fn mapped(&self, slot: usize, source: f32) -> f32 {
        use ModKey::{Curve, InMax, InMin, OutMax, OutMin};
        let [bend, low, high, least, most] =
            [Curve, InMin, InMax, OutMin, OutMax].map(|key| self.get(key.of(slot)));
        let span = if (high - low).abs() < 1e-6 { 1e-6 } else { high - low };
        least + (most - least) * ((curve(source.abs(), bend).copysign(source) - low) / span).clamp(0.0, 1.0)
    }

    /// The places on its knob's travel between which this mod alone would move it.
    pub fn reach(&self, docked: Docked) -> [f32; 2] {
        let (spec, base, depth) = (docked.target.spec(), self.get(docked.target), self.get(docked.depth()));
        [if docked.source.is_bipolar() { -1.0 } else { 0.0 }, 1.0].map(|source| {
            let amount = depth * self.mapped(docked.slot, source);
            spec.normalize(match spec.measure.octaves_per_depth() {
                _ if docked.scales => base * (1.0 - depth + amount),
                Some(octaves) => base * (amount * octaves).exp2(),
                None => base + amount,
            })
        })
    }

    /// Such as `LFO 1 on Filter 1 Cutoff`.
    pub fn mod_name(&self, docked: Docked) -> String {
        format!("{} on {}", self.source_name(docked.source), full_name(docked.target))
    }

    /// A depth in its target's terms, such as `+12 st`.
    pub fn depth_text(&self, docked: Docked) -> String {
        let (depth, measure) = (self.get(docked.depth()), docked.target.spec().measure);
        let rounded = (depth * 100.0).round() / 100.0;
        match measure {
            _ if docked.scales => format!("{:.0}%", depth * 100.0),
            Measure::Fraction => format!("{:+.0}%", depth * 100.0),
            Measure::Hertz => format!("{rounded:+} st"),
            Measure::Seconds | Measure::Stretch => format!("{:.2}×", depth.exp2()),
            _ => format!("{rounded:+} {}", measure.symbol()),
        }
    }

    /// Sets a depth from a share of the full one. Semitones are whole unless the drag is fine.
    pub fn drag_depth(&mut self, docked: Docked, share: f32, fine: bool) {
        let is_pitch = matches!(docked.target.spec().measure, Measure::Hertz | Measure::Semitones);
        let depth = share * docked.full_depth();
        let whole = is_pitch && !docked.scales && !fine;
        self.hold(docked.depth(), if whole { depth.round() + 0.0 } else { depth });
    }

    pub(super) fn find_docked(&self) -> Vec<Docked> {
        let docked = |slot| {
            let [from, to, bypass, mode] =
                [ModKey::From, ModKey::To, ModKey::Bypass, ModKey::Mode].map(|key| self.get(key.of(slot)));
            let (source, target) = (Option::from_value(from)?, Option::from_value(to)?);
            Some(Docked {
                slot,
                source,
                target,
                bypassed: bypass != 0.0,
                scales: mode == ModMode::Scale.value(),
            })
        };
        (0..Kind::Mod.count()).filter_map(docked).collect()
    }
}
