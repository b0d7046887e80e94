//! `@file` arguments, in javac's syntax. Build tools use them, as Windows limits the length of a command line.

use super::{Failure, Result};
use crate::source::failed;
use std::ffi::OsString;
use std::fs;
use std::path::Path;

/// Replaces each `@file` before a `--` by the arguments in that file, which are not expanded again.
/// `@@a` stands for `@a`, and so does `@a` itself where a file or folder has that name.
pub fn expand(args: impl IntoIterator<Item = OsString>) -> Result<Vec<OsString>> {
    let mut expanded: Vec<OsString> = Vec::new();
    let mut is_past_options = false;
    for arg in args {
        let from = expanded.len();
        let name = arg.to_str().and_then(|arg| arg.strip_prefix('@'));
        match name.filter(|name| !is_past_options && !name.is_empty() && !Path::new(&arg).exists()) {
            Some(name) if name.starts_with('@') => expanded.push(name.into()),
            Some(name) => expanded.extend(read(Path::new(name))?.into_iter().map(OsString::from)),
            None => expanded.push(arg),
        }
        is_past_options |= expanded[from..].iter().any(|arg| arg == "--");
    }
    Ok(expanded)
}

fn read(path: &Path) -> Result<Vec<String>> {
    let bytes = fs::read(path).map_err(failed("read the argument file", path))?;
    let wrong = |problem: String| Failure::Usage(format!("{}: {problem}", path.display()));
    let text = String::from_utf8(bytes).map_err(|_| wrong("the argument file is not UTF-8".to_owned()))?;
    split(text.strip_prefix('\u{feff}').unwrap_or(&text)).map_err(wrong)
}

/// White space separates, quotes group, a backslash escapes inside quotes, and `#` before an argument starts a comment.
fn split(text: &str) -> std::result::Result<Vec<String>, String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut rest = text.chars();
    let (mut arguments, mut current, mut quote) = (Vec::new(), None::<String>, None);
    let unclosed = |rest: &str| {
        let read = &text[..text.len() - rest.len()];
        format!("line {}: a quote is not closed", read.lines().count())
    };
    while let Some(next) = rest.next() {
        match (next, quote) {
            ('\n', Some(_)) => return Err(unclosed(rest.as_str())),
            (' ' | '\t' | '\n' | '\x0c', None) => arguments.extend(current.take()),
            ('#', None) if current.is_none() => rest = rest.as_str().split_once('\n').map_or("", |it| it.1).chars(),
            ('"' | '\'', None) => (quote, current) = (Some(next), Some(current.unwrap_or_default())),
            (_, Some(open)) if next == open => quote = None,
            ('\\', Some(_)) => match rest.next() {
                Some('\n') => rest = rest.as_str().trim_start_matches([' ', '\t', '\n', '\x0c']).chars(),
                escaped => current.get_or_insert_default().extend(escaped.map(unescaped)),
            },
            _ => current.get_or_insert_default().push(next),
        }
    }
    if quote.is_some() {
        return Err(unclosed(""));
    }
    arguments.extend(current);
    Ok(arguments)
}

fn unescaped(letter: char) -> char {
    match letter {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'f' => '\x0c',
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn arguments_split_as_for_javac() {
        for (text, wanted) in [
            ("a  b\r\n\tc\n", &["a", "b", "c"][..]),
            (r#""my src" --x="a b"c '' """#, &["my src", "--x=a bc", "", ""]),
            (r#"C:\new "C:\\new" "\"\t\n" "it's" 'a"b'"#, &["C:\\new", "C:\\new", "\"\t\n", "it's", "a\"b"]),
            ("# a \"comment\na#b \"#c\" # another", &["a#b", "#c"]),
            ("\"lib/a.jar:\\\r\n    lib/é.jar\"", &["lib/a.jar:lib/é.jar"]),
        ] {
            assert_eq!(split(text).unwrap(), wanted, "{text}");
        }
    }

    #[test]
    fn an_open_quote_is_an_error_with_its_line() {
        for text in ["a\n\"b\nc\"", "a\n'b", "a\n\"b\\"] {
            assert_eq!(split(text).unwrap_err(), "line 2: a quote is not closed", "{text}");
        }
    }
}
