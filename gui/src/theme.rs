//! Colours, font sizes and spacing: one neutral background, one accent, and a colour for each kind of
//! modulator.

use egui::{Color32, Context, CornerRadius, FontId, Frame, Margin, Shadow, Stroke, TextStyle, Theme, vec2};

use crate::fonts::{self, TEXT_FAMILY, TITLE_FAMILY};

/// The window's background, behind the cards.
pub const BACKGROUND: Color32 = Color32::from_rgb(0x0e, 0x10, 0x15);
/// The header and the footer, and text on a bright fill.
pub const BAR: Color32 = Color32::from_rgb(0x09, 0x0b, 0x0e);
/// The background of a card.
pub const CARD: Color32 = Color32::from_rgb(0x1b, 0x1f, 0x27);
/// The background of a plot or a text field.
pub const INSET: Color32 = Color32::from_rgb(0x0d, 0x10, 0x15);
/// A plot's grid lines.
pub const GRID: Color32 = Color32::from_rgb(0x1e, 0x24, 0x2d);
/// Axis labels, and things that are off or unused.
pub const FAINT: Color32 = Color32::from_rgb(0x74, 0x7e, 0x8d);
/// The fill of a button or a drop-down list.
pub const CONTROL: Color32 = Color32::from_rgb(0x2a, 0x2f, 0x38);
/// The fill of a control under the pointer.
pub const HOVER: Color32 = Color32::from_rgb(0x39, 0x40, 0x4c);
/// The edge of a knob's cap.
pub const RIM: Color32 = Color32::from_rgb(0x4d, 0x56, 0x66);
pub const TEXT: Color32 = Color32::from_rgb(0xe9, 0xed, 0xf2);
/// Captions and other secondary text.
pub const MUTED: Color32 = Color32::from_rgb(0xa0, 0xa9, 0xb7);

/// Audio units, selections and the keyboard focus.
pub const ACCENT: Color32 = Color32::from_rgb(0x45, 0xe0, 0xcb);
pub const ENVELOPE: Color32 = Color32::from_rgb(0xf5, 0xb0, 0x55);
pub const LFO: Color32 = Color32::from_rgb(0xb1, 0x95, 0xff);
pub const MACRO: Color32 = Color32::from_rgb(0xf7, 0x84, 0xb4);
/// Performance sources, such as velocity and the wheels.
pub const PLAYER: Color32 = Color32::from_rgb(0x6f, 0xb4, 0xff);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0x73, 0x66);

pub const TINY: FontId = FontId::new(9.5, TEXT_FAMILY);
pub const CAPTION: FontId = FontId::new(10.5, TEXT_FAMILY);
pub const SMALL: FontId = FontId::new(11.0, TEXT_FAMILY);
pub const BODY: FontId = FontId::new(12.0, TEXT_FAMILY);
pub const TITLE: FontId = FontId::new(13.0, TITLE_FAMILY);
pub const LARGE: FontId = FontId::new(18.0, TITLE_FAMILY);

/// The space between cards.
pub const GAP: f32 = 8.0;
/// The height of a button, a menu or a switch.
pub const ROW: f32 = 22.0;
/// The bottom margin of a card. It is small because the mod slots under the knobs already leave space.
pub const CARD_BOTTOM_MARGIN: f32 = 3.0;
/// The corner radius of a control.
pub const ROUNDING: u8 = 4;

/// The frame of a card: the box that holds one unit.
pub fn card() -> Frame {
    // The outline adds one point to each margin.
    let margin = Margin { left: 9, right: 9, top: 7, bottom: CARD_BOTTOM_MARGIN as i8 - 1 };
    Frame::new()
        .fill(CARD)
        .stroke((1.0, CARD.lerp_to_gamma(HOVER, 0.3)))
        .corner_radius(2 * ROUNDING)
        .inner_margin(margin)
}

/// A dialog's highlighted button, such as Save or Done.
pub fn main_button(text: &str) -> egui::Button<'static> {
    egui::Button::new(egui::RichText::new(text).color(BAR)).fill(ACCENT)
}

/// Installs the fonts and colours that an [`Editor`](crate::Editor) needs. They apply from the next frame.
pub fn install(context: &Context) {
    fonts::install(context);
    context.set_theme(Theme::Dark);
    // The keyboard's zoom shortcuts belong to the host.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.global_style_mut(|style| {
        let sizes = [
            (TextStyle::Small, SMALL),
            (TextStyle::Body, BODY),
            (TextStyle::Button, BODY),
            (TextStyle::Heading, TITLE),
            (TextStyle::Monospace, BODY),
        ];
        style.text_styles.extend(sizes);
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(6.0, 6.0);
        style.spacing.button_padding = vec2(10.0, 3.0);
        style.spacing.interact_size = vec2(ROW, ROW);
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.spacing.scroll.foreground_color = true;
        style.spacing.scroll.dormant_handle_opacity = 0.35;

        let visuals = &mut style.visuals;
        visuals.panel_fill = BACKGROUND;
        visuals.window_fill = CARD;
        visuals.window_stroke = Stroke::new(1.0, HOVER);
        visuals.extreme_bg_color = INSET;
        visuals.menu_corner_radius = CornerRadius::same(2 * ROUNDING);
        visuals.weak_text_color = Some(FAINT.lerp_to_gamma(MUTED, 0.35));
        visuals.popup_shadow =
            Shadow { offset: [0, 4], blur: 16, spread: 0, color: Color32::from_black_alpha(140) };
        visuals.selection.bg_fill = ACCENT.gamma_multiply(0.25);
        visuals.selection.stroke = Stroke::new(1.0, ACCENT);
        // A blinking cursor would repaint an idle window.
        visuals.text_cursor.blink = false;
        visuals.text_cursor.stroke = Stroke::new(1.5, ACCENT);
        let widgets = &mut visuals.widgets;
        for (state, fill) in [
            (&mut widgets.noninteractive, CARD),
            (&mut widgets.inactive, CONTROL),
            (&mut widgets.hovered, HOVER),
            (&mut widgets.active, HOVER),
            (&mut widgets.open, HOVER),
        ] {
            state.bg_fill = fill;
            state.weak_bg_fill = fill;
            state.bg_stroke = Stroke::NONE;
            state.fg_stroke = Stroke::new(1.0, TEXT);
            state.corner_radius = CornerRadius::same(ROUNDING);
            state.expansion = 0.0;
        }
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, CONTROL);
    });
}
