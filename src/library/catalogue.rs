//! The embedded data files, by class. A class's lines are parsed when one of its methods is first looked up.

use super::parse::{self, Line};
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, OnceLock};

pub const FILES: [&str; 4] = [
    include_str!("lang.effects"),
    include_str!("util.effects"),
    include_str!("math.effects"),
    include_str!("barriers.effects"),
];

/// All that the files say of one class.
#[derive(Default)]
pub struct Listed {
    pub is_immutable: bool,
    texts: Vec<&'static str>,
    by_method: OnceLock<FxHashMap<&'static str, Vec<Line<'static>>>>,
}

/// By binary name.
pub fn class(name: &str) -> Option<&'static Listed> {
    static CLASSES: LazyLock<FxHashMap<&str, Listed>> = LazyLock::new(index);
    CLASSES.get(name)
}

impl Listed {
    /// The lines for the methods of this name.
    pub fn lines(&self, method: &str) -> std::slice::Iter<'_, Line<'static>> {
        self.by_method.get_or_init(|| self.parse()).get(method).map_or(&[][..], Vec::as_slice).iter()
    }

    fn parse(&self) -> FxHashMap<&'static str, Vec<Line<'static>>> {
        let mut by_method: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for line in self.texts.iter().flat_map(|text| parse::line(text).expect("the tests parse every line")) {
            by_method.entry(line.name).or_default().push(line);
        }
        by_method
    }
}

fn index() -> FxHashMap<&'static str, Listed> {
    let mut classes: FxHashMap<_, Listed> = FxHashMap::default();
    for section in FILES.iter().flat_map(|file| parse::sections(file).expect("the tests parse every file")) {
        for name in section.classes.split(' ') {
            let listed = classes.entry(name).or_default();
            listed.is_immutable |= section.is_immutable;
            listed.texts.extend(&section.lines);
        }
    }
    classes
}
