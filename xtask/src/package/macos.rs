//! Gives the macOS bundles their own ids, Wavedock's version and the minimum version of macOS.
//!
//! nice-plug's bundler writes one fixed id and version into every bundle, and macOS confuses bundles that
//! share an id.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::workspace::run;

/// baseview, which opens the editor's window, needs this version.
const MIN_MACOS: &str = "14.0";

/// Each bundle's name, id and package type. Hosts and the system remember the ids, so they never change.
const BUNDLES: [(&str, &str, &str); 3] = [
    ("Wavedock.clap", "wavedock.synth.clap", "BNDL"),
    ("Wavedock.vst3", "wavedock.synth.vst3", "BNDL"),
    ("Wavedock.app", "wavedock.synth.standalone", "APPL"),
];

/// Replaces the `Info.plist` of every macOS bundle in the bundler's folder, and then signs the bundle.
pub fn finish_bundles(folder: &Path) -> Result<()> {
    for (name, id, package_type) in BUNDLES {
        let bundle = folder.join(name);
        if !bundle.join("Contents/MacOS").is_dir() {
            continue;
        }
        fs::write(bundle.join("Contents/Info.plist"), info_plist(id, package_type))?;
        // A signature covers the Info.plist, so the bundler's is void. Apple silicon loads no unsigned
        // code, and `-` makes an ad hoc signature, which needs no certificate.
        if cfg!(all(target_os = "macos", not(test))) {
            run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(&bundle))?;
        }
    }
    Ok(())
}

fn info_plist(id: &str, package_type: &str) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let strings = [
        ("CFBundleExecutable", "Wavedock"),
        ("CFBundleIdentifier", id),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", "Wavedock"),
        ("CFBundlePackageType", package_type),
        ("CFBundleShortVersionString", version),
        ("CFBundleVersion", version),
        ("LSMinimumSystemVersion", MIN_MACOS),
    ];
    let entries =
        strings.map(|(key, value)| format!("  <key>{key}</key><string>{value}</string>\n")).concat();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
{entries}  <key>NSHighResolutionCapable</key><true/>
</dict>
</plist>
"#
    )
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use nice_plug_xtask::{BundleType, CompilationTarget, maybe_create_macos_bundle_metadata};

    use super::*;

    fn string<'a>(plist: &'a str, key: &str) -> &'a str {
        let (_, rest) = plist.split_once(&format!("<key>{key}</key><string>")).expect(key);
        rest.split_once("</string>").expect(key).0
    }

    #[test]
    fn each_bundle_gets_its_own_id_and_the_real_versions() -> Result<()> {
        let folder = tempfile::tempdir()?;
        let names = ["Wavedock.clap", "Wavedock.vst3", "Wavedock.app"];
        for name in names {
            let bundle = folder.path().join(name);
            fs::create_dir_all(bundle.join("Contents/MacOS"))?;
            let target = CompilationTarget::MacOSUniversal;
            maybe_create_macos_bundle_metadata(
                "wavedock-plugin",
                "Wavedock",
                &bundle,
                target,
                BundleType::Plugin,
            )?;
        }

        finish_bundles(folder.path())?;

        let mut ids = HashSet::new();
        for name in names {
            let plist = fs::read_to_string(folder.path().join(name).join("Contents/Info.plist"))?;
            assert!(ids.insert(string(&plist, "CFBundleIdentifier").to_owned()));
            assert_eq!(string(&plist, "CFBundleShortVersionString"), env!("CARGO_PKG_VERSION"));
            assert_eq!(string(&plist, "LSMinimumSystemVersion"), "14.0");
            assert_eq!(string(&plist, "CFBundlePackageType") == "APPL", name == "Wavedock.app");
        }
        Ok(())
    }

    #[test]
    fn the_bundles_of_other_systems_are_left_alone() -> Result<()> {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("Wavedock.clap"), "")?;
        fs::create_dir_all(folder.path().join("Wavedock.vst3/Contents/x86_64-linux"))?;
        finish_bundles(folder.path())?;
        assert!(!folder.path().join("Wavedock.vst3/Contents/Info.plist").exists());
        Ok(())
    }
}
