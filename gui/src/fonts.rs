//! Fonts: Inter for body text, Sora for titles, and the system's fonts for scripts that those two lack.

use std::sync::{Arc, OnceLock};

use egui::epaint::text::{FallbackRequest, FontInsert};
use egui::{Context, FontData, FontDefinitions, FontFamily};
use skrifa::MetadataProvider;

/// Inter, for body text.
pub const TEXT_FAMILY: FontFamily = FontFamily::Proportional;
/// Sora, for titles. It takes egui's monospace slot, which the editor has no other use for, because a
/// named family cannot be built in a `const`.
pub const TITLE_FAMILY: FontFamily = FontFamily::Monospace;

/// Gives a context the embedded fonts, and a fallback to the system's.
pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    let inter = FontData::from_static(include_bytes!("../fonts/Inter-Medium.otf"));
    let mut sora = FontData::from_static(include_bytes!("../fonts/Sora-SemiBold.otf"));
    // Without this offset, Sora sits slightly higher than Inter on the same line.
    sora.tweak.y_offset_factor = 0.06;
    fonts.font_data.extend([("Inter".into(), Arc::new(inter)), ("Sora".into(), Arc::new(sora))]);
    fonts.families.insert(TEXT_FAMILY, vec!["Inter".into()]);
    fonts.families.insert(TITLE_FAMILY, vec!["Sora".into(), "Inter".into()]);
    context.set_fonts(fonts);

    // Scanning the system's fonts is slow, so it waits until some text needs a missing glyph.
    let system = OnceLock::new();
    context.add_font_provider(Arc::new(move |request: &FallbackRequest<'_>| {
        find_fallback(system.get_or_init(system_fonts), request.cluster.chars().next()?)
    }));
}

fn system_fonts() -> fontdb::Database {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    fonts
}

/// Finds a font that has a glyph for `letter`. It prefers those that look like Inter: upright, sans-serif,
/// proportional and of medium weight.
fn find_fallback(fonts: &fontdb::Database, letter: char) -> Option<FontInsert> {
    let mut faces: Vec<_> = fonts.faces().collect();
    faces.sort_by_key(|face| {
        let is_ornate = face.style != fontdb::Style::Normal || face.post_script_name.contains("Serif");
        (is_ornate, face.monospaced, face.weight.0.abs_diff(440))
    });
    faces.into_iter().find_map(|face| {
        fonts.with_face_data(face.id, |bytes, index| {
            skrifa::FontRef::from_index(bytes, index).ok()?.charmap().map(letter)?;
            let data = FontData::from_blob(Arc::new(bytes.to_vec()), index);
            Some(FontInsert::new(&face.post_script_name, data, Vec::new()))
        })?
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fallback_is_a_font_that_has_the_letter() {
        let mut fonts = fontdb::Database::new();
        fonts.load_fonts_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fonts"));
        let found = ['Ж', '音'].map(|letter| find_fallback(&fonts, letter).map(|font| font.name));
        assert_eq!(found, [Some("Inter-Medium".into()), None]);
    }
}
