//! A stand-in for the host's event list, which corrects each event before nice-plug reads it.
//!
//! nice-plug splits a block at each parameter event and trusts its time, so an event dated after the block would
//! make it write past the host's buffers. It reads the events in order and keeps a pointer to none but the latest
//! transport event, so one scratch copy serves all the others.

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr;

use clap_sys::events::*;
use clap_sys::fixedpoint::CLAP_BEATTIME_FACTOR;

use crate::wrapped::events::EVERY_NOTE;

/// An event of no known kind, which nice-plug skips. It takes the place of one that cannot be corrected.
const IGNORED: clap_event_header = clap_event_header {
    size: size_of::<clap_event_header>() as u32,
    time: 0,
    space_id: u16::MAX,
    type_: 0,
    flags: 0,
};

/// Storage for a copy of any event that the plugin takes. The transport event is the largest.
type Storage = Cell<MaybeUninit<clap_event_transport>>;

pub struct Events<'a> {
    list: Option<&'a clap_input_events>,
    /// How many events at the start of the list have been handled already, and are hidden from nice-plug.
    taken: u32,
    last_frame: u32,
    sample_rate: f64,
    /// The frame of the last event that was read. No event may come before it.
    time: Cell<u32>,
    copy: Storage,
    /// The next transport event is read while the last one is still in use, so two copies take turns.
    transports: [Storage; 2],
    /// The latest transport event's index in the list and in `transports`. An event that splits the block is
    /// read twice, and must get the same copy both times.
    latest_transport: Cell<(Option<u32>, usize)>,
}

impl<'a> Events<'a> {
    /// # Safety
    ///
    /// `list` is a host's, and its events are what their headers say.
    pub unsafe fn new(list: Option<&'a clap_input_events>, frames: u32, sample_rate: f32) -> Self {
        let storage = || Cell::new(MaybeUninit::zeroed());
        Self {
            list,
            taken: 0,
            last_frame: frames.saturating_sub(1),
            sample_rate: sample_rate.into(),
            time: 0.into(),
            copy: storage(),
            transports: [storage(), storage()],
            latest_transport: (None, 0).into(),
        }
    }

    /// The list to give to nice-plug, for as long as `self` stays where it is.
    pub fn list(&self) -> clap_input_events {
        unsafe extern "C" fn size(list: *const clap_input_events) -> u32 {
            // SAFETY: the context is set below.
            unsafe { &*(*list).ctx.cast::<Events>() }.len()
        }
        unsafe extern "C" fn get(list: *const clap_input_events, index: u32) -> *const clap_event_header {
            // SAFETY: the context is set below.
            unsafe { &*(*list).ctx.cast::<Events>() }.corrected(index).unwrap_or(&IGNORED)
        }
        clap_input_events { ctx: ptr::from_ref(self).cast_mut().cast(), size: Some(size), get: Some(get) }
    }

    /// The id and the amount of each modulation that is for every note.
    pub fn modulations(&self) -> impl Iterator<Item = (u32, f64)> {
        // SAFETY: the promise made to `new`.
        let read = |event: *const clap_event_header| unsafe {
            ((*event).type_ == CLAP_EVENT_PARAM_MOD).then(|| *event.cast::<clap_event_param_mod>())
        };
        let modulations = (0..self.len()).filter_map(|index| self.original(index)).filter_map(read);
        modulations.filter(|event| event.note_id < 0).map(|event| (event.param_id, event.amount))
    }

    /// Takes the id and the value of the next event, if it sets a parameter at the block's start. Most
    /// automation does, and nice-plug would hash each id three times and queue a task for it.
    pub fn take_first_value(&mut self) -> Option<(u32, f64)> {
        let event = (self.len() > 0).then(|| self.original(0))??;
        // SAFETY: the promise made to `new`.
        let clap_event_param_value { param_id, value, .. } = unsafe {
            ((*event).type_ == CLAP_EVENT_PARAM_VALUE && (*event).time == 0).then(|| *event.cast())?
        };
        self.taken += 1;
        Some((param_id, value))
    }

    fn len(&self) -> u32 {
        // SAFETY: the promise made to `new`.
        self.list.and_then(|list| Some(unsafe { list.size?(list) })).unwrap_or(0).saturating_sub(self.taken)
    }

    /// The host's own event, if it is one of CLAP's core events.
    fn original(&self, index: u32) -> Option<*const clap_event_header> {
        let list = self.list?;
        // SAFETY: the promise made to `new`.
        unsafe {
            let event = list.get?(list, index + self.taken);
            (event.as_ref()?.space_id == CLAP_CORE_EVENT_SPACE_ID).then_some(event)
        }
    }

    /// A corrected copy of an event.
    fn corrected(&self, index: u32) -> Option<*const clap_event_header> {
        let original = self.original(index)?;
        // SAFETY: no more is copied than the event has and the room takes, and each event is read as
        // what its header says.
        unsafe {
            let clap_event_header { size, time, type_, .. } = *original;
            let storage =
                if type_ == CLAP_EVENT_TRANSPORT { self.transport_storage(index) } else { &self.copy };
            let copy = storage.as_ptr().cast::<clap_event_header>();
            copy.cast::<u8>().copy_from(original.cast(), size_of::<Storage>().min(size as usize));
            self.time.set(time.clamp(self.time.get(), self.last_frame));
            (*copy).time = self.time.get();
            match type_ {
                CLAP_EVENT_MIDI_SYSEX if (*copy.cast::<clap_event_midi_sysex>()).buffer.is_null() => {
                    return None;
                }
                CLAP_EVENT_PARAM_MOD => {
                    let event = &mut *copy.cast::<clap_event_param_mod>();
                    event.note_id = if event.note_id < 0 { EVERY_NOTE } else { event.note_id };
                }
                CLAP_EVENT_TRANSPORT => self.rewind(&mut *copy.cast()),
                _ => {}
            }
            Some(copy)
        }
    }

    fn transport_storage(&self, index: u32) -> &Storage {
        let (latest, storage) = self.latest_transport.get();
        let storage = if latest == Some(index) { storage } else { 1 - storage };
        self.latest_transport.set((Some(index), storage));
        &self.transports[storage]
    }

    /// Moves a song position back to the block's first frame. nice-plug advances it from there, even if the host
    /// gave it for a later frame.
    fn rewind(&self, transport: &mut clap_event_transport) {
        if transport.flags & CLAP_TRANSPORT_HAS_TEMPO != 0 {
            let beats = f64::from(transport.header.time) / self.sample_rate / 60.0 * transport.tempo;
            let ticks = (beats * CLAP_BEATTIME_FACTOR as f64) as i64;
            transport.song_pos_beats = transport.song_pos_beats.saturating_sub(ticks);
        }
    }
}
