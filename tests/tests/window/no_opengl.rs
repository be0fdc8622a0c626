//! A machine on which the window cannot be opened.

use std::process::Command;

use clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui};

use crate::common::*;
use crate::screen::Screen;

/// Marks the child process in which the test's body runs.
const IS_CHILD: &str = "WAVEDOCK_TEST_WITHOUT_WINDOW";

/// A process finds its OpenGL driver only once, so this test runs itself again in a process of its own.
#[test]
fn without_opengl_or_a_display_the_editor_is_refused_and_the_sound_plays() {
    if std::env::var_os(IS_CHILD).is_some() {
        return open_and_play();
    }
    let screen = Screen::start(&["-extension", "GLX"]);
    let folder = tempfile::tempdir().unwrap();
    for display in [screen.display.as_str(), ""] {
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.arg("without_opengl_or_a_display").env(IS_CHILD, "1").env("DISPLAY", display);
        // With no GLX in the server and no driver for EGL, neither way to OpenGL is left.
        child.env("__EGL_VENDOR_LIBRARY_FILENAMES", folder.path().join("none.json"));
        let output = child.output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
    }
}

fn open_and_play() {
    let mut host = playing(&sine_with(""));
    let gui = host.extension::<PluginGui>().unwrap();
    for _ in 0..2 {
        let embedded = GuiConfiguration { api_type: GuiApiType::X11, is_floating: false };
        assert!(gui.create(&host.handle(), embedded).is_err());
    }
    let take = host.play(&[(0, midi(&[0x90, 69, 100]))], SECOND / 4).unwrap();
    assert!(level(&take.left, 440.0) > 0.05);
}
