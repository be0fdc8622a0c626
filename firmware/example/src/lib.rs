//! The least that a firmware needs: a profile, a bank of patches, and an audio callback.

#![no_std]

use core::mem::MaybeUninit;

use wavedock_dsp::Param;
use wavedock_dsp::firmware::{Bank, Setting, Synth};

wavedock_dsp::profile! {
    pub struct MyBoard {
        voices: 6, oscillators: 2, unison: 1, filters: 1, shapers: 0, envelopes: 2, lfos: 1,
        macros: 1, mods: 4, pipes: 1, line: 0, struck_sources: false, effects: false, cubic: true,
    }
}

static BANK: Bank<MyBoard> = Bank::new(&[include!("tines.rs")]);
const VOLUME: Param = Setting::param("master.gain");

/// Call this once, with memory that outlives the audio: a static, or a local of `main`.
pub fn start(memory: &mut MaybeUninit<Synth<MyBoard>>) -> &mut Synth<MyBoard> {
    Synth::new_in(memory, 48_000.0, &BANK, &mut [])
}

/// Call this for each block, with the bytes that the UART has received and a knob from 0 to 1.
pub fn audio_callback(
    synth: &mut Synth<MyBoard>,
    midi: impl Iterator<Item = Result<u8, ()>>,
    knob: f32,
    [left, right]: [&mut [f32]; 2],
) {
    for received in midi {
        match received {
            Ok(byte) => synth.midi(byte),
            Err(()) => synth.midi_error(),
        }
    }
    synth.instrument().set(VOLUME, VOLUME.spec().denormalize(knob));
    synth.render(left, right);
}
