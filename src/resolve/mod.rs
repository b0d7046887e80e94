//! Classes, members, types and call targets, from the sources, the JDK and the class path.

mod model;
mod program;
mod typed;

pub use model::*;
pub use program::{Environment, Program};
pub use typed::{Callee, Dispatch, Meaning, Typed};
