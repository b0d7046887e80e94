//! One Java file, decoded.
//!
//! A file remembers how it was saved, so that editing it changes no byte outside the edits.

use super::Span;
use super::encoding::Encoding;
use std::path::PathBuf;

/// A file's position in the list of inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

pub struct SourceFile {
    /// As the user named it.
    pub path: PathBuf,
    /// Its place in an output tree: relative to the folder it was found in, or else under its package's folders.
    pub name: PathBuf,
    /// Which of the paths on the command line it was found under.
    pub root: usize,
    /// Decoded, with its own line ends and with unicode escapes as written. Every span points into this.
    /// It holds neither a byte-order mark nor a final Ctrl-Z.
    pub text: String,
    /// Why `text` is only the start of the file, if it is.
    pub undecodable: Option<String>,
    line_starts: Vec<u32>,
    encoding: Encoding,
    mark_length: usize,
    /// The file's bytes, where they are not those of `text`.
    saved: Option<Vec<u8>>,
}

/// A file after edits.
pub struct Edited {
    pub text: String,
    pub bytes: Vec<u8>,
}

/// Spans are 32 bits wide, and decoding can treble a file's length.
const MOST_BYTES: usize = 1 << 30;

impl SourceFile {
    pub fn from_text(path: impl Into<PathBuf>, text: String) -> SourceFile {
        let path = path.into();
        SourceFile {
            name: path.clone(),
            path,
            root: 0,
            line_starts: line_starts(&text),
            text,
            undecodable: None,
            encoding: Encoding::Utf8,
            mark_length: 0,
            saved: None,
        }
    }

    pub fn from_bytes(path: impl Into<PathBuf>, bytes: Vec<u8>, declared: Option<Encoding>) -> SourceFile {
        let (encoding, mark_length) = Encoding::of(&bytes, declared);
        let (mut text, undecodable) = if bytes.len() > MOST_BYTES {
            (String::new(), Some("the file is larger than 1 GB".to_owned()))
        } else if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
            (String::new(), Some("the file is saved as UTF-32; save it as UTF-8".to_owned()))
        } else {
            let advice =
                || format!("these bytes are not {}; name the file's encoding with --encoding", encoding.name());
            encoding.decode(&bytes[mark_length..]).map_or_else(|bad| (bad.text, Some(advice())), |text| (text, None))
        };
        if text.ends_with('\u{1a}') {
            text.pop();
        }
        text.shrink_to_fit();
        let saved = (bytes != text.as_bytes()).then_some(bytes);
        SourceFile { undecodable, encoding, mark_length, saved, ..SourceFile::from_text(path, text) }
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The line of an offset, from 1.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// Where the line that holds `offset` begins.
    pub fn line_start(&self, offset: u32) -> u32 {
        self.line_starts[self.line(offset) as usize - 1]
    }

    /// Where the line that holds `offset` ends, before its line terminator.
    pub fn line_end(&self, offset: u32) -> u32 {
        let next = self.line_starts.get(self.line(offset) as usize).copied().unwrap_or(self.text.len() as u32);
        let start = self.line_start(offset);
        start + self.slice(Span::new(start, next)).trim_end_matches(['\r', '\n']).len() as u32
    }

    /// The column of an offset in characters, from 1.
    pub fn column(&self, offset: u32) -> u32 {
        self.slice(Span::new(self.line_start(offset), offset)).chars().count() as u32 + 1
    }

    /// The file as it was saved.
    pub fn bytes(&self) -> &[u8] {
        self.saved.as_deref().unwrap_or(self.text.as_bytes())
    }

    /// Replaces spans, which must be sorted and disjoint, and copies every other byte.
    pub fn edited(&self, edits: &[(Span, String)]) -> Result<Edited, String> {
        let (mark, mut rest) = self.bytes().split_at(self.mark_length);
        let mut edited = Edited { text: String::with_capacity(self.text.len()), bytes: mark.to_vec() };
        let mut done = 0;
        for (span, new) in edits {
            let (Some(kept), Some(old)) = (self.text.get(done..span.start as usize), self.text.get(span.range()))
            else {
                return Err(format!("the edit at line {} overlaps another", self.line(span.start)));
            };
            let (kept_bytes, after) = rest.split_at(self.encoding.length_of(kept, rest));
            let new = self.encoding.escape_missing(new);
            edited.text.extend([kept, &new]);
            edited.bytes.extend_from_slice(kept_bytes);
            edited.bytes.extend(self.encoding.encode(&new));
            rest = &after[self.encoding.length_of(old, after)..];
            done = span.end as usize;
        }
        edited.text.push_str(&self.text[done..]);
        edited.bytes.extend_from_slice(rest);
        Ok(edited)
    }

