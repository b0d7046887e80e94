//! All checks of a program's annotations, beginning with each annotation by itself.

use super::{bounds, typing};
use crate::effects::Effects;
use crate::effects::annotations::parse;
use crate::effects::annotations::regions::{Region, Visibility};
use crate::effects::annotations::{Annotations, Problem, Resolved, grammar};
use crate::effects::summary::Initialisation;
use crate::escape::written::{Kind, Text, Violation};
use crate::escape::{CONSTRUCTOR, Code};
use crate::report::{Diagnostic, Note};
use crate::resolve::{Base, MethodId, Type};
use crate::source::{FileId, Span};
use crate::syntax::{Annotated, Node, StmtKind, VarId};
use rayon::prelude::*;
use std::sync::Arc;

/// The violations, in the order of the sources. If there are none, the annotations license rewrites from now on.
pub fn check(effects: &Effects) -> Vec<Diagnostic> {
    let (all, written) = (effects.annotations(), &effects.sharing.written);
    if !written.is_in_use() {
        return Vec::new();
    }
    let (declared, inferred) = (effects.as_declared(Default::default()), effects.trusting_totals());
    let check_file = |&file: &FileId| {
        let code = effects.sharing.code(file);
        let has_any = |kinds: [Kind; 2]| kinds.into_iter().any(|kind| written.has(kind));
        let is_compiled_against = written.is_compiled_against(file);
        let (diagnostics, initialisations) = Default::default();
        let mut checker =
            bounds::Checker { all, code, declared: &declared, inferred: &inferred, diagnostics, initialisations };
        if is_compiled_against || written.has(Kind::Effects) {
            checker.file();
        }
        if is_compiled_against || has_any([Kind::Owner, Kind::Contexts]) {
            checker.diagnostics.extend(typing::check(all, code));
        }
        if is_compiled_against || has_any([Kind::Unshared, Kind::Unique]) {
            checker.diagnostics.extend(effects.sharing.check_uniqueness(file));
        }
        (checker.diagnostics, checker.initialisations)
    };
    let (found, started): (Vec<_>, Vec<Vec<Initialisation>>) =
        effects.program.parsed_files().par_iter().map(check_file).unzip();
    let mut diagnostics: Vec<_> =
        written.all().par_iter().filter_map(|(file, on, text)| all.check_annotation(*file, *on, text)).collect();
    // A copy was checked as its original, whose annotations it may lack.
    let is_in_copy = |each: &Diagnostic| effects.sharing.code(each.file).is_in_generated_method(each.span);
    diagnostics.extend(found.into_iter().flatten().filter(|each| !is_in_copy(each)));
    diagnostics.sort_by(|a, b| (a.file, a.span, a.code, &a.message).cmp(&(b.file, b.span, b.code, &b.message)));
    diagnostics.dedup_by(|a, b| (a.file, a.span, a.code) == (b.file, b.span, b.code));
    if diagnostics.is_empty() {
        all.known.verified.get_or_init(|| started.concat());
    }
    diagnostics
}

impl<'a> Annotations<'a> {
    fn check_annotation(self, file: FileId, on: Annotated, text: &Arc<Text>) -> Option<Diagnostic> {
        let (code, (_, annotation)) = (self.sharing.code(file), text.place?);
        let is_first = self.written().at(file, on, text.kind).is_some_and(|first| Arc::ptr_eq(&first, text));
        let outcome = match on {
            // A comment before a declaration stands on the statement as well as on its variables.
            Annotated::Stmt(stmt) if matches!(code.unit[stmt].kind, StmtKind::Local(_)) => Ok(()),
            Annotated::Nothing => Err(misplaced(text.kind)),
            _ if !is_first && text.kind != Kind::Region => {
                Err(Problem::new(Violation::Misplaced, format!("@{} stands here twice", text.kind.name())))
            }
            _ => self.check_on(code, on, text),
        };
        let problem = outcome.err().filter(|_| !node_of(code, on).is_some_and(|node| code.is_generated(node)))?;
        let span = declaration_span(code, on).unwrap_or(annotation);
        let notes =
            (!span.contains(annotation)).then(|| Note { file, span: annotation, message: "the annotation".to_owned() });
        Some(Diagnostic { notes: notes.into_iter().collect(), ..problem.violation.at(file, span, problem.message) })
    }

