//! The sites and edits of one file.

use super::Rewritten;
use crate::effects::hopes::Hope;
use crate::export::hopes::{Duties, Editable};
use crate::flow::view::View;
use crate::guard::warnings::drawn;
use crate::guard::{FileContext, Refusal};
use crate::options::Pass;
use crate::print::declarations::suppression;
use crate::print::{Code, Edit, Layout, Names, Wrap, code, render};
use crate::report::{Diagnostic, Note, Obstacle, Reason, Severity, Site, Status};
use crate::resolve::Program;
use crate::source::{FileId, Span};
use crate::syntax::{MethodIx, MethodKind, Node};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Deref;

pub struct Plan<'e, 'p> {
    cx: FileContext<'e, 'p>,
    /// The file in the hopeful reading.
    pub hopeful: FileContext<'e, 'p>,
    pub editable: &'e Editable<'e, 'p>,
    pub names: Names<'p>,
    /// Code that runs in the tasks of a fork.
    pub forked: Vec<Span>,
    /// Statements whose original text will never run.
    pub covered: Vec<Span>,
    /// For each method or initialiser that has been asked about, roughly its bytecode before and after.
    pub(super) sizes: FxHashMap<Node, (usize, usize)>,
    /// What is rewritten in each method.
    copied: BTreeMap<MethodIx, Vec<Span>>,
    planned: Planned,
}

/// A file's plan, ready to print once its sites have ids.
pub struct Planned {
    file: FileId,
    edits: Vec<Edit>,
    sites: Vec<Site>,
    warnings: Vec<Diagnostic>,
    runtime_package: Option<String>,
    questions: Vec<String>,
    hopes: Vec<Hope>,
    is_relied_on: bool,
    wraps: Vec<Wrap>,
}

impl<'e, 'p> Plan<'e, 'p> {
    pub(super) fn new(editable: &'e Editable<'e, 'p>, file: FileId) -> Self {
        let cx = FileContext::new(editable.hopeful.plain(), file, editable.options);
        Plan {
            names: Names::new(&cx),
            hopeful: cx.reading(editable.hopeful),
            editable,
            cx,
            forked: Vec::new(),
            covered: Vec::new(),
            sizes: FxHashMap::default(),
            copied: BTreeMap::new(),
            planned: Planned {
                file,
                edits: Vec::new(),
                sites: Vec::new(),
                warnings: Vec::new(),
                runtime_package: None,
                questions: Vec::new(),
                hopes: Vec::new(),
                is_relied_on: false,
                wraps: Vec::new(),
            },
        }
    }

    pub fn edit(&mut self, span: Span, code: Code) {
        self.planned.edits.push(Edit { span, code });
    }

    /// Adds a generated member after this method.
    pub fn add_member(&mut self, method: MethodIx, member: Code) {
        let end = self.view.unit[method].span.end;
        self.edit(Span::new(end, end), code![Code::line(), Code::line(), Code::generated(member)].unanchored());
    }

    pub fn is_inside_edit(&self, span: Span) -> bool {
        self.planned.edits.iter().any(|edit| edit.span.contains(span))
    }

    /// Records a rewrite of `span`, which starts at `at`, and returns the site's number for [`Plan::counted`].
    pub fn accept(&mut self, pass: Pass, (at, span): (Node, Span), is_guarded: bool, message: String) -> usize {
        if let Node::Method(method) = self.view.member(at) {
            self.copied.entry(method).or_default().push(span);
        }
        self.site(pass, (at, span), if is_guarded { Status::Guarded } else { Status::Applied }, message, Vec::new())
    }

    pub fn decline(&mut self, pass: Pass, (at, span): (Node, Span), refusal: Refusal) {
        let site =
            self.site(pass, (at, span), Status::Declined(refusal.reason), refusal.in_full(), refusal.notes.clone());
        let others = refusal.others.iter().map(|other| Obstacle { reason: other.reason, message: other.in_full() });
        self.planned.sites[site].obstacles.extend(others);
    }

    pub fn warn(&mut self, code: &'static str, span: Span, message: String, notes: Vec<Note>) {
        self.planned.warnings.push(Diagnostic {
            severity: Severity::Warning,
            code,
            file: self.cx.view.file,
            span,
            message,
            notes,
        });
    }

    /// Refuses code in which a profile shows next to no time.
    pub fn refuse_cold(&self, node: Node) -> Result<(), Refusal> {
        let View { file, source, unit, .. } = self.view;
        match self.options.profile.as_ref().is_none_or(|profile| profile.is_hot(file, source, unit.span(node))) {
            true => Ok(()),
            false => Err(Refusal::new(Reason::Cold, Reason::Cold.meaning())),
        }
    }

    pub fn is_inside_fork(&self, span: Span) -> bool {
        self.forked.iter().any(|forked| forked.contains(span))
    }

    /// The condition, counted for the site under `--trace`.
    pub fn counted(&self, site: usize, condition: Code) -> Code {
        if !self.options.trace {
            return condition;
        }
        code![self.names.runtime("Trace"), ".hit(\"", Code::site_id(site), "\", ", condition, ")"]
    }

    /// Under `--trace`, a statement that counts the fast path or the fallback; otherwise nothing.
    pub fn count(&self, site: usize, is_fast: bool) -> Code {
        if self.options.trace { code![self.counted(site, code![is_fast.to_string()]), ";"] } else { Code::default() }
    }

