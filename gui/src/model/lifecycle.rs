//! Opening the model, synchronising it with the host in each frame, and closing it.

use wavedock_presets::Library;

use super::docked_mod::DockedMod;
use super::state::Model;
use crate::host::{Activity, Host};
use crate::session::{History, Session};

impl<H: Host> Model<H> {
    /// Creates the model, resuming the last editor's session if the host has kept one.
    pub fn new(mut host: H, library: Library) -> Self {
        let session = host.take_session().unwrap_or_else(|| Session {
            history: History::default(),
            browsed: None,
            preset: host.preset(),
        });
        Self {
            host,
            activity: Activity::default(),
            problem: None,
            notice: None,
            preset: session.preset,
            mods: Vec::new(),
            library,
            browsed: session.browsed,
            saved: None,
            open_gestures: Vec::new(),
            history: session.history,
            screen_note: None,
            computer_keys: 0,
            needs_repaint: false,
        }
    }

    /// Reads the sound and the engine's activity from the host. Call it at the start of each frame.
    pub fn refresh(&mut self) {
        let previous = std::mem::replace(&mut self.preset, self.host.preset());
        // Automation changes only parameters. Any other change means that the host has loaded a different
        // sound, to which the undo steps do not apply.
        if previous.info != self.preset.info || !previous.has_same_assets(&self.preset) {
            self.history = History::default();
            self.browsed = None;
        }
        self.activity = self.host.activity();
        if let Some(problem) = self.host.take_problem() {
            self.problem = Some(problem);
        }
        self.mods = DockedMod::all_in(&self.preset);
    }
}

impl<H: Host> Drop for Model<H> {
    /// Ends open gestures, releases held notes, and leaves the session with the host.
    fn drop(&mut self) {
        self.finish_step(0.0, false);
        self.set_screen_key(None);
        self.set_computer_keys(0);
        // The next window restarts the clock that nudges are timed by, and opens with the browser closed.
        self.history.last_nudge = None;
        self.set_browsing(false);
        self.host.keep_session(Session {
            history: std::mem::take(&mut self.history),
            browsed: self.browsed.take(),
            preset: self.preset.clone(),
        });
    }
}
