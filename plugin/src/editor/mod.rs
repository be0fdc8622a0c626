//! The editor's window.

mod bridge;
#[cfg(target_os = "linux")]
mod x11;

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use atomic_float::AtomicF64;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{HostMethods, SpawnedEditor};
use nice_plug::prelude::{Editor, ParentWindowHandle, ResizeHint};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{
    EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, Key, KeyCapture, NiceEguiApp,
};

use crate::link::Link;
use crate::patch::Patch;
use bridge::Bridge;

/// Makes a new egui editor for each opening, because an existing one cannot take a restored size.
/// A closed editor then holds no memory either.
#[derive(Clone)]
pub struct Window {
    patch: Arc<Patch>,
    link: Arc<Link>,
    /// Pixels to the point before the zoom, on the screen where the window last was.
    scale: Arc<AtomicF64>,
}

impl Window {
    pub(crate) fn new(patch: Arc<Patch>, link: Arc<Link>) -> Self {
        Self { patch, link, scale: Arc::new(1.0.into()) }
    }

    fn logical_size(&self) -> LogicalSize<f32> {
        self.patch.editor_size.load().map(f32::from).into()
    }
}

impl Editor for Window {
    type Handle = EguiEditorHandle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<EguiEditorHandle>, Box<dyn Error>> {
        let state = EguiEditorState::from_size(self.logical_size(), self.patch.editor_zoom.load());
        let settings = EguiNiceSettings::new().with_tile("Wavedock").with_resize_hint(self.resize_hint());
        let app = App { window: self.clone(), editor: None };
        let editor = nice_plug_egui::create_egui_editor(state, self.link.repaint.clone(), settings, app);
        editor.ok_or("egui made no editor")?.spawn(parent, wait_for_parent, fallback_scale, context, host)
    }

    fn size(&self) -> NativeSize<u32> {
        let (zoom, size) = (self.patch.editor_zoom.load(), self.logical_size());
        let zoomed = LogicalSize::new(size.width * zoom, size.height * zoom);
        NativeSize::from_size(zoomed.into(), self.scale.load(Ordering::Relaxed))
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::resizable().with_min_logical_size(Patch::least_window().into())
    }
}

/// Unless text is being typed, the host keeps its transport and every shortcut but undo and redo.
fn keys_needed(ui: &egui::Ui) -> KeyCapture {
    use keyboard_types::NamedKey::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Enter, Escape, Tab};
    if ui.ctx().text_edit_focused() {
        KeyCapture::CaptureAll
    } else if ui.input(|input| input.modifiers.command) {
        KeyCapture::CaptureKeys(["z", "Z", "y"].map(|letter| Key::Character(letter.into())).into())
    } else {
        KeyCapture::CaptureKeys(
            [Tab, Enter, Escape, ArrowUp, ArrowDown, ArrowLeft, ArrowRight].map(Key::Named).into(),
        )
    }
}

/// Lives exactly as long as one window.
struct App {
    window: Window,
    editor: Option<wavedock_gui::Editor<Bridge>>,
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        egui: egui::Context,
        context: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        // A server without the extension refuses, and baseview then paints on a timer.
        #[cfg(target_os = "linux")]
        let _ = x11::subscribe_to_present(frame.baseview_window());
        self.window.scale.store(frame.baseview_window().scale_factor(), Ordering::Relaxed);
        let bridge = Bridge::new(self.window.patch.clone(), self.window.link.clone(), context);
        self.editor = Some(wavedock_gui::Editor::new(&egui, bridge, wavedock_presets::Library::open()));
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        if let Some(editor) = &mut self.editor {
            editor.show(ui);
            frame.set_key_capture(keys_needed(ui));
            #[cfg(feature = "standalone")]
            if crate::app::App::must_restart() {
                ui.ctx().send_viewport_cmd(egui::ViewportCommand::Close);
            }
            if editor.host_mut().catch_up() {
                ui.request_repaint();
            }
        }
    }

    fn zoom_factor_changed(&mut self, zoom: f32) {
        self.window.patch.editor_zoom.store(zoom);
    }

    fn resized(&mut self, size: WindowSize) {
        let zoom = f64::from(self.window.patch.editor_zoom.load());
        self.window.scale.store(size.scale_factor / zoom, Ordering::Relaxed);
        self.window.patch.set_editor_size(size.logical.cast::<u16>().into());
    }
}
