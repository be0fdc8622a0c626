//! The window's size and zoom, on a screen 1200 pixels high.

use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

use clack_extensions::gui::{GuiSize, PluginGui};
use serde_json::json;
use wavedock_tests::Host;

use crate::Open;
use crate::common::*;
use crate::screen::{LEFT, Screen};

const LOGO: [i16; 2] = [80, 23];
const LARGEST_ZOOM_IN_ITS_LIST: [i16; 2] = [60, 207];

/// A frame leaves 1128 pixels of the screen's height. The editor's minimum of 1140 by 700 points fits that
/// at a zoom of 160%, where the default size is cut to 705 points.
const LARGEST: [u32; 2] = [1920, 1128];
const MINIMUM_AT_LARGEST: [u32; 2] = [1824, 1120];

pub fn run(screen: &Screen, presets: &Path) {
    its_size_is_saved(screen);
    its_minimum_size_follows_the_zoom(screen);
    a_project_from_a_larger_screen_fits_and_keeps_its_zoom(screen);
    a_restored_size_reaches_an_open_window(screen);
    the_host_is_corrected_if_it_was_told_a_size_at_the_wrong_scale(screen);
    zooming_stops_at_the_edge_of_the_screen(screen);
    assert_eq!(std::fs::read_to_string(presets.join("zoom.txt")).unwrap(), "1.6\n");
}

fn restore_layout(host: &mut Host, size: &str, zoom: &str) {
    let fields = json!({ "preset": "format = 1", "editor_size": size, "editor_zoom": zoom });
    let state = json!({ "version": "0.1.0", "params": {}, "fields": fields });
    host.restore_json(state.to_string().as_bytes()).unwrap();
}

/// The size that the plugin reports, whether or not its window is open.
fn reported_size(host: &mut Host) -> [u32; 2] {
    let size = host.extension::<PluginGui>().unwrap().get_size(&host.handle()).unwrap();
    [size.width, size.height]
}

impl Open<'_> {
    fn min_size(&mut self) -> [u32; 2] {
        let size = self.gui.adjust_size(&self.host.handle(), GuiSize { width: 100, height: 100 }).unwrap();
        [size.width, size.height]
    }

    /// Waits until the window has this size, and the host has been asked to give its frame the same.
    fn until_resized_to(&mut self, size: [u32; 2]) {
        self.until_host("the host is asked to resize", |host| {
            host.play(&[], 64).unwrap();
            host.requests().resize == Some(size)
        });
        assert_eq!(self.screen.size(self.screen.child(self.frame)), size);
        assert_eq!(reported_size(self.host), size);
    }
}

fn its_size_is_saved(screen: &Screen) {
    let mut host = fresh();
    let open = Open::new(&mut host, screen, 0, Duration::ZERO);
    open.gui.set_size(&open.host.handle(), GuiSize { width: 1160, height: 720 }).unwrap();
    assert_eq!(reported_size(open.host), [1160, 720]);

    let mut restored = fresh();
    restored.restore(&open.host.save().unwrap()).unwrap();
    let reopened = Open::new(&mut restored, screen, 1250, Duration::ZERO);
    assert_eq!(screen.size(screen.child(reopened.frame)), [1160, 720]);
}

fn its_minimum_size_follows_the_zoom(screen: &Screen) {
    for (zoom, expected) in [("0.75", [855, 525]), ("1", [1140, 700]), ("1.25", [1425, 875])] {
        let mut host = fresh();
        restore_layout(&mut host, "1200x780", zoom);
        assert_eq!(Open::new(&mut host, screen, 0, Duration::ZERO).min_size(), expected);
    }
    // Earlier versions could save a size that crops the editor.
    let mut host = fresh();
    restore_layout(&mut host, "855x525", "1");
    assert_eq!(reported_size(&mut host), [1140, 700]);
}

fn a_project_from_a_larger_screen_fits_and_keeps_its_zoom(screen: &Screen) {
    let mut host = fresh();
    restore_layout(&mut host, "1200x780", "2");
    assert_eq!(reported_size(&mut host), LARGEST);
    let mut open = Open::new(&mut host, screen, 0, Duration::ZERO);
    let window = screen.child(open.frame);
    open.until("the window fits", |_| screen.size(window) == LARGEST);
    assert_eq!(open.min_size(), MINIMUM_AT_LARGEST);
    let saved = saved_fields(open.host);
    assert_eq!([&saved["editor_size"], &saved["editor_zoom"]], ["1200x780", "2"]);
}

fn a_restored_size_reaches_an_open_window(screen: &Screen) {
    let mut host = fresh();
    let mut open = Open::new(&mut host, screen, 0, Duration::ZERO);
    restore_layout(open.host, "1280x800", "1.25");
    open.until_resized_to([1600, 1000]);
}

/// A VST3 host asks for the size before the window exists. This CLAP host does the same.
fn the_host_is_corrected_if_it_was_told_a_size_at_the_wrong_scale(screen: &Screen) {
    let mut host = fresh();
    screen.set_dpi(120);
    assert_eq!(reported_size(&mut host), [1200, 780]);
    Open::new_without_waiting(&mut host, screen, 0, Duration::ZERO).until_resized_to([1500, 975]);
    screen.set_dpi(96);
}

fn zooming_stops_at_the_edge_of_the_screen(screen: &Screen) {
    let mut host = fresh();
    let mut open = Open::new(&mut host, screen, 0, Duration::ZERO);
    // Nothing tells the host that the list has opened, so a slow machine gets more time each try.
    for pause in [300, 1500, 6000].map(Duration::from_millis) {
        for place in [LOGO, LARGEST_ZOOM_IN_ITS_LIST] {
            screen.click(place, LEFT);
            sleep(pause);
        }
        if saved_fields(open.host)["editor_zoom"] != "1" {
            break;
        }
    }
    open.until_resized_to(LARGEST);
    assert_eq!(open.min_size(), MINIMUM_AT_LARGEST);
}
