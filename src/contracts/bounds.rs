//! The check of `@Effects`: each body against its own or inherited bounds, and each override's bound against those above.

use crate::effects::Effects;
use crate::effects::annotations::Annotations;
use crate::effects::annotations::contexts::Level;
use crate::effects::annotations::covers::{Cover, Roots};
use crate::effects::annotations::regions::Region;
use crate::effects::annotations::targets::{Bound, Target};
use crate::effects::summary::{Access, Cause, Hazard, Initialisation, Summary};
use crate::escape::Code;
use crate::escape::written::{Declaration, Kind, Violation};
use crate::report::{Diagnostic, Note};
use crate::resolve::{Body, ClassId, MethodId, Origin, Type};
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Modifiers, Node};
use std::sync::Arc;

/// A longer chain of calls is shown by its beginning and its end.
const MAX_NOTES: usize = 8;

pub struct Checker<'a> {
    pub all: Annotations<'a>,
    pub code: Code<'a>,
    /// Counts each call of a bounded method with its bound.
    pub declared: &'a Effects<'a>,
    /// Reads every body that it can, to see whether it throws or ends.
    pub inferred: &'a Effects<'a>,
    pub diagnostics: Vec<Diagnostic>,
    /// What the bodies of `total` methods may start.
    pub initialisations: Vec<Initialisation>,
}

/// Code that has a bound to keep.
struct Bounded {
    name: String,
    class: ClassId,
    roots: Roots,
    /// In the terms of the code.
    bounds: Vec<Bound>,
    /// Where errors point, if not at the code.
    instead: Option<Span>,
}

