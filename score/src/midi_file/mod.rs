//! Reads Standard MIDI Files.
//!
//! The `midly` crate is not used, because it silently drops the rest of a track where running status
//! continues across a meta or system-exclusive event. Real files do that.

mod clock;
mod track;

use crate::{Error, Score};
use clock::Clock;
use track::{Item, Track};

pub(crate) use track::data_length;

const MAX_EVENTS: usize = 8_000_000;
const MAX_TRACK_WARNINGS: usize = 4;

pub(crate) fn is_midi(start: &[u8]) -> bool {
    start.starts_with(b"MThd") || (start.starts_with(b"RIFF") && start.get(8..12) == Some(b"RMID"))
}

pub(crate) fn read(file: &[u8]) -> Result<Score, Error> {
    let start = header_position(file)?;
    let Some(&[l0, l1, l2, l3, f0, f1, t0, t1, d0, d1]) = file.get(start + 4..start + 14) else {
        return Err(Error::new("the MIDI file ends inside its header"));
    };
    let format = u16::from_be_bytes([f0, f1]);
    let declared_tracks = usize::from(u16::from_be_bytes([t0, t1]));
    if format > 2 {
        return Err(Error::new(format!("MIDI file format {format} does not exist; 0, 1 and 2 do")));
    }
    let clock = Clock::new([d0, d1])?;
    let header_length = (u32::from_be_bytes([l0, l1, l2, l3]) as usize).max(6);
    let tracks = track_ranges(file, (start + 8).saturating_add(header_length));
    if tracks.is_empty() && declared_tracks > 0 {
        return Err(Error::new("the MIDI file holds no track"));
    }

    let mut warnings = Vec::new();
    let mut items = Vec::new();
    let mut end = 0;
    for (index, range) in tracks.iter().enumerate() {
        // The tracks of format 2 are independent pieces, which play one after another.
        let first_tick = if format == 2 { end } else { 0 };
        if format == 2 && index > 0 {
            items.push((first_tick, Item::Tempo(clock::DEFAULT_TEMPO)));
        }
        let mut track = Track::new(&file[range.start..range.end.min(file.len())], first_tick);
        items.extend(track.by_ref().take(MAX_EVENTS + 1 - items.len().min(MAX_EVENTS)));
        if items.len() > MAX_EVENTS {
            return Err(Error::new(format!("more than {MAX_EVENTS} events, the limit for a score")));
        }
        end = end.max(track.tick());
        if let Some((offset, fault)) = track.fault(range.end > file.len())
            && warnings.len() < MAX_TRACK_WARNINGS
        {
            let number = index + 1;
            let byte = range.start + offset;
            warnings.push(format!("track {number} is {fault} at byte {byte}; playing what comes before"));
        }
    }
    if tracks.len() < declared_tracks {
        warnings.push(format!(
            "the file is cut short: it holds {} of its {declared_tracks} tracks",
            tracks.len()
        ));
    }

    items.sort_by_key(|&(tick, _)| tick);
    let (events, end) = clock.time(items, end);
    Ok(Score::new(events, end, warnings))
}

/// Finds the `MThd` chunk. An RMID or MacBinary wrapper puts a short header of its own before the MIDI file.
fn header_position(file: &[u8]) -> Result<usize, Error> {
    let searched = if is_midi(file) { file } else { &file[..file.len().min(136)] };
    searched.windows(7).position(|bytes| bytes == b"MThd\0\0\0").ok_or_else(|| {
        Error::new(if file.is_empty() {
            "the file is empty"
        } else {
            "not a MIDI file: it has no MThd header"
        })
    })
}

/// The byte range of each track, as its chunk header declares it. In a truncated file, the last range goes
/// past the end.
fn track_ranges(file: &[u8], mut position: usize) -> Vec<std::ops::Range<usize>> {
    let mut tracks = Vec::new();
    while let Some(&[n0, n1, n2, n3, l0, l1, l2, l3]) = file.get(position..).and_then(<[u8]>::first_chunk) {
        let start = position + 8;
        position = start.saturating_add(u32::from_be_bytes([l0, l1, l2, l3]) as usize);
        if [n0, n1, n2, n3] == *b"MTrk" && tracks.len() < usize::from(u16::MAX) {
            tracks.push(start..position);
        }
    }
    tracks
}
