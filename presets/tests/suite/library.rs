//! Tests of saving, listing and finding presets, and of atomic file writes.

use std::fs;
use std::io::Write;

use crate::common::assert_fails;
use wavedock_presets::{AtomicFile, Entry, ErrorKind, IfExists, Library, Preset, Query};

fn named(name: &str) -> Preset {
    let mut preset = Preset::default();
    preset.info.name = name.to_owned();
    preset
}

fn user_preset_names<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Vec<&'a str> {
    entries.into_iter().filter(|entry| entry.path().is_some()).map(|entry| &*entry.info().name).collect()
}

#[test]
fn any_name_is_saved_inside_the_folder_and_shown_as_typed() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("not yet/presets");
    let mut library = Library::in_folder(&folder);
    let long = "é".repeat(5_000);
    let names = [
        "a/b", "a\\b", "a:b", "..", "../../up", "/root", "CON", "com1", "nul.txt", "🎹", "🎸", ".hidden",
        " x ", "a\n[b", &long,
    ];
    for name in names {
        let entry = library.save(&named(name), IfExists::Refuse).unwrap();
        let path = entry.path().unwrap();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        assert_eq!((path.parent().unwrap(), &*entry.load().unwrap().info.name), (&*folder, name));
        assert!(!["CON", "com1"].contains(&stem) && !stem.contains(['.', ':', '\\', '\n']), "{stem}");
    }
    let library = Library::in_folder(&folder);
    let mut expected = names.to_vec();
    expected.sort_by_key(|name| name.to_lowercase());
    assert_eq!(user_preset_names(library.entries()), expected);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), names.len());
    assert_fails(library.clone().save(&named(" "), IfExists::Replace), "needs a name");
}

#[test]
fn saving_over_a_preset_asks_first_even_if_another_instance_made_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Library::in_folder(folder.path());
    let mut second = Library::in_folder(folder.path());
    let entry = first.save(&named("Mine"), IfExists::Refuse).unwrap();
    assert_eq!(second.save(&named("MINE"), IfExists::Refuse).unwrap_err().kind(), ErrorKind::Exists);
    assert_eq!(entry.load().unwrap(), named("Mine"));
    assert_eq!(second.save(&named("MINE"), IfExists::Replace).unwrap(), entry);
    assert_eq!(entry.load().unwrap(), named("MINE"));
}

#[test]
fn a_broken_file_hides_no_other_and_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("Pack")).unwrap();
    fs::write(path("Pack/Unnamed.WAVEDOCK"), "[osc1]\ntable = 'absent.wav'").unwrap();
    fs::write(path("Pack/._Unnamed.wavedock"), [0, 5, 22, 7]).unwrap();
    fs::write(path("Broken.wavedock"), "name = ").unwrap();
    fs::write(path("Long.wavedock"), "description = '''\n[not a section\n'''\nname = 'Wordy'\n[osc1]")
        .unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path(), path("Pack/loop")).unwrap();

    let mut library = Library::in_folder(folder.path());
    assert_eq!(user_preset_names(library.entries()), ["Unnamed", "Wordy"]);
    assert!(matches!(library.problems(), [only] if only.to_string().contains("Broken.wavedock:1:8")));
    library.save(&named("Broken"), IfExists::Replace).unwrap();
    assert_eq!(fs::read(path("Broken.wavedock")).unwrap(), b"name = ");
}

#[test]
fn search_categories_and_favourites() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.wavedock"), "name = 'Élan'\ncategory = 'PAD'\ntags = 'warm, wide'")
        .unwrap();
    fs::write(
        folder.path().join("b.wavedock"),
        "name = 'Slow Glass'\ncategory = 'Zither'\ndescription = 'Warm.'",
    )
    .unwrap();
    let mut library = Library::in_folder(folder.path());
    assert_eq!(library.categories().len(), Library::factory().categories().len() + 1);
    assert!(library.find("slow glass").unwrap().path().is_some());
    assert_fails(library.find("elan"), "did you mean \"Élan\"?");

    let mut query = Query::default();
    query.text = "WARM".into();
    assert_eq!(user_preset_names(library.search(&query)), ["Élan", "Slow Glass"]);
    query.category = Some("pad".into());
    assert_eq!(user_preset_names(library.search(&query)), ["Élan"]);

    let marked = [library.find("Élan").unwrap().clone(), Library::factory().entries()[0].clone()];
    library.set_favourite(&marked[0], true).unwrap();
    Library::in_folder(folder.path()).set_favourite(&marked[1], true).unwrap();
    let renamed = library.rename(&marked[0], "Verve").unwrap();
    assert!(renamed.is_favourite() && renamed.info().name == "Verve");
    assert_eq!(library.rename(&renamed, "slow glass").unwrap_err().kind(), ErrorKind::Exists);
    query = Query::default();
    query.favourites = true;
    assert_eq!(library.search(&query).len(), 2);
    library.set_favourite(&renamed, false).unwrap();
    assert_eq!(Library::in_folder(folder.path()).search(&query), [&marked[1]]);
    assert_fails(library.delete(&marked[1]), "factory preset");
}

/// The test runs itself in a child process whose trash is a temporary folder, so that the real trash stays
/// clean.
#[cfg(target_os = "linux")]
#[test]
fn deleting_moves_the_file_to_the_trash() {
    if let Some(root) = std::env::var_os("WAVEDOCK_TRASH_TEST") {
        let mut library = Library::in_folder(std::path::Path::new(&root).join("presets"));
        let entry = library.save(&named("Old"), IfExists::Refuse).unwrap();
        library.delete(&entry).unwrap();
        assert!(user_preset_names(library.entries()).is_empty() && !entry.path().unwrap().exists());
        return;
    }
    let root = tempfile::tempdir().unwrap();
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    again.arg("deleting_moves").env("WAVEDOCK_TRASH_TEST", root.path()).env("XDG_DATA_HOME", root.path());
    assert!(again.output().unwrap().status.success());
    assert_eq!(Preset::open(root.path().join("Trash/files/Old.wavedock")).unwrap(), named("Old"));
}

#[test]
fn a_file_that_is_not_committed_leaves_the_old_one_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept");
    fs::write(&path, "precious").unwrap();
    AtomicFile::create(&path).unwrap().write_all(b"half").unwrap();
    assert_eq!(
        (fs::read(&path).unwrap(), fs::read_dir(folder.path()).unwrap().count()),
        (b"precious".to_vec(), 1)
    );
}

#[cfg(unix)]
#[test]
fn saving_through_a_link_keeps_the_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [real, link] = ["real", "link"].map(|name| folder.path().join(name));
    fs::write(&real, "old").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    named("New").save(&link).unwrap();
    assert!(link.is_symlink() && Preset::open(&real).unwrap() == named("New"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
