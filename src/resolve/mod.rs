//! Classes, members, types and call targets, from the sources, the JDK and the class path.
//!
//! Every answer is right or says that it is not known: an unknown type, several callees or none. The sources are taken
//! to compile; on those that do not, the answers may be anything, but they come, and they are the same on every run.

mod attribute;
mod classes;
mod completion;
mod constant;
mod deprecation;
mod generics;
mod hierarchy;
mod imports;
mod index;
mod infer;
mod library;
mod locals;
mod lookup;
mod members;
mod model;
mod names;
mod program;
mod promises;
#[cfg(test)]
mod tests;
mod ty;
mod typed;

pub use completion::Completion;
pub use model::*;
pub use program::{Environment, Program};
pub use promises::Link;
pub use typed::{Callee, Dispatch, Meaning, Typed};
