//! Everyday loops, in which any head, costly middles and tails meet; streams; and locals that hand a value on.
//!
//! A rule here may give several *parts*, with `@@` between them. The grammars say what they are.

use super::{Enclosing, Frame, Generator, Place, Statement};
use crate::random::grammar::{Chooser, Context};
use crate::random::mode::Mode;

/// A [`Place`], with what the heads and middles so far have given.
#[derive(Clone)]
struct Scope {
    place: Place,
    /// Each word with its text. Of several with one name, the latest is the likeliest.
    words: Vec<(&'static str, String)>,
}

impl Context for Scope {
    fn word(&self, name: &str, chooser: &mut Chooser) -> Option<String> {
        let texts: Vec<&String> = self.words.iter().filter(|it| it.0 == name).map(|it| &it.1).collect();
        match (name, texts.last()) {
            ("v" | "any", None) => Some(chooser.derive("costly", self)),
            ("v" | "any" | "e", Some(_)) if chooser.chance(30) => Some(chooser.pick(&texts).clone()),
            (_, Some(&latest)) => Some(latest.clone()),
            ("costly", None) if self.place.margin.is_some() && chooser.chance(50) => Some(chooser.derive("slow", self)),
            _ => self.place.word(name, chooser),
        }
    }
}

impl Scope {
    fn with(&self, words: &[(&'static str, &str)]) -> Scope {
        let added = words.iter().map(|&(name, text)| (name, text.to_owned()));
        Scope { place: self.place.clone(), words: self.words.iter().cloned().chain(added).collect() }
    }
}

impl Generator {
    pub(super) fn everyday(&mut self, place: &Place) -> Vec<Statement> {
        let scope = Scope { place: place.clone(), words: Vec::new() };
        let mut statements = Vec::new();
        // To name `console` is to let the harness replace `System.out`.
        statements.extend(self.chooser.chance(50).then(|| Statement::simple("console.flush();")));
        for _ in 0..self.chooser.pick(&[1, 1, 1, 2]) {
            if self.chooser.chance(35) {
                statements.push(self.in_scope("if (k == 2) $switching", &scope));
            }
            statements.extend(match self.chooser.below(12) {
                0 | 1 => vec![self.stream(&scope)],
                2 => self.handing_on(scope.clone()),
                _ => self.everyday_loop(scope.clone()),
            });
        }
        statements
    }

    fn everyday_loop(&mut self, scope: Scope) -> Vec<Statement> {
        let (mut scope, id) = self.numbered(&scope);
        let (mut frame, mut enclosing, element) = self.head(&mut scope);
        let mut before: Vec<Statement> = frame.before.take().map(Statement::simple).into_iter().collect();
        if self.has(Mode::ENDLESS) && scope.place.loops.is_empty() {
            before.push(Statement::simple(format!("int lap{id} = -1;")));
            scope.place.margin = Some(format!("(trip - lap{id})"));
            let exit =
                self.chooser.pick(&["$gate", "if ($margin == 0) break;", "if (mix($margin) == mix(0)) { $gate }"]);
            frame.opening += &format!(" lap{id}++; {}", self.chooser.expand(exit, &scope));
        }
        enclosing.label = self.chooser.chance(20).then(|| format!("loop{id}"));
        let label = enclosing.label.as_ref().map_or(String::new(), |label| format!("{label}: "));
        scope.place.loops.push(enclosing);
        let body = self.everyday_body(scope.with(&[("e", &element)]), &mut before);
        let Frame { header, opening, closing, .. } = frame;
        let whole = Statement::around(format!("{label}{header} {{{opening}"), body, format!("{closing}}}"));
        before.push(self.commented(whole));
        before
    }

    /// Also gives the loop's element.
    fn head(&mut self, scope: &mut Scope) -> (Frame, Enclosing, String) {
        if self.chooser.chance(20) {
            let range = self.range(&scope.place);
            let (frame, enclosing) = self.count(&range, &mut scope.place);
            let index = enclosing.index.clone().expect("a counted loop has an index");
            let element = if self.chooser.chance(50) { format!("a[{index}]") } else { index };
            return (frame, enclosing, element);
        }
        let [before, header, element, opening, closing] = self.parts("head", scope);
        let index = header.strip_prefix("for (int at").map(|_| self.chooser.expand("at$id", scope));
        let enclosing = Enclosing { index, label: None, may_continue: closing.is_empty() };
        let before = Some(before).filter(|it| !it.is_empty());
        (Frame { before, header, opening: format!(" {opening}"), closing }, enclosing, element)
    }

    /// `before` gets the declarations that must stand in front of the loop.
    fn everyday_body(&mut self, mut scope: Scope, before: &mut Vec<Statement>) -> Vec<Statement> {
        let mut body = Vec::new();
        if self.chooser.chance(12) {
            let early = self.chooser.pick(&["if ($rarely) $next", "if ($rarely) $switching", "$tail"]);
            body.push(self.in_scope(early, &scope.with(&[("v", "1"), ("any", "2")])));
        }
        for position in 0..self.chooser.pick(&[0, 1, 1, 1, 1, 2, 2]) {
            if position > 0 && self.chooser.chance(50) {
                body.push(self.in_scope("$tail", &scope));
            }
            body.push(self.middle(&mut scope, before));
        }
        match self.chooser.below(16) {
            0 if scope.place.loops.len() < 2 => body.extend(self.everyday_loop(scope.clone())),
            1 | 2 => {
                let head = self.chooser.expand("if ($choice) {", &scope);
                body.push(Statement::around(head, self.everyday_body(scope.clone(), before), "}"));
            }
            3 => {
                let handler = "} catch (RuntimeException failure$id) { $handling }";
                let numbered = self.numbered(&scope).0;
                let tail = self.chooser.expand(handler, &numbered);
                body.push(Statement::around("try {", self.everyday_body(scope.clone(), before), tail));
            }
            _ => {}
        }
        let first = self.chooser.pick(&["$collecting", "$collecting", "$printing", "$tail"]);
        let mut tails = vec![self.in_scope(first, &scope)];
        for _ in 0..self.chooser.pick(&[0, 0, 1, 1, 2]) {
            let at = self.chooser.below(tails.len() as u64 + 1) as usize;
            tails.insert(at, self.in_scope("$tail", &scope));
        }
        body.extend(tails);
        body
    }

    fn middle(&mut self, scope: &mut Scope, before: &mut Vec<Statement>) -> Statement {
        let (own, id) = self.numbered(scope);
        let [text, number, result] = if self.chooser.chance(35) {
            self.parts("run", &own)
        } else {
            let [ty, value, other, number] = self.parts("typed", &own);
            let [declaration, text] =
                self.parts("declared", &own.with(&[("type", &ty), ("value", &value), ("other", &other)]));
            before.extend((!declaration.is_empty()).then(|| Statement::simple(declaration)));
            // The type that `var` finds need not be the one for which `number` is written.
            match text.starts_with("var ") && !["int", "double", "String", "int[]", "Cell"].contains(&ty.as_str()) {
                true => [text, format!("String.valueOf(got{id}).length()"), format!("got{id}")],
                false => [text, number, format!("got{id}")],
            }
        };
        *scope = scope.with(&[("v", &number), ("any", &result)]);
        self.commented(Statement::simple(text))
    }

    /// A counted loop whose iterations are tied only by locals that hold what the last few have read.
    fn handing_on(&mut self, Scope { mut place, .. }: Scope) -> Vec<Statement> {
        let range = self.range(&place);
        let (Frame { before, header, opening, closing }, enclosing) = self.count(&range, &mut place);
        place.loops.push(enclosing);
        let mut body = vec![self.simple("$handed_use", &place), self.simple("previous = $handed;", &place)];
        for _ in 0..self.chooser.below(4) {
            let template = self.chooser.pick(&["$handing_on", "$handing_on", "$handed_use"]);
            body.insert(self.chooser.below(body.len() as u64 + 1) as usize, self.simple(template, &place));
        }
        let whole = Statement::around(format!("{header} {{{opening}"), body, format!("{closing}}}"));
        before.map(Statement::simple).into_iter().chain([whole]).collect()
    }

    fn stream(&mut self, scope: &Scope) -> Statement {
        let [mut text, mut kind] = self.parts("stream_source", scope);
        for _ in 0..self.chooser.pick(&[1, 1, 2, 2, 3]) {
            let step;
            [step, kind] = self.stream_call(&kind, "step", scope);
            text += &step;
        }
        let [end, ty] = self.stream_call(&kind, "end", scope);
        let scope = self.numbered(scope).0.with(&[("value", &(text + &end)), ("type", &ty)]);
        self.in_scope(if ty == "void" { "$value;" } else { "$stream_use" }, &scope)
    }

    fn stream_call(&mut self, kind: &str, role: &str, scope: &Scope) -> [String; 2] {
        let (scope, id) = self.numbered(scope);
        // A lambda can name no local that changes.
        let scope = scope.with(&[("it", &format!("it{id}")), ("running", "total")]);
        let element = self.chooser.derive(&format!("{kind}_element"), &scope);
        self.parts(&format!("{kind}_{role}"), &scope.with(&[("e", &element)]))
    }

    /// The scope with a new `$id`, and that number.
    fn numbered(&mut self, scope: &Scope) -> (Scope, u32) {
        self.last_id += 1;
        (scope.with(&[("id", &self.last_id.to_string())]), self.last_id)
    }

    fn parts<const N: usize>(&mut self, rule: &str, scope: &Scope) -> [String; N] {
        let text = self.chooser.derive(rule, scope);
        let parts: Vec<String> = text.split("@@").map(|part| part.trim().to_owned()).collect();
        parts.try_into().unwrap_or_else(|_| panic!("the rule `{rule}` must give {N} parts, but gives `{text}`"))
    }

    fn in_scope(&mut self, template: &str, scope: &Scope) -> Statement {
        let text = self.chooser.expand(template, scope);
        self.commented(Statement::simple(text))
    }
}
