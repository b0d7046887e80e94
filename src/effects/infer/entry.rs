//! Starting a walk, repeating it until its beliefs hold, and finishing its summary.

use super::call::Call;
use super::construct::nothing_of;
use super::expr::statics;
use super::{Callees, Depth, Frame, Walker};
use crate::arith::path::{Path, Root};
use crate::arith::poly::{Atom, Poly};
use crate::effects::Effects;
use crate::effects::analysis::{Given, Piece, Speculation};
use crate::effects::summary::{Cause, Hazard, Reference, Summary, Value};
use crate::effects::trace::{Level, Trace, Watched};
use crate::flow::induction;
use crate::flow::induction::Lead;
use crate::flow::view::View;
use crate::resolve::{Body, ClassId, Dispatch, MethodId, Origin, Type};
use crate::source::{FileId, Span};
use crate::syntax::{ExprId, ExprKind, LambdaBody, Node, StmtId, StmtKind, VarId};

const MAX_WALKS: u32 = 8;
const FUEL: u32 = 128;

pub(in crate::effects) fn of_method(
    effects: &Effects,
    callees: &mut dyn Callees,
    method: MethodId,
    depth: Depth,
) -> Summary {
    of_method_on(effects, callees, method, depth, None)
}

/// `exact` is the class of the receiver, where that is known.
pub(in crate::effects) fn of_method_on(
    effects: &Effects,
    callees: &mut dyn Callees,
    method: MethodId,
    depth: Depth,
    exact: Option<Type>,
) -> Summary {
    let program = effects.program;
    let Origin::Source(file, decl) = program.class(method.class).origin else { return Summary::default() };
    let view = View::of(program, file);
    let info = program.method(method);
    let is_constructor = info.name == "<init>";
    let this = if is_constructor { Root::RESULT } else { Root::This };
    let mut walker = Walker::new(effects, callees, depth, view, method.class);
    let summary = walker.settled(view.unit[decl].name_span, |walker| {
        vec![walker.summarise(Reference { exact, ..non_null(this) }, |walker| {
            let args = walker.parameters(&info.params);
            walker.body(method, &args)
        })]
    });
    let cause = Cause::at(file, view.unit[decl].name_span);
    walker.export(summary.into_iter().next().unwrap_or_default(), is_constructor, cause)
}

/// What a call is believed to do before its body has been read.
pub(in crate::effects) fn bottom(result: Type) -> Summary {
    Summary { result: nothing_of(result), ..Summary::default() }
}

pub(in crate::effects) fn of_initialiser(
    effects: &Effects,
    callees: &mut dyn Callees,
    class: ClassId,
) -> Option<Summary> {
    let Origin::Source(file, decl) = effects.program.class(class).origin else { return None };
    let view = View::of(effects.program, file);
    let mut walker = Walker::new(effects, callees, Depth::Deep(Speculation::None), view, class);
    walker.initialised = Some(class);
    let walk = |walker: &mut Walker| {
        walker.initialisers(true);
        Value::Unknown
    };
    walker.settled(view.unit[decl].name_span, |walker| vec![walker.summarise(statics(), walk)]).pop()
}

pub(in crate::effects) fn of_lambda(
    effects: &Effects,
    callees: &mut dyn Callees,
    file: FileId,
    lambda: ExprId,
) -> Summary {
    let view = View::of(effects.program, file);
    let class = view.enclosing_class(Node::Expr(lambda));
    let mut walker = Walker::new(effects, callees, Depth::Deep(Speculation::None), view, class);
    let summary = walker.settled(view.unit[lambda].span, |walker| {
        vec![walker.summarise(non_null(Root::This), |walker| walker.lambda_body(lambda))]
    });
    walker.export(summary.into_iter().next().unwrap_or_default(), false, Cause::at(file, view.unit[lambda].span))
}

pub(in crate::effects) fn of_pieces(
    effects: &Effects,
    callees: &mut dyn Callees,
    (file, pieces): (FileId, &[Piece]),
    speculation: Speculation,
    given: Given,
) -> Vec<Summary> {
    let view = View::of(effects.program, file);
    let Some(first) = pieces.first().map(|piece| piece.node()) else { return Vec::new() };
    Walker { given, ..Walker::new(effects, callees, Depth::Deep(speculation), view, view.enclosing_class(first)) }
        .pieces(pieces)
}

