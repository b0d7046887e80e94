//! The character encodings that Java files are saved in.
//!
//! Decoding is strict, and encoding never loses a character: what an encoding lacks becomes a unicode escape.

use encoding_rs::DecoderResult;
use std::fmt::Write;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Ascii,
    Utf8,
    /// True ISO-8859-1, in which every byte is a character.
    Latin1,
    Utf16 {
        big_endian: bool,
    },
    Legacy(&'static encoding_rs::Encoding),
}

/// Bytes that are no text in their encoding.
#[derive(Debug)]
pub struct Malformed {
    /// The text before them.
    pub text: String,
}

impl Encoding {
    /// The encoding of a file and the length of its byte-order mark. A mark outranks `declared`.
    /// With neither, a file that is not UTF-8 counts as Latin-1, which keeps the bytes of every code page.
    pub fn of(bytes: &[u8], declared: Option<Encoding>) -> (Encoding, usize) {
        match (bytes, declared) {
            ([0xEF, 0xBB, 0xBF, ..], _) => (Encoding::Utf8, 3),
            ([0xFE, 0xFF, ..], _) => (Encoding::Utf16 { big_endian: true }, 2),
            ([0xFF, 0xFE, ..], _) => (Encoding::Utf16 { big_endian: false }, 2),
            // No Java file starts with a NUL character.
            ([0, 1..=0x7F, ..], _) => (Encoding::Utf16 { big_endian: true }, 0),
            ([1..=0x7F, 0, ..], _) => (Encoding::Utf16 { big_endian: false }, 0),
            (_, Some(declared)) => (declared, 0),
            _ if bytes.is_ascii() => (Encoding::Ascii, 0),
            _ if str::from_utf8(bytes).is_ok() => (Encoding::Utf8, 0),
            _ => (Encoding::Latin1, 0),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Ascii => "US-ASCII",
            Encoding::Utf8 => "UTF-8",
            Encoding::Latin1 => "ISO-8859-1",
            Encoding::Utf16 { big_endian: true } => "UTF-16BE",
            Encoding::Utf16 { big_endian: false } => "UTF-16LE",
            Encoding::Legacy(encoding) => encoding.name(),
        }
    }

    pub fn decode(self, bytes: &[u8]) -> Result<String, Malformed> {
        match self {
            Encoding::Ascii => {
                let valid = encoding_rs::Encoding::ascii_valid_up_to(bytes);
                let text = String::from_utf8_lossy(&bytes[..valid]).into_owned();
                if valid == bytes.len() { Ok(text) } else { Err(Malformed { text }) }
            }
            Encoding::Latin1 => Ok(encoding_rs::mem::decode_latin1(bytes).into_owned()),
            Encoding::Utf8 => decode_strictly(encoding_rs::UTF_8, bytes),
            Encoding::Utf16 { big_endian: true } => decode_strictly(encoding_rs::UTF_16BE, bytes),
            Encoding::Utf16 { big_endian: false } => decode_strictly(encoding_rs::UTF_16LE, bytes),
            Encoding::Legacy(encoding) => decode_strictly(encoding, bytes),
        }
    }