impl Checker<'_> {
    pub fn file(&mut self) {
        let code = self.code;
        for &class in &code.unit.top_level {
            code.walk(Node::Class(class), &mut |node| {
                match node {
                    Node::Class(decl) => self.class(code.typed.class(decl)),
                    Node::Expr(expr)
                        if matches!(code.unit[expr].kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. }) =>
                    {
                        self.lambda(expr)
                    }
                    _ => {}
                }
                true
            });
        }
    }

    fn class(&mut self, class: ClassId) {
        let (all, overrides) = (self.all, self.all.overrides_in(class));
        let mut methods: Vec<_> = all.program.methods_of(class).chain(overrides.iter().map(|pair| pair.0)).collect();
        methods.sort_unstable();
        methods.dedup();
        for method in methods {
            let above = overrides.iter().filter(|pair| pair.0 == method).map(|pair| pair.1);
            let inherited = all.nearest_bounds(above.collect());
            let inherited = inherited
                .iter()
                .map(|(above, bound)| (*above, all.inherited(bound, &all.frame_in(class, *above, method))));
            match all.own_bound(method) {
                Some(own) => {
                    inherited.for_each(|(above, bound)| self.narrows(class, (method, &own), (above, &bound)));
                    if method.class == class {
                        self.method(class, method, vec![Bound::clone(&own)]);
                    }
                }
                None if all.written().on(Declaration::Method(method), Kind::Effects).is_some() => {}
                None => self.method(class, method, inherited.map(|(_, bound)| bound).collect()),
            }
        }
    }

    fn method(&mut self, class: ClassId, method: MethodId, bounds: Vec<Bound>) {
        let all = self.all;
        let Origin::Source(file, _) = all.program.class(method.class).origin else { return };
        if bounds.is_empty() || all.program.method(method).modifiers.intersects(Modifiers::ABSTRACT | Modifiers::NATIVE)
        {
            return;
        }
        let roots = Roots { this: all.this(class), ..all.roots_of(method, file) };
        let instead = (method.class != class).then(|| all.span_in(class, method));
        let bounded = Bounded { name: format!("`{}`", all.method_name(method)), class, roots, bounds, instead };
        let (declared, inferred) = (self.declared, self.inferred);
        self.body(&bounded, &|| declared.of_method_in_depth(method), &|| inferred.of_method_in_depth(method));
    }

    fn lambda(&mut self, lambda: ExprId) {
        let (all, code) = (self.all, self.code);
        let (Some(interface), Some(class)) =
            (code.typed.type_of(lambda).class(), code.class_around(Node::Expr(lambda)))
        else {
            return;
        };
        let Some(method) = all.program.functional_method(interface) else { return };
        // One lambda also implements the methods of that signature which its interface inherits from elsewhere.
        let is_alike = |other: &MethodId| {
            let (one, other) = (all.program.method(method), all.program.method(*other));
            one.name == other.name
                && one.params.len() == other.params.len()
                && (one.params == other.params || other.modifiers.contains(Modifiers::ABSTRACT))
        };
        let inherited =
            all.supertypes(interface).into_iter().flat_map(|above| all.program.methods_of(above)).filter(is_alike);
        let bounds = all.nearest_bounds(inherited.collect());
        let Some((_, frame)) = (!bounds.is_empty()).then(|| all.frame_of_lambda(code, lambda, usize::MAX)).flatten()
        else {
            return;
        };
        let object = all.object_of(code, lambda);
        let translated = |(above, bound): &(MethodId, Arc<Bound>)| {
            all.inherited(bound, &all.frame_on(object.clone(), above.class).calling(*above, frame.params.clone()))
        };
        let bounds = bounds.iter().map(translated).collect();
        let roots = Roots { file: code.file, this: all.this(class), params: frame.params, method: Some(method) };
        let bounded = Bounded {
            name: format!("this `{}`", all.type_name(Type::of_class(interface))),
            class,
            roots,
            bounds,
            instead: None,
        };
        let (declared, inferred) = (self.declared, self.inferred);
        self.body(&bounded, &|| declared.of_lambda(code.file, lambda), &|| inferred.of_lambda(code.file, lambda));
    }

    fn body(&mut self, bounded: &Bounded, declared: &dyn Fn() -> Summary, inferred: &dyn Fn() -> Summary) {
        let all = self.all;
        let limiting: Vec<_> =
            bounded.bounds.iter().filter(|bound| !bound.effects.contains(&(Target::ALL, true))).collect();
        if !limiting.is_empty() {
            let mut accesses = accesses_of(declared());
            accesses.sort_by_key(|access| (access.cause.span, !access.is_write));
            let mut reported = None;
            for access in accesses {
                let cover = all.cover(&bounded.roots, &access);
                let broken = limiting.iter().find(|bound| !all.allows(bound, &cover, access.is_write));
                if let Some(bound) = broken.filter(|_| reported != Some(access.cause.span)) {
                    reported = Some(access.cause.span);
                    let message = format!(
                        "{} {}, beyond its bound",
                        bounded.name,
                        all.describe(&cover, access.is_write, bounded.class)
                    );
                    let last = format!("the {} is here", if access.is_write { "write" } else { "read" });
                    self.report(Violation::EffectBeyondBound, bounded, bound, (&access.cause, last), message);
                }
            }
        }
        if let Some(bound) = bounded.bounds.iter().find(|bound| bound.is_total) {
            let summary = inferred();
            if let Some((cause, what)) = partiality(&summary) {
                let message = format!("{} must be total, but {what}", bounded.name);
                self.report(Violation::NotTotal, bounded, bound, (cause, "the cause is here".to_owned()), message);
            }
            self.initialisations.extend(summary.initialisations);
        }
    }

    fn narrows(&mut self, class: ClassId, (method, own): (MethodId, &Bound), (above, inherited): (MethodId, &Bound)) {
        let all = self.all;
        let roots = Roots { this: all.this(class), ..all.roots_of(method, self.code.file) };
        let own = all.inherited(own, &all.frame_in(class, method, method));
        let wider = own
            .effects
            .iter()
            .find(|(target, is_write)| !all.allows(inherited, &all.cover_in(&roots, target), *is_write));
        let what = match wider {
            Some((target, is_write)) => format!("`{} {}`", verb(*is_write), all.show_target(target, class)),
            None if inherited.is_total && !own.is_total => "a bound with no `total`".to_owned(),
            None => return,
        };
        let message = format!(
            "{what} widens the bound that `{}` inherits from `{}`",
            all.method_name(method),
            all.method_name(above)
        );
        let diagnostic = Violation::OverrideWidens.at(self.code.file, all.span_in(class, method), message);
        self.diagnostics.push(Diagnostic { notes: bound_note(inherited).into_iter().collect(), ..diagnostic });
    }

    fn report(
        &mut self,
        violation: Violation,
        bounded: &Bounded,
        bound: &Bound,
        (cause, last): (&Cause, String),
        message: String,
    ) {
        let mut notes = self.all.chain(cause, &last);
        if notes.len() > MAX_NOTES {
            notes.drain(MAX_NOTES - 1..notes.len() - 1);
        }
        if bounded.instead.is_some() {
            notes.insert(0, Note { file: cause.file, span: cause.span, message: "in the inherited method".to_owned() });
        }
        notes.splice(..0, bound_note(bound));
        let diagnostic = violation.at(self.code.file, bounded.instead.unwrap_or(cause.span), message);
        self.diagnostics.push(Diagnostic { notes, ..diagnostic });
    }
}

