//! The engines of one part, played as one.

use wavedock_dsp::Event;

use crate::Synth;

/// A program change chooses the engine that takes the notes from then on. All of them hear
/// everything else, so a note that outlasts its program still gets its pedals and its end.
pub struct Band {
    synths: Vec<Box<dyn Synth + Send>>,
    chosen: usize,
    scratch: [Vec<f32>; 2],
}

impl Band {
    pub fn new(synths: Vec<Box<dyn Synth + Send>>) -> Self {
        Self { synths, chosen: 0, scratch: Default::default() }
    }
}

impl Synth for Band {
    fn handle(&mut self, event: Event) {
        match event {
            Event::Program { number, .. } if usize::from(number) < self.synths.len() => {
                self.chosen = number.into()
            }
            Event::NoteOn { .. } => self.synths[self.chosen].handle(event),
            _ => self.synths.iter_mut().for_each(|synth| synth.handle(event)),
        }
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.synths[0].render(left, right);
        for synth in &mut self.synths[1..] {
            self.scratch.iter_mut().for_each(|channel| channel.resize(left.len(), 0.0));
            // A silent engine is run too, as it must keep time.
            let (sounds, [own_left, own_right]) = (!synth.is_silent(), &mut self.scratch);
            synth.render(own_left, own_right);
            if sounds {
                super::add(left, own_left);
                super::add(right, own_right);
            }
        }
    }

    fn is_silent(&self) -> bool {
        self.synths.iter().all(|synth| synth.is_silent())
    }
}
