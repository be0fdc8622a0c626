//! A picture of what each unit does to the sound.

mod effects;
mod line;
mod modulator;
mod oscillator;
mod response;
mod sample;
mod sequence;
mod table;

use egui::{Align2, Rect, Ui};
use wavedock_dsp::param::{Kind, Unit};
use wavedock_presets::{Frames, Sample, Table};

use super::controls::Controls;
use crate::model::analyser::Analyser;
use crate::widgets::fitted_text;
use crate::{Host, theme};

/// How many peaks stand for a sample.
const PEAKS: usize = 512;
/// Enough for two full sequences of different tables, and every oscillator.
const TABLES: usize = 72;

/// What is too slow to work out for every frame.
#[derive(Default)]
pub struct Pictures {
    pub analyser: Analyser,
    /// The most recently drawn is last.
    tables: Vec<(Table, Option<Frames>)>,
    samples: [Option<(Sample, Vec<f32>)>; Kind::Osc.count()],
}

impl Pictures {
    pub fn frames(&mut self, table: &Table) -> Option<Frames> {
        let known =
            self.tables.iter().position(|(known, _)| known == table).map(|index| self.tables.remove(index));
        self.tables.drain(..self.tables.len().saturating_sub(TABLES));
        self.tables.push_mut(known.unwrap_or_else(|| (table.clone(), table.to_frames().ok()))).1.clone()
    }

    /// The sample's outline, from 0 to 1.
    fn peaks(&mut self, osc: usize, sample: &Sample) -> &[f32] {
        let outline = || {
            let (samples, loudest) = (sample.samples(), peak(sample.samples()));
            samples.chunks(samples.len().div_ceil(PEAKS).max(1)).map(|chunk| peak(chunk) / loudest).collect()
        };
        self.samples[osc].take_if(|(known, _)| known != sample);
        &self.samples[osc].get_or_insert_with(|| (sample.clone(), outline())).1
    }
}

/// The largest magnitude, and never zero.
pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(1e-6, |peak, sample| sample.abs().max(peak))
}

/// The item at a place from 0 to 1 along a list.
pub fn along(values: &[f32], place: f32) -> f32 {
    values.get((place * values.len() as f32) as usize).or(values.last()).copied().unwrap_or(0.0)
}

/// The time across a picture: what is `fitting`, but it holds still under a drag in that picture.
fn held_scale(ui: &Ui, well: Rect, fitting: f32) -> f32 {
    let (id, origin) = (ui.scope_id().with("span"), ui.input(|input| input.pointer.press_origin()));
    let is_in_hand = origin.is_some_and(|origin| well.expand(6.0).contains(origin));
    let span = ui.data(|data| data.get_temp(id)).filter(|_| is_in_hand).unwrap_or(fitting);
    ui.data_mut(|data| data.insert_temp(id, span));
    span
}

impl<H: Host> Controls<'_, H> {
    pub fn picture(&mut self, ui: &mut Ui, unit: Unit, well: Rect) {
        if !ui.is_rect_visible(well) || well.size().min_elem() < 24.0 {
            return;
        }
        match unit.kind() {
            Kind::Osc => self.oscillator(ui, unit, well),
            Kind::Filter => self.filter(ui, unit, well),
            Kind::Env => self.envelope(ui, unit, well),
            Kind::Lfo => self.lfo(ui, unit, well),
            Kind::Eq => self.equalizer(ui, well),
            Kind::Compressor => self.compressor(ui, well),
            Kind::Delay => self.echoes(ui, well),
            Kind::Reverb => self.tail(ui, well),
            Kind::Chorus | Kind::Flanger | Kind::Phaser => self.sweep(ui, unit, well),
            Kind::Shaper | Kind::Drive => self.transfer(ui, unit, well),
            _ => _ = self.spectrum(ui, well),
        }
        if matches!(unit.kind(), Kind::Filter | Kind::Shaper) && self.model.is_unfed(unit) {
            ui.painter().rect_filled(well, theme::ROUNDING + 1, theme::WELL.gamma_multiply(0.8));
            fitted_text(ui, well, Align2::CENTER_CENTER, "Nothing feeds it", theme::SMALL, theme::WARNING);
        }
    }
}
