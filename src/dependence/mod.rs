//! May the order of two pieces of code change? Each dependence is an [`Edge`](graph::Edge), whose verdict says: yes if a
//! guard holds, or no because of something named.

pub mod alias;
pub mod carried;
pub mod cells;
pub mod clones;
pub mod conflict;
pub mod exceptions;
pub mod fusion;
pub mod graph;
pub mod hazards;
pub mod loops;
pub mod motion;
pub mod open;
pub mod picture;
pub mod premises;
pub mod readings;
pub mod recovery;
pub mod reductions;
pub mod scratch;
pub mod stages;
pub mod statements;
pub mod stopping;
pub mod tasks;
pub mod undo;

mod meeting;
mod subscripts;
#[cfg(test)]
mod tests;