    /// A number for the place, which a site's timings go by at run time.
    pub fn site_hash(&self, at: Node) -> i32 {
        let class = self.program.class(self.view.enclosing_class(at)).binary_name;
        let start = self.view.unit.span(at).start;
        let numbers =
            class.bytes().map(u32::from).chain([self.view.source.line(start), self.view.source.column(start)]);
        numbers.fold(0x811c_9dc5_u32, |hash, number| (hash ^ number).wrapping_mul(0x0100_0193)) as i32 & i32::MAX
    }

    fn site(
        &mut self,
        pass: Pass,
        (at, span): (Node, Span),
        status: Status,
        message: String,
        notes: Vec<Note>,
    ) -> usize {
        let unit = self.view.unit;
        let around = || std::iter::once(at).chain(unit.ancestors(at));
        let named = around().find_map(|node| match node {
            Node::Class(class) if !unit[class].name.is_empty() => Some(class),
            _ => None,
        });
        let class = self
            .program
            .class(named.map_or_else(|| self.view.enclosing_class(at), |class| self.view.typed.class(class)));
        let method = around().find_map(|node| match node {
            Node::Method(method) if unit[method].kind == MethodKind::Method => Some(unit[method].name),
            Node::Method(method) => Some(unit[unit[method].class].name),
            _ => None,
        });
        self.planned.sites.push(Site {
            id: String::new(),
            pass,
            file: self.cx.view.file,
            span,
            class: class.binary_name.replace('$', "."),
            method: method.unwrap_or(class.simple_name).to_string(),
            status,
            obstacles: status
                .reason()
                .map(|reason| Obstacle { reason, message: message.clone() })
                .into_iter()
                .collect(),
            share: None,
            estimate: 0,
            message,
            notes,
            rewritten: None,
        });
        self.planned.sites.len() - 1
    }

    /// A rewrite keeps the original beside its copy, for which javac would repeat each warning.
    fn suppress_repeated_warnings(&mut self) {
        let view = self.view;
        for (method, spans) in std::mem::take(&mut self.copied) {
            let lints = drawn(view, Node::Method(method), &spans);
            self.planned.edits.extend(suppression(view, method, &lints));
        }
    }

    pub(super) fn finish(mut self) -> Planned {
        self.suppress_repeated_warnings();
        let runtime_package = self.names.used_runtime().filter(|_| !self.planned.edits.is_empty());
        Planned { runtime_package, questions: self.names.questions(), hopes: self.names.hopes(), ..self.planned }
    }
}

impl<'e, 'p> Deref for Plan<'e, 'p> {
    type Target = FileContext<'e, 'p>;

    fn deref(&self) -> &Self::Target {
        &self.cx
    }
}

impl Planned {
    pub fn site_count(&self) -> usize {
        self.sites.len()
    }

    /// The text of each question about open calls that its guards ask.
    pub fn questions(&self) -> &[String] {
        &self.questions
    }

    /// What its new code relies on.
    pub fn hopes(&self) -> &[Hope] {
        &self.hopes
    }

    pub fn add_duties(&mut self, duties: Duties) {
        self.is_relied_on = true;
        self.wraps.extend(duties.wraps);
        self.add_edits(duties.edits, duties.runtime_package);
    }

    pub fn add_edits(&mut self, edits: Vec<Edit>, runtime_package: Option<String>) {
        self.edits.extend(edits);
        self.runtime_package = self.runtime_package.take().or(runtime_package);
    }

    /// Numbers the sites from `first_id`, in the order of the source, and prints the edits.
    pub fn print(mut self, program: &Program, first_id: usize, keep_lines: bool) -> Rewritten {
        let mut order: Vec<usize> = (0..self.sites.len()).collect();
        order.sort_by_key(|&n| (self.sites[n].span.start, self.sites[n].pass));
        order.iter().enumerate().for_each(|(rank, &n)| self.sites[n].id = format!("s{}", first_id + rank));
        let site_ids: Vec<String> = self.sites.iter().map(|site| site.id.clone()).collect();
        let edits = match self.edits.is_empty() && self.wraps.is_empty() {
            true => Vec::new(),
            false => render(
                View::of(program, self.file),
                self.edits,
                &Layout { wraps: &self.wraps, keep_lines, site_ids: &site_ids },
            ),
        };
        for site in self.sites.iter_mut().filter(|site| !matches!(site.status, Status::Declined(_))) {
            site.rewritten = around(program, site, &edits);
        }
        self.sites.sort_by_key(|site| (site.span.start, site.pass));
        let is_called = |package: &String| edits.iter().any(|edit| edit.1.contains(package.as_str()));
        Rewritten {
            runtime_package: self.runtime_package.filter(is_called),
            is_relied_on: self.is_relied_on,
            edits,
            sites: self.sites,
            warnings: self.warnings,
        }
    }
}

/// The stretch of the edits that touch the site, and its new text.
fn around(program: &Program, site: &Site, edits: &[(Span, String)]) -> Option<(Span, String)> {
    let from = edits.partition_point(|edit| edit.0.end <= site.span.start);
    let touching = &edits[from..from + edits[from..].partition_point(|edit| edit.0.start < site.span.end)];
    let span = touching.first()?.0.to(touching.last()?.0);
    let mut text = String::new();
    let mut at = span.start;
    for (place, new) in touching {
        text.extend([program.file(site.file).slice(Span::new(at, place.start)), new]);
        at = place.end;
    }
    Some((span, text))
}
