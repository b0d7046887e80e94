//! Why a command failed, and the exit status that says so.

use super::console;
use std::process::ExitCode;

pub type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The input has errors. Exit status 1.
    Input(String),
    /// Wrong usage or an I/O failure. Exit status 2.
    Usage(String),
}

impl Failure {
    pub fn announce(self) -> ExitCode {
        let (message, status) = match self {
            Failure::Input(message) => (message, 1),
            Failure::Usage(message) => (message, 2),
        };
        console::error(&message);
        ExitCode::from(status)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Failure {
        Failure::Usage(error.to_string())
    }
}
