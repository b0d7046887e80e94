//! Rewritten code as text.
