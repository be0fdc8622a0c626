//! MIDI: the byte-stream parser and, inside the engine, channel state, tempo and voice allocation.

mod allocator;
mod channel;
mod clock;
pub(crate) mod event;
mod mixer;
mod parser;
mod zones;

pub(crate) use allocator::{PlaySettings, Voice, VoiceAllocator, VoiceState};
pub(crate) use clock::Clock;
pub(crate) use event::{Beats, Event, Note, Notes};
pub(crate) use mixer::ChannelMixer;
pub use parser::Parser;
pub(crate) use zones::Channels;
