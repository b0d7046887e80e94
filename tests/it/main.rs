//! The integration tests, as one binary so that they link once.

mod support;

mod annotations;
mod cases;
mod command_line;
mod config;
mod docs;
mod faults;
mod golden;
mod graph;
mod layers;
mod library;
mod lombok;
mod maven;
mod mutants;
mod open;
mod output_tree;
mod page;
mod profile;
mod random;
mod real_code;
mod reasons;
mod released;
mod reports;
mod runtime;
mod saved_files;
mod scaling;
mod verify;
