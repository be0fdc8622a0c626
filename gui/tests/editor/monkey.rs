//! Clicks, drags and keys all over the window.

use egui::{Key, Pos2, Rect, pos2};
use egui_kittest::kittest::NodeT;
use wavedock_gui::{MIN_SIZE, SIZE};
use wavedock_presets::{Library, Preset};

use crate::bench::{Bench, Call};

/// These lead to files that are not the test's.
const OUT_OF_BOUNDS: [&str; 6] = ["Import", "A file", "Open a file", "Scale", "Keymap", "Delete"];

const KEYS: [Key; 6] = [Key::Escape, Key::Tab, Key::ArrowUp, Key::ArrowDown, Key::ArrowRight, Key::Delete];

struct Monkey(u64);

impl Monkey {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    /// Mostly somewhere on a control, and sometimes anywhere, even outside the window.
    fn place(&mut self, controls: &[Rect]) -> Pos2 {
        let anywhere = Rect::from_min_max(pos2(-50.0, -50.0), pos2(1_250.0, 830.0));
        let rect = if self.below(8) == 0 { anywhere } else { controls[self.below(controls.len())] };
        rect.lerp_inside([(); 2].map(|()| self.below(100) as f32 / 100.0))
    }

    fn act(&mut self, bench: &mut Bench) {
        // In a dialog, a click on anything else would only close it.
        let dialog = bench.screen.ctx.memory(|memory| memory.area_rect(memory.top_modal_layer()?.id));
        let labelled = |node: egui_kittest::Node| {
            let data = node.accesskit_node();
            data.bounding_box().and(data.label()).map(|label| (node.rect(), label))
        };
        let (barred, controls): (Vec<_>, Vec<_>) =
            (bench.screen.root().children_recursive().filter_map(labelled))
                .partition(|(_, label)| OUT_OF_BOUNDS.iter().any(|word| label.starts_with(word)));
        let controls: Vec<_> = controls.into_iter().map(|(rect, _)| rect).collect();
        let (from, to) = (self.place(&controls), self.place(&controls));
        let is_outside = dialog.is_some_and(|dialog| !dialog.contains(from)) && self.below(20) > 0;
        if is_outside || barred.iter().any(|(rect, _)| rect.expand(8.0).contains(from)) {
            return;
        }
        bench.screen.hover_at(from);
        match self.below(12) {
            0..4 => [true, false].into_iter().for_each(|pressed| bench.button(from, pressed)),
            4..8 => {
                bench.button(from, true);
                bench.move_to(to);
                bench.button(to, false);
            }
            8 => bench.wheel(self.below(7) as f32 - 3.0),
            9 => {
                for pressed in [true, false] {
                    let (button, modifiers) = (egui::PointerButton::Secondary, egui::Modifiers::NONE);
                    bench.screen.event(egui::Event::PointerButton { pos: from, button, pressed, modifiers });
                }
            }
            10 => bench.screen.event(egui::Event::Text(["-1e30", "NaN", "é/..", "3"][self.below(4)].into())),
            _ => bench.screen.key_press(KEYS[self.below(KEYS.len())]),
        }
        bench.screen.step();
    }
}

fn let_loose(mut bench: Bench, seed: u64) {
    let mut monkey = Monkey(seed);
    bench.screen.set_size([SIZE, MIN_SIZE, [500, 300]][seed as usize % 3].map(f32::from).into());
    (0..60).for_each(|_| monkey.act(&mut bench));
    *bench.screen.state_mut() = None;

    let host = bench.host();
    let count = |is: fn(&&Call) -> bool| host.calls.iter().filter(is).count();
    assert_eq!(count(|call| matches!(call, Call::Begin(_))), count(|call| matches!(call, Call::End(_))));
    assert!(Preset::from_embedded(&host.preset.to_text()).unwrap() == host.preset, "seed {seed}");
}

#[test]
fn a_monkey_leaves_a_sound_that_saves_and_no_gesture_open() {
    let (library, pages) = (Library::factory(), ["Sound", "Pipes", "Effects", "Docks", "Global", "Preset"]);
    for (seed, page) in (0..).zip(pages) {
        let mut bench = Bench::new();
        bench.host_mut().preset =
            library.entries()[Monkey(seed).below(library.entries().len())].load().unwrap();
        bench.click(page);
        let_loose(bench, seed);
    }
}

#[test]
fn so_does_one_in_the_drawings_and_dialogs() {
    let ways = [
        "Sound",
        "Edit Oscillator 1 steps",
        "Edit Oscillator 2 table",
        "Edit LFO 1 steps",
        "Enlarge Envelope 1",
    ];
    for (seed, way) in (0..).zip(ways) {
        let mut bench = Bench::new();
        bench.click("+ Oscillator");
        for (list, item) in
            [("Oscillator 1 Source", "Sequence"), ("Envelope 1 Type", "Drawn"), ("LFO 1 Shape", "Steps")]
        {
            bench.pick(list, item);
        }
        bench.click(way);
        let_loose(bench, seed);
    }
}
