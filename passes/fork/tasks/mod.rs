//! Runs independent statements, operands and recursive calls on several threads.
//!
//! ```text
//! long left = weigh(a);          Task part = null;
//! return left + weigh(b);        if (task.splits()) part = task.fork(child -> weigh(b));
//!                                long left = weigh(a);
//!                                return left + (task.join(part) ? (long) part.result() : weigh(b));
//! ```
//!
//! The code keeps its order. A later *part* is only started early, and its value or exception is taken where it
//! stood. That changes nothing when:
//!
//! - the part and all the code that it overtakes neither read nor write what the other writes;
//! - neither does input or output, takes a lock, depends on its thread or starts an observable initialiser;
//! - nothing that it overtakes jumps away;
//! - if what it overtakes may throw, the part writes nothing that a handler can see, and it ends or can be stopped.
//!
//! `grouping` finds the parts and `dependence::tasks` answers those questions. `statements` rewrites a stretch of any method, and
//! `recursion` a whole method that calls itself.

mod clones;
mod futures;
mod grouping;
pub mod recursion;
mod root;
pub mod statements;
