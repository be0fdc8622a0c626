//! Keyboard layouts, and the keys that go back to the host.

use std::thread::sleep;
use std::time::Duration;

use wavedock_tests::Host;

use crate::common::*;
use crate::screen::{LEFT, Screen};
use crate::{FIRST_MACRO, Open};

// X key codes, named for what the keys are on a US keyboard.
const EQUALS: u8 = 21;
const Q: u8 = 24;
const W: u8 = 25;
const E: u8 = 26;
const Y: u8 = 29;
const LEFT_BRACKET: u8 = 34;
const ENTER: u8 = 36;
const CTRL: u8 = 37;
const A: u8 = 38;
const F: u8 = 41;
const SHIFT: u8 = 50;
const Z: u8 = 52;
const C: u8 = 54;
const SPACE: u8 = 65;
const CAPS_LOCK: u8 = 66;
const KEYPAD_0: u8 = 90;
const F12: u8 = 96;
const KEYPAD_ENTER: u8 = 104;
const ALT_GR: u8 = 108;
const ARROW_LEFT: u8 = 113;

const EMPTY_PLACE: [i16; 2] = [100, 73];

pub fn run(screen: &Screen) {
    unused_keys_reach_the_host_after_a_click(screen);
    text_and_shortcuts_follow_the_layout_as_it_changes(screen);
    screen.set_layout(&["us"]);
}

fn macro_name(host: &mut Host) -> String {
    saved_preset(host).macro_name(0).to_owned()
}

/// Presses a key until the editor does or does not pass it to the host. This tells whether a text field has
/// the focus, which nothing else shows to the host.
fn wait_until_typing_is(open: &mut Open, expected: bool) {
    let (screen, gui) = (open.screen, open.gui);
    open.until_host("the focus changes", |host| {
        screen.press(&[F12]);
        // The window's thread answers `show`, and handles its waiting keys between one answer and the next.
        for _ in 0..3 {
            gui.show(&host.handle()).unwrap();
            sleep(Duration::from_millis(50));
        }
        screen.received_keys().is_empty() == expected
    });
}

/// Types a name for the first macro, and waits until the host has it.
fn rename_macro(open: &mut Open, chords: &[&[u8]], expected: &str) {
    let before = macro_name(open.host);
    open.screen.click(FIRST_MACRO, LEFT);
    wait_until_typing_is(open, true);
    for chord in chords {
        open.screen.press(chord);
    }
    open.screen.press(&[ENTER]);
    open.until_host("the macro is renamed", |host| macro_name(host) != before);
    assert_eq!(macro_name(open.host), expected);
    assert_eq!(open.screen.received_keys(), [], "typed keys reached the host");
    wait_until_typing_is(open, false);
}

fn unused_keys_reach_the_host_after_a_click(screen: &Screen) {
    let mut host = fresh();
    let mut open = Open::new(&mut host, screen, 0, Duration::ZERO);
    screen.listen_for_keys(open.frame);
    screen.click(EMPTY_PLACE, LEFT);
    for code in [SPACE, ARROW_LEFT, KEYPAD_0, KEYPAD_ENTER, A] {
        let mut received = Vec::new();
        screen.press(&[code]);
        open.until(&format!("the host has the press and the release of key {code}"), |_| {
            received.extend(screen.received_keys());
            received.len() >= 2
        });
        assert_eq!(received, [(code, true), (code, false)]);
    }
}

fn text_and_shortcuts_follow_the_layout_as_it_changes(screen: &Screen) {
    let mut host = fresh();
    let mut open = Open::new(&mut host, screen, 0, Duration::ZERO);
    screen.listen_for_keys(open.frame);

    // German has a dead acute accent, @ on AltGr, and Z and Y swapped.
    screen.set_layout(&["de"]);
    let chords: [&[u8]; 8] = [&[SHIFT, C], &[A], &[F], &[EQUALS], &[E], &[SPACE], &[ALT_GR, Q], &[Y]];
    rename_macro(&mut open, &chords, "Café @z");
    undo_and_redo(&mut open, &[CTRL, Y], &[CTRL, Z]);

    // French has a dead circumflex, which Shift turns into a diaeresis. A and Z are on the US Q and W.
    screen.set_layout(&["fr"]);
    rename_macro(&mut open, &[&[LEFT_BRACKET], &[SHIFT, Q], &[SHIFT, LEFT_BRACKET], &[E]], "Âë");
    undo_and_redo(&mut open, &[CTRL, W], &[CTRL, SHIFT, W]);

    // Russian is the second group here. It has no Z, so its shortcuts are where a US keyboard has them.
    screen.set_layout(&["us,ru", "-option", "grp:caps_toggle"]);
    rename_macro(&mut open, &[&[Z], &[CAPS_LOCK], &[Z]], "zя");
    undo_and_redo(&mut open, &[CTRL, Z], &[CTRL, Y]);
    screen.press(&[CAPS_LOCK]);
}

fn undo_and_redo(open: &mut Open, undo: &[u8], redo: &[u8]) {
    let name = macro_name(open.host);
    open.screen.press(undo);
    open.until_host("the name is undone", |host| macro_name(host) != name);
    open.screen.press(redo);
    open.until_host("the name is redone", |host| macro_name(host) == name);
}
