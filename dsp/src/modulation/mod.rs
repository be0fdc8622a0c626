//! Envelopes, LFOs and the docks that they move.

mod waveform;
