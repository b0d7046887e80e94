//! What a batch of programs is about.

use std::fmt;

bitflags::bitflags! {
    /// Each flag changes what is generated, how it is transformed, or what is compared.
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Mode: u16 {
        const CLOSED = 1;
        const RELAXED = 1 << 1;
        const ANNOTATED = 1 << 2;
        /// The programs carry the bounds that `transform effects --write` gives them.
        const BOUNDED = 1 << 3;
        const JAVA_25 = 1 << 4;
        const ENDLESS = 1 << 5;
        /// For a batch that is also compiled with `--release 8`.
        const JAVA_8 = 1 << 6;
        /// For those annotated programs that may hold false annotations.
        const LYING = 1 << 7;
        const EVERYDAY = 1 << 8;
    }
}

const NAMES: [(&str, Mode); 8] = [
    ("plain", Mode::PLAIN),
    ("closed", Mode::CLOSED),
    ("relaxed", Mode::RELAXED),
    ("annotated", Mode::ANNOTATED),
    ("bounded", Mode::BOUNDED),
    ("java25", Mode::JAVA_25),
    ("endless", Mode::ENDLESS),
    ("everyday", Mode::EVERYDAY),
];

impl Mode {
    pub const PLAIN: Mode = Mode::empty();

    /// From names with `+` between them.
    pub fn parse(text: &str) -> Mode {
        let named = |word| match NAMES.iter().find(|(name, _)| *name == word) {
            Some(&(_, mode)) => mode,
            None => panic!("`{word}` is none of the modes {:?}", NAMES.map(|it| it.0)),
        };
        text.split('+').map(named).collect()
    }

    /// The options that `transform` always gets in this mode.
    pub fn options(self) -> Vec<&'static str> {
        let all = [(Mode::CLOSED, "--closed-world"), (Mode::RELAXED, "--exceptions=relaxed")];
        all.into_iter().filter(|&(mode, _)| self.contains(mode)).map(|it| it.1).collect()
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let names: Vec<_> = NAMES.iter().filter(|it| self.intersects(it.1)).map(|it| it.0).collect();
        formatter.pad(&if names.is_empty() { "plain".to_owned() } else { names.join("+") })
    }
}
