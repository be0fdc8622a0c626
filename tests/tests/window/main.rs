//! The real window, in the CLAP host, under Xvfb.
#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;
mod drag;
mod keys;
mod no_opengl;
mod pictures;
mod screen;
mod sizes;

use std::thread::sleep;
use std::time::{Duration, Instant};

use clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui, Window};
use wavedock_tests::{Edit, Host, Message, Take, clap_id};

use common::*;
use screen::{LEFT, RIGHT, Screen};

/// Positions of controls, in a window of the default size.
const MASTER_GAIN: [i16; 2] = [986, 23];
const LEARN_IN_ITS_MENU: [i16; 2] = [1010, 125];
const NEXT_PRESET: [i16; 2] = [373, 23];
const FIRST_MACRO: [i16; 2] = [48, 101];
const LEVEL: [i16; 2] = [203, 394];
const UNDO: [i16; 2] = [485, 23];
const MIDDLE_C: [i16; 2] = [624, 745];

struct Open<'a> {
    host: &'a mut Host,
    screen: &'a Screen,
    gui: PluginGui,
    frame: u32,
}

impl<'a> Open<'a> {
    /// Opens the editor, waits for `delay` before showing it as a slow host would, and waits until it has painted.
    fn new(host: &'a mut Host, screen: &'a Screen, left: i16, delay: Duration) -> Self {
        let mut open = Self::new_without_waiting(host, screen, left, delay);
        let frame = open.frame;
        open.until("the editor paints", |_| screen.colours(frame) > 50);
        open
    }

    fn new_without_waiting(host: &'a mut Host, screen: &'a Screen, left: i16, delay: Duration) -> Self {
        let (gui, plugin) = (host.extension::<PluginGui>().unwrap(), host.handle());
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false }).unwrap();
        let size = gui.get_size(&plugin).unwrap();
        let frame = screen.frame(left, [size.width as u16, size.height as u16]);
        // SAFETY: the frame is destroyed only after the editor.
        #[expect(unsafe_code)]
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(frame.into())) }.unwrap();
        sleep(delay);
        gui.show(&plugin).unwrap();
        Self { host, screen, gui, frame }
    }

    /// Keeps the host running until a condition holds for a block that it has played.
    fn until(&mut self, what: &str, mut holds: impl FnMut(&Take) -> bool) {
        self.until_host(what, |host| holds(&host.play(&[], 2048).unwrap()));
    }

    /// Waits until a condition holds for the host.
    fn until_host(&mut self, what: &str, mut holds: impl FnMut(&mut Host) -> bool) {
        let start = Instant::now();
        while !holds(self.host) {
            assert!(start.elapsed() < Duration::from_secs(30), "gave up waiting until {what}");
            sleep(Duration::from_millis(10));
        }
    }
}

impl Drop for Open<'_> {
    fn drop(&mut self) {
        self.gui.destroy(&self.host.handle());
        self.screen.destroy(self.frame);
    }
}

/// Sets the process's environment, where the plugin finds its display and its presets.
fn start() -> (Screen, tempfile::TempDir) {
    let (screen, presets) = (Screen::start(&[]), tempfile::tempdir().unwrap());
    // SAFETY: the other tests are run apart, or read the environment only through `std`, which locks it.
    // The plugin's threads have not started.
    #[expect(unsafe_code)]
    unsafe {
        std::env::set_var("DISPLAY", &screen.display);
        std::env::set_var("WAVEDOCK_PRESETS", presets.path());
    }
    (screen, presets)
}

/// The cases share one X server with its one mouse and keyboard, so they run in turn.
#[test]
fn the_window_paints_and_answers_the_mouse_and_the_keyboard() {
    let (screen, presets) = start();
    it_paints_however_slow_the_host_is(&screen);
    a_drag_reaches_the_host_as_one_gesture(&screen);
    a_preset_reaches_the_host(&screen);
    a_key_wakes_the_host_sounds_and_is_released_by_closing(&screen);
    a_controller_is_learned_from_the_menu(&screen);
    a_macro_dropped_on_a_knob_changes_the_sound_until_it_is_undone(&screen);
    a_file_dropped_on_an_oscillator_becomes_its_table(&screen);
    keys::run(&screen);
    sizes::run(&screen, presets.path());
}

fn it_paints_however_slow_the_host_is(screen: &Screen) {
    let (mut host, mut other) = (fresh(), fresh());
    let _beside_it = Open::new(&mut other, screen, 1250, Duration::ZERO);
    for milliseconds in [300, 0, 0, 20, 0].repeat(10) {
        Open::new(&mut host, screen, 0, Duration::from_millis(milliseconds));
    }
}

fn a_drag_reaches_the_host_as_one_gesture(screen: &Screen) {
    let (mut host, gain, mut edits) = (fresh(), param("master.gain"), Vec::new());
    let mut open = Open::new(&mut host, screen, 0, Duration::ZERO);
    let [x, mut y] = MASTER_GAIN;
    screen.point_at([x, y]);
    screen.button(LEFT, true);
    open.until("the knob moves", |take| {
        y += 1;
        screen.point_at([x, y]);
        edits.extend_from_slice(&take.edits);
        edits.len() > 2
    });
    screen.button(LEFT, false);
    open.until("the gesture ends", |take| {
        edits.extend_from_slice(&take.edits);
        edits.last().is_some_and(|(_, edit)| *edit == Edit::End)
    });

    assert!(edits.iter().all(|(id, _)| *id == clap_id(gain)));
    let [(_, Edit::Begin), .., (_, Edit::Value(place)), _] = edits[..] else { panic!("{edits:?}") };
    let saved = saved_preset(open.host).get(gain);
    assert!(saved < gain.default_value());
    assert_near(gain.spec().denormalize(place as f32).into(), saved.into(), 1e-3);
}

