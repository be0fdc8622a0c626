//! Builds a preset's band-limited tables within a target's flash budget, and reports what each one loses.

use std::sync::Arc;

use wavedock_dsp::bake::{Interpolation, Spectrum, Wavetable};
use wavedock_dsp::firmware::Room;

use super::Target;
use crate::Table;
use crate::error::quoted;

/// A note sounds dull if its highest harmonic is below this frequency.
const BRIGHT_HERTZ: u32 = 16_000;
/// A harmonic this far below a table's strongest, -90 dB, does not count as a loss.
const INAUDIBLE: f32 = 3e-5;

/// Builds the tables of one preset, and collects notes and errors about them.
pub struct TableBuilder<'a> {
    target: &'a Target,
    /// The tables that are built already, so that one that is played twice is stored once.
    built: Vec<(&'a Table, Arc<Wavetable>)>,
    /// What the tables lose.
    pub notes: Vec<String>,
    /// The tables that do not fit.
    pub errors: Vec<String>,
}

impl<'a> TableBuilder<'a> {
    pub fn new(target: &'a Target) -> Self {
        Self { target, built: Vec::new(), notes: Vec::new(), errors: Vec::new() }
    }

    /// Builds a table. `label` names it in messages. One that does not fit is recorded as an error, and an
    /// empty table is returned.
    pub fn build(&mut self, table: &'a Table, label: String) -> Arc<Wavetable> {
        if let Some((_, baked)) = self.built.iter().find(|(other, _)| *other == table) {
            return Arc::clone(baked);
        }
        let name = format!("{label}, {},", quoted(table.name()));
        let mut frames = table.spectra();
        if let Some(most) = self.target.table_frames.filter(|most| most.get() < frames.len()) {
            self.notes.push(format!("{name} keeps {most} of its {} frames", frames.len()));
            frames = decimate_frames(&frames, most.get());
        }
        let interpolation =
            if self.target.room(Room::Cubic) > 0 { Interpolation::Cubic } else { Interpolation::Linear };
        let room = self.target.table_bytes;
        let baked = Arc::new(match Wavetable::within(&frames, room, interpolation) {
            Ok(baked) => {
                if let Some(loss) = lost_harmonics(&frames, &baked) {
                    self.notes.push(format!("{name} {loss}"));
                }
                baked
            }
            Err(least) => {
                let mut error = format!(
                    "{name} needs {} KiB at the least, but a table may take {} KiB: raise --table-size",
                    least.div_ceil(1024),
                    room / 1024
                );
                let fitting = room * frames.len() / least;
                if fitting > 0 {
                    error +=
                        &format!(", or set --table-frames to {fitting} or fewer of its {}", frames.len());
                }
                self.errors.push(error);
                Wavetable::new(&[])
            }
        });
        self.built.push((table, Arc::clone(&baked)));
        baked
    }
}

/// Picks `count` evenly spaced frames, from the first to the last.
fn decimate_frames(frames: &[Spectrum], count: usize) -> Vec<Spectrum> {
    let steps = (count - 1).max(1);
    (0..count).map(|index| frames[(index * (frames.len() - 1) + steps / 2) / steps].clone()).collect()
}

/// Describes the audible harmonics that even the first mip level lacks, if there are any.
fn lost_harmonics(frames: &[Spectrum], baked: &Wavetable) -> Option<String> {
    let partials = || frames.iter().flat_map(Spectrum::partials);
    let floor = INAUDIBLE * partials().map(|partial| partial.amplitude).fold(0.0, f32::max);
    let top = partials().filter(|partial| partial.amplitude > floor).map(|partial| partial.number).max()?;
    let kept = u32::from(baked.view().levels().first()?.harmonics);
    if kept >= top {
        return None;
    }
    let hertz = BRIGHT_HERTZ / kept;
    Some(format!("keeps {kept} of its {top} harmonics, so notes below {hertz} Hz are duller"))
}
