//! One open window: it gathers events, and turns them into frames.

use std::cell::{Cell, RefCell};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use baseview::dpi::LogicalSize;
use baseview::{
    Event, EventStatus, HandlerError, MouseCursor, MouseEvent, TimerHandle, WindowContext, WindowEvent,
    WindowHandler, WindowSize,
};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{CursorIcon, FullOutput, OutputCommand, Pos2, RawInput, Rect, ViewportId, vec2};
use nice_plug::context::gui::GuiContext;
use wavedock_gui::Editor;
use wavedock_presets::Library;

use super::Window;
use super::bridge::Bridge;
use super::canvas::Canvas;
use super::guard::Guard;
use super::input::{Input, Keys};
use crate::guard::contained;

/// How often the window looks for news from the audio thread and the host.
const POLL: Duration = Duration::from_millis(16);

/// The system may call back from within any call to `window`, so `input` is never borrowed across one.
pub struct Handler {
    drawing: RefCell<Drawing>,
    input: RefCell<Input>,
    #[cfg(target_os = "linux")]
    relay: RefCell<super::x11::KeyRelay>,
    zoom: Cell<f32>,
    cursor: Cell<MouseCursor>,
    opened: Instant,
    shared: Window,
    host: GuiContext,
    _timer: TimerHandle,
    window: WindowContext,
}

struct Drawing {
    guard: Guard<Editor<Bridge>>,
    canvas: Canvas,
    /// Made when it is first used, because on X11 it starts a thread.
    clipboard: Option<ClipboardContext>,
}

impl Drawing {
    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        self.clipboard = self.clipboard.take().or_else(|| ClipboardContext::new().ok());
        self.clipboard.as_mut()
    }
}

pub fn failure(cause: impl Into<String>) -> HandlerError {
    HandlerError::from_boxed(cause.into().into())
}

impl Handler {
    pub fn new(window: WindowContext, shared: Window, host: GuiContext) -> Result<Self, HandlerError> {
        // A server without the extension refuses, and baseview then paints on a timer.
        #[cfg(target_os = "linux")]
        let _ = super::x11::subscribe_to_present(&window);
        shared.scale.store(window.scale_factor(), Ordering::Relaxed);
        let zoom = shared.patch.editor_zoom.load();
        let start = || {
            Canvas::new(&window).map(|canvas| Drawing { guard: Guard::new(zoom), canvas, clipboard: None })
        };
        Ok(Self {
            drawing: contained(start).map_err(failure)??.into(),
            input: RefCell::default(),
            #[cfg(target_os = "linux")]
            relay: RefCell::default(),
            zoom: zoom.into(),
            cursor: MouseCursor::Default.into(),
            opened: Instant::now(),
            shared,
            host,
            _timer: window.create_timer(POLL)?,
            window,
        })
    }

    fn pixels_per_point(&self) -> f64 {
        self.window.scale_factor() * f64::from(self.zoom.get())
    }

