use wavedock_dsp::Note;
use wavedock_dsp::param::{ModKey, OscKey};

use super::*;

/// A block with no input.
struct Empty {
    panics: bool,
}

impl Block for Empty {
    fn transport(&self) -> Transport {
        Transport::default()
    }
    fn next_input(&mut self) -> Option<(usize, Input)> {
        assert!(!self.panics);
        None
    }
    fn note_ended(&mut self, _: Note) {}
    fn mark_modified(&mut self) {}
}

#[test]
fn system_exclusive_is_understood_with_or_without_its_framing() {
    let framed = [0xF0, 0x7F, 0x7F, 4, 4, 0, 66, 0xF7];
    for bytes in [&framed[..], &framed[1..], &framed[..7], &framed[1..7]] {
        assert_eq!(block::system_message(bytes), Some(Event::CoarseTuning(2.0)), "{bytes:?}");
    }
    assert_eq!(block::system_message(&[0xFF]), Some(Event::SystemReset));
    assert_eq!([&[][..], &framed[..6]].map(block::system_message), [None; 2]);
}

#[test]
fn a_panic_costs_one_block_and_the_notes_that_were_held() {
    let mut audio = Audio::new(Arc::default(), Arc::default(), 48_000.0);
    let blocks = [(true, false), (false, true), (false, false), (true, false)].map(|(strikes, panics)| {
        if strikes {
            audio.handle(Event::NoteOn { note: Note::new(0, 60), velocity: 1.0 });
        }
        let mut block = [[1.0; 64]; 2];
        audio.process(block.each_mut().map(|channel| &mut channel[..]), &mut Empty { panics });
        block
    });
    let silence = [[0.0; 64]; 2];
    assert!(blocks[0] != silence && blocks == [blocks[0], silence, silence, blocks[0]]);
}

#[test]
fn a_controller_reaches_both_ends_the_middle_and_only_real_choices() {
    let at = |param, step: u8| under_controller(param, f32::from(step) / 127.0);
    assert_eq!([0, 64, 127].map(|step| at(OscKey::Pan.of(0), step)), [-1.0, 0.0, 1.0]);
    assert_eq!([0, 63, 64, 127].map(|step| at(OscKey::On.of(0), step)), [0.0, 0.0, 1.0, 1.0]);
    let target = ModKey::To.of(0);
    assert!((0..128).all(|step| target.choice(at(target, step)).is_some()));
}
