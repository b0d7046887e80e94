//! Runs tree-sitter, and explains where it fails.

use super::SyntaxError;
use super::scan::{Code, is_name_part};
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

pub static LANGUAGE: LazyLock<Language> = LazyLock::new(|| tree_sitter_java::LANGUAGE.into());

/// Parses `spelling`, which is the text of `code` with some words replaced by others of the same length.
pub fn parse(code: &Code, spelling: &mut [u8]) -> Result<Tree, SyntaxError> {
    thread_local!(static PARSER: RefCell<Parser> = RefCell::new(new_parser()));
    PARSER.with_borrow_mut(|parser| {
        let tree = attempt(parser, spelling).or_else(|| {
            respell_names(&code.text, spelling);
            attempt(parser, spelling)
        });
        tree.ok_or_else(|| explain(code, spelling))
    })
}

/// Words that the grammar takes for keywords in some places where they are names.
const CONTEXTUAL_KEYWORDS: [&str; 7] = ["module", "open", "record", "sealed", "when", "with", "yield"];

fn new_parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&LANGUAGE).expect("the grammar fits this version of tree-sitter");
    parser
}

/// Gives up at an error, as recovering from many can take very long.
fn attempt(parser: &mut Parser, text: &[u8]) -> Option<Tree> {
    let mut stop_at_error =
        |state: &ParseState| if state.has_error() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let options = ParseOptions::new().progress_callback(&mut stop_at_error);
    parser.reset();
    let tree = parser.parse_with_options(&mut |at, _| text.get(at..).unwrap_or_default(), None, Some(options))?;
    Some(tree).filter(|tree| !tree.root_node().has_error())
}

/// Disguises each keyword that its neighbours show to be a name, as in `record.Entry entry;` and `f(@A Box this)`.
fn respell_names(text: &str, spelling: &mut [u8]) {
    for word in CONTEXTUAL_KEYWORDS.into_iter().chain(["this"]) {
        for (at, _) in text.match_indices(word) {
            let (before, after) = (text[..at].trim_ascii_end(), text[at + word.len()..].trim_ascii_start());
            let is_name = match word {
                "this" => after.starts_with([',', ')']) && before.ends_with(|last| is_name_part(last) || last == '>'),
                _ => {
                    after.starts_with([',', ';', '}', '.'])
                        && !after[1..].starts_with(|next: char| next.is_ascii_digit())
                }
            };
            if is_name && !(word == "this" && before.ends_with("->")) && !text[..at].ends_with(is_name_part) {
                spelling[at] = b'_';
            }
        }
    }
}

/// Names the first token with which no Java program can go on.
fn explain(code: &Code, spelling: &[u8]) -> SyntaxError {
    let (valid, rest) = code.text.split_at_checked(valid_prefix(spelling)).unwrap_or((&code.text, ""));
    let rest = rest.trim_ascii_start();
    let word = rest.split(|character| !is_name_part(character)).next().unwrap_or_default();
    let found = match rest.chars().next() {
        None => "the end of the file".into(),
        Some('"') => "a string".into(),
        Some('\'') => "a character literal".into(),
        Some(symbol) if word.is_empty() => format!("`{symbol}`"),
        Some(_) => format!("`{word}`"),
    };
    let with_semicolon = [&spelling[..valid.len()], b";", &spelling[valid.len()..]].concat();
    let position = code.text.len() - rest.len();
    if valid_prefix(&with_semicolon) > position + 1 + word.len().max(1) {
        return SyntaxError::new(code.offset(valid.len() as u32), format!("expected `;` before {found}"));
    }
    SyntaxError::new(code.offset(position as u32), format!("did not expect {found} here"))
}

/// How far the parser gets before it first has to recover.
///
/// The error nodes of a recovered tree often begin far from the fault, so this reads the parser's log. The text is one
/// line, which makes a column a position.
fn valid_prefix(text: &[u8]) -> usize {
    let furthest = Arc::new(AtomicUsize::new(0));
    let (shared, mut has_failed) = (Arc::clone(&furthest), false);
    let mut parser = new_parser();
    parser.set_logger(Some(Box::new(move |_, line| {
        has_failed |= line.starts_with("resume version");
        let step = line.strip_prefix("process version").filter(|_| !has_failed);
        if let Some(column) = step.and_then(|step| step.rsplit_once("col:")?.1.parse().ok()) {
            shared.fetch_max(column, Ordering::Relaxed);
        }
    })));
    attempt(&mut parser, text).map_or_else(|| furthest.load(Ordering::Relaxed), |_| usize::MAX)
}
