//! The test harness: an editor on a mock host, and methods that operate it.
//!
//! Controls are found by the labels that they give to screen readers. Drawing frames takes nearly all of the
//! tests' time, and `egui_kittest` draws one for each queued event, so events that can arrive together are
//! sent in a single frame.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Vec2, vec2};
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;
use wavedock_dsp::Param;
use wavedock_gui::{Editor, SIZE};
use wavedock_presets::Library;

use crate::mock_host::{HostState, MockApp, MockHost};

/// The parameter with this id, such as `osc1.level`.
pub fn param(id: &str) -> Param {
    Param::from_id(id).expect(id)
}

pub struct Harness {
    /// The headless window. `step` draws a frame, and `run` draws until no repaint is requested.
    pub kittest: egui_kittest::Harness<'static, Option<Editor<MockHost>>>,
    /// The user's preset folder.
    pub folder: TempDir,
    state: Rc<RefCell<HostState>>,
}

impl Harness {
    /// An editor on the Init sound, with no user presets.
    pub fn new() -> Self {
        Self::with_presets(&[])
    }

    /// An editor whose user's folder has these files, each given as its name and its text.
    pub fn with_presets(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let show = |ui: &mut egui::Ui, editor: &mut Option<Editor<_>>| {
            if let Some(editor) = editor {
                editor.show(ui);
            }
        };
        let kittest = egui_kittest::Harness::builder()
            .with_size(SIZE.map(f32::from))
            .with_step_dt(1.0 / 60.0)
            .with_max_steps(200)
            .build_ui_state(show, None);
        wavedock_gui::install_theme(&kittest.ctx);
        let mut harness = Self { kittest, folder, state: Rc::default() };
        harness.reopen();
        harness
    }

    /// Closes the editor. The host's state can still be read.
    pub fn close(&mut self) {
        *self.kittest.state_mut() = None;
    }

    /// Closes the editor, if one is open, and opens another on the same host.
    pub fn reopen(&mut self) {
        self.close();
        let host = MockHost { state: Rc::clone(&self.state), app: None };
        *self.kittest.state_mut() = Some(Editor::new(host, Library::in_folder(self.folder.path())));
        self.kittest.run();
    }

    fn editor(&mut self) -> &mut Editor<MockHost> {
        self.kittest.state_mut().as_mut().expect("the editor is open")
    }

    /// The host's standalone app. It has none until a test sets one.
    pub fn app(&mut self) -> &mut Option<MockApp> {
        &mut self.editor().host_mut().app
    }

