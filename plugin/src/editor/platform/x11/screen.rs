//! Finds the size of the monitor that a window is on.

use baseview::WindowContext;
use baseview::dpi::{PhysicalSize, Size};
use egui::{Pos2, Rect, pos2, vec2};
use x11rb::connection::Connection;
use x11rb::protocol::randr::ConnectionExt as _;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt as _, MapState};

use super::{Fallible, with_server};

pub fn work_area(window: Option<&WindowContext>) -> Option<Size> {
    let area = match window {
        Some(window) => with_server(window, work_area_of_window).ok()?,
        None => {
            let (server, screen) = x11rb::connect(None).ok()?;
            let root = server.setup().roots.get(screen)?.root;
            work_area_at(&server, root, pointer(&server, root).ok()?).ok()?
        }
    };
    Some(PhysicalSize::new(area.width(), area.height()).into())
}

/// A window that is not shown yet has no position, and is likely to open on the pointer's monitor.
fn work_area_of_window(server: &impl Connection, window: u32) -> Fallible<Rect> {
    let geometry = server.get_geometry(window)?.reply()?;
    let root = geometry.root;
    if server.get_window_attributes(window)?.reply()?.map_state != MapState::VIEWABLE {
        return work_area_at(server, root, pointer(server, root)?);
    }
    let (x, y) = ((geometry.width / 2) as i16, (geometry.height / 2) as i16);
    let centre = server.translate_coordinates(window, root, x, y)?.reply()?;
    work_area_at(server, root, pos2(centre.dst_x.into(), centre.dst_y.into()))
}

fn pointer(server: &impl Connection, root: u32) -> Fallible<Pos2> {
    let pointer = server.query_pointer(root)?.reply()?;
    Ok(pos2(pointer.root_x.into(), pointer.root_y.into()))
}

/// The monitor nearest to a point, less the desktop's panels.
fn work_area_at(server: &impl Connection, root: u32, point: Pos2) -> Fallible<Rect> {
    let whole = server.get_geometry(root)?.reply()?;
    let whole = Rect::from_min_size(Pos2::ZERO, vec2(whole.width.into(), whole.height.into()));
    let monitor = monitors(server, root)
        .unwrap_or_default()
        .into_iter()
        .min_by(|a, b| a.distance_to_pos(point).total_cmp(&b.distance_to_pos(point)))
        .unwrap_or(whole);
    match desktop_work_area(server, root) {
        // Some window managers give the work area of the primary monitor only.
        Ok(desktop) if desktop.contains(monitor.center()) => Ok(monitor.intersect(desktop)),
        _ => Ok(monitor),
    }
}

/// Fails on a server without RandR 1.5.
fn monitors(server: &impl Connection, root: u32) -> Fallible<Vec<Rect>> {
    let monitors = server.randr_get_monitors(root, true)?.reply()?.monitors;
    let rectangles = monitors.iter().map(|monitor| {
        let size = vec2(monitor.width.into(), monitor.height.into());
        Rect::from_min_size(pos2(monitor.x.into(), monitor.y.into()), size)
    });
    Ok(rectangles.collect())
}

/// The window manager's `_NET_WORKAREA` for the first desktop, which spans all the monitors.
fn desktop_work_area(server: &impl Connection, root: u32) -> Fallible<Rect> {
    let name = server.intern_atom(true, b"_NET_WORKAREA")?.reply()?.atom;
    let property = server.get_property(false, root, name, AtomEnum::CARDINAL, 0, 4)?.reply()?;
    let numbers: Vec<f32> = property.value32().into_iter().flatten().map(|number| number as f32).collect();
    let [x, y, width, height] = numbers[..] else { return Err("no work area is set".into()) };
    Ok(Rect::from_min_size(pos2(x, y), vec2(width, height)))
}
