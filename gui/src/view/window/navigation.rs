//! Which page fills the middle of the window.

use egui::Ui;

use crate::host::Host;
use crate::view::common::context::FrameContext;
use crate::view::pages::browser::Browser;
use crate::view::pages::docks::DocksPage;
use crate::view::pages::effects;
use crate::view::pages::global::GlobalPage;
use crate::view::pages::pipes::PipesPage;
use crate::view::pages::sound::SoundPage;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Page {
    #[default]
    Sound,
    Pipes,
    Effects,
    Docks,
    Global,
}

impl Page {
    /// Every page and its name, in the order of the header's tabs.
    pub const ALL: [(Self, &str); 5] = [
        (Self::Sound, "Sound"),
        (Self::Pipes, "Pipes"),
        (Self::Effects, "Effects"),
        (Self::Docks, "Docks"),
        (Self::Global, "Global"),
    ];
}

/// The current page, and every page's own state.
#[derive(Default)]
pub struct Navigation {
    current: Page,
    /// While it is open, the browser covers the current page.
    pub browser: Browser,
    sound: SoundPage,
    pipes: PipesPage,
    docks: DocksPage,
    global: GlobalPage,
}

impl Navigation {
    pub fn is_showing(&self, page: Page) -> bool {
        page == self.current && !self.browser.is_open
    }

    /// Shows a page, closing the browser if it is open.
    pub fn go_to(&mut self, page: Page) {
        self.current = page;
        self.browser.is_open = false;
    }

    /// Draws the browser or the current page. `has_keyboard` is false while a dialog is open.
    pub fn show_current<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>, has_keyboard: bool) {
        if self.browser.is_open {
            ui.push_id("browser", |ui| self.browser.show(ui, cx, has_keyboard));
            return;
        }
        ui.push_id(self.current, |ui| match self.current {
            Page::Sound => self.sound.show(ui, cx),
            Page::Pipes => self.pipes.show(ui, cx),
            Page::Effects => effects::show(ui, cx),
            Page::Docks => self.docks.show(ui, cx),
            Page::Global => self.global.show(ui, cx),
        });
    }
}
