//! Diagnostics in SARIF 2.1.0, which code-scanning services read.

use crate::escape::written::Violation;
use crate::report::Diagnostic;
use crate::report::pretty;
use crate::source::{FileId, SourceFile, Span, slashed};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;

pub fn diagnostics_as_sarif(files: &[SourceFile], diagnostics: &[Diagnostic]) -> String {
    let codes: BTreeSet<&str> = diagnostics.iter().map(|diagnostic| diagnostic.code).collect();
    pretty(&json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "Plait",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": codes.into_iter().map(rule).collect::<Value>(),
            }},
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": diagnostics.iter().map(|diagnostic| result(files, diagnostic)).collect::<Value>(),
        }],
    }))
}

fn rule(code: &str) -> Value {
    match Violation::ALL.iter().find(|violation| violation.code() == code) {
        Some(violation) => json!({"id": code, "shortDescription": {"text": violation.description()}}),
        None => json!({"id": code}),
    }
}

fn result(files: &[SourceFile], diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.notes.iter().enumerate().map(|(id, note)| {
        json!({"id": id, "physicalLocation": location(files, note.file, note.span), "message": message(&note.message)})
    });
    json!({
        "ruleId": diagnostic.code,
        "level": diagnostic.severity.name(),
        "message": message(&diagnostic.message),
        "locations": [{"physicalLocation": location(files, diagnostic.file, diagnostic.span)}],
        "relatedLocations": related.collect::<Value>(),
    })
}

/// In SARIF `[text](target)` is a link, and Java such as `a[i](` must not become one.
fn message(text: &str) -> Value {
    json!({"text": text.replace("](", "\\](")})
}

fn location(files: &[SourceFile], file: FileId, span: Span) -> Value {
    let file = &files[file.0 as usize];
    json!({
        "artifactLocation": {"uri": uri(&file.path)},
        "region": {
            "startLine": file.line(span.start),
            "startColumn": file.column(span.start),
            "endLine": file.line(span.end),
            "endColumn": file.column(span.end),
        },
    })
}

fn uri(path: &Path) -> String {
    let text = slashed(path.strip_prefix(".").unwrap_or(path));
    let escape = |byte: u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' | b'/' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let escaped: String = text.bytes().map(escape).collect();
    if path.is_absolute() { format!("file:///{}", escaped.trim_start_matches('/')) } else { escaped }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_become_uris() {
        assert_eq!(uri(Path::new("./my src/é#.java")), "my%20src/%C3%A9%23.java");
        #[cfg(unix)]
        assert_eq!(uri(Path::new("/src/A.java")), "file:///src/A.java");
    }
}