/// `None` where the piece holds unknown code, or is too long to follow.
pub(in crate::effects) fn trace(
    effects: &Effects,
    callees: &mut dyn Callees,
    (file, piece): (FileId, Piece),
    speculation: Speculation,
    watched: &[Watched],
) -> Option<Trace> {
    let view = View::of(effects.program, file);
    let mut walker = Walker::new(effects, callees, Depth::Deep(speculation), view, view.enclosing_class(piece.node()));
    walker.tracer.insert(Box::default()).watched = watched.to_vec();
    let summary = walker.pieces(&[piece]).pop().filter(|summary| !summary.is_barrier())?;
    let mut trace = Trace { assumptions: summary.assumptions, ..walker.tracer.take()?.trace };
    for (finding, mut filled) in trace.findings.iter_mut().zip(walker.state.filled) {
        filled.retain(|range, _| !range.mentions(&Atom::is_bound));
        finding.filled = filled;
    }
    Some(trace)
}

/// The body of a method, in terms of its parameters as locals.
pub(in crate::effects) fn of_level(effects: &Effects, callees: &mut dyn Callees, method: MethodId) -> Option<Level> {
    let Body::Source(file, decl) = effects.program.method(method).body else { return None };
    let view = View::of(effects.program, file);
    let mut walker = Walker::new(effects, callees, Depth::Deep(Speculation::None), view, method.class);
    walker.tracer.insert(Box::default()).own = Some((method, Vec::new()));
    let summary = walker.pieces(&[Piece::Stmt(view.unit[decl].body?)]).pop()?;
    Some(Level { summary, calls: walker.tracer?.own?.1 })
}

/// The locals that differ, once the piece has run, from what they were before all the pieces.
fn assigned_by(view: View, piece: Piece) -> Vec<VarId> {
    let mut vars: Vec<VarId> = piece.nodes(view).into_iter().flat_map(|node| view.assigned_in(node)).collect();
    match piece {
        Piece::Stmt(stmt) => {
            if let StmtKind::Local(declared) = &view.unit[stmt].kind {
                vars.extend(declared.iter().filter(|&&var| view.is_reassigned(var)));
            }
        }
        Piece::Iteration(stmt) => {
            let counter = induction::parts(view, stmt).and_then(|parts| induction::motion(view, stmt, &parts).counter);
            vars.retain(|&var| counter.is_none_or(|counter| counter.step.var != var));
        }
        Piece::Expr(_) | Piece::Run(..) => {}
    }
    vars
}

fn non_null(root: Root) -> Reference {
    Reference { is_non_null: true, ..Reference::to(Path::new(root)) }
}

impl<'w, 'p> Walker<'w, 'p> {
    fn new(
        effects: &'w Effects<'p>,
        callees: &'w mut dyn Callees,
        depth: Depth,
        view: View<'p>,
        class: ClassId,
    ) -> Self {
        Walker {
            effects,
            program: effects.program,
            callees,
            depth,
            out: Summary::default(),
            bounds: Default::default(),
            heap: Default::default(),
            state: Default::default(),
            frame: Frame::new(view, class, Reference::nothing(), 0),
            region_body: None,
            region_class: class,
            given: Given::default(),
            left_out: None,
            initialised: None,
            calls: Vec::new(),
            questions: Default::default(),
            enclosing_rounds: None,
            asserts: 0,
            tracer: None,
            fuel: FUEL,
            operations: 0,
            doubt: 0,
        }
    }

    fn pieces(&mut self, pieces: &[Piece]) -> Vec<Summary> {
        let (view, first) = (self.view(), pieces[0].node());
        let member = view.unit.ancestors(first).find(|node| !matches!(node, Node::Stmt(_) | Node::Expr(_)));
        self.region_body = member.map(|node| view.unit.span(node));
        let assigned: Vec<Vec<VarId>> = pieces.iter().map(|&piece| assigned_by(view, piece)).collect();
        let mut writers: Vec<(VarId, usize)> =
            assigned.iter().enumerate().flat_map(|(n, vars)| vars.iter().map(move |&var| (var, n))).collect();
        writers.sort_unstable();
        let mut summaries = self.settled(view.unit.span(first), |walker| {
            let summarise = |(n, &piece): (usize, &Piece)| {
                walker.summarise(non_null(Root::This), |walker| {
                    let nodes = piece.nodes(view);
                    let span = view.unit.span(nodes[0]).to(view.unit.span(nodes[nodes.len() - 1]));
                    let mentions = nodes.iter().flat_map(|&node| view.outer_mentions(node));
                    for mention in mentions.filter(|mention| !view.is_declared_in(mention.var, span)) {
                        let from = writers.partition_point(|writer| writer.0 < mention.var);
                        let mut own = writers[from..].iter().take_while(|writer| writer.0 == mention.var);
                        let is_shared = own.any(|writer| writer.1 != n);
                        if (is_shared || mention.assignment.is_some()) && !walker.state.vars.contains_key(&mention.var)
                        {
                            let value = if is_shared { Value::Unknown } else { walker.entry_value(mention.var) };
                            walker.write_local(mention.var, value);
                        }
                    }
                    walker.piece(piece)
                })
            };
            pieces.iter().enumerate().map(summarise).collect()
        });
        self.assume_int_arrays_apart(&mut summaries);
        summaries
    }

