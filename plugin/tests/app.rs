//! The app's program, under Xvfb and on nice-plug's silent audio backend.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::TempDir;
use x11rb::connection::Connection;
use x11rb::properties::WmSizeHints;
use x11rb::protocol::xproto::{ConnectionExt as _, MapState};
use x11rb::rust_connection::RustConnection;

/// A process that is killed when the test ends.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Starts an X server, and returns it with the name of its display.
fn start_server(options: &[&str]) -> (Process, String) {
    let mut xvfb = Command::new("Xvfb");
    xvfb.args(["-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-noreset"])
        .args(options);
    let mut server =
        Process(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is needed"));
    let mut number = String::new();
    BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
    (server, format!(":{}", number.trim()))
}

fn app(home: &TempDir) -> Command {
    let mut app = Command::new(env!("CARGO_BIN_EXE_wavedock_plugin"));
    app.args(["--backend", "dummy"]).env_remove("DISPLAY");
    app.env("XDG_CONFIG_HOME", home.path()).env("WAVEDOCK_PRESETS", home.path());
    app
}

fn wait_for<T>(what: &str, mut poll: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = poll() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        sleep(Duration::from_millis(20));
    }
}

/// Runs the app, which must fail, and returns the last line that it printed.
fn failure_of(app: &mut Command) -> String {
    let mut app = Process(app.stderr(Stdio::piped()).spawn().unwrap());
    let status = wait_for("the app exits", || app.0.try_wait().unwrap());
    let mut printed = String::new();
    app.0.stderr.take().unwrap().read_to_string(&mut printed).unwrap();
    assert_eq!(status.code(), Some(1), "{printed}");
    printed.lines().last().unwrap_or_default().to_owned()
}

#[test]
fn without_a_display_it_exits_and_says_so() {
    let message = failure_of(&mut app(&tempfile::tempdir().unwrap()));
    assert!(message.contains("DISPLAY") && message.contains("xwayland"), "{message}");
}

#[test]
fn without_opengl_it_exits_and_names_what_to_install() {
    let home = tempfile::tempdir().unwrap();
    let (_server, display) = start_server(&["-extension", "GLX"]);
    // With no GLX in the server and no driver for EGL, neither way to OpenGL is left.
    let no_driver = home.path().join("none.json");
    let message =
        failure_of(app(&home).env("DISPLAY", display).env("__EGL_VENDOR_LIBRARY_FILENAMES", no_driver));
    assert!(message.contains("OpenGL") && message.contains("libgl1-mesa-dri"), "{message}");
}

/// The size and the minimum size of the one window that is shown.
fn window_sizes(server: &RustConnection) -> Option<[(i32, i32); 2]> {
    let windows = server.query_tree(server.setup().roots[0].root).ok()?.reply().ok()?.children;
    let is_shown = |&window: &u32| {
        let attributes = server.get_window_attributes(window).unwrap().reply();
        attributes.is_ok_and(|attributes| attributes.map_state == MapState::VIEWABLE)
    };
    let window = windows.into_iter().find(is_shown)?;
    let geometry = server.get_geometry(window).ok()?.reply().ok()?;
    let hints = WmSizeHints::get_normal_hints(server, window).ok()?.reply().ok()??;
    Some([(geometry.width.into(), geometry.height.into()), hints.min_size?])
}

#[test]
fn its_minimum_size_follows_the_zoom_which_is_lowered_to_fit_the_screen() {
    // On a screen 1080 high, 140% is the largest zoom at which the editor's 700 points fit under a title bar.
    for (zoom, expected) in [("1", [(1200, 780), (1140, 700)]), ("2", [(1680, 1008), (1596, 980)])] {
        let home = tempfile::tempdir().unwrap();
        std::fs::write(home.path().join("zoom.txt"), zoom).unwrap();
        let (_server, display) = start_server(&[]);
        let (server, _) = x11rb::connect(Some(&display)).unwrap();
        let _app = Process(app(&home).env("DISPLAY", display).spawn().unwrap());
        assert_eq!(wait_for("the window is shown", || window_sizes(&server)), expected);
    }
}
