//! Rewritten code as text.
//!
//! A pass describes its result as [`Code`]: new text mixed with spans of the original. Edits nest, and the whole file is
//! printed once, so text that no edit covers is never touched and comments travel with their statement.

pub mod declarations;
pub mod hopes;
pub mod iteration;

mod code;
mod guard;
mod mentions;
mod names;
mod render;
mod spans;
mod template;

pub(crate) use code::code;
pub use code::{Code, Overrides, string_literal};
pub use guard::GuardPrinter;
pub use mentions::Mentions;
pub use names::Names;
pub use render::{Edit, Layout, Wrap, render};
pub use spans::{comments_in, inside_braces};
pub(crate) use template::java;
pub use template::lower;