    fn check_on(self, code: Code<'a>, on: Annotated, text: &Arc<Text>) -> Resolved<()> {
        let (program, typed) = (self.program, code.typed);
        let is_object = |ty: Type| ty.is_reference() || ty.base == Base::Unknown;
        let takes_nothing =
            || parse(text, |text| if text.is_empty() { Ok(()) } else { Err("it takes no argument".to_owned()) });
        match (text.kind, on) {
            (Kind::Region, Annotated::Class(decl)) => self.check_region(typed.class(decl), text),
            (Kind::Contexts, Annotated::Class(_)) => check_contexts(text),
            (Kind::In, Annotated::Field(decl)) => self.check_place(Region::Field(typed.field(decl))),
            (Kind::Effects, Annotated::Method(decl)) => self.check_bound(typed.method(decl)),
            (Kind::Unshared, Annotated::Field(decl)) if is_object(program.field(typed.field(decl)).ty) => {
                self.mapping(typed.field(decl)).map(drop)
            }
            (Kind::Unique, Annotated::Method(decl)) => match program.method(typed.method(decl)) {
                method if is_object(method.result) || method.name == CONSTRUCTOR => takes_nothing(),
                _ => Err(misplaced(text.kind)),
            },
            (Kind::Unique, Annotated::Var(var))
                if is_object(typed.var_type(var)) && !matches!(code.unit[var].parent, Some(Node::Stmt(_))) =>
            {
                takes_nothing()
            }
            (Kind::Owner, Annotated::Field(decl)) => self.resolve_field(typed.field(decl)).map(drop),
            (Kind::Owner, Annotated::Method(decl)) => self.resolve_result(typed.method(decl)).map(drop),
            (Kind::Owner, Annotated::New(new)) => self.resolve_new(code, new).map(drop),
            (Kind::Owner, Annotated::Supertype(decl, ty)) => typed
                .type_ref(ty)
                .class()
                .map_or(Ok(()), |above| self.resolve_supertype(typed.class(decl), above).map(drop)),
            (Kind::Owner | Kind::In, Annotated::Var(var)) => self.check_var(code, var, text.kind),
            _ => Err(misplaced(text.kind)),
        }
    }

    fn check_var(self, code: Code<'a>, var: VarId, kind: Kind) -> Resolved<()> {
        let component = match code.unit[var].parent {
            Some(Node::Class(decl)) => self
                .program
                .fields_of(code.typed.class(decl))
                .find(|&field| self.program.field(field).name == code.unit[var].name),
            _ => None,
        };
        match (kind, component, code.as_param(var)) {
            (Kind::In, Some(field), _) => self.check_place(Region::Field(field)),
            (Kind::In, None, _) => Err(misplaced(kind)),
            (_, Some(field), _) => self.resolve_field(field).map(drop),
            (_, _, Some((method, position))) => self.resolve_param(method, position).map(drop),
            _ => self.resolve_local(code, var).map(drop),
        }
    }

    fn check_place(self, region: Region) -> Resolved<()> {
        self.declared_parent(region)?;
        if let Region::Field(field) = region { self.home(field).map(drop) } else { Ok(()) }
    }

    fn check_bound(self, method: MethodId) -> Resolved<()> {
        let needed = Visibility::of(self.program.method(method).modifiers);
        let effects = self.resolve_bound(method)?.unwrap_or_default().effects;
        let mut regions = effects.iter().filter_map(|(target, _)| self.least_visible(target));
        let Some(hidden) = regions.find(|&region| self.visibility(region) < needed) else { return Ok(()) };
        let (name, visibility) = (self.region_name(hidden), self.visibility(hidden).name());
        Err(Problem::new(
            Violation::HiddenTarget,
            format!("`{name}` is {visibility}, but the method whose bound names it is {}", needed.name()),
        ))
    }
}

fn check_contexts(text: &Text) -> Resolved<()> {
    let names = parse(text, grammar::contexts)?;
    match (1..names.len()).find(|&position| names[..position].contains(&names[position])) {
        Some(position) => {
            Err(Problem::new(Violation::DuplicateName, format!("the context `{}` is declared twice", names[position])))
        }
        None => Ok(()),
    }
}

fn misplaced(kind: Kind) -> Problem {
    let place = match kind {
        Kind::Region | Kind::Contexts => "a class or interface",
        Kind::In => "a field",
        Kind::Effects => "a method or constructor",
        Kind::Unshared => "a field that holds an object",
        Kind::Unique => "a parameter or method that gives an object",
        Kind::Owner => "a field, variable or method, or after `new` or `extends`",
    };
    Problem::new(Violation::Misplaced, format!("@{} belongs on {place}", kind.name()))
}

fn node_of(code: Code, on: Annotated) -> Option<Node> {
    match on {
        Annotated::Class(decl) | Annotated::Supertype(decl, _) => Some(Node::Class(decl)),
        Annotated::Method(decl) => Some(Node::Method(decl)),
        Annotated::Field(decl) => Some(Node::Field(decl)),
        Annotated::Var(var) => code.unit[var].parent,
        Annotated::Stmt(stmt) => Some(Node::Stmt(stmt)),
        Annotated::New(new) => Some(Node::Expr(new)),
        Annotated::Nothing => None,
    }
}

fn declaration_span(code: Code, on: Annotated) -> Option<Span> {
    let unit = code.unit;
    match on {
        Annotated::Class(decl) => Some(unit[decl].name_span),
        Annotated::Method(decl) => Some(unit[decl].name_span),
        Annotated::Field(decl) => Some(unit[decl].name_span),
        Annotated::Var(var) => Some(unit[var].name_span),
        Annotated::New(new) => Some(unit[new].span),
        Annotated::Supertype(_, ty) => Some(unit[ty].span),
        Annotated::Stmt(_) | Annotated::Nothing => None,
    }
}
