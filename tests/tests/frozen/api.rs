//! The parts of the released API that `.ci/api` cannot see in rustdoc's output. They are checked by compiling.

use std::sync::Arc;

use wavedock_dsp::Engine;
use wavedock_dsp::bake::Sound;
use wavedock_dsp::profile::Profile;

wavedock_dsp::profile! {
    /// A profile that is declared as the first release's documentation shows.
    pub struct GrooveBox {
        voices: 4, oscillators: 2, unison: 1, filters: 1, shapers: 0, envelopes: 2, lfos: 1,
        macros: 2, mods: 6, pipes: 1, line: 1024, struck_sources: true, effects: true,
        cubic: true,
    }
}

#[test]
fn a_profile_is_declared_as_it_was_released() {
    assert_eq!([GrooveBox::VOICES, GrooveBox::OVERSAMPLING, GrooveBox::LINE], [4, 1, 1024]);
    assert_eq!([GrooveBox::STRUCK_SOURCES, GrooveBox::CUBIC], [true, true]);
}

/// The auto traits of a generic type depend on its private fields, so rustdoc cannot settle them.
const _: () = {
    const fn is_thread_safe<T: Send + Sync + Unpin>() {}
    is_thread_safe::<Engine<Arc<Sound>>>();
};