    pub fn host(&self) -> Ref<'_, HostState> {
        self.state.borrow()
    }

    pub fn host_mut(&self) -> RefMut<'_, HostState> {
        self.state.borrow_mut()
    }

    /// The host's value of a parameter.
    pub fn value(&self, id: &str) -> f32 {
        self.host().preset.get(param(id))
    }

    /// The host's value of a parameter, as text.
    pub fn text(&self, id: &str) -> String {
        wavedock_presets::value::format(param(id), self.value(id))
    }

    /// Whether something on screen has exactly this label.
    pub fn shows(&self, label: &str) -> bool {
        self.kittest.query_all_by_label(label).next().is_some()
    }

    /// Whether any label on screen contains this text.
    pub fn shows_text(&self, text: &str) -> bool {
        self.kittest.query_all_by_label_contains(text).next().is_some()
    }

    /// A control's rectangle on screen.
    pub fn rect(&self, label: &str) -> Rect {
        self.kittest.get_by_label(label).rect()
    }

    /// Draws one frame that receives all of these events.
    pub fn frame_with(&mut self, events: impl IntoIterator<Item = Event>) {
        self.kittest.input_mut().events.extend(events);
        self.kittest.step();
    }

    /// Presses or releases the left button at a position, moving the pointer there first if need be.
    pub fn pointer_button(&mut self, pos: Pos2, pressed: bool) {
        if self.kittest.ctx.pointer_latest_pos() != Some(pos) {
            self.kittest.hover_at(pos);
        }
        self.kittest.event(primary_button(pos, pressed));
        self.kittest.step();
    }

    /// Presses and releases the left button, without waiting for the editor to settle.
    pub fn click_at(&mut self, pos: Pos2) {
        self.pointer_button(pos, true);
        self.pointer_button(pos, false);
    }

    pub fn click(&mut self, label: &str) {
        let pos = self.rect(label).center();
        self.frame_with([Event::PointerMoved(pos), primary_button(pos, true)]);
        self.kittest.event(primary_button(pos, false));
        self.kittest.run();
    }

    /// Clicks several controls, one after another.
    pub fn click_all(&mut self, labels: &[&str]) {
        for label in labels {
            self.click(label);
        }
    }

    pub fn double_click(&mut self, pos: Pos2) {
        // Skip a second, so that an earlier click does not count as the first of the pair.
        self.kittest.input_mut().time = Some(self.kittest.ctx.input(|input| input.time) + 1.0);
        self.kittest.step();
        self.kittest.input_mut().time = None;
        self.click_at(pos);
        self.click_at(pos);
        self.kittest.run();
    }

    /// Opens a drop-down list, and picks an item.
    pub fn pick(&mut self, list: &str, item: &str) {
        self.click(list);
        self.click(item);
    }

    /// Right-clicks a control, and picks an item from its menu.
    pub fn context_menu(&mut self, label: &str, item: &str) {
        self.kittest.get_by_label(label).click_secondary();
        self.kittest.run();
        self.click(item);
    }

    /// Moves the pointer, and draws one more frame for the editor to react in.
    pub fn move_to(&mut self, pos: Pos2) {
        self.kittest.hover_at(pos);
        self.kittest.run_steps(2);
    }

    /// Presses on a control and drags up, ten points in each frame, without releasing. Returns where it ends.
    pub fn start_drag(&mut self, label: &str, points: u16) -> Pos2 {
        let mut pos = self.rect(label).center();
        self.pointer_button(pos, true);
        for _ in 0..points / 10 {
            pos.y -= 10.0;
            self.frame_with([Event::PointerMoved(pos)]);
        }
        pos
    }

    /// Drags a control up by some points, and releases it.
    pub fn drag_up(&mut self, label: &str, points: u16) {
        let end = self.start_drag(label, points);
        self.pointer_button(end, false);
        self.kittest.run();
    }

    /// Drags in a straight line, pausing halfway.
    pub fn drag_between(&mut self, from: Pos2, to: Pos2) {
        self.pointer_button(from, true);
        self.move_to(from.lerp(to, 0.5));
        self.move_to(to);
        self.pointer_button(to, false);
        self.kittest.run();
    }

    pub fn drag_by(&mut self, label: &str, offset: Vec2) {
        let from = self.rect(label).center();
        self.drag_between(from, from + offset);
    }

    /// Drags one control onto another.
    pub fn drag_onto(&mut self, from: &str, to: &str) {
        self.drag_between(self.rect(from).center(), self.rect(to).center());
    }

    pub fn drop_file(&mut self, path: &std::path::Path, pos: Pos2) {
        self.move_to(pos);
        self.editor().drop_file(path.to_owned());
        self.kittest.run();
    }

    /// Turns the mouse wheel. Positive is up.
    pub fn wheel(&mut self, lines: f32) {
        self.frame_with([Event::MouseWheel {
            unit: egui::MouseWheelUnit::Line,
            delta: vec2(0.0, lines),
            phase: egui::TouchPhase::Move,
            modifiers: Modifiers::NONE,
            source: egui::MouseWheelSource::Wheel,
        }]);
    }

    /// Gives a control the keyboard focus.
    pub fn focus(&mut self, label: &str) {
        self.kittest.get_by_label(label).focus();
        self.kittest.run();
    }

    /// Presses and releases each key in turn, and lets the editor settle after each.
    pub fn press(&mut self, keys: &[Key]) {
        for &key in keys {
            self.kittest.key_press(key);
            self.kittest.run();
        }
    }

    /// Presses and releases a key within a single frame.
    pub fn tap(&mut self, key: Key) {
        let event = |pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        self.frame_with([event(true), event(false)]);
    }

    /// Types into whatever has the keyboard focus, and then presses `key`.
    pub fn type_text(&mut self, text: &str, key: Key) {
        self.kittest.event(Event::Text(text.to_owned()));
        self.kittest.run();
        self.press(&[key]);
    }

    /// Clicks the value under a knob, types over it, and then presses `key`.
    pub fn type_value(&mut self, label: &str, text: &str, key: Key) {
        self.click_at(self.rect(label).center_bottom() + vec2(0.0, 8.0));
        self.kittest.run();
        self.type_text(text, key);
    }
}

fn primary_button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE }
}
