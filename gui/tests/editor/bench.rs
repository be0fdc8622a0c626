//! An editor on a host that only remembers, and a user's hands.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use egui::{Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;
use wavedock_dsp::{Event, Param};
use wavedock_gui::{Activity, App, Controller, Editor, Host, SIZE, Session};
use wavedock_presets::{Library, Preset};

use crate::app::Studio;

pub fn param(id: &str) -> Param {
    Param::from_id(id).expect(id)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(Param),
    Set(Param),
    End(Param),
    Load,
}

#[derive(Default)]
pub struct Memory {
    pub preset: Preset,
    pub calls: Vec<Call>,
    pub played: Vec<Event>,
    pub activity: Activity,
    pub controller: Option<(Param, Controller)>,
    pub problem: Option<String>,
    pub obeys_volume_and_pan: bool,
    session: Option<Session>,
}

pub struct Remembering {
    memory: Rc<RefCell<Memory>>,
    pub studio: Option<Studio>,
}

impl Host for Remembering {
    fn preset(&self) -> Preset {
        self.memory.borrow().preset.clone()
    }
    fn load(&mut self, preset: &Preset) {
        self.memory.borrow_mut().calls.push(Call::Load);
        self.revise(preset);
    }
    fn revise(&mut self, preset: &Preset) {
        self.memory.borrow_mut().preset = preset.clone();
    }
    fn begin(&mut self, param: Param) {
        self.memory.borrow_mut().calls.push(Call::Begin(param));
    }
    fn set(&mut self, param: Param, value: f32) {
        self.memory.borrow_mut().calls.push(Call::Set(param));
        self.memory.borrow_mut().preset.set_value(param, value);
    }
    fn end(&mut self, param: Param) {
        self.memory.borrow_mut().calls.push(Call::End(param));
    }
    fn play(&mut self, event: Event) {
        self.memory.borrow_mut().played.push(event);
    }
    fn activity(&mut self) -> Activity {
        std::mem::take(&mut self.memory.borrow_mut().activity)
    }
    fn controller(&self, param: Param) -> Controller {
        self.memory
            .borrow()
            .controller
            .filter(|(owner, _)| *owner == param)
            .map_or(Controller::None, |learned| learned.1)
    }
    fn learn(&mut self, param: Param) {
        self.memory.borrow_mut().controller = Some((param, Controller::Awaited));
    }
    fn unlearn(&mut self, _: Param) {
        self.memory.borrow_mut().controller = None;
    }
    fn obeys_volume_and_pan(&self) -> bool {
        self.memory.borrow().obeys_volume_and_pan
    }
    fn obey_volume_and_pan(&mut self, obeys: bool) {
        self.memory.borrow_mut().obeys_volume_and_pan = obeys;
    }
    fn keep_session(&mut self, session: Session) {
        self.memory.borrow_mut().session = Some(session);
    }
    fn take_session(&mut self) -> Option<Session> {
        self.memory.borrow_mut().session.take()
    }
    fn app(&mut self) -> Option<&mut dyn App> {
        Some(self.studio.as_mut()?)
    }
    fn take_problem(&mut self) -> Option<String> {
        self.memory.borrow_mut().problem.take()
    }
}

pub struct Bench {
    pub screen: Harness<'static, Option<Editor<Remembering>>>,
    pub folder: TempDir,
    memory: Rc<RefCell<Memory>>,
}

impl Bench {
    pub fn new() -> Self {
        Self::with_presets(&[])
    }

    /// With these files, as names and texts, in the user's folder.
    pub fn with_presets(files: &[(&str, &str)]) -> Self {
        let (folder, memory) = (TempDir::new().unwrap(), Rc::default());
        files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let show = |ui: &mut egui::Ui, editor: &mut Option<Editor<_>>| {
            editor.iter_mut().for_each(|editor| editor.show(ui))
        };
        let builder =
            Harness::builder().with_size(SIZE.map(f32::from)).with_step_dt(1.0 / 60.0).with_max_steps(200);
        let screen = builder.build_ui_state(show, None);
        wavedock_gui::install_theme(&screen.ctx);
        let mut bench = Self { screen, folder, memory };
        bench.reopen();
        bench
    }

    /// Closes the editor, if one is open, and opens another on the same host.
    pub fn reopen(&mut self) {
        *self.screen.state_mut() = None;
        let host = Remembering { memory: Rc::clone(&self.memory), studio: None };
        *self.screen.state_mut() = Some(Editor::new(host, Library::in_folder(self.folder.path())));
        self.screen.run();
    }