    /// Repeats `walk` until nothing that it relied on has proved false.
    fn settled(&mut self, span: Span, mut walk: impl FnMut(&mut Self) -> Vec<Summary>) -> Vec<Summary> {
        let mut walks = 0;
        loop {
            self.heap.begin_walk();
            let mut summaries = walk(self);
            walks += 1;
            for summary in summaries.iter_mut().filter(|_| self.heap.is_stale && walks == MAX_WALKS) {
                summary.add_hazard(Hazard::Unknown, Cause::at(self.view().file, span));
                summary.cap = Some(("references that it changes", Cause::at(self.view().file, span)));
            }
            let is_hopeless =
                self.stops_at_unknown() && summaries.iter().all(|summary| summary.hazard(Hazard::Unknown).is_some());
            if !self.heap.is_stale || walks == MAX_WALKS || is_hopeless {
                return summaries;
            }
        }
    }

    /// One walk of one piece, from the entry state.
    fn summarise(&mut self, this: Reference, walk: impl FnOnce(&mut Self) -> Value) -> Summary {
        self.frame = Frame::new(self.view(), self.frame.class, this, 0);
        (self.state, self.fuel, self.doubt) = (Default::default(), FUEL, 0);
        self.begin_trace();
        let (result, cost) = self.measured(walk);
        let result = self.refuse_if_always_stopped(result);
        let mut summary = Summary { result: self.close_value(&result), cost, ..std::mem::take(&mut self.out) };
        if summary.hazard(Hazard::Throws).is_some() {
            summary.checks.clear();
        }
        summary
    }

    fn parameters(&mut self, types: &[Type]) -> Vec<Value> {
        types.iter().enumerate().map(|(n, &ty)| self.value_at(Path::new(Root::Param(n as u16)), ty)).collect()
    }

    fn piece(&mut self, piece: Piece) -> Value {
        match piece {
            Piece::Expr(expr) => return self.eval(expr),
            Piece::Stmt(stmt) => self.stmt(stmt),
            Piece::Iteration(stmt) => self.iteration(stmt),
            Piece::Run(first, last) => self.view().run(first, last).into_iter().for_each(|stmt| self.stmt(stmt)),
        }
        Value::Unknown
    }

