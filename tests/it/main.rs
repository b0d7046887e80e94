//! The integration tests, as one binary so that they link once.

#[allow(dead_code, unused_imports)] // SCAFFOLD
mod support;
