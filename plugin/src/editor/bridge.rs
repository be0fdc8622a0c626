//! The editor's way to the sound, the audio thread and the host.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use nice_plug::context::gui::GuiContext;
use wavedock_dsp::{Event, Param};
use wavedock_gui::{Activity, Controller, Host};
use wavedock_presets::Preset;

use crate::host::Request;
use crate::link::Link;
use crate::patch::Patch;
use crate::values::with_inner;

/// nice-plug queues 2,048 events for a CLAP host, three to a gesture, and drops what does not fit.
const GESTURES_PER_FRAME: usize = 128;

pub struct Bridge {
    patch: Arc<Patch>,
    link: Arc<Link>,
    context: GuiContext,
    /// What a preset changed, and the host has yet to hear of. The values are kept, because what was
    /// announced for the last preset can still come back and move a knob.
    unannounced: Vec<(Param, f32)>,
    #[cfg(feature = "standalone")]
    app: Option<crate::app::App>,
}

impl Bridge {
    pub fn new(patch: Arc<Patch>, link: Arc<Link>, context: GuiContext) -> Self {
        link.open_editors.fetch_add(1, Ordering::Relaxed);
        Self {
            #[cfg(feature = "standalone")]
            app: (context.plugin_api() == nice_plug::prelude::PluginApi::Standalone)
                .then(|| crate::app::App::new(patch.clone(), link.clone())),
            patch,
            link,
            context,
            unannounced: Vec::new(),
        }
    }

    /// Does a frame's share of the work that cannot be done at once. True while some is left.
    pub fn catch_up(&mut self) -> bool {
        self.patch.free_old_sounds();
        for (param, value) in
            self.unannounced.split_off(self.unannounced.len().saturating_sub(GESTURES_PER_FRAME))
        {
            self.begin(param);
            self.announce(param, value);
            self.end(param);
        }
        !self.unannounced.is_empty()
    }

    fn announce(&self, param: Param, value: f32) {
        if let Some(control) = self.patch.values.control(param) {
            let place = param.spec().normalize(value);
            with_inner!(control, inner => self.context.param_setter().set_parameter_normalized(inner, place));
        } else {
            self.patch.host.request(Request::MarkModified);
        }
    }
}

impl Host for Bridge {
    fn preset(&self) -> Preset {
        self.patch.preset()
    }

    fn load(&mut self, preset: &Preset) {
        let Patch { values, host, .. } = &*self.patch;
        let owed: HashSet<_> = self.unannounced.iter().map(|&(param, _)| param).collect();
        let moves = |&(param, value): &(Param, f32)| {
            values.control(param).is_some() && (values.get(param) != value || owed.contains(&param))
        };
        self.unannounced = preset.values().filter(moves).collect();
        self.patch.load(preset.clone());
        host.request(Request::MarkModified);
    }

    fn revise(&mut self, preset: &Preset) {
        self.patch.revise(preset.clone());
        self.patch.host.request(Request::MarkModified);
    }

    fn begin(&mut self, param: Param) {
        if let Some(control) = self.patch.values.control(param) {
            with_inner!(control, inner => self.context.param_setter().begin_set_parameter(inner));
        }
    }

    fn set(&mut self, param: Param, value: f32) {
        self.patch.values.set(param, value);
        self.unannounced.retain(|&(other, _)| other != param);
        self.announce(param, self.patch.values.get(param));
    }

    fn end(&mut self, param: Param) {
        if let Some(control) = self.patch.values.control(param) {
            with_inner!(control, inner => self.context.param_setter().end_set_parameter(inner));
        }
    }

    fn play(&mut self, event: Event) {
        if self.link.played.is_empty() {
            self.patch.host.request(Request::Wake);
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
            _ => {
                self.patch.learn.forget(param);
                self.patch.host.request(Request::MarkModified);
            }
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
