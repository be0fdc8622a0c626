//! Choosing and saving presets, and the errors that they can give.

use egui::Key;
use egui_kittest::kittest::Queryable;
use wavedock_presets::{Library, Preset};

use crate::harness::{Harness, param};
use crate::mock_host::Call;

#[test]
fn next_and_previous_step_through_the_library_and_wrap() {
    let mut harness = Harness::new();
    let library = Library::factory();
    let presets: Vec<Preset> = library.entries().iter().map(|entry| entry.load().unwrap()).collect();
    harness.host_mut().preset = presets[0].clone();
    for (button, index) in [("Next", 1), ("Previous", 0), ("Previous", presets.len() - 1), ("Next", 0)] {
        harness.click(&format!("{button} preset"));
        assert!(harness.host().preset == presets[index], "{button} should give preset {index}");
    }
}

#[test]
fn a_broken_preset_keeps_the_sound_shows_an_error_and_can_be_stepped_past() {
    let text = |name, rest| format!("format = 1\nname = \"{name}\"\ncategory = \"zz\"\n{rest}");
    let [first, broken, last] = [text("A", ""), text("B", "[osc1]\nlevle = 1"), text("C", "")];
    let mut harness =
        Harness::with_presets(&[("a.wavedock", &first), ("b.wavedock", &broken), ("c.wavedock", &last)]);
    harness.host_mut().preset.info.name = "B".into();
    harness.click("Previous preset");
    harness.click("Next preset");
    assert_eq!(
        (harness.host().preset.info.name.as_str(), &harness.host().calls[..]),
        ("A", &[Call::Load][..])
    );
    assert!(harness.shows_text("levle"));

    harness.click("Next preset");
    assert_eq!(harness.host().preset.info.name, "C");
    assert!(!harness.shows_text("levle"));
}

#[test]
fn the_players_settings_survive_a_preset_change_and_are_saved_only_on_request() {
    let mut harness = Harness::new();
    let settings = [("voice.mpe", "on"), ("voice.mpe_bend_range", "24"), ("tuning.reference", "432")];
    harness.host_mut().preset.set_all(settings).unwrap();
    let player_settings = |preset: &Preset| {
        let [mpe, range] = ["voice.mpe", "voice.mpe_bend_range"].map(|id| preset.get(param(id)));
        [mpe, range, preset.tuning().reference()]
    };
    harness.click("Next preset");
    assert_eq!(player_settings(&harness.host().preset), [1.0, 24.0, 432.0]);
    assert!(!harness.shows_text("*"), "the sound is as its preset has it");

    for (name, is_included, expected) in
        [("Alone", false, [0.0, 48.0, 440.0]), ("With", true, [1.0, 24.0, 432.0])]
    {
        harness.pick("Preset menu", "Save as…");
        harness.type_text(name, Key::Tab);
        if is_included {
            harness.click("Also set MPE and the tuning reference when it is loaded");
        }
        harness.click("Save preset");
        // Saving it again in place keeps the choice.
        harness.drag_up("Macro 1 Value", 20);
        harness.click("Save");
        let saved = Library::in_folder(harness.folder.path()).find(name).unwrap().load().unwrap();
        assert_eq!(player_settings(&saved), expected);
        assert_eq!(player_settings(&harness.host().preset), [1.0, 24.0, 432.0]);
    }
}

#[test]
fn saving_writes_the_sound_and_asks_before_it_replaces() {
    let mut harness = Harness::new();
    let saved = |harness: &Harness| {
        Library::in_folder(harness.folder.path()).find("../Mine").unwrap().load().unwrap()
    };
    harness.drag_up("Oscillator 1 Position", 50);
    harness.click("Save");
    harness.type_text("../Mine", Key::Enter);
    let first = harness.host().preset.clone();
    assert!(first.info.name == "../Mine" && saved(&harness) == first);

    harness.drag_up("Oscillator 1 Position", 50);
    harness.pick("Preset menu", "Save as…");
    harness.click("Save preset");
    assert!(saved(&harness) == first && harness.shows_text("already"));
    harness.click("Replace");
    assert!(saved(&harness) != first && saved(&harness) == harness.host().preset);
    assert!(!harness.shows("Preset name"));
}

