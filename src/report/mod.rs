//! Sites, reasons and diagnostics, and their forms as text, JSON, SARIF and HTML.

mod diagnostic;
mod html;
mod json;
mod reason;
mod run;
mod sarif;
mod site;
mod text;

pub use diagnostic::{Diagnostic, Note, Severity};
pub use json::{diagnostics_as_json, pretty};
pub use reason::Reason;
pub use run::{Calls, Report, counted};
pub use sarif::diagnostics_as_sarif;
pub use site::{Site, Status};
pub use text::TextRenderer;
