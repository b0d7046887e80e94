//! What the user chose.

use crate::profile::Profile;
use crate::resolve::Environment;
use std::sync::Arc;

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

    /// The passes of these names, each once, in the order in which they run.
    pub fn from_names(names: &[String]) -> Result<Vec<Pass>, String> {
        let known = Pass::ALL.map(Pass::name);
        match names.iter().find(|name| !known.contains(&name.as_str())) {
            Some(unknown) => Err(format!("there is no pass `{unknown}`; the passes are {}", known.join(", "))),
            None => Ok(Pass::ALL.into_iter().filter(|pass| names.iter().any(|name| name == pass.name())).collect()),
        }
    }
}

/// Years ahead of the newest release, so that a new JDK needs no new Plait. A higher number is a slip.
const LAST_RELEASE: u32 = 40;

#[derive(Clone, Debug)]
pub struct Options {
    /// They always run in the order of [`Pass::ALL`].
    pub passes: Vec<Pass>,
    pub environment: Environment,
    pub cost_model: bool,
    pub relaxed_exceptions: bool,
    pub trace: bool,
    pub keep_lines: bool,
    /// Someone will read the sites, so it pays to find every obstacle of a declined one.
    pub lists_obstacles: bool,
    /// The package of the run-time support, where the user chose one.
    pub runtime_package: Option<String>,
    /// Where the original program spent its time, if the user gave a recording.
    pub profile: Option<Arc<Profile>>,
}

impl Options {
    /// Says which value is out of range, if one is.
    pub fn validate(&self) -> Result<(), String> {
        if let Some(release) = self.environment.release.filter(|&release| release < 8) {
            return Err(format!("release {release} is too old: the output needs Java 8 or later"));
        }
        if let Some(release) = self.environment.release.filter(|&release| release > LAST_RELEASE) {
            return Err(format!("there is no Java release {release}; give the one that javac gets, such as 17"));
        }
        let is_package = |name: &str| {
            let is_plain = name.chars().all(|it| it.is_alphanumeric() || "._$".contains(it));
            is_plain && crate::syntax::parse(&format!("package {name};")).is_ok()
        };
        match self.runtime_package.as_deref().filter(|name| !is_package(name)) {
            Some(name) => Err(format!("the run-time package `{name}` is not the name of a Java package")),
            None => Ok(()),
        }
    }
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
            lists_obstacles: false,
            runtime_package: None,
            profile: None,
        }
    }
}
