//! Tests of Notelist scores that have errors, never end, or try to reach outside their folder.

use crate::common::{Folder, notelist};

fn fault(text: &str) -> String {
    notelist(text).unwrap_err().to_string()
}

#[test]
fn an_error_shows_its_line_with_a_caret() {
    let message = fault("voice 1 begin\n\tC4, %4\n\tD4;\nend");
    assert!(message.ends_with("a.nl:2:8: expected \";\" here\n 2 |  C4, %4\n   |        ^"), "{message}");
}

#[test]
fn every_mistake_is_named() {
    for (text, cause) in [
        ("tmpo 4, 60;", "did you mean \"tempo\"?"),
        ("C4;", "belongs in a voice"),
        ("voice 1 begin C4;", "has no \"end\""),
        ("voice 1 begin voice 2 C4; end", "inside another"),
        ("write \"open;", "no closing quote"),
        ("write 1 / 0;", "division by zero"),
        ("write 10 ^ 999;", "too large"),
        ("write \"x\" + 1;", "expected a number"),
        ("tempo 4, 0;", "must be above 0"),
        ("voice 1 C4, %0;", "a rhythm is"),
        ("voice 1 C4, -1;", "cannot be negative"),
        ("voice 1 sync \"x\";", "not a mark"),
        ("seq \"verse\" C4; voice 1 play \"vers\";", "did you mean \"verse\"?"),
        ("write fgen(2, 1);", "has had no \"init\""),
        ("init 10 line 0, 1, 1;", "from 0 to 9"),
        ("var c4;", "is a pitch"),
        ("system \"date\";", "never run a program"),
        ("script \"a.lua\";", "never run a program"),
        ("if 0 then call \"f\";", "never run a program"),
        ("write eval \"1\";", "never run a program"),
    ] {
        assert!(fault(text).contains(cause), "{text}: {}", fault(text));
    }
}

#[test]
fn nothing_runs_or_grows_for_ever() {
    let brackets = format!("write {}1;", "(".repeat(100_000));
    for (text, cause) in [
        ("while 1 do ;", "steps"),
        ("voice 1 while 1 do C4, 0.01;", "events"),
        ("seq 1 play 1; play 1;", "play itself"),
        ("var x; set x = \"ab\"; while 1 do set x = x :: x;", "bytes long"),
        ("loop 5000 voice count C4;", "voices"),
        (&brackets, "nested"),
        (&"begin ".repeat(100_000), "nested"),
    ] {
        assert!(fault(text).contains(cause), "{cause}: {}", fault(text));
    }
    let long_sum = notelist(&format!("write 0{};", "+1".repeat(100_000))).unwrap();
    assert_eq!(long_sum.messages().next(), Some("100000"));
    assert_eq!(notelist("loop 5000 write 1;").unwrap().messages().count(), 1_000);
}

#[test]
fn an_include_stays_inside_the_folder() {
    let folder = Folder::with(&[("outside.nl", "write 1;"), ("in/b.nl", "include \"a.nl\";")]);
    let root = folder.0.path();
    let outside = root.join("outside.nl");
    let mut cases = vec![
        ("../outside.nl", "its own folder"),
        ("../absent.nl", "its own folder"),
        (outside.to_str().unwrap(), "its own folder"),
        ("absent.nl", "no such file"),
        ("b.nl", "include itself"),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&outside, root.join("in/link.nl")).unwrap();
        cases.push(("link.nl", "its own folder"));
    }
    for (name, cause) in cases {
        std::fs::write(root.join("in/a.nl"), format!("include \"{name}\";")).unwrap();
        let message = folder.open("in/a.nl").unwrap_err().to_string();
        assert!(message.contains(cause) && message.contains("a.nl"), "{name}: {message}");
    }
}

#[test]
fn a_damaged_score_gives_notes_or_an_error_with_its_place() {
    let words: Vec<&str> =
        include_str!("../../../examples/lantern.nl").split_inclusive([' ', ',', '\n']).collect();
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..500 {
        let mut words = words.clone();
        for _ in 0..2 {
            let from = random.usize(..words.len());
            let to = random.usize(..words.len());
            words[to] = words[from];
        }
        match notelist(&words.concat()) {
            Ok(song) => assert!(song.seconds().is_finite()),
            Err(error) => assert!(error.to_string().ends_with('^'), "{error}"),
        }
    }
}
