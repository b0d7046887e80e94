//! Sites, reasons and diagnostics.

mod diagnostic;
mod reason;
mod site;

pub use diagnostic::{Diagnostic, Note, Severity};
pub use reason::Reason;
pub use site::{Site, Status};
