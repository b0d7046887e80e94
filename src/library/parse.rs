//! Reads the data files. Each function gives `None` for text that is malformed.

use super::{Amount, Behaviour, Entry, Need, Quantity, Returns, Subject, Target};
use super::{Held, Hook, Service, Shown, Source, Step, Term};

/// A header and the lines below it.
pub struct Section<'a> {
    /// Binary names, with one space between them.
    pub classes: &'a str,
    pub kind: Kind,
    pub lines: Vec<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Class,
    Immutable,
    /// The entries of its interfaces hold for it.
    Known,
    /// Its entries hold for every known class that implements it.
    Interface,
}

const HEADERS: [(&str, Kind); 4] = [
    ("class ", Kind::Class),
    ("immutable class ", Kind::Immutable),
    ("known class ", Kind::Known),
    ("interface ", Kind::Interface),
];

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
    /// A primitive type, a simple class name, or `*` for any type.
    pub base: &'a str,
    pub dims: u8,
    name: Option<&'a str>,
}

pub fn sections(file: &str) -> Option<Vec<Section<'_>>> {
    let mut lines = file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.next().filter(|&first| first == "version 1")?;
    let mut sections = Vec::new();
    for line in lines {
        match HEADERS.iter().find_map(|&(header, kind)| Some((line.strip_prefix(header)?, kind))) {
            Some((classes, kind)) => sections.push(Section { classes, kind, lines: Vec::new() }),
            None => sections.last_mut()?.lines.push(line),
        }
    }
    Some(sections)
}

