//! The editor's way to the sound, the audio thread and the host.

use std::sync::atomic::Ordering;
use std::sync::{Arc, PoisonError};

use nice_plug::context::gui::GuiContext;
use wavedock_dsp::{Event, Param};
use wavedock_gui::{Activity, Controller, Host, Session};
use wavedock_presets::Preset;

use crate::shared::host::Request;
use crate::shared::link::Link;
use crate::shared::patch::Patch;
use crate::shared::values::with_inner;

pub struct Bridge {
    patch: Arc<Patch>,
    link: Arc<Link>,
    context: GuiContext,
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
        }
    }
}

impl Host for Bridge {
    fn preset(&self) -> Preset {
        self.patch.preset()
    }

    /// The host is told to read the values again. A gesture for each would write automation and fill its undo list.
    fn load(&mut self, preset: &Preset) {
        self.patch.load(preset.clone());
        self.patch.host.request(Request::RescanValues);
        self.patch.host.request(Request::MarkModified);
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
        if let Some(control) = self.patch.values.control(param) {
            let normalized = param.spec().normalize(self.patch.values.get(param));
            let setter = self.context.param_setter();
            with_inner!(control, inner => setter.set_parameter_normalized(inner, normalized));
        } else {
            self.patch.host.request(Request::MarkModified);
        }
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

    /// The editor calls this once a frame, so it also does the chores that the audio thread cannot.
    fn activity(&mut self) -> Activity {
        self.patch.free_old_sounds();
        if self.patch.host.take_modified() {
            self.patch.host.request(Request::MarkModified);
        }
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

    fn obeys_volume_and_pan(&self) -> bool {
        self.patch.obeys_volume_and_pan.load(Ordering::Relaxed)
    }

    fn obey_volume_and_pan(&mut self, obeys: bool) {
        self.patch.obeys_volume_and_pan.store(obeys, Ordering::Relaxed);
        self.patch.host.request(Request::MarkModified);
    }

    fn keep_session(&mut self, session: Session) {
        *self.patch.session.lock().unwrap_or_else(PoisonError::into_inner) = Some(session);
    }

    fn take_session(&mut self) -> Option<Session> {
        self.patch.session.lock().unwrap_or_else(PoisonError::into_inner).take()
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