#[test]
fn save_overwrites_the_opened_preset_but_not_another_with_the_same_name() {
    let mut harness = Harness::new();
    let saved =
        |harness: &Harness| Library::in_folder(harness.folder.path()).find("Mine").unwrap().load().unwrap();
    harness.click("Save");
    harness.type_text("Mine", Key::Enter);
    harness.click("+ Filter");
    harness.click("Save");
    let mine = harness.host().preset.clone();
    assert!(
        !harness.shows("Preset name") && saved(&harness) == mine && harness.text("filter1.type") == "lp12"
    );

    // The host restores a project whose sound has that name too.
    harness.host_mut().preset.set("osc1.table", "basic").unwrap();
    harness.click("Save");
    assert!(harness.shows("Preset name") && saved(&harness) == mine);
}

#[test]
fn a_save_that_fails_says_so_and_keeps_the_dialog() {
    let mut harness = Harness::new();
    std::fs::remove_dir(harness.folder.path()).unwrap();
    std::fs::write(harness.folder.path(), "not a folder").unwrap();
    harness.click("Save");
    harness.type_text("Mine", Key::Enter);
    assert!(harness.shows("Preset name") && harness.shows_text(&harness.folder.path().display().to_string()));
    assert_eq!(harness.host().preset.info.name, "Init");
    std::fs::remove_file(harness.folder.path()).unwrap();
}

#[test]
fn the_hosts_problem_stays_until_it_is_dismissed() {
    let mut harness = Harness::new();
    harness.host_mut().problem = Some("A newer Wavedock wrote it".into());
    harness.kittest.run();
    harness.click("Docks");
    assert!(harness.shows_text("newer"));
    harness.click("Dismiss");
    assert!(!harness.shows_text("newer"));
}

/// An open browser whose search has found three user presets, A, B and C. A is playing.
fn browsing_three_user_presets() -> Harness {
    let text = |name, category| {
        format!("format = 1\nname = \"{name}\"\ncategory = \"{category}\"\ntags = [\"zest\"]")
    };
    let [a, b, c] = [text("A", "Xa"), text("B", "Xb"), text("C", "Xb")];
    let mut harness = Harness::with_presets(&[("a.wavedock", &a), ("b.wavedock", &b), ("c.wavedock", &c)]);
    harness.click("Preset");
    harness.type_text("zest", Key::ArrowDown);
    harness
}

#[test]
fn the_arrows_audition_what_a_search_finds() {
    let mut harness = browsing_three_user_presets();
    assert_eq!(harness.host().preset.info.name, "A");
    for (key, name) in
        [(Key::ArrowDown, "B"), (Key::ArrowDown, "C"), (Key::ArrowDown, "C"), (Key::ArrowUp, "B")]
    {
        harness.press(&[key]);
        assert_eq!(harness.host().preset.info.name, name);
    }
    harness.press(&[Key::Escape]);
    assert!(harness.shows("Oscillator 1 Level") && !harness.kittest.ctx.egui_wants_keyboard_input());
}

#[test]
fn categories_and_favourites_narrow_the_list() {
    let mut harness = browsing_three_user_presets();
    let listed = |harness: &Harness| ["A", "B", "C"].map(|name| harness.shows(&format!("Favourite {name}")));
    harness.click("Xb");
    assert_eq!(listed(&harness), [false, true, true]);
    harness.click("Favourite C");
    harness.click("Favourites");
    assert_eq!(listed(&harness), [false, false, true]);
    assert!(Library::in_folder(harness.folder.path()).find("C").unwrap().is_favourite());
}

#[test]
fn a_preset_is_renamed_and_deleting_asks_first() {
    let mut harness = browsing_three_user_presets();
    harness.click("Rename");
    harness.type_text("Apple", Key::Enter);
    harness.click("Delete");
    assert!(harness.shows("Move it to the trash") && harness.host().preset.info.name == "Apple");
    assert!(Library::in_folder(harness.folder.path()).find("Apple").is_ok());
    harness.click("Start from Init");
    assert!(harness.host().preset == Preset::default());
}

#[test]
fn unsaved_edits_are_marked_until_they_are_saved_or_undone() {
    let mut harness = Harness::new();
    let name = |harness: &Harness| harness.kittest.get_by_label("Preset").value().unwrap();
    harness.click("Next Oscillator 1 Table");
    assert_eq!(name(&harness), "Init *");
    harness.click("Undo");
    assert_eq!(name(&harness), "Init");
    harness.click("+ Filter");
    harness.click("Save");
    harness.type_text("Mine", Key::Enter);
    assert_eq!(name(&harness), "Mine");
    harness.click("Undo");
    assert_eq!(name(&harness), "Mine *");
}
