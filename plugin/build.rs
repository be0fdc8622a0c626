//! Keeps the library loaded on Linux once a host has loaded it.
//!
//! baseview 0.4 does not always wait for a closed window's thread. A host that then unloaded the
//! library would take the code from under that thread, and crash.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
