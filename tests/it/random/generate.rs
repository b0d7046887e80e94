//! The shape of a random program: its loops, and what stands between and around them.
//!
//! The loops of one list start from one range, and each strays from it a little, so that they are nearly fusable.

mod endless;
mod everyday;

use super::grammar::{Chooser, Context, rules_of_kind};
use super::mode::Mode;
use super::program::{CLASS, Declaration, Host, Layout, Program, SHOWN, Statement};

/// The names of counters and of locals in blocks. They are few, and fields have them too, so they clash and hide.
const COUNTERS: [&str; 4] = ["i", "i", "j", "u"];
const NAMES: [&str; 5] = ["u", "v", "w", "i", "j"];

pub fn generate(seed: u64, mode: Mode) -> Program {
    let mut chooser = Chooser::new(seed, mode);
    let is_annotated = mode.contains(Mode::ANNOTATED);
    chooser.mode.set(Mode::LYING, is_annotated && seed.is_multiple_of(2));
    let host = match chooser.below(12) {
        0 => Host::Lambda,
        1 | 2 if mode.contains(Mode::JAVA_25) && !is_annotated => Host::CompactFile,
        3..=5 if mode.contains(Mode::JAVA_25) => Host::Prologue,
        _ => Host::Method,
    };
    let mut generator = Generator { chooser, comment_rate: 0, last_id: 0 };
    generator.comment_rate = generator.chooser.pick(&[0, 0, 10, 40]);
    let body = generator.body(Place { host, ..Place::default() });
    let chooser = &mut generator.chooser;
    let in_member = Place { margin: Some("margin".to_owned()), ..Place::default() };
    let [heading, parameters, locals, members] = ["heading", "parameter", "local", "member"].map(|kind| {
        let rules = rules_of_kind(kind, chooser.mode);
        rules.map(|(rule, name)| Declaration { name, text: chooser.derive(rule, &in_member) }).collect::<Vec<_>>()
    });
    // Imports come first, and their files last.
    let heading = heading.into_iter().rev().map(|it| it.text).collect();
    let is_result = |name| ["s", "z", "big", "d", "results", "counts", "report", "out", "dice"].contains(&name);
    let names = locals.iter().map(|local| local.name).filter(|&name| name != "random");
    let shown = names.filter(|&name| chooser.chance(if is_result(name) { 95 } else { 50 })).collect();
    let odd = Layout {
        indent: chooser.pick(&["\t", "  ", ""]),
        newline: chooser.pick(&["\n", "\r\n", "\r"]),
        is_dense: chooser.chance(40),
    };
    let layout = if chooser.chance(25) { odd } else { Layout::PLAIN };
    let has_annotation_types = is_annotated && chooser.chance(25);
    Program {
        seed,
        version: 0,
        mode,
        heading,
        body,
        parameters,
        locals,
        members,
        shown,
        host,
        has_annotation_types,
        layout,
    }
}

struct Generator {
    chooser: Chooser,
    comment_rate: u64,
    /// The number in the names of the latest everyday head or middle.
    last_id: u32,
}

/// What is in scope.
#[derive(Clone, Default)]
struct Place {
    /// Of [`NAMES`], those that are locals here.
    locals: Vec<&'static str>,
    loops: Vec<Enclosing>,
    /// The array `passed` has been declared, right before a loop.
    has_temporary: bool,
    host: Host,
    /// An expression that is positive whenever the original gets here. See [`endless`].
    margin: Option<String>,
}

#[derive(Clone)]
struct Enclosing {
    /// What a subscript is made from. An enhanced `for` may have none.
    index: Option<String>,
    label: Option<String>,
    /// False where `continue` would skip the counter's step.
    may_continue: bool,
}

#[derive(Clone)]
struct Range {
    first: String,
    last: String,
    is_rising: bool,
    step: u64,
    /// It starts at `k`, which may be at either end of `int`.
    is_shifted: bool,
    /// What an enhanced `for` walks instead.
    walked: Option<String>,
}

/// A loop without its body.
#[derive(Default)]
struct Frame {
    before: Option<String>,
    header: String,
    /// The statements that start and end the body. The loop may need them to end, so shrinking keeps them.
    opening: String,
    closing: String,
}

