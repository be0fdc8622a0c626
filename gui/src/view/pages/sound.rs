//! The Sound page: the oscillators, the filters and shapers, an envelope and an LFO.

use egui::{Rect, ScrollArea, Ui, vec2};
use wavedock_dsp::param::{Kind, Unit};

use crate::host::Host;
use crate::model::names::unit_name;
use crate::theme::{self, GAP, ROW};
use crate::view::cards::add::add_buttons;
use crate::view::cards::frame::{SPACING, card, title};
use crate::view::cards::output::output_card;
use crate::view::cards::unit::{PictureLayout, unit_card, unit_contents};
use crate::view::common::context::{DialogRequest, FrameContext};
use crate::view::common::layout::{is_near_view, region, row_in, scrolled, split_at_x, split_at_y};
use crate::view::controls::file_drop::oscillator_drop_zones;
use crate::view::controls::handles::modulator_tabs;
use crate::widgets::buttons::icon_button;
use crate::widgets::icons::ENLARGE;
use crate::widgets::knob::KNOB_SIZE;

/// The height of a card with one row of knobs.
const ONE_ROW_CARD_HEIGHT: f32 = 8.0 + ROW + SPACING.y + KNOB_SIZE.y + theme::CARD_BOTTOM_MARGIN;

#[derive(Default)]
pub struct SoundPage {
    /// The index of the envelope that is shown.
    envelope: usize,
    /// The index of the LFO that is shown.
    lfo: usize,
}

impl SoundPage {
    pub fn show<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) {
        let area = ui.max_rect();
        let [top, bottom] = split_at_y(area, area.bottom() - (0.345 * area.height()).clamp(194.0, 320.0));
        let divider = area.left() + 0.6 * area.width();
        let [oscillators, filters] = split_at_x(top, divider);
        let [envelope, lfo] = split_at_x(bottom, divider);
        unit_column(ui, cx, oscillators, &[Kind::Osc]);
        unit_column(ui, cx, filters, &[Kind::Filter, Kind::Shaper]);
        modulator_card(&mut region(ui, "envelope", envelope), cx, Kind::Env, &mut self.envelope);
        modulator_card(&mut region(ui, "lfo", lfo), cx, Kind::Lfo, &mut self.lfo);
    }
}

/// A scrolling column of the units of these kinds that are in use, above the buttons that add more.
fn unit_column<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, area: Rect, kinds: &[Kind]) {
    let can_add = kinds.iter().any(|&kind| cx.model.unused_unit(kind).is_some());
    let buttons_height = if can_add { ROW + GAP } else { 0.0 };
    let [list, buttons] = split_at_y(area, area.bottom() + GAP / 2.0 - buttons_height);
    let units = cx.model.units_in_use(kinds);
    scrolled(ui, kinds[0].id(), list, |ui| {
        // A unit that is alone has a large picture above its knobs. Among others, an oscillator or a shaper
        // has its picture beside them, and the filters share the height that the shapers leave.
        let is_shared = units.len() > 1;
        let compact_shapers =
            if is_shared { units.iter().filter(|unit| unit.kind() == Kind::Shaper).count() } else { 0 };
        let remaining = list.height() + GAP - compact_shapers as f32 * (ONE_ROW_CARD_HEIGHT + GAP);
        let card_height = (remaining / (units.len() - compact_shapers).max(1) as f32 - GAP).floor();
        for &unit in &units {
            let layout = match unit.kind() {
                Kind::Osc if is_shared => PictureLayout::Beside { width: (0.34 * list.width()).round() },
                Kind::Shaper if is_shared => PictureLayout::Beside { width: (0.3 * list.width()).round() },
                _ => PictureLayout::Above { card_bottom: ui.cursor().top() + card_height },
            };
            let rect = card_if_near_view(ui, cx, unit, layout, list.height());
            if unit.kind() == Kind::Osc {
                oscillator_drop_zones(ui, cx, unit, rect);
            }
        }
        if units.is_empty() && kinds[0] == Kind::Filter {
            output_card(ui, &cx.cache.analyser, list.bottom(), "No filter is on.");
        }
    });
    add_buttons(&mut region(ui, kinds[0].title(), buttons), cx.model, kinds);
}

/// Shows a unit's card, and returns its rectangle. A card that is far out of view is not laid out: it only
/// reserves the height that it last had, or `default_height` if it has never been shown.
fn card_if_near_view<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    unit: Unit,
    layout: PictureLayout,
    default_height: f32,
) -> Rect {
    let id = ui.scope_id().with(unit);
    let height = ui.data(|data| data.get_temp(id)).unwrap_or(default_height);
    let mut rect = Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), height));
    let mut card_ui = region(ui, &unit.to_string(), rect);
    if is_near_view(ui, rect) {
        unit_card(&mut card_ui, cx, unit, layout);
        rect = card_ui.min_rect();
        ui.data_mut(|data| data.insert_temp(id, rect.height()));
    }
    ui.advance_cursor_after_rect(rect);
    rect
}

/// The card of the selected envelope or LFO, with tabs that select another.
fn modulator_card<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, kind: Kind, selected: &mut usize) {
    let Some(unit) = kind.unit(*selected) else { return };
    let height = ui.max_rect().height();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let layout = PictureLayout::Above { card_bottom: ui.cursor().top() + height };
        card(ui, |ui| {
            unit_contents(ui, cx, unit, layout, |ui, cx| {
                title(ui, kind.title(), kind);
                if let Some(index) = modulator_tabs(ui, cx, kind, Some(*selected)) {
                    *selected = index;
                    ui.request_repaint();
                }
            });
        });
        let corner = Rect::from_min_size(ui.min_rect().right_top() + vec2(-10.0 - ROW, 8.0), vec2(ROW, ROW));
        let button = icon_button(&mut row_in(ui, corner), ENLARGE, &format!("Enlarge {}", unit_name(unit)));
        cx.explain(&button, "Opens it large, for fine work.");
        if button.clicked() {
            cx.open_dialog(DialogRequest::Enlarged(unit));
        }
    });
}