/// One [`Line`] for each name, and each type that `T` stands for.
pub fn line(text: &'static str) -> Option<Vec<Line<'static>>> {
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

fn described(params: Option<Vec<Param<'static>>>, clauses: &'static str) -> Option<Line<'static>> {
    let mut scope = Scope(params.clone().unwrap_or_default());
    let count = scope.0.len();
    let (own, function) = clauses.split_once("then(").map_or((clauses, None), |(own, rest)| (own, Some(rest)));
    let mut line = Line { params, ..Line::default() };
    line.entry = scope.entry(own.trim_end().trim_end_matches(';'), &mut line, function.is_some())?;
    if let Some(function) = function {
        let (names, clauses) = function.split_once(");")?;
        let mut scope = Scope(scope.0[..count].to_vec());
        items(names).for_each(|name| scope.define(name));
        let arity = scope.0.len() - count;
        line.entry.returns = Returns::Function(arity, Box::new(scope.entry(clauses, &mut line, false)?));
    }
    let entry = &mut line.entry;
    entry.takes_collection = entry.reads.iter().chain(&entry.writes).any(|target| {
        matches!(*target, Target::Instance(subject @ Subject::Argument(n))
            if scope.0[n].dims == 0 && scope.0[n].base != "StringBuilder" && !entry.exact.contains(&subject))
    });
    for subject in (0..count).map(Subject::Argument).chain([Subject::Receiver]) {
        // An argument may be an object of the program's, which can keep itself in any method that is called on it.
        let is_kept = match &entry.returns {
            Returns::Function(..) => true,
            Returns::OneOf(term) if term.contains(&Source::Operand(subject)) => true,
            _ if subject != Subject::Receiver && entry.is_higher_order() => true,
            _ => entry.steps.iter().any(|step| step.passes_on(subject)),
        };
        entry.keeps.extend((is_kept && !entry.keeps.contains(&subject)).then_some(subject));
    }
    Some(line)
}

/// The operands that clauses can name: the parameters, and then what steps give.
struct Scope(Vec<Param<'static>>);

impl Scope {
    fn entry(&mut self, clauses: &'static str, line: &mut Line<'static>, may_be_empty: bool) -> Option<Entry> {
        let mut entry = Entry { cost: 1, ..Entry::default() };
        for clause in clauses.split(';').map(str::trim).filter(|clause| !(may_be_empty && clause.is_empty())) {
            let subjects = |list| items(list).map(|text| self.subject(text)).collect::<Option<_>>();
            let targets = |list| items(list).map(|text| self.target(text)).collect::<Option<_>>();
            match clause.split_once(' ').unwrap_or((clause, "")) {
                ("reads", list) => entry.reads = targets(list)?,
                ("writes", list) => entry.writes = targets(list)?,
                ("total", "") => entry.is_total = true,
                ("total", "on like arrays") => entry.is_total_on_like_arrays = true,
                ("needs", list) => {
                    entry.needs = items(list).map(|text| self.needs(text)).collect::<Option<Vec<_>>>()?.concat()
                }
                ("exact", list) => entry.exact = subjects(list)?,
                ("plain", list) => entry.plain = subjects(list)?,
                ("keeps", list) => entry.keeps = subjects(list)?,
                ("returns", result) => entry.returns = self.returns(result)?,
                ("cost", number) => {
                    let each = number.strip_suffix(" each");
                    (entry.cost, entry.is_per_element) = (each.unwrap_or(number).parse().ok()?, each.is_some());
                }
                ("unbounded", "") => entry.is_unbounded = true,
                ("overwrites", "") => entry.overwrites = super::Overwrites::Always,
                ("overwrites", "given zero") => entry.overwrites = super::Overwrites::GivenZero,
                ("io", "") => entry.behaviour = Behaviour::InputOutput,
                ("synchronises", "") => entry.behaviour = Behaviour::Synchronises,
                ("thread-bound", "") => entry.behaviour = Behaviour::ThreadBound,
                ("inherited", "") => line.is_inherited = true,
                ("calls", method) if !method.contains('(') => line.calls = Some(method),
                (word, rest) => entry.steps.push(self.step(word, rest)?),
            }
        }
        Some(entry)
    }

    fn step(&mut self, word: &str, rest: &'static str) -> Option<Step> {
        let within = |preposition| {
            let (term, subject) = rest.split_once(preposition).unwrap_or((rest, "this"));
            self.term(term).zip(self.subject(subject))
        };
        Some(match word {
            "new" => {
                let (name, class) = rest.split_once(' ')?;
                self.define(name);
                Step::New(class)
            }
            "view" => {
                let (made, base) = rest.split_once(" of ")?;
                let (name, class) = made.split_once(' ')?;
                let (base, shown) = match self.member(base)? {
                    (base, "Key") => (base, Shown::Keys),
                    (base, "Entry") => (base, Shown::Entries),
                    _ => (self.subject(base)?, Shown::Elements),
                };
                self.define(name);
                Step::View(class, base, shown)
            }
            "calls" => self.call(rest)?,
            "stores" => {
                let (place, value) = rest.split_once(" = ")?;
                let Source::HeldBy(holder, held) = self.source(place)? else { return None };
                Step::Stores(holder, held, self.term(value)?)
            }
            "finds" => within(" in ").map(|(term, subject)| Step::Finds(term, subject))?,
            "adds" => within(" to ").map(|(term, subject)| Step::Adds(term, subject))?,
            "drops" if rest.is_empty() => Step::Drops(Subject::Receiver),
            "orders" => {
                let (values, order) = rest.split_once(" by ")?;
                Step::Orders(self.term(values)?, self.term(order)?)
            }
            "formats" => Step::Formats(self.term(rest)?),
            "immutable" => Step::Immutable(self.term(rest)?),
            "empty" => Step::Empty(self.subject(rest)?),
            "asks" if rest == "locales" => Step::Asks(Service::Locales),
            "asks" if rest == "digests" => Step::Asks(Service::Digests),
            _ => return None,
        })
    }

    /// `f(a, b)`, `r = f(a, b)` or `a.equals(b)`.
    fn call(&mut self, text: &'static str) -> Option<Step> {
        let (name, call) = text.split_once(" = ").unwrap_or(("", text));
        let (callee, args) = call.strip_suffix(')')?.split_once('(')?;
        let args: Vec<Term> = items(args).map(|arg| self.term(arg)).collect::<Option<_>>()?;
        let Some((receiver, method)) = callee.rsplit_once('.') else {
            let function = self.subject(callee)?;
            self.define(name);
            return Some(Step::Applies(function, args));
        };
        let hook =
            [Hook::HashCode, Hook::Equals, Hook::ToString].into_iter().find(|it| it.declaration().1 == method)?;
        (name.is_empty() && args.len() == usize::from(hook == Hook::Equals)).then_some(())?;
        Some(Step::Calls(hook, self.term(receiver)?, args.concat()))
    }

    fn define(&mut self, name: &'static str) {
        self.0.push(Param { base: "*", dims: 0, name: Some(name) });
    }

    fn term(&self, text: &str) -> Option<Term> {
        text.split('|').map(|each| self.source(each)).collect()
    }

    fn source(&self, text: &str) -> Option<Source> {
        let (subject, held) = match self.member(text)? {
            _ if text == "null" => return Some(Source::Null),
            _ if text == "plain" => return Some(Source::Plain),
            (subject, "Element") => (subject, Held::Element),
            (subject, "Key") => (subject, Held::Key),
            (subject, "Order") => (subject, Held::Order),
            (subject, "Bound") => (subject, Held::Bound),
            (subject, "Base") => (subject, Held::Base),
            _ => return self.subject(text).map(Source::Operand),
        };
        Some(Source::HeldBy(subject, held))
    }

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
            _ => (self.amount(text).map(Returns::Amount))
                .or_else(|| self.subject(text).map(Returns::Subject))
                .or_else(|| self.term(text).map(Returns::OneOf)),
        }
    }

    fn amount(&self, text: &str) -> Option<Amount> {
        let text = text.trim();
        let (mut sign, text) = text.strip_prefix('-').map_or((1, text), |text| (-1, text));
        let mut operators = text.matches(['+', '-']);
        text.split(['+', '-']).try_fold(constant(0), |total, term| {
            let total = sum(total, sign, self.summand(term.trim())?);
            sign = if operators.next() == Some("-") { -1 } else { 1 };
            Some(total)
        })
    }

    fn summand(&self, text: &str) -> Option<Amount> {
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
