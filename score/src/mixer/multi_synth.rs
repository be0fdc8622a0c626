//! Plays the engines of one part, one for each of its presets, as a single synth.

use wavedock_dsp::Event;

use crate::Synth;

/// A program change selects the engine that receives the note-ons from then on. Every other event goes to all
/// the engines, so a note that is held across a program change still gets its pedals and its note-off.
pub struct MultiSynth {
    synths: Vec<Box<dyn Synth + Send>>,
    selected: usize,
    scratch: [Vec<f32>; 2],
}

impl MultiSynth {
    pub fn new(synths: Vec<Box<dyn Synth + Send>>) -> Self {
        Self { synths, selected: 0, scratch: Default::default() }
    }
}

impl Synth for MultiSynth {
    fn handle(&mut self, event: Event) {
        match event {
            Event::Program { number, .. } if usize::from(number) < self.synths.len() => {
                self.selected = number.into()
            }
            Event::NoteOn { .. } => self.synths[self.selected].handle(event),
            _ => {
                for synth in &mut self.synths {
                    synth.handle(event);
                }
            }
        }
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.synths[0].render(left, right);
        for synth in &mut self.synths[1..] {
            let [own_left, own_right] = &mut self.scratch;
            own_left.resize(left.len(), 0.0);
            own_right.resize(left.len(), 0.0);
            // A silent engine is rendered too, so that its clock keeps running.
            let is_sounding = !synth.is_silent();
            synth.render(own_left, own_right);
            if is_sounding {
                super::add(left, own_left);
                super::add(right, own_right);
            }
        }
    }

    fn is_silent(&self) -> bool {
        self.synths.iter().all(|synth| synth.is_silent())
    }
}
