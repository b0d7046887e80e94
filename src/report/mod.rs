//! Sites, reasons and diagnostics, and their forms as text, JSON and HTML.

mod diagnostic;
mod html;
mod json;
mod reason;
mod run;

mod site;
mod text;

pub use diagnostic::{Diagnostic, Note, Severity};
pub use json::{diagnostics_as_json, pretty};
pub use reason::Reason;
pub use run::{Calls, Report, counted};
pub use site::{Obstacle, Site, Status};
pub use text::TextRenderer;

#[cfg(test)]
mod tests {
    use super::Reason;

    #[test]
    fn the_manual_lists_every_reason_as_the_program_words_it() {
        let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reasons.md")).unwrap();
        let row =
            |reason: &Reason| format!("| [{0}](#{0}) | {1} | {2} |", reason.code(), reason.meaning(), reason.remedy());
        let unformatted = page.replace('`', "");
        let missing: Vec<String> = Reason::ALL.iter().map(row).filter(|row| !unformatted.contains(row)).collect();
        assert!(missing.is_empty(), "docs/reasons.md lacks:\n{}", missing.join("\n"));
    }
}
