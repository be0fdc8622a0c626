//! Choosing and saving presets, and being told what went wrong.

use egui::Key;
use egui_kittest::kittest::Queryable;
use wavedock_presets::{Library, Preset};

use crate::bench::{Bench, Call};

#[test]
fn next_and_previous_walk_the_library_and_wrap() {
    let (mut bench, library) = (Bench::new(), Library::factory());
    let presets: Vec<Preset> = library.entries().iter().map(|entry| entry.load().unwrap()).collect();
    bench.host_mut().preset = presets[0].clone();
    for (button, index) in [("Next", 1), ("Previous", 0), ("Previous", presets.len() - 1), ("Next", 0)] {
        bench.click(&format!("{button} preset"));
        assert!(bench.host().preset == presets[index], "{button} should give preset {index}");
    }
}

#[test]
fn a_broken_preset_leaves_the_sound_says_why_and_does_not_block_the_way() {
    let text = |name, rest| format!("format = 1\nname = \"{name}\"\ncategory = \"zz\"\n{rest}");
    let [first, broken, last] = [text("A", ""), text("B", "[osc1]\nlevle = 1"), text("C", "")];
    let mut bench =
        Bench::with_presets(&[("a.wavedock", &first), ("b.wavedock", &broken), ("c.wavedock", &last)]);
    bench.host_mut().preset.info.name = "B".into();
    bench.click("Previous preset");
    bench.click("Next preset");
    assert_eq!((bench.host().preset.info.name.as_str(), &bench.host().calls[..]), ("A", &[Call::Load][..]));
    assert!(bench.says("levle"));

    bench.click("Next preset");
    assert_eq!(bench.host().preset.info.name, "C");
    assert!(!bench.says("levle"));
}

#[test]
fn the_players_settings_outlast_a_preset_and_are_saved_only_on_request() {
    let mut bench = Bench::new();
    let settings = [("voice.mpe", "on"), ("voice.mpe_bend_range", "24"), ("tuning.reference", "432")];
    bench.host_mut().preset.set_all(settings).unwrap();
    let players = |preset: &Preset| {
        let [mpe, range] =
            ["voice.mpe", "voice.mpe_bend_range"].map(|id| preset.get(crate::bench::param(id)));
        [mpe, range, preset.tuning().reference()]
    };
    bench.click("Next preset");
    assert_eq!(players(&bench.host().preset), [1.0, 24.0, 432.0]);
    assert!(!bench.says("*"), "the sound is as its preset has it");

    for (name, is_included, expected) in
        [("Alone", false, [0.0, 48.0, 440.0]), ("With", true, [1.0, 24.0, 432.0])]
    {
        bench.pick("Preset menu", "Save as…");
        bench.write(name, Key::Tab);
        if is_included {
            bench.click("Also set MPE and the tuning reference when it is loaded");
        }
        bench.click("Save preset");
        // Saving it again in place keeps the choice.
        bench.drag("Macro 1 Value", 20);
        bench.click("Save");
        let saved = Library::in_folder(bench.folder.path()).find(name).unwrap().load().unwrap();
        assert_eq!(players(&saved), expected);
        assert_eq!(players(&bench.host().preset), [1.0, 24.0, 432.0]);
    }
}

#[test]
fn saving_writes_the_sound_and_asks_before_it_replaces() {
    let mut bench = Bench::new();
    let saved =
        |bench: &Bench| Library::in_folder(bench.folder.path()).find("../Mine").unwrap().load().unwrap();
    bench.drag("Oscillator 1 Position", 50);
    bench.click("Save");
    bench.write("../Mine", Key::Enter);
    let first = bench.host().preset.clone();
    assert!(first.info.name == "../Mine" && saved(&bench) == first);

    bench.drag("Oscillator 1 Position", 50);
    bench.pick("Preset menu", "Save as…");
    bench.click("Save preset");
    assert!(saved(&bench) == first && bench.says("already"));
    bench.click("Replace");
    assert!(saved(&bench) != first && saved(&bench) == bench.host().preset);
    assert!(!bench.shows("Preset name"));
}

