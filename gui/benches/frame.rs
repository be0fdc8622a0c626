//! How long one frame of each page takes to lay out and tessellate, for a sound that uses everything.

use std::time::{Duration, Instant};

use egui::output::OutputEvent;
use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Key, Kind, ModKey, Node, PipeKey, Port, Source};
use wavedock_gui::{Activity, Controller, Editor, Host, SIZE, Session};
use wavedock_presets::{Library, Preset};

/// The x position of each page's tab, in a window of the default size.
const TABS: [(&str, f32); 5] =
    [("Sound", 560.0), ("Pipes", 624.0), ("Effects", 688.0), ("Docks", 752.0), ("Global", 816.0)];

/// A host that always reports the same sound and activity, and ignores edits.
struct FixedHost {
    preset: Preset,
    activity: Activity,
}

impl Host for FixedHost {
    fn preset(&self) -> Preset {
        self.preset.clone()
    }
    fn activity(&mut self) -> Activity {
        self.activity.clone()
    }
    fn controller(&self, _: Param) -> Controller {
        Controller::None
    }
    fn obeys_volume_and_pan(&self) -> bool {
        true
    }
    fn obey_volume_and_pan(&mut self, _: bool) {}
    fn keep_session(&mut self, _: Session) {}
    fn take_session(&mut self) -> Option<Session> {
        None
    }
    fn take_problem(&mut self) -> Option<String> {
        None
    }
    fn load(&mut self, _: &Preset) {}
    fn revise(&mut self, _: &Preset) {}
    fn begin(&mut self, _: Param) {}
    fn set(&mut self, _: Param, _: f32) {}
    fn end(&mut self, _: Param) {}
    fn play(&mut self, _: wavedock_dsp::Event) {}
    fn learn(&mut self, _: Param) {}
    fn unlearn(&mut self, _: Param) {}
}

/// A host that plays the most expensive sound to draw: every unit on, 64 mods and 64 pipes.
fn busiest() -> FixedHost {
    let mut preset = Preset::default();
    let mut activity = Activity::default();
    for param in Param::all() {
        match (param.unit().kind(), param.spec().key) {
            (_, "on") | (Kind::Filter | Kind::Shaper, "type") => preset.set_value(param, 1.0),
            // Once for each oscillator, choose a table with several frames, which is drawn in perspective.
            (Kind::Osc, "unison") => preset.set(&format!("{}.table", param.unit()), "basic").unwrap(),
            _ => {}
        }
    }
    let targets = Param::all().filter(|param| param.has_dock() && param.unit().index() < 2);
    let routes = Node::all().cycle().zip(Port::all().cycle());
    for ((slot, target), (from, to)) in (0..Kind::Mod.count()).zip(targets).zip(routes) {
        preset.set_value(ModKey::From.of(slot), Some(Source::Lfo(slot as u8 % 8)).value());
        preset.set_value(ModKey::To.of(slot), Some(target).value());
        preset.set_value(ModKey::Depth.of(slot), 0.5);
        preset.set_value(PipeKey::From.of(slot), Some(from).value());
        preset.set_value(PipeKey::To.of(slot), Some(to).value());
        activity.sounding.push((target, target.spec().denormalize(0.6)));
    }
    activity.samples = (0..Activity::SAMPLES).map(|index| (index % 183) as f32 / 400.0 - 0.2).collect();
    FixedHost { preset, activity }
}

fn main() {
    let context = Context::default();
    wavedock_gui::install_theme(&context);
    let mut editor = Editor::new(busiest(), Library::factory());
    let mut frame = |events: Vec<Event>| -> (Duration, Vec<OutputEvent>) {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, SIZE.map(f32::from).into()));
        let start = Instant::now();
        let mut output =
            context.run_ui(RawInput { screen_rect, events, ..RawInput::default() }, |ui| editor.show(ui));
        std::hint::black_box(context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        output.textures_delta.clear();
        (start.elapsed(), output.platform_output.events)
    };
    for (page, x) in TABS {
        let pos = pos2(x, 23.0);
        let button = |pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        frame(vec![Event::PointerMoved(pos)]);
        frame(vec![button(true)]);
        let (_, events) = frame(vec![button(false)]);
        let is_its_tab = |event: &OutputEvent| event.widget_info().label.as_deref() == Some(page);
        assert!(events.iter().any(is_its_tab), "the {page} tab has moved");
        let mut times: Vec<_> = (0..201).map(|_| frame(Vec::new()).0).collect();
        times.sort();
        println!("{page:8} median {:.2?}, best {:.2?}", times[100], times[0]);
    }
}
