//! The editor's way to the sound, the audio thread and the host.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::PluginApi;
use wavedock_dsp::{Event, Param};
use wavedock_gui::{Activity, Controller, Host};
use wavedock_presets::Preset;

use crate::link::Link;
use crate::patch::Patch;
use crate::values::with_inner;

/// nice-plug queues 2,048 events for a CLAP host, three to a gesture, and drops what does not fit.
const GESTURES_PER_FRAME: usize = 128;
/// Longer than any block: notes that wait this long are waiting for a sleeping host.
const STALL: Duration = Duration::from_millis(250);

pub struct Bridge {
    patch: Arc<Patch>,
    link: Arc<Link>,
    context: GuiContext,
    /// What a preset changed, and the host has yet to hear of.
    unannounced: Vec<Param>,
    /// When the audio thread should have taken what was played.
    deadline: Option<Instant>,
    #[cfg(feature = "standalone")]
    app: Option<crate::app::App>,
}

impl Bridge {
    pub fn new(patch: Arc<Patch>, link: Arc<Link>, context: GuiContext) -> Self {
        link.open_editors.fetch_add(1, Ordering::Relaxed);
        Self {
            #[cfg(feature = "standalone")]
            app: (context.plugin_api() == PluginApi::Standalone)
                .then(|| crate::app::App::new(patch.clone(), link.clone())),
            patch,
            link,
            context,
            unannounced: Vec::new(),
            deadline: None,
        }
    }

    /// Does a frame's share of the work that cannot be done at once. True while some is left.
    pub fn catch_up(&mut self) -> bool {
        self.patch.free_old_sounds();
        for param in self.unannounced.split_off(self.unannounced.len().saturating_sub(GESTURES_PER_FRAME)) {
            self.begin(param);
            self.announce(param);
            self.end(param);
        }
        if self.link.played.is_empty() {
            self.deadline = None;
        } else if self.deadline.take_if(|deadline| *deadline < Instant::now()).is_some() {
            // nice-plug cannot ask a CLAP host to process, but a restart wakes it too.
            self.context.request_restart();
        }
        !self.unannounced.is_empty() || self.deadline.is_some()
    }

    fn announce(&self, param: Param) {
        if let Some(control) = self.patch.values.control(param) {
            let place = param.spec().normalize(self.patch.values.get(param));
            with_inner!(control, inner => self.context.param_setter().set_parameter_normalized(inner, place));
        }
    }
}

impl Host for Bridge {
    fn preset(&self) -> Preset {
        self.patch.preset()
    }

    fn load(&mut self, preset: &Preset) {
        let values = &self.patch.values;
        let moves =
            |&param: &Param| values.control(param).is_some() && values.get(param) != preset.get(param);
        self.unannounced.extend(Param::all().filter(moves));
        self.patch.load(preset.clone());
    }

    fn revise(&mut self, preset: &Preset) {
        self.patch.revise(preset.clone());
    }

    fn begin(&mut self, param: Param) {
        if let Some(control) = self.patch.values.control(param) {
            with_inner!(control, inner => self.context.param_setter().begin_set_parameter(inner));
        }
    }

    fn set(&mut self, param: Param, value: f32) {
        self.patch.values.set(param, value);
        self.announce(param);
    }

    fn end(&mut self, param: Param) {
        if let Some(control) = self.patch.values.control(param) {
            with_inner!(control, inner => self.context.param_setter().end_set_parameter(inner));
        }
    }

    fn play(&mut self, event: Event) {
        if self.link.played.is_empty() && self.context.plugin_api() == PluginApi::Clap {
            self.deadline = Some(Instant::now() + STALL);
        }
        self.link.played.force_push(event);
    }

    fn activity(&mut self) -> Activity {
        self.link.take_activity()
    }

    fn controller(&self, param: Param) -> Controller {
        self.patch.learn.controller(param)
    }

    fn learn(&mut self, param: Param) {
        self.patch.learn.wait_for(Some(param));
    }

    fn unlearn(&mut self, param: Param) {
        match self.controller(param) {
            Controller::Awaited => self.patch.learn.wait_for(None),
            _ => self.patch.learn.forget(param),
        }
    }

    #[cfg(feature = "standalone")]
    fn app(&mut self) -> Option<&mut dyn wavedock_gui::App> {
        Some(self.app.as_mut()?)
    }

    fn take_problem(&mut self) -> Option<String> {
        self.patch.take_problem()
    }
}

impl Drop for Bridge {
    fn drop(&mut self) {
        self.link.open_editors.fetch_sub(1, Ordering::Relaxed);
        // Nothing would show that the next controller is about to be taken.
        self.patch.learn.wait_for(None);
    }
}