    /// The bytes of a new file that a compiler can read together with this one.
    pub fn encode_companion(&self, text: &str) -> Vec<u8> {
        match self.encoding {
            Encoding::Utf16 { .. } => [&self.bytes()[..self.mark_length], &self.encoding.encode(text)].concat(),
            _ => Encoding::Ascii.escape_missing(text).into_bytes(),
        }
    }
}

fn line_starts(text: &str) -> Vec<u32> {
    let bytes = text.as_bytes();
    let ends_line = |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn replace_old(bytes: &[u8], declared: Option<&str>, new: &str) -> Vec<u8> {
        let file = SourceFile::from_bytes("A.java", bytes.to_vec(), declared.map(|name| name.parse().unwrap()));
        let start = file.text.find("old").unwrap() as u32;
        file.edited(&[(Span::new(start, start + 3), new.to_owned())]).unwrap().bytes
    }

    #[test]
    fn marks_and_a_final_ctrl_z_survive_an_edit() {
        assert_eq!(replace_old(b"\xEF\xBB\xBFa old\x1a", None, "é"), b"\xEF\xBB\xBFa \xC3\xA9\x1a");
        assert_eq!(replace_old(b"\xFF\xFEo\0l\0d\0;\0", None, "é"), b"\xFF\xFE\xE9\0;\0");
    }

    #[test]
    fn a_rare_spelling_of_a_character_survives_an_edit() {
        // Encoding this character afresh would give 81 E0.
        assert_eq!(replace_old(b"\x87\x90 old \x87\x90", Some("Shift_JIS"), "表"), b"\x87\x90 \x95\x5C \x87\x90");
    }

    #[test]
    fn an_ascii_file_of_unknown_encoding_stays_ascii() {
        assert_eq!(replace_old(b"old", None, "é"), b"\\u00e9");
    }

    #[test]
    fn malformed_bytes_end_the_text_and_are_kept() {
        let file = SourceFile::from_bytes("A.java", b"a\nb\xE9 c".to_vec(), Some(Encoding::Utf8));
        assert_eq!((file.text.as_str(), file.bytes()), ("a\nb", &b"a\nb\xE9 c"[..]));
        assert!(file.undecodable.unwrap().contains("UTF-8"));
    }

    #[test]
    fn overlapping_edits_are_refused() {
        let file = SourceFile::from_text("A.java", "abcdef".to_owned());
        assert!(file.edited(&[(Span::new(0, 3), String::new()), (Span::new(2, 4), String::new())]).is_err());
    }

    proptest! {
        #[test]
        fn edited_bytes_decode_to_the_edited_text(
            parts in ["a[a-c\\\\é€表¥𝑥\r\n]{0,8}", "[a-cé€表¥𝑥]{0,8}", "[a-cé€表¥𝑥]{0,8}", "[a-cé€表¥𝑥]{0,8}"],
            name in prop::sample::select(&["UTF-8", "latin1", "UTF-16LE", "Cp1252", "SJIS", "EUC-JP", "GB18030"][..]),
        ) {
            let encoding: Encoding = name.parse().unwrap();
            let [before, old, after, new] = parts.each_ref().map(|part| encoding.escape_missing(part));
            let bytes = encoding.encode(&format!("{before}{old}{after}"));
            let span = Span::new(before.len() as u32, (before.len() + old.len()) as u32);
            let file = SourceFile::from_bytes("A.java", bytes, Some(encoding));
            let edited = file.edited(&[(span, parts[3].clone())]).unwrap();
            prop_assert_eq!(&edited.text, &format!("{before}{new}{after}"));
            prop_assert_eq!(encoding.decode(&edited.bytes).unwrap(), edited.text);
        }
    }
}
