//! Converts a score to the MIDI bytes and timing cues that the emulated board reads. `firmware/emulator`
//! describes the files.

use wavedock_dsp::Beats;
use wavedock_score::{Action, Score};

pub const RATE: u32 = 48_000;
pub const BLOCK: usize = 96;
/// The most MIDI bytes in a cue, which is the size of the firmware's buffer.
const MAX_BYTES: usize = 32;

/// One step for the firmware: read some MIDI bytes, optionally set the tempo and beat, then render some
/// samples. A cue never crosses the end of a block.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cue {
    bytes: usize,
    tempo: Option<(f64, f64)>,
    pub samples: usize,
}

impl Cue {
    pub fn to_bytes(self) -> Vec<u8> {
        let (tempo, beat) = self.tempo.unwrap_or_default();
        let words = [self.samples as u32, self.bytes as u32, (tempo as f32).to_bits()].map(u32::to_le_bytes);
        [words.as_flattened(), &Beats::from_f64(beat).0.to_le_bytes()].concat()
    }
}

pub struct CueSheet {
    pub cues: Vec<Cue>,
    /// The MIDI bytes that are sent to the UART.
    pub midi: Vec<u8>,
    now: usize,
    next: Cue,
}

impl CueSheet {
    /// Makes the cues for the first `length` samples of a score. Each event is on the same sample as in
    /// `wavedock render`.
    pub fn new(score: &Score, length: usize) -> Self {
        let mut sheet = Self { cues: Vec::new(), midi: Vec::new(), now: 0, next: Cue::default() };
        sheet.next.tempo = Some((120.0, 0.0));
        for event in score.events() {
            let due = (event.seconds * f64::from(RATE)).round() as usize;
            if due >= length {
                break;
            }
            sheet.play_until(due);
            if let Action::Tempo { bpm, beat } = event.action {
                sheet.next.tempo = Some((bpm, beat));
            }
            for &byte in event.action.bytes() {
                if sheet.next.bytes == MAX_BYTES || sheet.next.tempo.is_some() {
                    sheet.cues.push(std::mem::take(&mut sheet.next));
                }
                sheet.next.bytes += 1;
                sheet.midi.push(byte);
            }
        }
        sheet.play_until(length);
        sheet
    }

    fn play_until(&mut self, end: usize) {
        while self.now < end {
            let samples = (end - self.now).min(BLOCK - self.now % BLOCK);
            self.cues.push(Cue { samples, ..std::mem::take(&mut self.next) });
            self.now += samples;
        }
    }
}

#[cfg(test)]
mod tests {
    use wavedock_score::Event;

    use super::*;

    #[test]
    fn blocks_are_cut_at_events_and_long_messages_at_the_limit() {
        let at = |sample: f64, action| Event::new(sample / f64::from(RATE), action);
        let events = vec![at(100.0, Action::SysEx([1; 40].into())), at(200.0, Action::Midi([0x90, 60, 1]))];
        let sheet = CueSheet::new(&Score::from_events(events), 200);
        let cuts: Vec<_> = sheet.cues.iter().map(|cue| (cue.bytes, cue.samples)).collect();
        assert_eq!(cuts, [(0, 96), (0, 4), (32, 0), (8, 92), (0, 8)]);
        assert_eq!(sheet.midi, [1; 40]);
    }
}
