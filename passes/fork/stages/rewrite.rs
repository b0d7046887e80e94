//! Writing a staged loop out: the loop itself, which takes each unit's results where that stood.

use super::counts::Counts;
use super::{StagedLoop, arrive, describe};
use crate::dependence::stages::Staging;
use crate::dependence::stages::sources::Walk;
use crate::dependence::stages::units::Unit;
use crate::effects::Piece;

use crate::flow::update::is_repeatable;
use crate::flow::view::View;
use crate::guard::Guard;
use crate::guard::copying::can_declare;
use crate::options::Pass;
use crate::passes::plan::Plan;
use crate::print::declarations::{bare_declaration, type_of, zero_of};
use crate::print::{Code, GuardPrinter, Names, Overrides, code, comments_in, inside_braces, java};
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{ExprId, Node, Primitive, StmtId, StmtKind, VarId};

pub(super) struct Writer<'w, 'e, 'p> {
    pub staging: &'w Staging<'e, 'p>,
    pub view: View<'p>,
    pub names: &'w Names<'p>,
    /// The `Stage`, and its class.
    pub stage: String,
    pub class: String,
    /// Declarations in front of the loop.
    pub setup: Vec<Code>,
    /// What a use of the stage starts with. Where lines are kept, the loop also runs without one.
    pub if_staged: Code,
}

impl StagedLoop<'_, '_> {
    pub fn emit(&self, plan: &mut Plan) {
        let (view, staging, shape) = (plan.view, &self.staging, &self.staging.shape);
        let (node, span) = (Node::Stmt(shape.whole), view.unit[shape.whole].span);
        let quoted: Vec<String> =
            staging.units.iter().take(3).map(|unit| staging.scope.quote(view.file, unit.span)).collect();
        let site = plan.accept(Pass::Fork, (node, span), true, describe(plan, &quoted.join(" and "), &staging.guard));
        let names = &plan.names;
        let stage = names.fresh("stage");
        let if_staged = if plan.options.keep_lines { code![&stage, " != null && "] } else { Code::default() };
        let mut writer =
            Writer { staging, view, names, stage, class: names.runtime("Stage"), setup: Vec::new(), if_staged };
        let head = writer.head(&self.captured, |guard| plan.counted(site, guard));
        let overrides = writer.takes();
        let header = Code::original(header_span(view, shape.whole, shape.body)).with(overrides.clone());
        let body = Code::original(inside_braces(view, shape.body)).with(overrides);
        let counts = Counts { scope: &staging.scope, class: &writer.class, stmt: shape.whole };
        let count = match staging.sources.walk {
            Some(Walk::Each { iterable: source, .. } | Walk::Iterator { source, .. }) => counts.size_of(source),
            None => counts.of_counted_loop(shape.stmt),
        };
        let fast = Code::lines([
            Code::lines(writer.setup.clone()).unanchored(),
            code![header, " ", Code::lines([head.unanchored(), body]).block()],
        ]);
        let code = arrive(plan, (site, node), &writer.stage, count, [fast, span.into()]);
        plan.edit(span, code);
    }
}

/// From the start of a statement to the parenthesis in front of its body.
pub(super) fn header_span(view: View, stmt: StmtId, body: StmtId) -> Span {
    let (start, mut end) = (view.unit[stmt].span.start, view.unit[body].span.start);
    loop {
        end = start + view.text(Span::new(start, end)).trim_end().len() as u32;
        match comments_in(view, Span::new(start, view.unit[body].span.start))
            .iter()
            .find(|it| it.start < end && end <= it.end)
        {
            Some(comment) => end = comment.start,
            None => return Span::new(start, end),
        }
    }
}

/// The next value of this type from a `Stage` or its `Item`.
pub(super) fn next_value(from: &str, ty: Type) -> Code {
    match ty.primitive() {
        None => java!($from.object()),
        Some(Primitive::Boolean) => java!($from.integer() != 0),
        Some(Primitive::Long) => java!($from.integer()),
        Some(Primitive::Double) => java!($from.floating()),
        Some(Primitive::Float) => java!((float) $from.floating()),
        Some(narrow) => java!(($(narrow.keyword())) $from.integer()),
    }
}

pub(super) fn puts(values: impl IntoIterator<Item = Code>) -> Code {
    Code::join(values.into_iter().map(|value| code![".put(", value, ")"]), &Code::default())
}