    pub fn host(&self) -> Ref<'_, Memory> {
        self.memory.borrow()
    }

    pub fn host_mut(&self) -> RefMut<'_, Memory> {
        self.memory.borrow_mut()
    }

    pub fn value(&self, id: &str) -> f32 {
        self.host().preset.get(param(id))
    }

    pub fn text(&self, id: &str) -> String {
        wavedock_presets::value::format(param(id), self.value(id))
    }

    pub fn shows(&self, label: &str) -> bool {
        self.screen.query_all_by_label(label).next().is_some()
    }

    pub fn says(&self, words: &str) -> bool {
        self.screen.query_all_by_label_contains(words).next().is_some()
    }

    pub fn place(&self, label: &str) -> egui::Rect {
        self.screen.get_by_label(label).rect()
    }

    pub fn click(&mut self, label: &str) {
        self.screen.get_by_label(label).click();
        self.screen.run();
    }

    pub fn menu(&mut self, label: &str, item: &str) {
        self.screen.get_by_label(label).click_secondary();
        self.screen.run();
        self.click(item);
    }

    pub fn button(&mut self, pos: Pos2, pressed: bool) {
        let modifiers = Modifiers::NONE;
        self.screen.event(egui::Event::PointerMoved(pos));
        self.screen.event(egui::Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers,
        });
        self.screen.step();
    }

    /// Presses on a control and moves up, ten points at a time, without letting go.
    pub fn pull(&mut self, label: &str, points: u16) -> Pos2 {
        let mut pos = self.place(label).center();
        self.button(pos, true);
        for _ in 0..points / 10 {
            pos -= vec2(0.0, 10.0);
            self.screen.hover_at(pos);
            self.screen.step();
        }
        pos
    }

    pub fn drag(&mut self, label: &str, points: u16) {
        let end = self.pull(label, points);
        self.button(end, false);
        self.screen.run();
    }

    pub fn pick(&mut self, list: &str, item: &str) {
        self.click(list);
        self.click(item);
    }

    pub fn move_to(&mut self, pos: Pos2) {
        self.screen.hover_at(pos);
        self.screen.run_steps(3);
    }

    pub fn sweep(&mut self, from: Pos2, to: Pos2) {
        self.button(from, true);
        [0.5, 1.0].into_iter().for_each(|share| self.move_to(from.lerp(to, share)));
        self.button(to, false);
        self.screen.run();
    }

    pub fn drag_by(&mut self, label: &str, offset: egui::Vec2) {
        let from = self.place(label).center();
        self.sweep(from, from + offset);
    }

    /// Drags one control onto another.
    pub fn carry(&mut self, from: &str, to: &str) {
        self.sweep(self.place(from).center(), self.place(to).center());
    }

    /// After a pause, so that no earlier click counts.
    pub fn double_click(&mut self, pos: Pos2) {
        self.screen.run_steps(40);
        [true, false, true, false].into_iter().for_each(|pressed| self.button(pos, pressed));
        self.screen.run();
    }

    pub fn focus(&mut self, label: &str) {
        self.screen.get_by_label(label).focus();
        self.screen.run();
    }

    pub fn press(&mut self, keys: &[Key]) {
        for &key in keys {
            self.screen.key_press(key);
            self.screen.run();
        }
    }

    pub fn drop_file(&mut self, path: &std::path::Path, pos: Pos2) {
        self.move_to(pos);
        self.screen.state_mut().as_mut().unwrap().drop_file(path.to_owned());
        self.screen.run();
    }

    pub fn wheel(&mut self, lines: f32) {
        let (unit, phase) = (egui::MouseWheelUnit::Line, egui::TouchPhase::Move);
        self.screen.event(egui::Event::MouseWheel {
            unit,
            delta: vec2(0.0, lines),
            phase,
            modifiers: Modifiers::NONE,
            source: egui::MouseWheelSource::Wheel,
        });
        self.screen.step();
    }

    /// Types into whatever has the keyboard, and ends with `key`.
    pub fn write(&mut self, text: &str, key: Key) {
        self.screen.event(egui::Event::Text(text.to_owned()));
        self.screen.run();
        self.screen.key_press(key);
        self.screen.run();
    }

    /// Clicks the value under a knob, and types over it.
    pub fn type_into(&mut self, label: &str, text: &str, key: Key) {
        let readout = self.place(label).center_bottom() + vec2(0.0, 8.0);
        self.button(readout, true);
        self.button(readout, false);
        self.screen.run();
        self.write(text, key);
    }
}
