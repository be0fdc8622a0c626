//! An X server of the test's own, with a mouse and an eye.

use std::collections::HashSet;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    self, ChangeWindowAttributesAux, ConnectionExt as _, CreateWindowAux, EventMask, ImageFormat, WindowClass,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;

pub const LEFT: u8 = 1;
pub const RIGHT: u8 = 3;

pub struct Screen {
    pub connection: RustConnection,
    pub display: String,
}

impl Screen {
    pub fn start() -> Self {
        // The server picks a free display and prints it when it is ready. It ends with its last
        // client: stopping it sooner would make Xlib exit under an editor that is still closing.
        let options = ["-displayfd", "1", "-screen", "0", "2500x900x24", "-nolisten", "tcp", "-terminate"];
        let server = Command::new("Xvfb").args(options).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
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

    /// Holds a key, by its X code, until a host's window has heard of it. True if it hears of the release too.
    pub fn key_reaches(&self, window: u32, code: u8) -> bool {
        let keys = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        self.connection.change_window_attributes(window, &keys).unwrap();
        [xproto::KEY_PRESS_EVENT, xproto::KEY_RELEASE_EVENT].into_iter().all(|kind| {
            self.fake(kind, code, 0, 0);
            (0..600).any(|_| {
                std::thread::sleep(std::time::Duration::from_millis(20));
                let mut events = std::iter::from_fn(|| self.connection.poll_for_event().unwrap());
                events.any(|event| matches!(event, Event::KeyPress(key) | Event::KeyRelease(key) if (key.response_type & 0x7f, key.detail) == (kind, code)))
            })
        })
    }

    fn fake(&self, event: u8, detail: u8, x: i16, y: i16) {
        self.connection.xtest_fake_input(event, detail, 0, self.root(), x, y, 0).unwrap().check().unwrap();
    }
}
