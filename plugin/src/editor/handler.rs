//! An open window's event handler. It collects input, runs egui's frames and applies their output.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use baseview::{
    Event, EventStatus, HandlerError, MouseCursor, MouseEvent, TimerHandle, WindowContext, WindowEvent,
    WindowHandler, WindowSize,
};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{CursorIcon, FullOutput, OutputCommand, Pos2, RawInput, Rect, ViewportId, vec2};
use keyboard_types::KeyboardEvent;
use nice_plug::context::gui::GuiContext;
use wavedock_gui::Editor;
use wavedock_presets::Library;

use super::bridge::Bridge;
use super::canvas::Canvas;
use super::guard::Guard;
use super::handle::MainThread;
use super::input::{ClaimedKeys, Input};
use super::platform::Keyboard;
use super::resizer::Resizer;
use super::window::Window;
use super::zoom;
use crate::guard::contained;

/// How often the window checks whether the audio thread or the host has asked for a new frame.
const POLL_INTERVAL: Duration = Duration::from_millis(16);

/// The system may call the handler again from within any call to `window`, so `input` is never
/// borrowed across such a call.
pub struct Handler {
    drawing: RefCell<Drawing>,
    input: RefCell<Input>,
    /// None if the system refused to set it up. baseview's own key events are then used as they are.
    keyboard: Option<RefCell<Keyboard>>,
    resizer: Resizer,
    cursor: Cell<MouseCursor>,
    opened: Instant,
    shared: Window,
    host: GuiContext,
    is_in_host: bool,
    _timer: TimerHandle,
    window: WindowContext,
}

struct Drawing {
    guard: Guard<Editor<Bridge>>,
    canvas: Canvas,
    /// Created on first use, because on X11 it starts a thread.
    clipboard: Option<ClipboardContext>,
}

impl Drawing {
    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        if self.clipboard.is_none() {
            self.clipboard = ClipboardContext::new().ok();
        }
        self.clipboard.as_mut()
    }
}

fn failure(cause: String) -> HandlerError {
    HandlerError::from_boxed(cause.into())
}

impl Handler {
    pub fn new(
        window: WindowContext,
        shared: Window,
        host: GuiContext,
        main_thread: Option<MainThread>,
    ) -> Result<Self, HandlerError> {
        // If the server lacks the Present extension this fails, and baseview paints on a timer instead.
        #[cfg(target_os = "linux")]
        let _ = super::platform::subscribe_to_present(&window);
        let canvas = contained(|| Canvas::new(&window)).map_err(failure)??;
        let is_in_host = main_thread.is_some();
        let resizer = Resizer::new(window.clone(), shared.clone(), main_thread);
        let guard = contained(Guard::new).map_err(failure)?;
        Ok(Self {
            drawing: Drawing { guard, canvas, clipboard: None }.into(),
            input: RefCell::default(),
            keyboard: Keyboard::new(&window).map(RefCell::new),
            resizer,
            cursor: MouseCursor::Default.into(),
            opened: Instant::now(),
            shared,
            host,
            is_in_host,
            _timer: window.create_timer(POLL_INTERVAL)?,
            window,
        })
    }

    fn pixels_per_point(&self) -> f64 {
        self.window.scale_factor() * f64::from(self.resizer.zoom())
    }

