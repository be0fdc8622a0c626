//! Builds a preset for a microcontroller: as Rust source to put in its flash, or as a preview of its sound.
//!
//! ```
//! use wavedock_presets::Preset;
//! use wavedock_presets::firmware::{Baked, Target};
//!
//! let mut preset = Preset::default();
//! preset.set("osc1.unison", "7")?;
//! let error = Baked::new(&preset, &Target::default()).unwrap_err();
//! assert!(error.to_string().contains("osc1.unison is 7"));
//! assert!(Baked::new(&preset, &"unison=7".parse()?).is_ok());
//! # Ok::<(), wavedock_presets::Error>(())
//! ```

mod needs;
mod source;
mod tables;
mod target;

use std::collections::BTreeMap;
use std::sync::Arc;

use wavedock_dsp::Key;
use wavedock_dsp::bake::Sound;
use wavedock_dsp::firmware::{Preview, Room, Setting, preview};
use wavedock_dsp::param::{Choose, Kind, OscKey, Quality, SourceAsset, Unit, VoiceKey};

use crate::error::quoted;
use crate::{Error, Preset, Result, Table};
use tables::TableBuilder;
pub use target::Target;

/// A preset that fits a [`Target`], with its band-limited tables built to that target's size.
#[derive(Clone, Debug)]
pub struct Baked {
    name: String,
    /// How much of each capacity the preset uses.
    needs: BTreeMap<Room, usize>,
    settings: Vec<Setting>,
    sound: Sound,
    /// Whether each oscillator plays its table. A table that is not played is left out of flash.
    plays_table: [bool; Kind::Osc.count()],
    notes: Vec<String>,
}

impl Baked {
    /// Builds the preset, or fails with one line for each thing in it that does not fit.
    pub fn new(preset: &Preset, target: &Target) -> Result<Self> {
        let mut needs = BTreeMap::new();
        let mut errors = needs::impossible(preset);
        for need in needs::of(preset) {
            if need.amount > target.room(need.room) {
                errors.push(format!("{}, but the profile has {}", need.cause, target.describe(need.room)));
            }
            let most = needs.entry(need.room).or_insert(0);
            *most = need.amount.max(*most);
        }
        if target.room(Room::Cubic) > 0 {
            // Tables that are built for cubic interpolation are too small for linear, so the patch requires
            // cubic.
            needs.insert(Room::Cubic, 1);
        }

        let mut builder = TableBuilder::new(target);
        let mut sound = Sound::default();
        let mut plays_table = [false; _];
        for osc in (0..Kind::Osc.count()).filter(|&osc| needs::is_on(preset, osc)) {
            match needs::source(preset, osc).properties().asset {
                SourceAsset::Table => {
                    sound.tables[osc] = builder.build(preset.table(osc), format!("osc{}.table", osc + 1));
                    plays_table[osc] = true;
                }
                SourceAsset::Sequence => {
                    for (step, number) in preset.sequence(osc).iter().zip(1..) {
                        let label = format!("step {number} of osc{}", osc + 1);
                        sound.sequences[osc].push(step.map(|table| builder.build(table, label)));
                    }
                }
                SourceAsset::Sample | SourceAsset::None => {}
            }
        }
        errors.append(&mut builder.errors);
        if !errors.is_empty() {
            let name = quoted(&preset.info.name);
            return Err(Error::too_large(format!(
                "{name} does not fit the profile:\n  {}",
                errors.join("\n  ")
            )));
        }

        for envelope in 0..target.units(Kind::Env) {
            sound.envelope_shapes[envelope] = preset.envelope_shape(envelope).cloned();
        }
        for lfo in 0..target.units(Kind::Lfo) {
            let segments = preset.lfo_shape(lfo).to_vec();
            sound.lfo_shapes[lfo] =
                (!segments.is_empty()).then(|| wavedock_dsp::assets::Shape::new(segments));
            sound.lfo_steps[lfo] = preset.lfo_steps(lfo).to_vec();
        }
        sound.tuning = preset.tuning().build();
        sound.averaged = preset.averaged().to_vec();

        let settings = preset
            .values()
            .filter(|(param, value)| *value != param.default_value() && target.has(param.unit()))
            .map(|(param, value)| Setting { param, value })
            .collect();
        let mut notes = builder.notes;
        notes.extend(differences(preset, target, plays_table));
        Ok(Self { name: preset.info.name.clone(), needs, settings, sound, plays_table, notes })
    }

    /// One sentence for each thing that the preset loses on the microcontroller.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A Rust expression of type [`Patch`](wavedock_dsp::firmware::Patch), for `include!`.
    pub fn to_rust(&self) -> String {
        source::write(self)
    }

    /// An engine that computes the same samples as a microcontroller with the stock profile. It leaves out
    /// anything that needs a larger profile.
    pub fn preview(&self, rate: f32) -> Preview {
        let mut engine = preview(rate, Arc::new(self.sound.clone()));
        for setting in &self.settings {
            engine.set(setting.param, setting.value);
        }
        engine
    }
}

/// Notes on losses that are not errors: fewer voices, no oversampling, and unused settings that are left out.
fn differences(preset: &Preset, target: &Target, plays_table: [bool; Kind::Osc.count()]) -> Vec<String> {
    let mut notes = Vec::new();
    let polyphony = VoiceKey::Polyphony.of(0);
    let voices = target.room(Room::Voices);
    if preset.get(polyphony) != polyphony.default_value() && preset.get(polyphony) > voices as f32 {
        notes.push(format!("{polyphony} is {}, but only {voices} voices will sound", preset.get(polyphony)));
    }
    if preset.get(VoiceKey::Quality.of(0)) == Quality::High.value() {
        notes.push("voice.quality is high, but a microcontroller does not oversample".to_owned());
    }
    let is_edited = |unit: &Unit| {
        let is_drawn = match unit.kind() {
            Kind::Env => preset.envelope_shape(unit.index()).is_some(),
            Kind::Lfo => {
                !preset.lfo_shape(unit.index()).is_empty() || !preset.lfo_steps(unit.index()).is_empty()
            }
            _ => false,
        };
        is_drawn || unit.params().any(|param| preset.get(param) != param.default_value())
    };
    for unit in Unit::all().filter(|unit| !target.has(*unit)).filter(is_edited) {
        notes.push(format!("{unit} is not in use and not in the profile, so its settings are left out"));
    }
    for (osc, plays_table) in plays_table.into_iter().enumerate() {
        let plays_sequence = needs::is_on(preset, osc)
            && needs::source(preset, osc).properties().asset == SourceAsset::Sequence;
        let unplayed = [
            ("table", !plays_table && *preset.table(osc) != Table::default()),
            ("sequence", !plays_sequence && !preset.sequence(osc).is_empty()),
            ("sample", preset.sample(osc).is_some()),
        ];
        for (asset, is_unplayed) in unplayed {
            if is_unplayed {
                let unit = OscKey::On.of(osc).unit();
                notes.push(format!("{unit} does not play its {asset}, so that is left out"));
            }
        }
    }
    notes
}
