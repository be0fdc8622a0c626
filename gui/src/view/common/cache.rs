//! Data for the pictures that is too slow to compute in every frame.

use wavedock_dsp::param::Kind;
use wavedock_presets::{Frames, Sample, Table};

use super::waveform::peak;
use crate::model::analyser::Analyser;

/// The most peaks in a sample's overview.
const OVERVIEW_PEAKS: usize = 512;
/// How many tables are kept: enough for two full sequences of different tables, and every oscillator.
const CACHED_TABLES: usize = 72;

/// The pictures' data that lasts from frame to frame.
#[derive(Default)]
pub struct PictureCache {
    pub analyser: Analyser,
    /// A least-recently-used cache of each table's frames, with the newest last.
    tables: Vec<(Table, Option<Frames>)>,
    /// Each oscillator's sample, and its overview.
    overviews: [Option<(Sample, Vec<f32>)>; Kind::Osc.count()],
}

impl PictureCache {
    /// A table's frames, or `None` if they cannot be rendered.
    pub fn frames(&mut self, table: &Table) -> Option<Frames> {
        let (table, frames) = match self.tables.iter().position(|(cached, _)| cached == table) {
            Some(index) => self.tables.remove(index),
            None => (table.clone(), table.to_frames().ok()),
        };
        if self.tables.len() > CACHED_TABLES {
            self.tables.remove(0);
        }
        self.tables.push((table, frames.clone()));
        frames
    }

    /// The overview of an oscillator's sample: the peak of each short stretch, scaled so that the highest
    /// is 1.
    pub fn overview(&mut self, osc: usize, sample: &Sample) -> &[f32] {
        let entry = &mut self.overviews[osc];
        if entry.as_ref().is_some_and(|(cached, _)| cached != sample) {
            *entry = None;
        }
        let (_, peaks) = entry.get_or_insert_with(|| {
            let samples = sample.samples();
            let highest = peak(samples);
            let stretches = samples.chunks(samples.len().div_ceil(OVERVIEW_PEAKS).max(1));
            (sample.clone(), stretches.map(|stretch| peak(stretch) / highest).collect())
        });
        peaks
    }
}
