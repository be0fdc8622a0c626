//! Bakes a preset's tables to a target's size, and says what each loses.

use std::sync::Arc;

use wavedock_dsp::bake::{Interpolation, Spectrum, Wavetable};
use wavedock_dsp::firmware::Room;

use super::Target;
use crate::Table;
use crate::error::quoted;

/// Where dullness begins to be heard.
const BRIGHT_HERTZ: u32 = 16_000;
/// A harmonic this far below a table's loudest is not missed: -90 dB.
const INAUDIBLE: f32 = 3e-5;

pub struct Oven<'a> {
    target: &'a Target,
    /// A table that is played twice is in flash once.
    done: Vec<(&'a Table, Arc<Wavetable>)>,
    pub notes: Vec<String>,
    pub misfits: Vec<String>,
}

impl<'a> Oven<'a> {
    pub fn new(target: &'a Target) -> Self {
        Self { target, done: Vec::new(), notes: Vec::new(), misfits: Vec::new() }
    }

    /// A table that does not fit comes out silent, and is recorded among the misfits.
    pub fn bake(&mut self, table: &'a Table, place: String) -> Arc<Wavetable> {
        if let Some((_, baked)) = self.done.iter().find(|(other, _)| *other == table) {
            return Arc::clone(baked);
        }
        let (name, mut frames) = (format!("{place}, {},", quoted(table.name())), table.spectra());
        if let Some(most) = self.target.table_frames.filter(|most| most.get() < frames.len()) {
            self.notes.push(format!("{name} keeps {most} of its {} frames", frames.len()));
            frames = thinned(&frames, most.get());
        }
        let reading =
            if self.target.room(Room::Cubic) > 0 { Interpolation::Cubic } else { Interpolation::Linear };
        let room = self.target.table_bytes;
        let baked = Arc::new(match Wavetable::within(&frames, room, reading) {
            Ok(baked) => {
                self.notes.extend(dullness(&frames, &baked).map(|loss| format!("{name} {loss}")));
                baked
            }
            Err(least) => {
                let mut misfit = format!(
                    "{name} needs {} KiB at the least, but a table may take {} KiB: raise --table-size",
                    least.div_ceil(1024),
                    room / 1024
                );
                if let fitting @ 1.. = room * frames.len() / least {
                    misfit +=
                        &format!(", or set --table-frames to {fitting} or fewer of its {}", frames.len());
                }
                self.misfits.push(misfit);
                Wavetable::new(&[])
            }
        });
        self.done.push((table, Arc::clone(&baked)));
        baked
    }
}

/// The first frame, the last, and those nearest to even steps between.
fn thinned(frames: &[Spectrum], count: usize) -> Vec<Spectrum> {
    let steps = (count - 1).max(1);
    (0..count).map(|index| frames[(index * (frames.len() - 1) + steps / 2) / steps].clone()).collect()
}

fn dullness(frames: &[Spectrum], baked: &Wavetable) -> Option<String> {
    let partials = || frames.iter().flat_map(Spectrum::partials);
    let floor = INAUDIBLE * partials().map(|partial| partial.amplitude).fold(0.0, f32::max);
    let top = partials().filter(|partial| partial.amplitude > floor).map(|partial| partial.number).max()?;
    let kept = u32::from(baked.view().levels().first()?.harmonics);
    (kept < top).then(|| {
        let hertz = BRIGHT_HERTZ / kept;
        format!("keeps {kept} of its {top} harmonics, so notes below {hertz} Hz are duller")
    })
}