    fn take_input(&self, drawing: &mut Drawing) -> RawInput {
        let (scale, size) = (self.window.scale_factor(), self.window.size().physical);
        let size = size.to_logical(self.pixels_per_point());
        let mut raw = self.input.borrow_mut().raw.take();
        if std::mem::take(&mut self.input.borrow_mut().wants_paste) {
            let text = drawing.clipboard().and_then(|clipboard| clipboard.get_contents().ok());
            raw.events.extend(text.map(egui::Event::Paste));
        }
        raw.time = Some(self.opened.elapsed().as_secs_f64());
        raw.screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(size.width, size.height)));
        raw.max_texture_side = Some(drawing.canvas.max_texture_side());
        raw.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale as f32);
        raw
    }

    fn frame(&self, drawing: &mut Drawing) -> Result<(), HandlerError> {
        let (raw, mut dropped) = (self.take_input(drawing), self.input.borrow_mut().dropped.pop());
        let open = |problem: Option<String>| {
            let Window { patch, link, .. } = &self.shared;
            problem.into_iter().for_each(|problem| patch.document().problem = Some(problem));
            Editor::new(Bridge::new(patch.clone(), link.clone(), self.host.clone()), Library::open())
        };
        let show = |editor: &mut Editor<Bridge>, ui: &mut egui::Ui| {
            dropped.take().into_iter().for_each(|path| editor.drop_file(path));
            editor.show(ui);
        };
        let Some(mut output) = drawing.guard.frame(raw, open, show).map_err(failure)? else {
            self.window.request_redraw();
            return Ok(());
        };
        let (size, scale) = (self.window.size().physical, output.pixels_per_point);
        let triangles = drawing.guard.context.tessellate(std::mem::take(&mut output.shapes), scale);
        drawing.canvas.paint(size.into(), scale, &triangles, &mut output.textures_delta)?;
        self.obey(drawing, output);
        Ok(())
    }

    /// Does what a frame asks of the window. Nothing here is worth closing it for if the system refuses.
    fn obey(&self, drawing: &mut Drawing, output: FullOutput) {
        let context = &drawing.guard.context;
        self.input.borrow_mut().keys = match context.egui_wants_keyboard_input() {
            true if context.text_edit_focused() => Keys::All,
            true => Keys::Controls,
            false => Keys::Undo,
        };
        let (zoom, cursor) = (context.zoom_factor(), cursor(output.platform_output.cursor_icon));
        let (before, size) = (self.zoom.replace(zoom), self.window.size().logical);
        if zoom != before {
            self.shared.patch.editor_zoom.store(zoom);
            super::zoom::keep(zoom);
            let growth = f64::from(zoom / before);
            let _ = self.window.resize(LogicalSize::new(size.width * growth, size.height * growth));
        }
        if self.cursor.replace(cursor) != cursor {
            let _ = self.window.set_mouse_cursor(cursor);
        }
        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                let _ = drawing.clipboard().map(|clipboard| clipboard.set_contents(text));
            }
        }
        match output.viewport_output.get(&ViewportId::ROOT).map(|viewport| viewport.repaint_delay) {
            None | Some(Duration::MAX) => {}
            Some(Duration::ZERO) => self.window.request_redraw(),
            Some(delay) => self.window.request_redraw_after(delay),
        }
    }

    fn hear(&self, event: Event) -> EventStatus {
        if matches!(event, Event::Mouse(MouseEvent::ButtonPressed { .. })) && !self.window.has_focus() {
            let _ = self.window.focus();
        }
        self.window.request_redraw();
        let scale = self.pixels_per_point();
        match event {
            Event::Mouse(event) => return self.input.borrow_mut().mouse(event, scale),
            Event::Keyboard(event) => return self.key(&event),
            Event::Window(WindowEvent::Focused) => self.input.borrow_mut().focus(true),
            Event::Window(WindowEvent::Unfocused) => self.input.borrow_mut().focus(false),
            _ => {}
        }
        EventStatus::Captured
    }

    fn key(&self, event: &keyboard_types::KeyboardEvent) -> EventStatus {
        let status = self.input.borrow_mut().key(event);
        #[cfg(target_os = "linux")]
        if self.host.plugin_api() != nice_plug::prelude::PluginApi::Standalone {
            let _ = self.relay.borrow_mut().pass_on(&self.window, event, status == EventStatus::Ignored);
        }
        status
    }
}

impl WindowHandler for Handler {
    /// An error closes the window, and the sound plays on.
    fn draw(&self) -> Result<(), HandlerError> {
        let Ok(mut drawing) = self.drawing.try_borrow_mut() else {
            self.shared.link.repaint.request();
            return Ok(());
        };
        contained(|| self.frame(&mut drawing)).map_err(failure)?
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        let points = size.physical.to_logical::<u16>(size.scale_factor * f64::from(self.zoom.get()));
        self.shared.scale.store(size.scale_factor, Ordering::Relaxed);
        self.shared.patch.set_editor_size(points.into());
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        contained(|| self.hear(event)).unwrap_or(EventStatus::Ignored)
    }

    fn on_timer(&self, _: &TimerHandle) {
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
