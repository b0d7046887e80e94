//! Text from rules, by seeded choices.
//!
//! In a `.grammar` file, a line `name:` starts a rule, and each line below it is a mark and a template. A number marks
//! a tame alternative and is its weight. `!` marks a wild one, which is likely to stop a rewrite or to need a guard, and
//! `+` a wild one that needs Java 17, as `2+` does a tame one. In a template, `$name` stands for a rule or for a word of the
//! [`Context`].
//!
//! A [`Mode`] brings in a file of its own. There, `name: 30` starts a rule that stands in for an earlier one of that name
//! in 30 per cent of its uses.
//!
//! Each program has its own subset of the alternatives, so that a rare feature often meets itself (Groce et al., "Swarm
//! Testing").

use super::mode::Mode;
use std::collections::HashMap;
use std::sync::LazyLock;

/// Past this depth a rule gives its first alternative, which must lead to an end.
const MAX_DEPTH: u32 = 5;

/// In each program, one of these rules is mostly wild, so that a single obstacle often stands in tame code.
const FOCUSES: [&str; 16] = [
    "between", "between", "between", "plain", "last", "last", "at", "at", "array", "reduce", "reduce", "step", "step",
    "int", "flat_at", "row",
];

const FILES: [(Mode, &str); 11] = [
    (Mode::PLAIN, include_str!("grammars/statements.grammar")),
    (Mode::PLAIN, include_str!("grammars/declarations.grammar")),
    (Mode::CLOSED, include_str!("grammars/closed.grammar")),
    (Mode::RELAXED, include_str!("grammars/relaxed.grammar")),
    (Mode::ANNOTATED, include_str!("grammars/annotated.grammar")),
    (Mode::LYING, include_str!("grammars/lying.grammar")),
    (Mode::JAVA_25, include_str!("grammars/java25.grammar")),
    (Mode::ENDLESS, include_str!("grammars/endless.grammar")),
    (Mode::EVERYDAY, include_str!("grammars/everyday.grammar")),
    (Mode::EVERYDAY, include_str!("grammars/streams.grammar")),
    (Mode::EVERYDAY, include_str!("grammars/helpers.grammar")),
];

/// The choices of one program.
pub struct Chooser {
    seed: u64,
    state: u64,
    /// In per cent.
    wildness: u64,
    focus: &'static str,
    pub mode: Mode,
}

/// What the words that depend on the place stand for.
pub trait Context {
    fn word(&self, name: &str, chooser: &mut Chooser) -> Option<String>;
}

struct Rule {
    name: &'static str,
    mode: Mode,
    /// In per cent, if it stands in for an earlier rule.
    share: Option<u64>,
    alternatives: Vec<Alternative>,
}

struct Alternative {
    /// Zero for a wild one.
    weight: u64,
    needs_java_17: bool,
    template: &'static str,
    line: u64,
}

static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let mut rules: Vec<Rule> = Vec::new();
    let lines = FILES.iter().flat_map(|&(mode, text)| text.lines().map(move |line| (mode, line)));
    for (line, (mode, text)) in (0..).zip(lines).filter(|(_, (_, text))| !text.is_empty() && !text.starts_with('#')) {
        if text.starts_with(char::is_alphabetic) {
            let (name, share) = text.split_once(':').unwrap();
            rules.push(Rule { name, mode, share: share.trim().parse().ok(), alternatives: Vec::new() });
            continue;
        }
        let (mark, template) = text.split_once(' ').unwrap();
        let weight = mark.trim_end_matches('+').parse().unwrap_or(0);
        let alternative = Alternative { weight, needs_java_17: mark.ends_with('+'), template, line };
        rules.last_mut().unwrap().alternatives.push(alternative);
    }
    rules
});

/// The rules of each name, the latest first.
static BY_NAME: LazyLock<HashMap<&str, Vec<&Rule>>> = LazyLock::new(|| {
    let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
    RULES.iter().rev().for_each(|rule| by_name.entry(rule.name).or_default().push(rule));
    by_name
});

/// The names of the rules that start with `kind`, each with the rest of its name, in the order of the file.
pub fn rules_of_kind(kind: &str, mode: Mode) -> impl Iterator<Item = (&'static str, &'static str)> {
    let rules = RULES.iter().filter(move |rule| rule.share.is_none() && mode.contains(rule.mode));
    rules.filter_map(move |rule| Some((rule.name, rule.name.strip_prefix(kind)?.strip_prefix(' ')?)))
}

impl Chooser {
    pub fn new(seed: u64, mode: Mode) -> Chooser {
        let mut chooser = Chooser { seed, state: mix(seed), wildness: 0, focus: "", mode };
        chooser.wildness = chooser.pick(&[2, 4, 8, 12, 24]);
        chooser.focus = chooser.pick(&FOCUSES);
        chooser
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        mix(self.state) % bound
    }

    pub fn chance(&mut self, per_cent: u64) -> bool {
        self.below(100) < per_cent
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u64) as usize].clone()
    }

    pub fn derive(&mut self, rule: &str, context: &dyn Context) -> String {
        self.derive_at(rule, context, 0)
    }

    pub fn expand(&mut self, template: &str, context: &dyn Context) -> String {
        self.expand_at(template, context, 0)
    }

    fn derive_at(&mut self, name: &str, context: &dyn Context, depth: u32) -> String {
        let mode = self.mode;
        let mut rules = BY_NAME.get(name).into_iter().flatten().filter(|rule| mode.contains(rule.mode));
        let rule = rules.find(|rule| rule.share.is_none_or(|it| it == 100 || (depth <= MAX_DEPTH && self.chance(it))));
        let rule = rule.unwrap_or_else(|| panic!("there is no rule `{name}`"));
        let template = if depth > MAX_DEPTH { rule.alternatives[0].template } else { self.alternative(rule) };
        self.expand_at(template, context, depth + 1)
    }

    fn expand_at(&mut self, template: &str, context: &dyn Context, depth: u32) -> String {
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (name, rest) =
                part.split_at(part.find(|it: char| !it.is_ascii_lowercase() && it != '_').unwrap_or(part.len()));
            text += &context.word(name, self).unwrap_or_else(|| self.derive_at(name, context, depth));
            text += rest;
        }
        text
    }

    fn alternative(&mut self, rule: &Rule) -> &'static str {
        let (seed, is_java_8) = (self.seed, self.mode.contains(Mode::JAVA_8));
        let is_in_subset = |each: &&Alternative| {
            let is_drawn = mix(mix(seed) ^ each.line) % 12 < if each.weight == 0 { 3 } else { 8 };
            is_drawn && !(each.needs_java_17 && is_java_8)
        };
        let (wild, tame): (Vec<_>, Vec<_>) =
            rule.alternatives.iter().filter(is_in_subset).partition(|it| it.weight == 0);
        if !wild.is_empty() && self.chance(if rule.name == self.focus { 60 } else { self.wildness }) {
            return self.pick(&wild).template;
        }
        // A dominant first alternative is the ordinary case, which no program goes without.
        let first = Some(&rule.alternatives[0])
            .filter(|first| tame.is_empty() || (first.weight >= 6 && first.line != tame[0].line));
        let weighted =
            first.into_iter().chain(tame).flat_map(|it| std::iter::repeat_n(it.template, it.weight as usize));
        self.pick(&weighted.collect::<Vec<_>>())
    }
}

/// The finaliser of SplitMix64.
fn mix(value: u64) -> u64 {
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