    fn iteration(&mut self, stmt: StmtId) {
        let view = self.view();
        let Some(parts) = induction::parts(view, stmt) else { return };
        let motion = induction::motion(view, stmt, &parts);
        let Some(index) = crate::effects::index_atom(view, stmt, &motion).map(Poly::atom) else {
            self.unknown(&self.cause(view.unit[stmt].span));
            return;
        };
        for var in induction::header_variables(view, stmt)
            .into_iter()
            .filter(|&var| motion.any_counter().is_none_or(|it| it.step.var != var))
        {
            let first = view.unit[var]
                .init
                .map(|init| self.measured(|walker| walker.eval_as(init, view.typed.var_type(var))).0);
            self.write_local(var, first.unwrap_or_default());
        }
        let starts = self.starts(&motion);
        let first = motion.counter.and_then(|counter| match induction::start(view, stmt, counter.step.var) {
            Some(start) => self.fixed_value(start),
            None => starts.iter().find(|start| start.0.var == counter.step.var).map(|start| start.1.clone()),
        });
        let delays = crate::flow::delays::of(view, stmt);
        let delayed: Vec<Value> = delays.iter().flat_map(|it| &it.vars).map(|&var| self.read_local(var)).collect();
        self.forget(&motion.assigned);
        match (&view.unit[stmt].kind, motion.counter) {
            (&StmtKind::ForEach { var, iterable, .. }, _) => {
                let (source, cause) =
                    (self.measured(|walker| walker.eval(iterable)).0.reference(), self.cause_at(iterable));
                self.advance(&starts, &index);
                match self.sequence_type(&source, view.typed.type_of(iterable), &cause) {
                    Some(ty) => self.bind_element(var, &source, ty, &index, &cause),
                    None => self.refuse_iterator(&source, view.typed.type_of(iterable), view.unit[iterable].span),
                }
            }
            (_, Some(counter)) if counter.is_numbered(view) => {
                self.advance(&starts, &index);
                let trips = &index + i128::from(counter.lead != Lead::None);
                self.forget(&[counter.step.var]);
                first.into_iter().for_each(|first| self.advance(&[(counter.step, first)], &trips));
            }
            (_, None) => self.advance(&starts, &index),
            (_, Some(counter)) => {
                let direction = if counter.is_rising { 1 } else { -1 };
                let done = first.map(|first| &(&index - &first) * direction);
                if let (Some(done), Some(1 | -1)) = (&done, counter.step.constant(view)) {
                    self.advance(&starts, done);
                }
                self.write_local(counter.step.var, Value::Int(index.clone()));
                // The start is known only modulo 2^32.
                let done = done.filter(|done| (&(done * direction) - &index).interval().fits_int());
                delays.into_iter().for_each(|delays| self.recall(&delays, &delayed, &index, done.clone()));
            }
        }
        self.stmt(parts.body);
        self.land(Some(Node::Stmt(stmt)), true);
    }

    fn lambda_body(&mut self, lambda: ExprId) -> Value {
        let view = self.view();
        let span = view.unit[lambda].span;
        let Some(implemented) =
            view.typed.type_of(lambda).class().and_then(|class| self.program.functional_method(class))
        else {
            return self.unknown(&self.cause(span));
        };
        let info = self.program.method(implemented);
        match &view.unit[lambda].kind {
            ExprKind::Lambda { params, body } => {
                let types: Vec<_> = params.iter().map(|&param| view.typed.var_type(param)).collect();
                for (((&param, value), &ty), &erased) in
                    params.iter().zip(self.parameters(&types)).zip(&types).zip(&info.params)
                {
                    if ty != erased {
                        self.require_instance(&value.reference(), ty, &self.cause(span));
                    }
                    self.write_local(param, value);
                }
                match *body {
                    LambdaBody::Expr(expr) => self.eval_as(expr, info.result),
                    LambdaBody::Block(block) => {
                        self.stmt(block);
                        self.land(None, false).unwrap_or_default()
                    }
                }
            }
            &ExprKind::MethodRef { target, .. } => self.referenced_call(lambda, target, implemented),
            _ => self.unknown(&self.cause(span)),
        }
    }

    fn referenced_call(&mut self, lambda: ExprId, target: ExprId, implemented: MethodId) -> Value {
        let (view, info) = (self.view(), self.program.method(implemented));
        let (span, cause) = (view.unit[lambda].span, self.cause_at(lambda));
        let [callee] = view.typed.callees(lambda) else { return self.unknown(&cause) };
        let mut args: Vec<_> = self.parameters(&info.params).into_iter().zip(info.params.iter().copied()).collect();
        let called = self.program.method(callee.method);
        if info.params.iter().any(|ty| ty.is_reference()) {
            // The arguments are cast from their erased types.
            self.hazard(Hazard::Throws, &cause);
        }
        if called.name == "<init>" {
            let (object, args) = (self.allocate(callee.method.class, span), self.arguments(callee, &args, span));
            self.invoke_exactly(&Call::new(callee.method, Some(object.clone()), args, span));
            return Value::Reference(object);
        }
        let receiver = if self.is_value(target) {
            // It was evaluated when the reference was made, so only a local or `this` still names it.
            let is_lasting = view.local(target).is_some_and(|var| !view.is_reassigned(var))
                || matches!(view.unit[target].kind, ExprKind::This(_) | ExprKind::Super(_));
            let object = if is_lasting { self.eval(target).reference() } else { self.bound_receiver() };
            (Reference { is_non_null: true, ..object }, view.typed.type_of(target))
        } else if callee.dispatch == Dispatch::Static || args.is_empty() {
            (Reference::null(), Type::UNKNOWN)
        } else {
            (args.remove(0).0.reference(), Type::of_class(callee.method.class))
        };
        let result = self.dispatch(callee, receiver, &args, span);
        self.convert(result, called.result, info.result, &cause)
    }
}
