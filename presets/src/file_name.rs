//! Makes a safe file name from the name of a preset or a part. Such names are never used directly as paths.

/// The longest stem. It leaves room for a number and the extension within the 255 bytes that file systems
/// allow.
const MAX_BYTES: usize = 120;

/// A file stem that is valid on Linux, macOS and Windows. Unsafe characters become `_`, and Windows's
/// reserved device names get a `_` added.
pub fn stem(name: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || " -_+&'(),!#".contains(c);
    let safe: String = name.chars().map(|c| if is_safe(c) { c } else { '_' }).collect();
    let stem = safe[..safe.floor_char_boundary(MAX_BYTES)].trim_matches([' ', '-']);
    let upper = stem.to_uppercase();
    let is_port =
        ["COM", "LPT"].iter().any(|port| upper.strip_prefix(port).is_some_and(|n| n.chars().count() == 1));
    if stem.is_empty() || is_port || ["CON", "PRN", "AUX", "NUL"].contains(&&*upper) {
        format!("{stem}_")
    } else {
        stem.to_owned()
    }
}
