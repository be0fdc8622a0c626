//! An envelope's or an LFO's card at a large size, for precise editing.

use egui::{Rect, Ui, vec2};
use wavedock_dsp::param::Unit;

use crate::host::Host;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::cards::frame::title;
use crate::view::cards::unit::{PictureLayout, unit_contents};
use crate::view::common::context::FrameContext;

const WIDTH: f32 = 900.0;
const HEIGHT: f32 = 500.0;
const DONE_WIDTH: f32 = 52.0;

pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit) -> bool {
    ui.set_width(WIDTH);
    let top_left = ui.cursor().min;
    let layout = PictureLayout::Above { card_bottom: top_left.y + HEIGHT };
    unit_contents(ui, cx, unit, layout, |ui, _| title(ui, &unit_name(unit), unit.kind()));
    let done = Rect::from_min_size(top_left + vec2(WIDTH - DONE_WIDTH, 0.0), vec2(DONE_WIDTH, theme::ROW));
    ui.place(done, theme::main_button("Done")).clicked()
}