    /// Java text that means the same as `text` and holds only characters of this encoding.
    pub fn escape_missing(self, text: &str) -> String {
        let mut escaped = String::with_capacity(text.len());
        for character in text.chars() {
            if self.has(character) {
                escaped.push(character);
            } else {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    let _ = write!(escaped, "\\u{unit:04x}");
                }
            }
        }
        escaped
    }

    /// The bytes of text that [`Encoding::escape_missing`] has made.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Encoding::Ascii | Encoding::Utf8 => text.as_bytes().to_vec(),
            Encoding::Latin1 => text.chars().map(|character| character as u8).collect(),
            Encoding::Utf16 { big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf16 { big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Legacy(encoding) => encoding.encode(text).0.into_owned(),
        }
    }

    /// How many of `bytes` it takes to spell `text`, which is what they start with.
    pub fn length_of(self, text: &str, bytes: &[u8]) -> usize {
        match self {
            Encoding::Ascii | Encoding::Utf8 => text.len(),
            Encoding::Latin1 => text.chars().count(),
            Encoding::Utf16 { .. } => 2 * text.encode_utf16().count(),
            Encoding::Legacy(encoding) => legacy_length_of(encoding, text, bytes),
        }
    }

    fn has(self, character: char) -> bool {
        match self {
            Encoding::Utf8 | Encoding::Utf16 { .. } => true,
            Encoding::Ascii => character.is_ascii(),
            Encoding::Latin1 => u8::try_from(character).is_ok(),
            Encoding::Legacy(_) if character.is_ascii() => true,
            // Only a round trip tells: Shift_JIS writes a yen sign as a backslash.
            Encoding::Legacy(_) => {
                let text = character.to_string();
                self.decode(&self.encode(&text)).is_ok_and(|again| again == text)
            }
        }
    }
}

/// Reads the names that `javac -encoding` takes.
impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Encoding, String> {
        let label = name.trim().to_ascii_lowercase();
        let label = match label.replace(['-', '_'], "").as_str() {
            "ascii" | "usascii" => return Ok(Encoding::Ascii),
            "utf8" => return Ok(Encoding::Utf8),
            "iso88591" | "88591" | "latin1" | "l1" | "cp819" => return Ok(Encoding::Latin1),
            "utf16" | "utf16be" | "unicodebig" | "unicodebigunmarked" => {
                return Ok(Encoding::Utf16 { big_endian: true });
            }
            "utf16le" | "unicodelittle" | "unicodelittleunmarked" => return Ok(Encoding::Utf16 { big_endian: false }),
            "cp932" => "shift_jis",
            "ms936" | "cp936" => "gbk",
            "ms949" | "cp949" => "euc-kr",
            "ms950" | "cp950" => "big5",
            "macroman" => "macintosh",
            _ => &label,
        };
        let known = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        match known(label).or_else(|| known(&label.replace('_', "-"))) {
            Some(encoding) if encoding == encoding_rs::UTF_8 => Ok(Encoding::Utf8),
            Some(encoding) if encoding.is_ascii_compatible() => Ok(Encoding::Legacy(encoding)),
            _ => Err(format!(
                "the encoding `{name}` is not supported; ISO-8859-1 serves for any single-byte code page that extends ASCII"
            )),
        }
    }
}

fn decode_strictly(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Result<String, Malformed> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or_default();
    let mut text = String::with_capacity(room);
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        DecoderResult::OutputFull | DecoderResult::Malformed(..) => Err(Malformed { text }),
    }
}

/// A character may have several spellings of different lengths, so this decodes again, a byte at a time.
fn legacy_length_of(encoding: &'static encoding_rs::Encoding, text: &str, bytes: &[u8]) -> usize {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut read, mut decoded) = (0, 0);
    while decoded < text.len() && read < bytes.len() {
        decoded += decoder.decode_to_utf8_without_replacement(&bytes[read..=read], &mut [0; 16], false).2;
        read += 1;
    }
    read
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn javac_spellings_are_known() {
        let names = [("UTF8", "UTF-8"), ("ISO8859_1", "ISO-8859-1"), ("Cp1252", "windows-1252"), ("SJIS", "Shift_JIS")];
        for (given, name) in names.into_iter().chain([("EUC_JP", "EUC-JP"), ("MS936", "GBK"), ("UTF-16", "UTF-16BE")]) {
            assert_eq!(given.parse::<Encoding>().unwrap().name(), name);
        }
        assert!("EBCDIC".parse::<Encoding>().unwrap_err().contains("EBCDIC"));
    }

    #[test]
    fn missing_characters_become_escapes() {
        assert_eq!(Encoding::Latin1.escape_missing("é€𝑥"), "é\\u20ac\\ud835\\udc65");
        assert_eq!("Shift_JIS".parse::<Encoding>().unwrap().escape_missing("表¥"), "表\\u00a5");
    }
}
