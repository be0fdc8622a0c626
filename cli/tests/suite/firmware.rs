//! Tests of exporting presets for firmware, and of previewing them with the embedded profile.

use crate::common::Sandbox;

#[test]
fn a_preset_that_does_not_fit_is_refused_by_both_commands_with_every_cause() {
    let sandbox = Sandbox::new();
    let changes = "--set osc1.unison=7 --set reverb.on=true";
    for command in ["export Init --to firmware -o a.rs", "render --notes C4 --profile embedded -o a.wav"] {
        let (_, errors) = sandbox.run(&format!("{command} {changes}"), 1);
        assert!(errors.contains("osc1.unison is 7") && errors.contains("reverb is on"), "{errors}");
    }
    assert!(sandbox.files().is_empty());
    sandbox.run(&format!("export Init {changes} --profile unison=7,effects=true -o a.rs"), 0);
    assert!(
        String::from_utf8(sandbox.read("a.rs")).unwrap().contains(r#"Setting::number("osc1.unison", 7.0)"#)
    );
}

#[test]
fn options_that_would_do_nothing_and_profiles_that_cannot_be_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.assert_refuses("export Init --table-size 8 -o a.wavedock", 2, "are for --to firmware");
    sandbox.assert_refuses("render --notes C4 --table-size 8 -o a.wav", 2, "are for --profile embedded");
    sandbox.assert_refuses("export Init --profile oscs=3 -o a.rs", 2, "oscillators");
    sandbox.assert_refuses("export Init --profile line=300 -o a.rs", 2, "power of two");
}

#[test]
fn the_preview_follows_the_table_size() {
    let sandbox = Sandbox::new();
    let render =
        |size| sandbox.output(&format!("render --notes C2 --profile embedded --table-size {size} -o -"));
    assert_ne!(render("4"), render("32KiB"));
}

#[test]
fn the_manual_shows_the_example_that_is_compiled() {
    let example = include_str!("../../../firmware/example/src/lib.rs");
    assert!(include_str!("../../../docs/embedded.md").contains(example));
}
