//! Unicode escapes, which Java translates before anything else reads the text.
//!
//! An escape that is malformed, or is half of a surrogate pair, has no `char` and stays as written.

use std::borrow::Cow;

/// The text as Java's tokeniser sees it.
pub fn unescape(text: &str) -> Cow<'_, str> {
    Unescaped::new(text).text
}

/// Translated text, with the way back to the text as written.
pub struct Unescaped<'a> {
    pub text: Cow<'a, str>,
    /// Where each escape ends, in the translated and in the written text.
    ends: Vec<(u32, u32)>,
}

impl<'a> Unescaped<'a> {
    pub fn new(written: &'a str) -> Unescaped<'a> {
        let mut text = String::new();
        let mut ends = Vec::new();
        let mut copied = 0;
        for (at, _) in written.match_indices("\\u") {
            if at < copied {
                continue;
            }
            text.push_str(&written[copied..at]);
            let follows_escape = ends.last().is_some_and(|&(_, end)| end as usize == at);
            let is_eligible = follows_escape || text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0;
            copied = at;
            if let Some((character, rest)) = escaped_char(&written[at..]).filter(|_| is_eligible) {
                text.push(character);
                copied = written.len() - rest.len();
                ends.push((text.len() as u32, copied as u32));
            }
        }
        let text = if ends.is_empty() { Cow::Borrowed(written) } else { Cow::Owned(text + &written[copied..]) };
        Unescaped { text, ends }
    }

    /// The offset in the written text of a character boundary of the translated text.
    pub fn written_offset(&self, offset: u32) -> u32 {
        match self.ends[..self.ends.partition_point(|&(end, _)| end <= offset)].last() {
            Some(&(end, written_end)) => written_end + (offset - end),
            None => offset,
        }
    }
}

/// The UTF-16 unit of the escape that opens `text`, and what follows it.
pub fn escaped_unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.strip_prefix("\\u")?.trim_start_matches('u').split_at_checked(4)?;
    let unit = digits.chars().try_fold(0, |unit, digit| Some(unit * 16 + digit.to_digit(16)? as u16))?;
    Some((unit, rest))
}

fn escaped_char(text: &str) -> Option<(char, &str)> {
    let (first, rest) = escaped_unit(text)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Some((character, rest));
    }
    let (second, rest) = escaped_unit(rest)?;
    Some((char::decode_utf16([first, second]).next()?.ok()?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Writes `%` for a backslash, so that the cases can be read.
    fn translated(text: &str) -> String {
        unescape(&text.replace('%', "\\")).replace('\\', "%")
    }

    #[test]
    fn translates_escapes_and_pairs() {
        assert_eq!(translated("%u0061%uuu0062 %uD83D%uDE00"), "ab \u{1F600}");
    }

    #[test]
    fn an_escaped_backslash_starts_no_escape() {
        assert_eq!(translated("%%u0061 %%%u0061"), "%%u0061 %%a");
        assert_eq!(translated("%u005cu0061"), "%u0061");
        assert_eq!(translated("%u005c%u005c%u0061"), "%%a");
        assert_eq!(translated("%u005c%%u0061"), "%%a");
    }

    #[test]
    fn leaves_what_has_no_character() {
        assert_eq!(translated("%uD800%u0061 %u+123 %u00é %u12"), "%uD800a %u+123 %u00é %u12");
    }

    proptest! {
        #[test]
        fn broken_escapes_map_back_into_the_text(written in r"(\\|u|d8|dc|00|5c|[0-9a-g]|\PC){0,20}") {
            let unescaped = Unescaped::new(&written);
            for (offset, _) in unescaped.text.char_indices() {
                prop_assert!(written.is_char_boundary(unescaped.written_offset(offset as u32) as usize));
            }
        }

        #[test]
        fn any_choice_of_escapes_translates_and_maps_back(characters in any::<Vec<(char, bool)>>()) {
            let (mut plain, mut written, mut boundaries) = (String::new(), String::new(), Vec::new());
            for (character, is_escaped) in characters {
                plain.push(character);
                if is_escaped || character == '\\' {
                    written.extend(character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")));
                } else {
                    written.push(character);
                }
                boundaries.push((plain.len() as u32, written.len() as u32));
            }
            let unescaped = Unescaped::new(&written);
            prop_assert_eq!(&unescaped.text, &plain);
            for (offset, expected) in boundaries {
                prop_assert_eq!(unescaped.written_offset(offset), expected);
            }
        }

        #[test]
        fn boundaries_stay_boundaries_in_any_text(written in r"(\\|\\u|u|00|5c|D8|DC|é|.){0,24}") {
            let unescaped = Unescaped::new(&written);
            for (offset, _) in unescaped.text.char_indices() {
                prop_assert!(written.is_char_boundary(unescaped.written_offset(offset as u32) as usize));
            }
            prop_assert_eq!(unescaped.written_offset(unescaped.text.len() as u32) as usize, written.len());
        }
    }
}