impl Context for Place {
    fn word(&self, name: &str, chooser: &mut Chooser) -> Option<String> {
        let mut indices = self.loops.iter().filter_map(|each| each.index.clone());
        Some(match name {
            "i" => indices.next_back().unwrap_or_else(|| "2".to_owned()),
            "o" => indices.next().unwrap_or_else(|| "1".to_owned()),
            "var" if self.locals.is_empty() => "n".to_owned(),
            "var" => chooser.pick(&self.locals).to_owned(),
            "next" | "leave" => self.jump(name == "next", chooser),
            "fresh" => chooser.below(1 << 30).to_string(),
            "margin" => self.margin.clone().unwrap_or_else(|| "3".to_owned()),
            "quit" if self.host == Host::Prologue => "throw new IllegalStateException(\"quit\");".to_owned(),
            "quit" => "return null;".to_owned(),
            "this" if self.host == Host::Prologue => format!("{CLASS}.this"),
            "this" => "this".to_owned(),
            // A prologue may assign a field of its own class, but not read it.
            "stored" => if self.host == Host::Prologue { "early" } else { "total" }.to_owned(),
            "class" => CLASS.to_owned(),
            "array" if self.has_temporary && chooser.chance(45) => "passed".to_owned(),
            _ => return None,
        })
    }
}

impl Place {
    fn jump(&self, continues: bool, chooser: &mut Chooser) -> String {
        let keyword = if continues { "continue" } else { "break" };
        let targets = self.loops.iter().enumerate().filter(|(_, each)| each.may_continue || !continues);
        let jumps = targets.filter_map(|(depth, each)| match &each.label {
            Some(label) => Some(format!("{keyword} {label};")),
            None => (depth + 1 == self.loops.len()).then(|| format!("{keyword};")),
        });
        let jumps: Vec<_> = jumps.collect();
        if jumps.is_empty() { "z++;".to_owned() } else { chooser.pick(&jumps) }
    }