impl Writer<'_, '_, '_> {
    pub fn fresh(&self, var: VarId, suffix: &str) -> String {
        self.names.fresh(&format!("{}{suffix}", self.view.unit[var].name))
    }

    pub fn copy(&self, node: Node) -> Code {
        Code::original(self.view.unit.span(node))
    }

    /// A statement that calls this method of the stage.
    pub fn tell(&self, method: &str) -> Code {
        let call = java!($(&self.stage).$method(););
        if self.if_staged.is_empty() { call } else { java!(if ($(&self.stage) != null) $call) }
    }

    /// `None` for a local that was declared with `var`, and whose type has arguments.
    pub fn type_of(&self, var: VarId) -> Option<Code> {
        match can_declare(self.view, var) {
            true => Some(type_of(self.view, var)),
            false => self.staging.scope.spell_plain(self.view.typed.var_type(var)).map(Code::from),
        }
    }

    /// Declares a local like `var`, which is in scope if its type cannot be written.
    pub fn declare_like(&self, var: VarId, name: &Code, value: Code) -> Code {
        match self.type_of(var) {
            Some(ty) => java!($ty $name = $value;),
            None => {
                let like = code![self.view.unit[var].name.as_str()];
                java!($(self.view.unit.lombok.word_for_inferred(var)) $name = $(self.typed_like(value, like));)
            }
        }
    }

    /// The object, with the static type of an expression that is not evaluated.
    pub fn typed_like(&self, object: Code, like: Code) -> Code {
        java!($(&self.class).as($object, false ? $(like.unanchored()) : null))
    }

    /// The type of a variable that holds the value of the expression, for [`Writer::held_as`].
    pub fn holder_type(&self, expr: ExprId) -> String {
        let primitive = self.view.typed.type_of(expr).primitive().map(|it| it.keyword().to_owned());
        primitive.or_else(|| self.staging.scope.jdk_type("Object")).unwrap_or_default()
    }

    /// What stands for an expression whose value is in such a variable.
    pub fn held_as(&self, holder: &str, expr: ExprId) -> Code {
        match (self.view.typed.type_of(expr).primitive(), self.staging.spelled_type(expr)) {
            (Some(_), _) => code![holder],
            (None, Some(ty)) => java!((($ty) $holder)),
            (None, None) => self.typed_like(code![holder], self.copy(Node::Expr(expr))),
        }
    }

    /// The changes to the loop's own text.
    fn takes(&mut self) -> Overrides {
        let (view, staging) = (self.view, self.staging);
        let mut patches = Vec::new();
        if let Some(Walk::Each { var, iterable }) = staging.sources.walk {
            let is_object =
                view.typed.var_type(var).class().is_some_and(|it| view.program.is_jdk_class(it, "java.lang.Object"));
            // A raw `Iterable` would draw a warning from the other form.
            let rest = if view.typed.type_of(iterable).dims > 0 || is_object { ", null" } else { "" };
            patches.push((
                view.unit[iterable].span,
                code![&self.class, ".over(", &self.stage, ", ", self.copy(Node::Expr(iterable)), rest, ")"],
            ));
        }
        for &branch in &staging.disturbing {
            let code = Code::lines([self.tell("disturb"), Code::original(inside_braces(view, branch))]);
            patches.push((view.unit[branch].span, code.block()));
        }
        for (number, unit) in staging.units.iter().enumerate() {
            let code = match unit.piece {
                Piece::Expr(expr) => self.take_value(number, unit, expr),
                _ => self.take_locals(number, unit),
            };
            patches.push((unit.span, code));
        }
        Overrides { renames: Vec::new(), patches }
    }

    /// The tests of a unit's own guard, where it stands.
    pub fn own_tests(&self, unit: &Unit) -> Option<Code> {
        let scope = self.staging.scope.at(unit.piece.nodes(self.view));
        let mut printer = GuardPrinter::new(&scope, self.names, &Guard::default());
        printer.guard(&unit.own_guard);
        printer.take()
    }

    /// The stage, told whether the unit is as harmless this time as its summary says.
    fn expecting(&self, unit: &Unit) -> Code {
        let tests = self.own_tests(unit).filter(|_| self.staging.reads_state);
        code![&self.stage, tests.map(|it| code![".expect(", it, ")"]).unwrap_or_default()]
    }

    fn take_value(&mut self, number: usize, unit: &Unit, expr: ExprId) -> Code {
        let (view, mut in_place, mut held) = (self.view, Overrides::default(), Vec::new());
        let mut keys: Vec<Code> = unit.inputs.iter().map(|&var| code![var]).collect();
        let may_repeat = unit.given.iter().all(|&given| is_repeatable(view, given));
        for &given in &unit.given {
            if may_repeat {
                keys.push(self.copy(Node::Expr(given)));
                continue;
            }
            let holder = &self.names.fresh("drawn");
            self.setup.push(java!($(self.holder_type(given)) $holder = $(zero_of(view.typed.type_of(given)));));
            let assignment = java!($holder = $(self.copy(Node::Expr(given))));
            if self.if_staged.is_empty() {
                keys.push(assignment);
            } else {
                held.push(code![&self.class, ".holds(", assignment, ") && "]);
                keys.push(code![holder]);
            }
            in_place.patches.push((view.unit[given].span, self.held_as(holder, given)));
        }
        let (stage, ty, original) = (&self.stage, view.typed.type_of(expr), Code::original(unit.span).with(in_place));
        let search = code![
            Code::join(held, &Code::default()),
            &self.if_staged,
            self.expecting(unit),
            format!(".unit({number})"),
            puts(keys)
        ]
        .unanchored();
        match ty.primitive() {
            Some(_) => java!(($search.finds() ? $(next_value(stage, ty)) : $original)),
            None => java!($(&self.class).or($stage, $search.findsObject() ? null : $original)),
        }
    }

    fn take_locals(&self, number: usize, unit: &Unit) -> Code {
        let (view, stage) = (self.view, &self.stage);
        let declared: Vec<VarId> =
            unit.outputs.iter().copied().filter(|&var| view.is_declared_in(var, unit.span)).collect();
        let renames: Vec<(VarId, Code)> = declared.iter().map(|&var| (var, code![self.fresh(var, "Here")])).collect();
        let taken = unit.outputs.iter().map(|&var| java!($var = $(next_value(stage, view.typed.var_type(var)));));
        let handed = Code::lines(renames.iter().map(|(var, here)| java!($(*var) = $here;)));
        let code = java! {
            $(Code::lines(declared.iter().map(|&var| bare_declaration(view, var))))
            if ($(&self.if_staged)$(self.expecting(unit)).unit($number)$(puts(unit.inputs.iter().map(|&var| code![var]))).finds()) {
                $(Code::lines(taken))
            } else {
                $(Code::original(unit.span).with(Overrides { renames, patches: Vec::new() }))
                $handed
            }
        };
        let is_in_block = matches!(view.unit.parent(unit.node()), Some(Node::Stmt(it)) if matches!(view.unit[it].kind, StmtKind::Block(_)));
        if is_in_block { code } else { code.block() }
    }
}