#[test]
fn save_asks_nothing_of_the_users_own_preset_but_never_replaces_a_mere_namesake() {
    let mut bench = Bench::new();
    let saved = |bench: &Bench| Library::in_folder(bench.folder.path()).find("Mine").unwrap().load().unwrap();
    bench.click("Save");
    bench.write("Mine", Key::Enter);
    bench.click("+ Filter");
    bench.click("Save");
    let mine = bench.host().preset.clone();
    assert!(!bench.shows("Preset name") && saved(&bench) == mine && bench.text("filter1.type") == "lp12");

    // The host restores a project whose sound has that name too.
    bench.host_mut().preset.set("osc1.table", "basic").unwrap();
    bench.click("Save");
    assert!(bench.shows("Preset name") && saved(&bench) == mine);
}

#[test]
fn a_save_that_fails_says_so_and_keeps_the_dialog() {
    let mut bench = Bench::new();
    std::fs::remove_dir(bench.folder.path()).unwrap();
    std::fs::write(bench.folder.path(), "not a folder").unwrap();
    bench.click("Save");
    bench.write("Mine", Key::Enter);
    assert!(bench.shows("Preset name") && bench.says(&bench.folder.path().display().to_string()));
    assert_eq!(bench.host().preset.info.name, "Init");
    std::fs::remove_file(bench.folder.path()).unwrap();
}

#[test]
fn the_hosts_problem_stays_until_it_is_dismissed() {
    let mut bench = Bench::new();
    bench.host_mut().problem = Some("A newer Wavedock wrote it".into());
    bench.screen.run();
    bench.click("Docks");
    assert!(bench.says("newer"));
    bench.click("Dismiss");
    assert!(!bench.says("newer"));
}

fn with_three_of_the_users() -> Bench {
    let text = |name, category| {
        format!("format = 1\nname = \"{name}\"\ncategory = \"{category}\"\ntags = [\"zest\"]")
    };
    let [a, b, c] = [text("A", "Xa"), text("B", "Xb"), text("C", "Xb")];
    let mut bench = Bench::with_presets(&[("a.wavedock", &a), ("b.wavedock", &b), ("c.wavedock", &c)]);
    bench.click("Preset");
    bench.write("zest", Key::ArrowDown);
    bench
}

#[test]
fn the_arrows_audition_what_a_search_finds() {
    let mut bench = with_three_of_the_users();
    assert_eq!(bench.host().preset.info.name, "A");
    for (key, name) in
        [(Key::ArrowDown, "B"), (Key::ArrowDown, "C"), (Key::ArrowDown, "C"), (Key::ArrowUp, "B")]
    {
        bench.press(&[key]);
        assert_eq!(bench.host().preset.info.name, name);
    }
    bench.press(&[Key::Escape]);
    assert!(bench.shows("Oscillator 1 Level") && !bench.screen.ctx.egui_wants_keyboard_input());
}

#[test]
fn categories_and_favourites_narrow_the_list() {
    let mut bench = with_three_of_the_users();
    let listed = |bench: &Bench| ["A", "B", "C"].map(|name| bench.shows(&format!("Favourite {name}")));
    bench.click("Xb");
    assert_eq!(listed(&bench), [false, true, true]);
    bench.click("Favourite C");
    bench.click("Favourites");
    assert_eq!(listed(&bench), [false, false, true]);
    assert!(Library::in_folder(bench.folder.path()).find("C").unwrap().is_favourite());
}

#[test]
fn a_preset_is_renamed_and_deleting_asks_first() {
    let mut bench = with_three_of_the_users();
    bench.click("Rename");
    bench.write("Apple", Key::Enter);
    bench.click("Delete");
    assert!(bench.shows("Move it to the trash") && bench.host().preset.info.name == "Apple");
    assert!(Library::in_folder(bench.folder.path()).find("Apple").is_ok());
    bench.click("Start from Init");
    assert!(bench.host().preset == Preset::default());
}

#[test]
fn unsaved_edits_are_marked_until_they_are_saved_or_undone() {
    let mut bench = Bench::new();
    let name = |bench: &Bench| bench.screen.get_by_label("Preset").value().unwrap();
    bench.click("Next Oscillator 1 Table");
    assert_eq!(name(&bench), "Init *");
    bench.click("Undo");
    assert_eq!(name(&bench), "Init");
    bench.click("+ Filter");
    bench.click("Save");
    bench.write("Mine", Key::Enter);
    assert_eq!(name(&bench), "Mine");
    bench.click("Undo");
    assert_eq!(name(&bench), "Mine *");
}
