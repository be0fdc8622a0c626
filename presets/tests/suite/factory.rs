//! The factory bank and tables.

use std::collections::HashSet;

use wavedock_presets::{BuiltIn, Library, Preset, Table};

#[test]
fn every_factory_preset_loads_is_described_and_saves_unchanged() {
    let library = Library::factory();
    assert_eq!(library.problems(), []);
    assert!(!library.entries().is_empty());
    let mut names = HashSet::new();
    for entry in library.entries() {
        let info = entry.info();
        let preset = entry.load().unwrap_or_else(|error| panic!("{}: {error}", info.name));
        assert_eq!(&preset.info, info);
        assert!(names.insert(info.name.to_lowercase()), "two presets are named {}", info.name);
        assert!(![&info.name, &info.category, &info.description].contains(&&String::new()), "{info:?}");
        assert!(!info.tags.is_empty(), "{}", info.name);
        assert_eq!(Preset::from_embedded(&preset.to_text()).unwrap(), preset);
    }
}

#[test]
fn every_built_in_table_has_its_own_name_and_a_usual_level() {
    for table in BuiltIn::all() {
        assert_eq!(BuiltIn::named(table.name()), Some(table));
        assert_ne!(table.name(), "noise", "a sequence's step means white noise by that");
        let frames = Table::BuiltIn(table).to_frames().unwrap();
        for frame in frames.samples().chunks(frames.size()) {
            let peak = frame.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
            assert!((0.25..2.0).contains(&peak), "{}: {peak}", table.name());
        }
    }
}
