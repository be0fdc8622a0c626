//! The type: Inter for reading, Sora for names, and the system's fonts for the scripts that they lack.

use std::sync::{Arc, OnceLock};

use egui::epaint::text::{FallbackRequest, FontInsert};
use egui::{Context, FontData, FontDefinitions, FontFamily};
use skrifa::MetadataProvider;

pub const READING: FontFamily = FontFamily::Proportional;
/// Nothing here is set in fixed widths, and unlike a named family this one can stand in a constant.
pub const DISPLAY: FontFamily = FontFamily::Monospace;

pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    let inter = FontData::from_static(include_bytes!("../fonts/Inter-Medium.otf"));
    let mut sora = FontData::from_static(include_bytes!("../fonts/Sora-SemiBold.otf"));
    // Centred beside Inter, it would stand a little higher.
    sora.tweak.y_offset_factor = 0.06;
    fonts.font_data.extend([("Inter".into(), Arc::new(inter)), ("Sora".into(), Arc::new(sora))]);
    fonts.families.insert(READING, vec!["Inter".into()]);
    fonts.families.insert(DISPLAY, vec!["Sora".into(), "Inter".into()]);
    context.set_fonts(fonts);

    // The system's fonts are not even listed until a name needs one.
    let system = OnceLock::new();
    context.add_font_provider(Arc::new(move |request: &FallbackRequest<'_>| {
        with_letter(system.get_or_init(system_fonts), request.cluster.chars().next()?)
    }));
}

fn system_fonts() -> fontdb::Database {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    fonts
}

/// The font that has a letter and is most like the editor's own.
fn with_letter(fonts: &fontdb::Database, letter: char) -> Option<FontInsert> {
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
    fn only_a_font_that_has_the_letter_stands_in() {
        let mut fonts = fontdb::Database::new();
        fonts.load_fonts_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fonts"));
        let found = ['Ж', '音'].map(|letter| with_letter(&fonts, letter).map(|font| font.name));
        assert_eq!(found, [Some("Inter-Medium".into()), None]);
    }
}
