//! An X server of the test's own. It fakes mouse and keyboard input, and reads windows' pixels.

use std::collections::HashSet;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    self, AtomEnum, ChangeWindowAttributesAux, ConnectionExt as _, CreateWindowAux, EventMask, ImageFormat,
    PropMode, WindowClass,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

pub const LEFT: u8 = 1;
pub const RIGHT: u8 = 3;

pub struct Screen {
    pub connection: RustConnection,
    pub display: String,
}

impl Screen {
    /// `extra_options` are Xvfb's.
    pub fn start(extra_options: &[&str]) -> Self {
        // The server picks a free display and prints it when it is ready. It ends with its last
        // client: stopping it sooner would make Xlib exit under an editor that is still closing.
        let options = ["-displayfd", "1", "-screen", "0", "2500x1200x24", "-nolisten", "tcp", "-terminate"];
        let server = Command::new("Xvfb")
            .args(options)
            .args(extra_options)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let (output, mut number) = (server.expect("the window tests need Xvfb").stdout, String::new());
        BufReader::new(output.unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        Self { connection: x11rb::connect(Some(&display)).unwrap().0, display }
    }

    fn root(&self) -> u32 {
        self.connection.setup().roots[0].root
    }

    /// A black window, such as a host would give the plugin.
    pub fn frame(&self, left: i16, [width, height]: [u16; 2]) -> u32 {
        let (id, black) =
            (self.connection.generate_id().unwrap(), CreateWindowAux::new().background_pixel(0));
        let class = WindowClass::INPUT_OUTPUT;
        self.connection
            .create_window(0, id, self.root(), left, 0, width, height, 0, class, 0, &black)
            .unwrap();
        self.connection.map_window(id).unwrap().check().unwrap();
        id
    }

    pub fn destroy(&self, window: u32) {
        self.connection.destroy_window(window).unwrap().check().unwrap();
    }

    /// How many colours are in the top of a window. A blank one has one.
    pub fn colours(&self, window: u32) -> usize {
        self.pixels(window, [900, 200]).into_iter().collect::<HashSet<_>>().len()
    }

    /// Blue, green, red and a spare byte, row by row.
    pub fn pixels(&self, window: u32, [width, height]: [u16; 2]) -> Vec<[u8; 4]> {
        let image =
            self.connection.get_image(ImageFormat::Z_PIXMAP, window, 0, 0, width, height, !0).unwrap();
        image.reply().unwrap().data.as_chunks().0.to_vec()
    }

    pub fn point_at(&self, [x, y]: [i16; 2]) {
        self.fake(xproto::MOTION_NOTIFY_EVENT, 0, x, y);
    }

    pub fn click(&self, place: [i16; 2], button: u8) {
        self.point_at(place);
        self.button(button, true);
        self.button(button, false);
    }

    pub fn button(&self, button: u8, down: bool) {
        self.fake(if down { xproto::BUTTON_PRESS_EVENT } else { xproto::BUTTON_RELEASE_EVENT }, button, 0, 0);
    }

    /// Presses keys in order, by their X key codes, and then releases them in reverse.
    pub fn press(&self, chord: &[u8]) {
        for &code in chord {
            self.fake(xproto::KEY_PRESS_EVENT, code, 0, 0);
        }
        for &code in chord.iter().rev() {
            self.fake(xproto::KEY_RELEASE_EVENT, code, 0, 0);
        }
    }

    /// Changes the keyboard layout. `arguments` are those of `setxkbmap`.
    pub fn set_layout(&self, arguments: &[&str]) {
        let mut setxkbmap = Command::new("setxkbmap");
        // The empty option clears those of the last layout.
        setxkbmap.args(["-display", &self.display, "-option", ""]).args(arguments);
        assert!(setxkbmap.status().expect("the window tests need setxkbmap").success());
    }

    /// Makes a host's window listen for keys.
    pub fn listen_for_keys(&self, window: u32) {
        let keys = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        self.connection.change_window_attributes(window, &keys).unwrap().check().unwrap();
    }

    /// The keys that the host's windows have received since the last call: each code, and whether it went down.
    pub fn received_keys(&self) -> Vec<(u8, bool)> {
        self.connection.sync().unwrap();
        let events = std::iter::from_fn(|| self.connection.poll_for_event().unwrap());
        let keys = events.filter_map(|event| match event {
            Event::KeyPress(key) => Some((key.detail, true)),
            Event::KeyRelease(key) => Some((key.detail, false)),
            _ => None,
        });
        keys.collect()
    }

    /// The editor's window in a host's frame.
    pub fn child(&self, frame: u32) -> u32 {
        self.connection.query_tree(frame).unwrap().reply().unwrap().children[0]
    }

    pub fn size(&self, window: u32) -> [u32; 2] {
        let geometry = self.connection.get_geometry(window).unwrap().reply().unwrap();
        [geometry.width.into(), geometry.height.into()]
    }

    /// Sets the desktop's resolution, from which new windows take their scale factor. 96 is a factor of 1.
    pub fn set_dpi(&self, dpi: u32) {
        let (name, text) = (AtomEnum::RESOURCE_MANAGER, format!("Xft.dpi: {dpi}\n"));
        let change = self.connection.change_property8(
            PropMode::REPLACE,
            self.root(),
            name,
            AtomEnum::STRING,
            text.as_bytes(),
        );
        change.unwrap().check().unwrap();
    }

    fn fake(&self, event: u8, detail: u8, x: i16, y: i16) {
        self.connection.xtest_fake_input(event, detail, 0, self.root(), x, y, 0).unwrap().check().unwrap();
    }
}
