//! What the user chose.

use crate::resolve::Environment;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pass {
    Reorder,
    FuseLoops,
    Fork,
}

impl Pass {
    pub const ALL: [Pass; 3] = [Pass::Reorder, Pass::FuseLoops, Pass::Fork];

    pub fn name(self) -> &'static str {
        match self {
            Pass::Reorder => "reorder",
            Pass::FuseLoops => "fuse-loops",
            Pass::Fork => "fork",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    /// They always run in the order of [`Pass::ALL`].
    pub passes: Vec<Pass>,
    pub environment: Environment,
    pub cost_model: bool,
    pub relaxed_exceptions: bool,
    pub trace: bool,
    pub keep_lines: bool,
    /// The package of the run-time support, where the user chose one.
    pub runtime_package: Option<String>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            passes: Pass::ALL.to_vec(),
            environment: Environment::default(),
            cost_model: true,
            relaxed_exceptions: false,
            trace: false,
            keep_lines: false,
            runtime_package: None,
        }
    }
}