    /// Brings one of the names into scope, unless all are taken.
    fn declare(&mut self, names: &[&'static str], chooser: &mut Chooser) -> Option<&'static str> {
        let free: Vec<_> = names.iter().copied().filter(|name| !self.locals.contains(name)).collect();
        let name = (!free.is_empty()).then(|| chooser.pick(&free));
        self.locals.extend(name);
        name
    }
}

impl Range {
    /// The counter's first value, and the one just past its last.
    fn ends(&self) -> (String, String) {
        let shift = if self.is_shifted { "k + " } else { "" };
        let (low, high) = (format!("{shift}{}", self.first), format!("{shift}{}", self.last));
        if self.is_rising { (low, high) } else { (format!("{high} - 1"), format!("{low} - 1")) }
    }
}

impl Generator {
    fn has(&self, mode: Mode) -> bool {
        self.chooser.mode.contains(mode)
    }

    fn body(&mut self, mut place: Place) -> Vec<Statement> {
        let statements = match self.chooser.below(14) {
            _ if self.has(Mode::EVERYDAY) && self.chooser.chance(88) => self.everyday(&place),
            0 => self.early_exit(&mut place),
            1 | 2 => self.works(&place),
            3..=7 if self.has(Mode::ENDLESS) => vec![self.behind_a_gate(place.clone())],
            3 | 4 if self.has(Mode::ANNOTATED) => vec![Statement::around("/*@Fork*/ {", self.works(&place), "}")],
            _ => self.loops(&mut place),
        };
        let (head, tail) = match self.chooser.below(14) {
            // What follows a handler under relaxed exceptions is unspecified, and a prologue cannot return.
            0..=2 | 4 if self.has(Mode::RELAXED) || place.host == Host::Prologue => {
                ("try {", format!("}} catch (RuntimeException failure) {{ seen = {SHOWN}; throw failure; }}"))
            }
            0..=2 => (
                "try {",
                format!("}} catch (RuntimeException | Error failure) {{ return new Object[] {{failure, {SHOWN}}}; }}"),
            ),
            3 => ("try {", format!("}} finally {{ seen = {SHOWN}; }}")),
            4 => ("try {", "} catch (RuntimeException failure) { total = -1; }".to_owned()),
            5 => ("for (int round = 0; round != 2; round++) {", "}".to_owned()),
            6 => ("switch (n & 1) { case 1: total++; default:", "}".to_owned()),
            _ => return statements,
        };
        vec![Statement::around(head, statements, tail)]
    }

    fn works(&mut self, place: &Place) -> Vec<Statement> {
        (0..2 + self.chooser.below(3)).map(|_| self.simple("$work", place)).collect()
    }

    /// Costly declarations, an exit, and their uses.
    fn early_exit(&mut self, place: &mut Place) -> Vec<Statement> {
        let mut statements = Vec::new();
        for _ in 0..=self.chooser.below(2) {
            statements.push(self.declaration("$query", place));
            statements.extend(if self.chooser.chance(20) { self.loops(place) } else { self.between(place) });
        }
        statements.push(self.simple("$exit", place));
        statements.extend(self.between(place));
        statements.extend(place.locals.iter().map(|name| Statement::simple(format!("s = s * 31 + {name};"))));
        statements
    }

    fn loops(&mut self, place: &mut Place) -> Vec<Statement> {
        let range = self.range(place);
        let count = self.chooser.pick(if place.loops.is_empty() { &[1, 2, 2, 2, 3, 4][..] } else { &[1, 1, 2] });
        let is_nest = place.loops.is_empty() && self.chooser.chance(20);
        let mut statements = Vec::new();
        for position in 0..count {
            if position > 0 || self.chooser.chance(20) {
                statements.extend(self.between(place));
            }
            if place.loops.is_empty() && !place.has_temporary && self.chooser.chance(12) {
                place.has_temporary = true;
                statements.push(self.simple("int[] passed = new int[$size];", place));
            }
            let mut range = self.strayed(&range, place);
            if position > 0 && self.chooser.chance(6) {
                range.last = self.chooser.pick(&["m", "limit"]).to_owned();
                statements.push(Statement::simple(format!("{} = sizes[0] / 2;", range.last)));
            }
            statements.extend(self.one_loop(&range, is_nest, place));
        }
        statements
            .extend((!place.locals.is_empty() && place.loops.is_empty()).then(|| self.simple("z += $var;", place)));
        statements
    }

    fn between(&mut self, place: &mut Place) -> Vec<Statement> {
        let count = self.chooser.pick(&[0, 0, 1, 1, 2]);
        let one = |_| {
            if self.chooser.chance(35) { self.declaration("$plain", place) } else { self.simple("$between", place) }
        };
        (0..count).map(one).collect()
    }

    fn range(&mut self, place: &Place) -> Range {
        let chooser = &mut self.chooser;
        let is_triangular = !place.loops.is_empty() && chooser.chance(15);
        Range {
            first: chooser.derive("first", place),
            last: if is_triangular { chooser.expand("($o & 15)", place) } else { chooser.derive("last", place) },
            is_rising: chooser.chance(80),
            step: chooser.pick(&[1, 1, 1, 1, 1, 1, 2, 3]),
            is_shifted: chooser.chance(6),
            walked: chooser
                .chance(if chooser.mode.contains(Mode::JAVA_25) { 30 } else { 15 })
                .then(|| chooser.derive("walked", place)),
        }
    }

    fn strayed(&mut self, range: &Range, place: &Place) -> Range {
        let (other, range) = (self.range(place), range.clone());
        match self.chooser.below(24) {
            0 | 1 => Range { first: other.first, ..range },
            2..=4 => Range { last: other.last, ..range },
            5 => Range { last: format!("{} {}", range.last, self.chooser.pick(&["- 1", "+ 1"])), ..range },
            6 | 7 => Range { walked: other.walked, ..range },
            8 => other,
            _ => range,
        }
    }

    fn one_loop(&mut self, range: &Range, is_nest: bool, outside: &mut Place) -> Vec<Statement> {
        let mut place = outside.clone();
        let (mut frame, mut enclosing) = self.walk(range, &mut place).unwrap_or_else(|| self.count(range, &mut place));
        if self.has(Mode::ENDLESS) && outside.margin.is_none() && self.chooser.chance(70) {
            frame.opening += &self.gate_of_loop(range, enclosing.index.as_deref(), &mut place);
        }
        if self.has(Mode::ANNOTATED) {
            frame.header.insert_str(
                0,
                self.chooser.pick(&["/*@Fork*/ ", "/*@Fork*/ ", "/*@Keep*/ ", "", "", "", "", "", "", "", "", ""]),
            );
        }
        enclosing.label = self.chooser.chance(20).then(|| format!("level{}", place.loops.len()));
        let label = enclosing.label.as_ref().map_or(String::new(), |label| format!("{label}: "));
        place.loops.push(enclosing);
        let mut body = self.steps(&mut place, if is_nest { &[0, 0, 1] } else { &[1, 1, 1, 2, 2, 3] });
        if ["m", "limit", "sizes[0]"].contains(&range.last.as_str()) && self.chooser.chance(15) {
            body.push(self.simple(&format!("{} = $int & 7;", range.last), &place));
        }
        if is_nest {
            body.extend(self.loops(&mut place));
            body.extend(self.steps(&mut place, &[0, 0, 1]));
        }
        let Frame { before, header, opening, closing } = frame;
        let declares = body.iter().any(|it| ["int ", "final ", "var "].iter().any(|start| it.head.starts_with(start)));
        let is_bare =
            body.len() == 1 && !declares && opening.is_empty() && closing.is_empty() && self.chooser.chance(40);
        let whole = match is_bare {
            true => Statement::around(format!("{label}{header}"), body, ""),
            false => Statement::around(format!("{label}{header} {{{opening}"), body, format!("{closing}}}")),
        };
        before.map(Statement::simple).into_iter().chain([self.commented(whole)]).collect()
    }

    fn steps(&mut self, place: &mut Place, counts: &[u32]) -> Vec<Statement> {
        let template = match place.loops.iter().filter(|each| each.index.is_some()).count() {
            0 => self.chooser.pick(&["$reduce", "s += $var;", "d += $var * 0.1;", "big ^= $var * $int;"]),
            1 => "$step",
            _ => "$inner_step",
        };
        let count = self.chooser.pick(counts);
        let one = |_| match self.chooser.below(12) {
            0 | 1 => vec![self.declaration("$int", place), self.simple(template, place)],
            2 => vec![Statement::around(
                self.chooser.expand("if ($test) {", place),
                vec![self.simple(template, place)],
                "}",
            )],
            _ => vec![self.simple(template, place)],
        };
        (0..count).flat_map(one).collect()
    }

    /// An enhanced `for`, perhaps with a position beside it.
    fn walk(&mut self, range: &Range, place: &mut Place) -> Option<(Frame, Enclosing)> {
        let walked = range.walked.as_ref()?;
        let is_unnamed = self.has(Mode::JAVA_25) && self.chooser.chance(35);
        let name = if is_unnamed { "_" } else { place.declare(&NAMES, &mut self.chooser)? };
        let mut frame = Frame { header: format!("for (int {name} : {walked})"), ..Frame::default() };
        if ["p", "q"].contains(&walked.as_str()) && self.chooser.chance(50) {
            // A box cannot stand wherever an `int` can.
            frame.header = format!("for (Integer item{} : {walked})", place.loops.len());
            frame.opening = format!(" int {name} = item{};", place.loops.len());
        }
        let index = self.chooser.chance(40).then(|| self.outer_counter(place));
        if let Some(index) = &index {
            frame.before = Some(format!("{index} = 0;"));
            frame.closing = format!("{index}++; ");
        }
        Some((frame, Enclosing { index, label: None, may_continue: true }))
    }

    /// A `for` or `while` loop with a counter.
    fn count(&mut self, range: &Range, place: &mut Place) -> (Frame, Enclosing) {
        let declared = self.chooser.chance(70).then(|| place.declare(&COUNTERS, &mut self.chooser)).flatten();
        let i = declared.map_or_else(|| self.outer_counter(place), str::to_owned);
        let (start, end) = range.ends();
        let (test, update) = (self.test(&i, range), self.update(&i, range));
        let init = format!("{}{i} = {start}", if declared.is_some() { "int " } else { "" });
        let mut frame = Frame { header: format!("for ({init}; {test}; {update})"), ..Frame::default() };
        let (mut may_continue, mut may_run_off) = (true, range.is_shifted);
        match (self.chooser.below(14), declared) {
            (0..=4, None) => {
                (frame.before, frame.header) = (Some(format!("{init};")), format!("while ({test})"));
                (frame.closing, may_continue) = (format!("{update}; "), false);
            }
            (5, None) => (frame.before, frame.header) = (Some(format!("{init};")), format!("for (; {test}; {update})")),
            (6, _) => {
                frame.header =
                    format!("for ({init}; {test}; {update}, pos += {})", self.chooser.pick(&["1", "2", "m"]));
            }
            (7, _) => (frame.header, may_run_off) = (format!("for ({init}; {i} != {end}; {update})"), true),
            (8, Some(_)) if range.is_rising => {
                let wide = format!("wide{}", place.loops.len());
                frame.header = format!("for (long {wide} = {start}; {wide} < {end}; {wide} += {})", range.step);
                frame.opening = format!(" int {i} = (int) {wide};");
            }
            (9, Some(_)) if range.is_rising => {
                if let Some(held) = place.declare(&["v", "w"], &mut self.chooser) {
                    frame.header = format!("for ({init}, {held} = {end}; {i} < {held}; {update})");
                }
            }
            _ => {}
        }
        let index = if range.is_shifted { format!("({i} - k)") } else { i };
        if may_run_off {
            // This throws if the counter passes its bound.
            frame.opening += &format!(" int probe{} = flat[{index}];", place.loops.len());
        }
        (frame, Enclosing { index: Some(index), label: None, may_continue })
    }

    fn test(&mut self, counter: &str, range: &Range) -> String {
        let end = range.ends().1;
        let (towards, away, back) = if range.is_rising { ('<', '>', '-') } else { ('>', '<', '+') };
        match self.chooser.below(12) {
            0 => format!("{end} {away} {counter}"),
            1 => format!("{counter} {towards}= {end}"),
            2 | 3 => format!("{counter} {towards}= {end} {back} 1"),
            _ => format!("{counter} {towards} {end}"),
        }
    }

    fn update(&mut self, counter: &str, range: &Range) -> String {
        let sign = if range.is_rising { '+' } else { '-' };
        match (range.step, self.chooser.below(4)) {
            (1, 0 | 1) => format!("{counter}{sign}{sign}"),
            (1, 2) => format!("{sign}{sign}{counter}"),
            (step, 0) => format!("{counter} = {counter} {sign} {step}"),
            (step, _) => format!("{counter} {sign}= {step}"),
        }
    }

    /// A counter that is declared at the top of the method.
    fn outer_counter(&mut self, place: &Place) -> String {
        self.chooser.pick(if place.loops.is_empty() { &["outer1", "outer2"] } else { &["inner1", "inner2"] }).to_owned()
    }

    fn declaration(&mut self, template: &str, place: &mut Place) -> Statement {
        let value = self.chooser.expand(template, place);
        let names: Vec<_> = NAMES
            .into_iter()
            .filter(|name| !value.split(|it: char| !it.is_alphanumeric()).any(|word| word == *name))
            .collect();
        let Some(name) = place.declare(&names, &mut self.chooser) else {
            return Statement::simple(format!("z += {value};"));
        };
        if self.has(Mode::JAVA_25) && self.chooser.chance(25) {
            let binding = format!("if (!(new Pair({value}, k) instanceof Pair(int {name}, _))) $quit");
            return self.simple(&binding, place);
        }
        let modifier = self.chooser.pick(&["", "", "", "final "]);
        self.commented(Statement::simple(format!("{modifier}int {name} = {value};")))
    }

    fn simple(&mut self, template: &str, place: &Place) -> Statement {
        let text = self.chooser.expand(template, place);
        self.commented(Statement::simple(text))
    }

    fn commented(&mut self, mut statement: Statement) -> Statement {
        for (comment, space) in statement.comments.iter_mut().zip(["", " "]) {
            if self.chooser.chance(self.comment_rate) {
                let rule = self.chooser.pick(&["comment", "line_comment"]);
                *comment = format!("{space}{}", self.chooser.derive(rule, &Place::default()));
            }
        }
        statement
    }
}
