//! Monkey tests: seeded random clicks, drags and keys all over the window.

use egui::{Key, Modifiers, PointerButton, Pos2, Rect, pos2};
use egui_kittest::kittest::NodeT;
use wavedock_gui::{MIN_SIZE, SIZE};
use wavedock_presets::{Library, Preset};

use crate::harness::Harness;
use crate::mock_host::Call;

/// Controls whose labels start with these are avoided, because they reach files outside the test's folder.
const FORBIDDEN: [&str; 6] = ["Import", "A file", "Open a file", "Scale", "Keymap", "Delete"];

const KEYS: [Key; 6] = [Key::Escape, Key::Tab, Key::ArrowUp, Key::ArrowDown, Key::ArrowRight, Key::Delete];
const TEXTS: [&str; 4] = ["-1e30", "NaN", "é/..", "3"];

/// A random user. It holds the state of a linear congruential generator.
struct Monkey(u64);

impl Monkey {
    /// A random number from 0 up to, but excluding, `count`.
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    /// A random position: usually on a control, but one time in eight anywhere, even outside the window.
    fn position(&mut self, controls: &[Rect]) -> Pos2 {
        let anywhere = Rect::from_min_max(pos2(-50.0, -50.0), pos2(1_250.0, 830.0));
        let rect = if self.below(8) == 0 { anywhere } else { controls[self.below(controls.len())] };
        let x = self.below(100) as f32 / 100.0;
        let y = self.below(100) as f32 / 100.0;
        rect.lerp_inside([x, y])
    }

    /// Does one random thing, or nothing if it happens to aim at something that it should avoid.
    fn act(&mut self, harness: &mut Harness) {
        let mut controls = Vec::new();
        let mut forbidden = Vec::new();
        for node in harness.kittest.root().children_recursive() {
            let data = node.accesskit_node();
            if data.bounding_box().is_some()
                && let Some(label) = data.label()
            {
                if FORBIDDEN.iter().any(|word| label.starts_with(word)) {
                    forbidden.push(node.rect());
                } else {
                    controls.push(node.rect());
                }
            }
        }
        let from = self.position(&controls);
        let to = self.position(&controls);
        // A click outside an open dialog only closes it, so most of those are skipped.
        let dialog = harness.kittest.ctx.memory(|memory| memory.area_rect(memory.top_modal_layer()?.id));
        let misses_dialog = dialog.is_some_and(|dialog| !dialog.contains(from)) && self.below(20) > 0;
        if misses_dialog || forbidden.iter().any(|rect| rect.expand(8.0).contains(from)) {
            return;
        }
        harness.kittest.hover_at(from);
        harness.kittest.step();
        match self.below(12) {
            0..4 => {
                harness.click_at(from);
                harness.kittest.step();
            }
            4..8 => {
                harness.pointer_button(from, true);
                harness.move_to(to);
                harness.pointer_button(to, false);
                harness.kittest.step();
            }
            8 => {
                harness.wheel(self.below(7) as f32 - 3.0);
                harness.kittest.step();
            }
            9 => {
                for pressed in [true, false] {
                    let button = PointerButton::Secondary;
                    harness.frame_with([egui::Event::PointerButton {
                        pos: from,
                        button,
                        pressed,
                        modifiers: Modifiers::NONE,
                    }]);
                }
            }
            10 => harness.frame_with([egui::Event::Text(TEXTS[self.below(TEXTS.len())].into())]),
            _ => {
                harness.kittest.key_press(KEYS[self.below(KEYS.len())]);
                harness.kittest.step();
            }
        }
    }
}

/// Runs a monkey at one of three window sizes. Then checks that every gesture was ended, and that the sound
/// survives being saved and loaded.
fn run_monkey(mut harness: Harness, seed: u64) {
    let mut monkey = Monkey(seed);
    harness.kittest.set_size([SIZE, MIN_SIZE, [500, 300]][seed as usize % 3].map(f32::from).into());
    for _ in 0..60 {
        monkey.act(&mut harness);
    }
    harness.close();

    let host = harness.host();
    let count = |is: fn(&&Call) -> bool| host.calls.iter().filter(is).count();
    assert_eq!(count(|call| matches!(call, Call::Begin(_))), count(|call| matches!(call, Call::End(_))));
    assert!(Preset::from_embedded(&host.preset.to_text()).unwrap() == host.preset, "seed {seed}");
}

#[test]
fn a_monkey_leaves_a_sound_that_saves_and_no_gesture_open() {
    let library = Library::factory();
    let pages = ["Sound", "Pipes", "Effects", "Docks", "Global", "Preset"];
    for (seed, page) in (0..).zip(pages) {
        let mut harness = Harness::new();
        harness.host_mut().preset =
            library.entries()[Monkey(seed).below(library.entries().len())].load().unwrap();
        harness.click(page);
        run_monkey(harness, seed);
    }
}

#[test]
fn a_monkey_in_the_drawings_and_dialogs_leaves_a_sound_that_saves() {
    let first_clicks = [
        "Sound",
        "Edit Oscillator 1 steps",
        "Edit Oscillator 2 table",
        "Edit LFO 1 steps",
        "Enlarge Envelope 1",
    ];
    for (seed, first_click) in (0..).zip(first_clicks) {
        let mut harness = Harness::new();
        harness.click("+ Oscillator");
        for (list, item) in
            [("Oscillator 1 Source", "Sequence"), ("Envelope 1 Type", "Drawn"), ("LFO 1 Shape", "Steps")]
        {
            harness.pick(list, item);
        }
        harness.click(first_click);
        run_monkey(harness, seed);
    }
}
