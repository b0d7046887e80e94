//! Reads the data files. Each function gives `None` for text that is malformed.

use super::{Amount, Behaviour, Entry, Need, Quantity, Returns, Subject, Target};

/// A header and the lines below it.
pub struct Section<'a> {
    /// Binary names, with one space between them.
    pub classes: &'a str,
    pub is_immutable: bool,
    pub lines: Vec<&'a str>,
}

/// What is said of one method.
#[derive(Clone, Debug, Default)]
pub struct Line<'a> {
    /// `<init>` for a constructor, `*` for every method.
    pub name: &'a str,
    /// `None` for any parameters.
    pub params: Option<Vec<Param<'a>>>,
    pub entry: Entry,
    /// The entry holds on a receiver of any class that inherits the method.
    pub is_inherited: bool,
    /// A method that this constructor calls on its own object, and that a subclass may override.
    pub calls: Option<&'a str>,
}

#[derive(Clone, Copy, Debug)]
pub struct Param<'a> {
    /// A primitive type or a simple class name.
    pub base: &'a str,
    pub dims: u8,
    name: Option<&'a str>,
}

pub fn sections(file: &str) -> Option<Vec<Section<'_>>> {
    let mut lines = file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.next().filter(|&first| first == "version 1")?;
    let mut sections = Vec::new();
    for line in lines {
        let immutable = line.strip_prefix("immutable ");
        match immutable.unwrap_or(line).strip_prefix("class ") {
            Some(classes) => sections.push(Section { classes, is_immutable: immutable.is_some(), lines: Vec::new() }),
            None => sections.last_mut()?.lines.push(line),
        }
    }
    Some(sections)
}

/// One [`Line`] for each name, and each type that `T` stands for.
pub fn line(text: &str) -> Option<Vec<Line<'_>>> {
    let (head, clauses) = text.split('#').next()?.split_once(':')?;
    if head == "*" {
        return Some(vec![Line { name: head, ..described(None, clauses)? }]);
    }
    let (names, rest) = head.split_once('(')?;
    let (params, types) = rest.split_once(')')?;
    let types = if types.is_empty() { "T" } else { types.strip_prefix(" for ")? };
    let mut lines = Vec::new();
    for ty in types.split(' ') {
        let params = items(params).map(|text| param(text, ty)).collect::<Option<_>>()?;
        let line = described(Some(params), clauses)?;
        lines.extend(
            items(names).map(|name| Line { name: if name == "new" { "<init>" } else { name }, ..line.clone() }),
        );
    }
    Some(lines)
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split_terminator(',').map(str::trim)
}

fn param<'a>(text: &'a str, type_argument: &'a str) -> Option<Param<'a>> {
    let (ty, name) = text.split_once(' ').map_or((text, None), |(ty, name)| (ty, Some(name)));
    let base = ty.trim_end_matches("[]");
    let dims = u8::try_from((ty.len() - base.len()) / 2).ok()?;
    Some(Param { base: if base == "T" { type_argument } else { base }, dims, name })
}

fn described<'a>(params: Option<Vec<Param<'a>>>, clauses: &'a str) -> Option<Line<'a>> {
    let scope = Scope(params.as_deref().unwrap_or_default());
    let mut line = Line { entry: Entry { cost: 1, ..Entry::default() }, ..Line::default() };
    let entry = &mut line.entry;
    for clause in clauses.split(';').map(str::trim) {
        let subjects = |list| items(list).map(|text| scope.subject(text)).collect::<Option<_>>();
        let targets = |list| items(list).map(|text| scope.target(text)).collect::<Option<_>>();
        match clause.split_once(' ').unwrap_or((clause, "")) {
            ("reads", list) => entry.reads = targets(list)?,
            ("writes", list) => entry.writes = targets(list)?,
            ("total", "") => entry.is_total = true,
            ("total", "on like arrays") => entry.is_total_on_like_arrays = true,
            ("needs", list) => {
                entry.needs = items(list).map(|text| scope.needs(text)).collect::<Option<Vec<_>>>()?.concat()
            }
            ("exact", list) => entry.exact = subjects(list)?,
            ("plain", list) => entry.plain = subjects(list)?,
            ("keeps", list) => entry.keeps = subjects(list)?,
            ("returns", result) => entry.returns = scope.returns(result)?,
            ("cost", number) => entry.cost = number.parse().ok()?,
            ("unbounded", "") => entry.is_unbounded = true,
            ("overwrites", "") => entry.overwrites = super::Overwrites::Always,
            ("overwrites", "given zero") => entry.overwrites = super::Overwrites::GivenZero,
            ("io", "") => entry.behaviour = Behaviour::InputOutput,
            ("synchronises", "") => entry.behaviour = Behaviour::Synchronises,
            ("thread-bound", "") => entry.behaviour = Behaviour::ThreadBound,
            ("inherited", "") => line.is_inherited = true,
            ("calls", method) => line.calls = Some(method),
            _ => return None,
        }
    }
    Some(Line { params, ..line })
}

