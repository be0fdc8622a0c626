//! Text files as people's editors save them.

use std::path::Path;

pub use crate::format::mended_toml;
pub use crate::suggest::unknown;
use crate::{Error, Result, file};

/// Windows-1252 from 0x80 to 0x9f. Above that it is Latin-1, whose bytes are their code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads a text file of up to `limit` bytes, in any usual encoding, and ends every line with `\n`.
/// `kind` names it in errors, such as "a preset".
pub fn read(path: &Path, limit: u64, kind: &str) -> Result<String> {
    let text = decode(file::read(path, limit, kind)?);
    if text.contains('\0') {
        return Err(Error::invalid(format!("this is not text, as {kind} must be")).in_file(path));
    }
    Ok(text)
}

/// Decodes UTF-8, UTF-16, UTF-32 or else Windows-1252, and ends every line with `\n`.
pub(crate) fn decode(bytes: Vec<u8>) -> String {
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(&bytes, u32::from_be_bytes),
        // Without a mark, UTF-16 shows in the zero half of the first character.
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())),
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

/// Keeps what is valid UTF-8, since a file edited on two systems holds both encodings.
fn mixed(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| WINDOWS_1252.chars().nth(usize::from(byte & 0x7f)).unwrap_or(char::from(byte));
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(legacy)))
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
}
