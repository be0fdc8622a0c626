//! Colours, type and spacing: one neutral ground, one accent, and a colour for each kind of modulator.

use egui::{Color32, Context, CornerRadius, FontId, Frame, Margin, Shadow, Stroke, TextStyle, Theme, vec2};

use crate::fonts::{self, DISPLAY, READING};

pub const GROUND: Color32 = Color32::from_rgb(0x0e, 0x10, 0x15);
pub const BAR: Color32 = Color32::from_rgb(0x09, 0x0b, 0x0e);
pub const CARD: Color32 = Color32::from_rgb(0x1b, 0x1f, 0x27);
/// The ground of a picture, and the lines on it.
pub const WELL: Color32 = Color32::from_rgb(0x0d, 0x10, 0x15);
pub const GRID: Color32 = Color32::from_rgb(0x1e, 0x24, 0x2d);
pub const FAINT: Color32 = Color32::from_rgb(0x74, 0x7e, 0x8d);
pub const CONTROL: Color32 = Color32::from_rgb(0x2a, 0x2f, 0x38);
pub const HOVER: Color32 = Color32::from_rgb(0x39, 0x40, 0x4c);
pub const RIM: Color32 = Color32::from_rgb(0x4d, 0x56, 0x66);
pub const TEXT: Color32 = Color32::from_rgb(0xe9, 0xed, 0xf2);
pub const MUTED: Color32 = Color32::from_rgb(0xa0, 0xa9, 0xb7);

pub const ACCENT: Color32 = Color32::from_rgb(0x45, 0xe0, 0xcb);
pub const ENVELOPE: Color32 = Color32::from_rgb(0xf5, 0xb0, 0x55);
pub const LFO: Color32 = Color32::from_rgb(0xb1, 0x95, 0xff);
pub const MACRO: Color32 = Color32::from_rgb(0xf7, 0x84, 0xb4);
/// Velocity, wheels and whatever else comes from the player.
pub const PLAYER: Color32 = Color32::from_rgb(0x6f, 0xb4, 0xff);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0x73, 0x66);

pub const TINY: FontId = FontId::new(9.5, READING);
pub const CAPTION: FontId = FontId::new(10.5, READING);
pub const SMALL: FontId = FontId::new(11.0, READING);
pub const BODY: FontId = FontId::new(12.0, READING);
pub const TITLE: FontId = FontId::new(13.0, DISPLAY);
pub const LARGE: FontId = FontId::new(18.0, DISPLAY);

/// The space between cards.
pub const GAP: f32 = 8.0;
/// The height of a button, a menu or a switch.
pub const ROW: f32 = 22.0;
/// The margin at the bottom of a card, where the knobs' docks already leave some.
pub const CARD_FOOT: f32 = 3.0;
pub const ROUNDING: u8 = 4;

/// The box that holds one unit.
pub fn card() -> Frame {
    // The outline is part of the margin.
    let margin = Margin { left: 9, right: 9, top: 7, bottom: CARD_FOOT as i8 - 1 };
    Frame::new()
        .fill(CARD)
        .stroke((1.0, CARD.lerp_to_gamma(HOVER, 0.3)))
        .corner_radius(2 * ROUNDING)
        .inner_margin(margin)
}

/// The button that does what a dialog is for.
pub fn main_button(text: &str) -> egui::Button<'static> {
    egui::Button::new(egui::RichText::new(text).color(BAR)).fill(ACCENT)
}

/// Gives a context the type and the colours that an [`Editor`](crate::Editor) needs, from its next frame on.
pub fn install(context: &Context) {
    fonts::install(context);
    context.set_theme(Theme::Dark);
    // The shortcut belongs to the host.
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
        visuals.panel_fill = GROUND;
        visuals.window_fill = CARD;
        visuals.window_stroke = Stroke::new(1.0, HOVER);
        visuals.extreme_bg_color = WELL;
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
            (state.bg_fill, state.weak_bg_fill) = (fill, fill);
            state.bg_stroke = Stroke::NONE;
            state.fg_stroke = Stroke::new(1.0, TEXT);
            state.corner_radius = CornerRadius::same(ROUNDING);
            state.expansion = 0.0;
        }
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, CONTROL);
    });
}
