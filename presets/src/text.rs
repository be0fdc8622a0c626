//! Reads text files in whatever encoding and line endings an editor saved them with.

use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use crate::{Error, Result, file};

/// How much text is used to detect a legacy code page. More would only take longer.
const EVIDENCE_BYTES: usize = 1 << 14;

/// Reads a text file of up to `limit` bytes, in any common encoding, and converts its line endings to `\n`.
/// `kind` names it in errors, such as "a preset".
pub fn read(path: &Path, limit: u64, kind: &str) -> Result<String> {
    let text = decode(file::read(path, limit, kind)?);
    if text.contains('\0') {
        return Err(Error::invalid(format!("this is not text, as {kind} must be")).in_file(path));
    }
    Ok(text)
}

/// Decodes UTF-8, UTF-16, UTF-32 or else a legacy code page, and converts the line endings to `\n`.
pub(crate) fn decode(bytes: Vec<u8>) -> String {
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(&bytes, u32::from_be_bytes),
        // Without a byte-order mark, UTF-16 is recognised by the zero byte in its first character.
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes())),
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|&quad| unit(quad));
    units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Decodes a legacy code page, which is detected as a browser does. Lines that are valid UTF-8 are kept,
/// because a file that was edited on two systems has both encodings.
fn legacy(bytes: &[u8]) -> String {
    let lines = || bytes.split_inclusive(|byte| b"\r\n".contains(byte));
    let foreign = lines().filter(|line| str::from_utf8(line).is_err());
    let evidence: Vec<u8> = foreign.flatten().copied().take(EVIDENCE_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, evidence.len() < EVIDENCE_BYTES);
    // One non-ASCII byte is too little to detect from, and is most often a Western accent.
    let code_page = match evidence.iter().filter(|byte| !byte.is_ascii()).count() {
        ..2 => encoding_rs::WINDOWS_1252,
        _ => detector.guess(None, Utf8Detection::Deny),
    };
    lines()
        .map(|line| {
            str::from_utf8(line).map_or_else(|_| code_page.decode_without_bom_handling(line).0, Into::into)
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let text = "a = \"Flûte €\"\nb\n";
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r"] {
                let saved = format!("{mark}{}", text.replace('\n', line_end));
                assert_eq!(decode(saved.encode_utf16().flat_map(u16::to_le_bytes).collect()), text);
                assert_eq!(decode(saved.encode_utf16().flat_map(u16::to_be_bytes).collect()), text);
                assert_eq!(decode(saved.into_bytes()), text);
            }
        }
        let marked = || "\u{feff}".chars().chain(text.chars()).map(u32::from);
        assert_eq!(decode(marked().flat_map(u32::to_le_bytes).collect()), text);
        assert_eq!(decode(marked().flat_map(u32::to_be_bytes).collect()), text);
        assert_eq!(decode(b"a = \"Fl\xfbte \x80\"\r\nb\r\n\x1a".to_vec()), text);
    }

    #[test]
    fn a_legacy_code_page_is_told_from_a_name_even_beside_a_line_of_utf8() {
        let names = [
            ("windows-1252", "Naïve"),
            ("windows-1252", "Crème Brûlée"),
            ("windows-1250", "Żółta Łódź"),
            ("windows-1251", "Тёплый пэд"),
            ("windows-1253", "Μπάσο"),
            // The second byte of its first character is the ASCII backslash.
            ("shift_jis", "表のパッド"),
            ("gbk", "温暖的铺底"),
            ("euc-kr", "따뜻한 패드"),
        ];
        for (label, name) in names {
            let line = format!("name = \"{name}\"\n");
            let other = "author = \"Zoë\"\n";
            let saved = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&line).0;
            assert_eq!(decode([&saved, other.as_bytes()].concat()), line + other);
        }
    }
}
