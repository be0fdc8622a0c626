//! Drops files on the editor, by playing a file manager's part in the XDND protocol.

use std::thread::sleep;
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt as _, EventMask, PropMode, SELECTION_NOTIFY_EVENT, SelectionNotifyEvent,
};
use x11rb::wrapper::ConnectionExt as _;

use crate::screen::Screen;

impl Screen {
    /// Drops a file on the editor in a frame, at a place on the screen.
    pub fn drop_file(&self, frame: u32, [x, y]: [u32; 2], uri: &str) {
        let (server, source) = (&self.connection, self.frame(2400, [10, 10]));
        let atom = |name: &str| server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
        let editor = self.child(frame);
        let send = |name, data: [u32; 5]| {
            let message = ClientMessageEvent::new(32, editor, atom(name), data);
            server.send_event(false, editor, EventMask::NO_EVENT, message).unwrap().check().unwrap();
        };
        server.set_selection_owner(source, atom("XdndSelection"), x11rb::CURRENT_TIME).unwrap();
        send("XdndEnter", [source, 5 << 24, atom("text/uri-list"), 0, 0]);
        send("XdndPosition", [source, 0, x << 16 | y, 0, atom("XdndActionCopy")]);
        let start = Instant::now();
        loop {
            assert!(start.elapsed() < Duration::from_secs(30), "the window did not finish the drop");
            let Some(event) = server.poll_for_event().unwrap() else {
                server.flush().unwrap();
                sleep(Duration::from_millis(10));
                continue;
            };
            match event {
                Event::SelectionRequest(request) => {
                    let (requestor, property, target) = (request.requestor, request.property, request.target);
                    server
                        .change_property8(
                            PropMode::REPLACE,
                            requestor,
                            property,
                            target,
                            format!("{uri}\r\n").as_bytes(),
                        )
                        .unwrap();
                    let (response_type, time, selection) =
                        (SELECTION_NOTIFY_EVENT, request.time, request.selection);
                    let answer = SelectionNotifyEvent {
                        response_type,
                        sequence: 0,
                        time,
                        requestor,
                        selection,
                        target,
                        property,
                    };
                    server
                        .send_event(false, requestor, EventMask::NO_EVENT, answer)
                        .unwrap()
                        .check()
                        .unwrap();
                }
                Event::ClientMessage(message) if message.type_ == atom("XdndStatus") => {
                    assert_eq!(message.data.as_data32()[1] & 1, 1, "the window refused the file");
                    send("XdndDrop", [source, 0, 0, 0, 0]);
                }
                Event::ClientMessage(message) if message.type_ == atom("XdndFinished") => {
                    return self.destroy(source);
                }
                _ => {}
            }
        }
    }
}