impl Annotations<'_> {
    pub fn allows(self, bound: &Bound, cover: &Cover, is_write: bool) -> bool {
        let targets: Vec<_> =
            bound.effects.iter().filter(|effect| effect.1 || !is_write).map(|effect| &effect.0).collect();
        cover.holds(&|narrow| self.together_include(&targets, narrow))
    }

    /// Each method that overrides another from this class on: its own, and inherited ones that now implement an interface's.
    pub fn overrides_in(self, class: ClassId) -> Vec<(MethodId, MethodId)> {
        let program = self.program;
        let own = program
            .methods_of(class)
            .flat_map(|method| self.overridden(method).iter().map(|&above| (method, above)).collect::<Vec<_>>());
        let superclass = program.class(class).superclass.filter(|&above| !self.is_object(above));
        let is_new = |&interface: &ClassId| {
            interface != class && superclass.is_none_or(|above| !program.is_subclass(above, interface))
        };
        let new_methods = self
            .supertypes(class)
            .into_iter()
            .filter(|&above| !self.is_object(above))
            .filter(is_new)
            .flat_map(|above| program.methods_of(above));
        let virtual_methods = new_methods
            .filter(|&above| !program.method(above).modifiers.intersects(Modifiers::STATIC | Modifiers::PRIVATE));
        let inherited = virtual_methods.filter_map(|above| {
            let method = program.implementation(class, above)?;
            (method.class != class && method != above && !self.overridden(method).contains(&above))
                .then_some((method, above))
        });
        own.chain(inherited).collect()
    }

    /// The method's name where `class` declares it, or else the class's.
    pub fn span_in(self, class: ClassId, method: MethodId) -> Span {
        match (self.program.method(method).body, self.program.class(class).origin) {
            (Body::Source(file, decl), _) if method.class == class => self.program.unit(file)[decl].name_span,
            (_, Origin::Source(file, decl)) => self.program.unit(file)[decl].name_span,
            _ => Span::default(),
        }
    }

    /// The least visible region or field that the target names.
    pub fn least_visible(self, target: &Target) -> Option<Region> {
        match target {
            Target::Static(region) | Target::Of(_, region) => Some(*region),
            Target::Shape(shape) => {
                let named = &shape.levels[shape.last_name().map_or(0, |(position, _)| position)..];
                let regions = named
                    .iter()
                    .filter_map(|level| if let Level::Region(region) = level { Some(*region) } else { None });
                regions.min_by_key(|&region| self.visibility(region))
            }
        }
    }

    /// The places behind a call, outermost first. `last` says what happens at the innermost.
    pub fn chain(self, cause: &Cause, last: &str) -> Vec<Note> {
        let steps = std::iter::successors(cause.through.as_deref(), |(_, inner)| inner.through.as_deref());
        let note = |(method, inner): &(MethodId, Cause)| {
            let name = self.method_name(*method);
            let is_bound = self.own_bound(*method).is_some_and(|bound| bound.place == Some((inner.file, inner.span)));
            let message = match inner.through.as_deref() {
                Some((next, _)) => format!("`{name}` calls `{}`", self.method_name(*next)),
                None if is_bound => format!("the call counts with this bound of `{name}`"),
                None => format!("in `{name}`, {last}"),
            };
            Note { file: inner.file, span: inner.span, message }
        };
        steps.map(note).collect()
    }

    /// The bounds of these methods, but for those that a nearer one among them replaces.
    fn nearest_bounds(self, methods: Vec<MethodId>) -> Vec<(MethodId, Arc<Bound>)> {
        let bounds: Vec<_> = methods.into_iter().filter_map(|method| Some((method, self.own_bound(method)?))).collect();
        let is_replaced = |method| bounds.iter().any(|(nearer, _)| self.overridden(*nearer).contains(&method));
        bounds.iter().filter(|(method, _)| !is_replaced(*method)).cloned().collect()
    }

    fn describe(self, cover: &Cover, is_write: bool, class: ClassId) -> String {
        let mut targets = cover.best(&|target| Some(self.show_target(target, class))).unwrap_or_default();
        targets.sort();
        targets.dedup();
        match targets.join("`, `") {
            all if all == "All" && is_write => {
                "may run unknown code, or do input or output, which writes `All`".to_owned()
            }
            list => format!("{} `{list}`", verb(is_write)),
        }
    }
}

/// The accesses of a summary, with a write of `All` for whatever it leaves open.
pub fn accesses_of(summary: Summary) -> Vec<Access> {
    let hazards = [Hazard::Unknown, Hazard::InputOutput].into_iter().filter_map(|hazard| summary.hazard(hazard));
    let unknown: Vec<_> = hazards
        .chain(summary.open_calls.iter().map(|call| &call.cause))
        .map(|cause| Access::writing_all(cause.clone()))
        .collect();
    summary.accesses.into_iter().chain(unknown).collect()
}

pub fn verb(is_write: bool) -> &'static str {
    if is_write { "writes" } else { "reads" }
}

fn bound_note(bound: &Bound) -> Option<Note> {
    bound.place.map(|(file, span)| Note { file, span, message: "the bound".to_owned() })
}

/// Why the code is not known to return normally, with no lock and on any thread.
fn partiality(summary: &Summary) -> Option<(&Cause, &'static str)> {
    let hazards = summary.hazards.iter().map(|(hazard, cause)| match hazard {
        Hazard::Unknown | Hazard::InputOutput => (cause, "it may run unknown code, or do input or output"),
        Hazard::Synchronises | Hazard::Atomic => (cause, "it synchronises"),
        Hazard::ThreadBound => (cause, "it depends on its thread"),
        Hazard::Throws => (cause, "it may throw"),
        Hazard::CallMayNotEnd | Hazard::LoopMayNotEnd | Hazard::Recurses | Hazard::RecursionBranches => {
            (cause, "it may not end")
        }
    });
    let checks =
        summary.checks.iter().chain(&summary.assumptions).map(|check| (&check.cause, "it may throw or not end"));
    let calls = summary.open_calls.iter().map(|call| (&call.cause, "it calls a method that is not"));
    hazards.chain(checks).chain(calls).next()
}