/// The parameters that clauses can name.
struct Scope<'a>(&'a [Param<'a>]);

impl Scope<'_> {
    fn target(&self, text: &str) -> Option<Target> {
        let (path, subscript) = subscripted(text)?;
        let (subject, region) = self.member(path)?;
        let (from, to) = match (region, subscript) {
            ("Instance", None) => return Some(Target::Instance(subject)),
            ("Length", None) => (constant(0), constant(0)),
            ("Element", None) => (constant(0), Amount { constant: 0, terms: vec![(1, Quantity::Length(subject))] }),
            ("Element", Some(subscript)) => match subscript.split_once("..") {
                Some((from, to)) => (self.amount(from)?, self.amount(to)?),
                None => (self.amount(subscript)?, sum(self.amount(subscript)?, 1, constant(1))),
            },
            _ => return None,
        };
        Some(Target::Elements(subject, from, to))
    }

    /// `a != null`, or a chain such as `0 <= i < n`.
    fn needs(&self, text: &str) -> Option<Vec<Need>> {
        if let Some(subject) = text.strip_suffix(" != null") {
            return Some(vec![Need::NonNull(self.subject(subject)?)]);
        }
        let (first, rest) = text.split_once('<')?;
        let mut smaller = self.amount(first)?;
        let link = |text: &str| {
            let (gap, text) = text.strip_prefix('=').map_or((1, text), |text| (0, text));
            let larger = self.amount(text)?;
            let smaller = std::mem::replace(&mut smaller, larger.clone());
            Some(Need::NonNegative(sum(sum(larger, -1, smaller), -1, constant(gap))))
        };
        rest.split('<').map(link).collect()
    }

    fn returns(&self, text: &str) -> Option<Returns> {
        if let Some((low, high)) = text.split_once("..=") {
            return Some(Returns::Between(self.amount(low)?, self.amount(high)?));
        }
        match subscripted(text)? {
            ("exact", None) => Some(Returns::Exact),
            ("min", None) => Some(Returns::Min),
            ("max", None) => Some(Returns::Max),
            ("fresh", None) => Some(Returns::Fresh(None)),
            ("fresh", Some(length)) => Some(Returns::Fresh(Some(self.amount(length)?))),
            ("Element", Some(index)) => self.amount(index).map(Returns::Element),
            _ => self.amount(text).map(Returns::Amount).or_else(|| self.subject(text).map(Returns::Subject)),
        }
    }

    fn amount(&self, text: &str) -> Option<Amount> {
        let text = text.trim();
        let (mut sign, text) = text.strip_prefix('-').map_or((1, text), |text| (-1, text));
        let mut operators = text.matches(['+', '-']);
        text.split(['+', '-']).try_fold(constant(0), |total, term| {
            let total = sum(total, sign, self.term(term.trim())?);
            sign = if operators.next() == Some("-") { -1 } else { 1 };
            Some(total)
        })
    }

    fn term(&self, text: &str) -> Option<Amount> {
        if let Ok(number) = text.parse::<i32>() {
            return Some(constant(number.into()));
        }
        let quantity = match self.member(text)? {
            (subject, "length") => Quantity::Length(subject),
            _ => {
                Quantity::Argument(self.position(text).filter(|&at| (self.0[at].base, self.0[at].dims) == ("int", 0))?)
            }
        };
        Some(Amount { constant: 0, terms: vec![(1, quantity)] })
    }

    /// `name` or `subject.name`.
    fn member<'t>(&self, text: &'t str) -> Option<(Subject, &'t str)> {
        let (subject, name) = text.split_once('.').unwrap_or(("this", text));
        Some((self.subject(subject)?, name))
    }

    fn subject(&self, name: &str) -> Option<Subject> {
        if name == "this" { Some(Subject::Receiver) } else { self.position(name).map(Subject::Argument) }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|param| param.name == Some(name))
    }
}

/// `name` or `name[subscript]`.
fn subscripted(text: &str) -> Option<(&str, Option<&str>)> {
    text.split_once('[').map_or(Some((text, None)), |(name, rest)| Some((name, Some(rest.strip_suffix(']')?))))
}

fn constant(constant: i64) -> Amount {
    Amount { constant, terms: Vec::new() }
}

fn sum(mut left: Amount, sign: i64, right: Amount) -> Amount {
    left.constant += sign * right.constant;
    left.terms.extend(right.terms.into_iter().map(|(factor, quantity)| (sign * factor, quantity)));
    left
}
