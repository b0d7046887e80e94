//! The embedded data files, by class. A class's lines are parsed when one of its methods is first looked up.

use super::parse::{self, Kind, Line};
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, OnceLock};

pub const FILES: [&str; 8] = [
    include_str!("lang.effects"),
    include_str!("util.effects"),
    include_str!("collections.effects"),
    include_str!("functions.effects"),
    include_str!("text.effects"),
    include_str!("values.effects"),
    include_str!("math.effects"),
    include_str!("barriers.effects"),
];

/// All that the files say of one class.
#[derive(Default)]
pub struct Listed {
    pub is_immutable: bool,
    /// The entries of its interfaces hold for it.
    pub is_known: bool,
    texts: Vec<&'static str>,
    by_method: OnceLock<FxHashMap<&'static str, Vec<Line<'static>>>>,
}

#[derive(Default)]
struct Catalogue {
    classes: FxHashMap<&'static str, Listed>,
    /// In the order of the files.
    interfaces: Vec<(&'static str, Listed)>,
}

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(index);

/// By binary name.
pub fn class(name: &str) -> Option<&'static Listed> {
    CATALOGUE.classes.get(name)
}

/// What holds for all known classes that implement it.
pub fn interface(name: &str) -> Option<&'static Listed> {
    CATALOGUE.interfaces.iter().find(|each| each.0 == name).map(|each| &each.1)
}

pub fn interfaces() -> impl Iterator<Item = &'static str> {
    CATALOGUE.interfaces.iter().map(|each| each.0)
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

fn index() -> Catalogue {
    let mut all = Catalogue::default();
    for section in FILES.iter().flat_map(|file| parse::sections(file).expect("the tests parse every file")) {
        for name in section.classes.split(' ') {
            let listed = if section.kind == Kind::Interface {
                let known = all.interfaces.iter().position(|each| each.0 == name);
                let at = known.unwrap_or(all.interfaces.len());
                all.interfaces.extend(known.is_none().then(|| (name, Listed::default())));
                &mut all.interfaces[at].1
            } else {
                all.classes.entry(name).or_default()
            };
            listed.is_immutable |= section.kind == Kind::Immutable;
            listed.is_known |= section.kind == Kind::Known;
            listed.texts.extend(&section.lines);
        }
    }
    all
}
