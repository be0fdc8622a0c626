//! A host and a standalone app that make no sound, and record what the editor asks of them.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use wavedock_dsp::{Event, Param};
use wavedock_gui::{Activity, App, Controller, Device, Host, Session};
use wavedock_presets::Preset;

/// A call that the editor made to its host.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(Param),
    Set(Param),
    End(Param),
    Load,
}

/// The host's state, which a test can read and change. It outlives the editor.
#[derive(Default)]
pub struct HostState {
    pub preset: Preset,
    pub calls: Vec<Call>,
    pub played: Vec<Event>,
    /// Reported in the next frame only.
    pub activity: Activity,
    /// The one parameter that has a MIDI controller, or is waiting for one.
    pub controller: Option<(Param, Controller)>,
    pub problem: Option<String>,
    pub obeys_volume_and_pan: bool,
    session: Option<Session>,
}

pub struct MockHost {
    pub state: Rc<RefCell<HostState>>,
    /// With an app, the editor behaves as it does standalone.
    pub app: Option<MockApp>,
}

impl Host for MockHost {
    fn preset(&self) -> Preset {
        self.state.borrow().preset.clone()
    }
    fn load(&mut self, preset: &Preset) {
        self.state.borrow_mut().calls.push(Call::Load);
        self.revise(preset);
    }
    fn revise(&mut self, preset: &Preset) {
        self.state.borrow_mut().preset = preset.clone();
    }
    fn begin(&mut self, param: Param) {
        self.state.borrow_mut().calls.push(Call::Begin(param));
    }
    fn set(&mut self, param: Param, value: f32) {
        self.state.borrow_mut().calls.push(Call::Set(param));
        self.state.borrow_mut().preset.set_value(param, value);
    }
    fn end(&mut self, param: Param) {
        self.state.borrow_mut().calls.push(Call::End(param));
    }
    fn play(&mut self, event: Event) {
        self.state.borrow_mut().played.push(event);
    }
    fn activity(&mut self) -> Activity {
        std::mem::take(&mut self.state.borrow_mut().activity)
    }
    fn controller(&self, param: Param) -> Controller {
        match self.state.borrow().controller {
            Some((owner, controller)) if owner == param => controller,
            _ => Controller::None,
        }
    }
    fn learn(&mut self, param: Param) {
        self.state.borrow_mut().controller = Some((param, Controller::Awaited));
    }
    fn unlearn(&mut self, _: Param) {
        self.state.borrow_mut().controller = None;
    }
    fn obeys_volume_and_pan(&self) -> bool {
        self.state.borrow().obeys_volume_and_pan
    }
    fn obey_volume_and_pan(&mut self, obeys: bool) {
        self.state.borrow_mut().obeys_volume_and_pan = obeys;
    }
    fn keep_session(&mut self, session: Session) {
        self.state.borrow_mut().session = Some(session);
    }
    fn take_session(&mut self) -> Option<Session> {
        self.state.borrow_mut().session.take()
    }
    fn app(&mut self) -> Option<&mut dyn App> {
        Some(self.app.as_mut()?)
    }
    fn take_problem(&mut self) -> Option<String> {
        self.state.borrow_mut().problem.take()
    }
}

/// An app with one device of each kind.
#[derive(Default)]
pub struct MockApp {
    pub output: Option<String>,
    is_recording: bool,
}

impl App for MockApp {
    fn devices(&self, device: Device) -> Vec<String> {
        vec![format!("Some {device:?}")]
    }
    fn device(&self, device: Device) -> Option<String> {
        if device == Device::Output { self.output.clone() } else { None }
    }
    fn choose(&mut self, _: Device, name: Option<String>) {
        self.output = name;
    }
    fn is_recording(&self) -> bool {
        self.is_recording
    }
    fn record(&mut self) -> Result<(), String> {
        self.is_recording = true;
        Ok(())
    }
    fn finish_recording(&mut self, now: bool) -> Option<Result<PathBuf, String>> {
        if !now || !self.is_recording {
            return None;
        }
        self.is_recording = false;
        Some(Ok("take.wav".into()))
    }
}
