//! The colour coding of modulators, which follows each from its card to the knobs that it moves.

use egui::Color32;
use wavedock_dsp::param::{Kind, Source};

use crate::theme;

/// The colour of a kind of unit's title and knobs.
pub fn kind_color(kind: Kind) -> Color32 {
    match kind {
        Kind::Env => theme::ENVELOPE,
        Kind::Lfo => theme::LFO,
        Kind::Macro => theme::MACRO,
        _ => theme::ACCENT,
    }
}

/// The colour of a source's handle, and of its mods' arcs and slots.
pub fn source_color(source: Source) -> Color32 {
    match source {
        Source::Env(_) => theme::ENVELOPE,
        Source::Lfo(_) => theme::LFO,
        Source::Macro(_) => theme::MACRO,
        _ => theme::PLAYER,
    }
}
