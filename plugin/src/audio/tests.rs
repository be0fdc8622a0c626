use wavedock_dsp::param::{ModKey, OscKey};

use nice_plug::context::process::SendEventError;
use nice_plug::prelude::{PluginApi, PluginNoteEvent};
use wavedock_dsp::Note;

use super::*;

struct Context {
    transport: Transport,
    panics: bool,
}

impl ProcessContext<Wavedock> for Context {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }
    fn execute_background(&self, _: Request) {}
    fn execute_gui(&self, _: Request) {}
    fn transport(&self) -> &Transport {
        &self.transport
    }
    fn next_event(&mut self) -> Option<PluginNoteEvent<Wavedock>> {
        assert!(!self.panics);
        None
    }
    fn try_send_event(
        &mut self,
        _: PluginNoteEvent<Wavedock>,
    ) -> Result<(), (PluginNoteEvent<Wavedock>, SendEventError)> {
        Ok(())
    }
    fn set_latency_samples(&self, _: u32) {}
    fn set_current_voice_capacity(&self, _: u32) {}
    fn request_restart(&self) {}
}

#[test]
fn a_panic_costs_one_block_and_the_notes_that_were_held() {
    let mut audio = Audio::new(Arc::default(), Arc::default(), 48_000.0);
    let blocks = [(true, false), (false, true), (false, false), (true, false)].map(|(strikes, panics)| {
        if strikes {
            audio.handle(Event::NoteOn { note: Note::new(0, 60), velocity: 1.0 });
        }
        let mut block = [[1.0; 64]; 2];
        let mut context = Context { transport: Transport::new(48_000.0), panics };
        audio.process(block.each_mut().map(|channel| &mut channel[..]), &mut context);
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