fn a_preset_reaches_the_host(screen: &Screen) {
    let mut host = fresh();
    let open = Open::new(&mut host, screen, 0, Duration::ZERO);
    let first = wavedock_presets::Library::factory().entries()[0].load().unwrap();
    screen.click(NEXT_PRESET, LEFT);
    let (mut rescans, mut is_modified) = (false, false);
    let is_told = (0..3000).any(|_| {
        sleep(Duration::from_millis(10));
        assert_eq!(open.host.play(&[], 64).unwrap().edits, [], "a gesture would write automation");
        let requests = open.host.requests();
        rescans |= requests.rescan;
        is_modified |= requests.modified;
        rescans && is_modified
    });
    assert!(is_told && saved_preset(open.host) == first);

    drop(open);
    let open = Open::new(&mut host, screen, 0, Duration::ZERO);
    screen.click(UNDO, LEFT);
    let is_undone = (0..3000).any(|_| {
        sleep(Duration::from_millis(10));
        saved_preset(open.host).info.name == "Init"
    });
    assert!(is_undone, "undo should outlast the window");
}

fn a_key_wakes_the_host_sounds_and_is_released_by_closing(screen: &Screen) {
    let mut host = playing(&sine_with(""));
    let mut open = Open::new(&mut host, screen, 0, Duration::ZERO);
    open.host.sleep().unwrap();
    screen.point_at(MIDDLE_C);
    screen.button(LEFT, true);
    let woken = (0..3000).any(|_| {
        sleep(Duration::from_millis(10));
        open.host.requests().process
    });
    assert!(woken, "the plugin left the host asleep");
    open.until("middle C sounds", |take| level(&take.left, 261.63) > 0.05);
    drop(open);
    screen.button(LEFT, false);
    assert!(host.play(&[], SECOND).unwrap().may_sleep);
}

fn a_controller_is_learned_from_the_menu(screen: &Screen) {
    let mut host = fresh();
    let open = Open::new(&mut host, screen, 0, Duration::ZERO);
    // Nothing tells the host that the menu has opened, so a slow machine gets more time each try.
    let learned = [200, 1000, 5000].map(Duration::from_millis).into_iter().any(|pause| {
        for (place, button) in [(MASTER_GAIN, RIGHT), (LEARN_IN_ITS_MENU, LEFT)] {
            screen.click(place, button);
            sleep(pause);
        }
        open.host.play(&[(0, Message::Midi(vec![0xB0, 21, 0]))], 1).unwrap();
        saved_fields(open.host)["midi_learn"] == "21=master.gain"
    });
    assert!(learned);
    assert_eq!(open.host.shown(param("master.gain")).unwrap(), "-60 dB");
}

fn a_macro_dropped_on_a_knob_changes_the_sound_until_it_is_undone(screen: &Screen) {
    let mut host = playing(&sine_with("macro1.value=1"));
    let mut open = Open::new(&mut host, screen, 0, Duration::ZERO);
    open.host.play(&[(0, Message::Midi(vec![0x90, 69, 100]))], SECOND / 4).unwrap();
    let full = level(&open.host.play(&[], 2048).unwrap().left, 440.0);
    // Nothing tells the host that the drag has begun, so a slow machine gets more time each try.
    let docked = [500, 2000, 8000].map(Duration::from_millis).into_iter().any(|pause| {
        for (place, is_down) in [(FIRST_MACRO, true), (LEVEL, false)] {
            screen.point_at(place);
            sleep(2 * pause);
            screen.button(LEFT, is_down);
            sleep(pause);
        }
        saved_preset(open.host).get(param("mod1.from")) != 0.0
    });
    assert!(docked);
    // A knob at the top of its travel gets a mod that takes a quarter of it away.
    open.until("the level falls", |take| (level(&take.left, 440.0) / full - 0.75).abs() < 0.02);
    screen.click(UNDO, LEFT);
    open.until("the level returns", |take| (level(&take.left, 440.0) / full - 1.0).abs() < 0.02);
}

fn a_file_dropped_on_an_oscillator_becomes_its_table(screen: &Screen) {
    let (mut host, folder) = (fresh(), tempfile::tempdir().unwrap());
    let frames = wavedock_presets::Frames::new([0.5, -0.5].repeat(64), 64, false).unwrap();
    std::fs::write(folder.path().join("Two wörds.wav"), frames.to_wav()).unwrap();
    let open = Open::new(&mut host, screen, 0, Duration::ZERO);
    screen.drop_file(
        open.frame,
        [300, 200],
        &format!("file://{}/Two%20w%C3%B6rds.wav", folder.path().display()),
    );
    let taken = (0..600).any(|_| {
        sleep(Duration::from_millis(50));
        saved_preset(open.host).table(0).name() == "Two wörds"
    });
    assert!(taken);
}