    fn take_input(&self, drawing: &mut Drawing) -> RawInput {
        let scale = self.window.scale_factor() as f32;
        let size = self.window.size().physical.to_logical(self.pixels_per_point());
        let mut raw = self.input.borrow_mut().raw.take();
        if std::mem::take(&mut self.input.borrow_mut().wants_paste) {
            let text = drawing.clipboard().and_then(|clipboard| clipboard.get_contents().ok());
            raw.events.extend(text.map(egui::Event::Paste));
        }
        raw.time = Some(self.opened.elapsed().as_secs_f64());
        raw.screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(size.width, size.height)));
        raw.max_texture_side = Some(drawing.canvas.max_texture_side());
        raw.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        raw
    }

    fn frame(&self, drawing: &mut Drawing) -> Result<(), HandlerError> {
        self.resizer.on_draw();
        // A zoom that the user has just picked is still pending. egui keeps it, because it ignores a call
        // that sets the current zoom.
        drawing.guard.context.set_zoom_factor(self.resizer.zoom());
        let raw = self.take_input(drawing);
        let mut dropped = self.input.borrow_mut().dropped.pop();
        let open = |problem: Option<String>| {
            if let Some(problem) = problem {
                self.report(problem);
            }
            let Window { patch, link, .. } = &self.shared;
            Editor::new(Bridge::new(patch.clone(), link.clone(), self.host.clone()), Library::open())
        };
        let show = |editor: &mut Editor<Bridge>, ui: &mut egui::Ui| {
            if let Some(path) = dropped.take() {
                editor.drop_file(path);
            }
            editor.show(ui);
        };
        let Some(mut output) = drawing.guard.frame(raw, open, show).map_err(failure)? else {
            self.window.request_redraw();
            return Ok(());
        };
        let scale = output.pixels_per_point;
        let triangles = drawing.guard.context.tessellate(std::mem::take(&mut output.shapes), scale);
        let size = self.window.size().physical;
        drawing.canvas.paint(size.into(), scale, &triangles, &mut output.textures_delta)?;
        self.apply_output(drawing, output);
        Ok(())
    }

    /// Shows a message in the editor.
    fn report(&self, problem: String) {
        self.shared.patch.document().problem = Some(problem);
    }

    /// Does what a frame asks of the window. Errors are ignored, because none is worth closing it for.
    fn apply_output(&self, drawing: &mut Drawing, output: FullOutput) {
        let context = &drawing.guard.context;
        self.input.borrow_mut().claimed = if context.text_edit_focused() {
            ClaimedKeys::All
        } else if context.egui_wants_keyboard_input() {
            ClaimedKeys::Controls
        } else {
            ClaimedKeys::Undo
        };
        if context.zoom_factor() != self.resizer.zoom() {
            self.choose_zoom(context.zoom_factor());
        }
        let cursor = cursor(output.platform_output.cursor_icon);
        if self.cursor.replace(cursor) != cursor {
            let _ = self.window.set_mouse_cursor(cursor);
        }
        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command
                && let Some(clipboard) = drawing.clipboard()
            {
                let _ = clipboard.set_contents(text);
            }
        }
        match output.viewport_output.get(&ViewportId::ROOT).map(|viewport| viewport.repaint_delay) {
            None | Some(Duration::MAX) => {}
            Some(Duration::ZERO) => self.window.request_redraw(),
            Some(delay) => self.window.request_redraw_after(delay),
        }
    }

    fn choose_zoom(&self, wanted: f32) {
        self.resizer.choose_zoom(wanted);
        let applied = self.resizer.zoom();
        zoom::save(applied);
        if applied != wanted {
            self.report(format!("{:.0}% is the largest zoom that fits this screen.", 100.0 * applied));
        }
    }

    fn handle_event(&self, event: Event) -> EventStatus {
        if matches!(event, Event::Mouse(MouseEvent::ButtonPressed { .. })) && !self.window.has_focus() {
            let _ = self.window.focus();
        }
        self.window.request_redraw();
        let scale = self.pixels_per_point();
        match event {
            Event::Mouse(event) => {
                #[cfg(target_os = "macos")]
                let event = super::platform::correct_drag_position(&self.window, event);
                return self.input.borrow_mut().mouse(event, scale);
            }
            Event::Keyboard(event) => return self.handle_key(event),
            Event::Window(WindowEvent::Focused) => self.input.borrow_mut().focus(true),
            Event::Window(WindowEvent::Unfocused) => self.input.borrow_mut().focus(false),
            _ => {}
        }
        EventStatus::Captured
    }

    fn handle_key(&self, mut event: KeyboardEvent) -> EventStatus {
        let Some(keyboard) = &self.keyboard else { return self.input.borrow_mut().key(&event) };
        let mut keyboard = keyboard.borrow_mut();
        let is_typing = self.input.borrow().claimed == ClaimedKeys::All;
        keyboard.apply_layout(&mut event, is_typing);
        let status = self.input.borrow_mut().key(&event);
        if self.is_in_host {
            keyboard.forward_to_host(status == EventStatus::Ignored);
        }
        status
    }
}

impl WindowHandler for Handler {
    /// An error closes the window, and the sound plays on.
    fn draw(&self) -> Result<(), HandlerError> {
        // The system may ask for a frame in the middle of another. The timer then asks again.
        let Ok(mut drawing) = self.drawing.try_borrow_mut() else {
            self.shared.link.repaint.request();
            return Ok(());
        };
        contained(|| self.frame(&mut drawing)).map_err(failure)?
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        contained(|| self.resizer.on_resized(size)).map_err(failure)
    }

    fn on_event(&self, event: Event) -> EventStatus {
        contained(|| self.handle_event(event)).unwrap_or(EventStatus::Ignored)
    }

    fn on_timer(&self, _: &TimerHandle) {
        let _ = contained(|| self.resizer.update());
        if self.shared.link.repaint.take() {
            self.window.request_redraw();
        }
        #[cfg(feature = "standalone")]
        if crate::app::must_close() {
            self.window.request_close();
        }
    }
}

fn cursor(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::Grab | CursorIcon::PointingHand => MouseCursor::Hand,
        CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::ResizeVertical => MouseCursor::NsResize,
        CursorIcon::ResizeHorizontal => MouseCursor::EwResize,
        CursorIcon::Crosshair => MouseCursor::Crosshair,
        _ => MouseCursor::Default,
    }
}
