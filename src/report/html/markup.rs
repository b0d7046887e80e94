//! Text from the input, made safe and short enough for the page.

use crate::report::counted;

/// Code past these limits is cut, so that generated sources cannot swamp the page.
const MOST_LINES: usize = 200;
const MOST_COLUMNS: usize = 400;

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Messages quote code in backticks.
pub fn with_code_spans(message: &str) -> String {
    if message.matches('`').count() % 2 == 1 {
        return escaped(message);
    }
    let part = |(index, part)| if index % 2 == 1 { format!("<code>{}</code>", escaped(part)) } else { escaped(part) };
    message.split('`').enumerate().map(part).collect()
}

/// Code whose first line stood after `indent`, moved to the left margin.
pub fn listing(indent: &str, text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let mut lines = text.split(['\r', '\n']).map(|line| cut(line.strip_prefix(indent).unwrap_or(line)));
    let mut shown: Vec<String> = lines.by_ref().take(MOST_LINES).collect();
    match lines.count() {
        0 => {}
        more => shown.push(format!("… and {} more", counted(more, "line"))),
    }
    escaped(&shown.join("\n"))
}

pub fn cut(line: &str) -> String {
    line.char_indices().nth(MOST_COLUMNS).map_or_else(|| line.to_owned(), |(at, _)| format!("{}…", &line[..at]))
}

pub fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

pub fn percent(share: f64) -> String {
    format!("{:.*}%", usize::from(share < 0.0995), 100.0 * share)
}
