//! Conditions and switches.

use super::Walker;
use super::state::{State, remember};
use crate::arith::poly::Poly;
use crate::effects::summary::{Cost, Hazard, Value};
use crate::flow::induction::is_int;
use crate::resolve::Type;
use crate::syntax::{BinaryOp, ClassKind, ExprId, ExprKind, Literal, Node, Pattern, Primitive, Switch, UnaryOp};

/// Two branches whose costs differ by more than this make the total a guess.
const SMALL_DIFFERENCE: i128 = 60;

impl Walker<'_, '_> {
    /// Evaluates a condition. The current state becomes the one in which it is true; the other is returned.
    pub(super) fn test(&mut self, condition: ExprId) -> State {
        let view = self.view();
        let is_given = self.is_given(Node::Expr(condition));
        let condition = view.unit.bare(condition);
        match (view.typed.constant(condition), &view.unit[condition].kind) {
            _ if is_given || self.is_given(Node::Expr(condition)) => {
                self.forget(&view.assigned_in(Node::Expr(condition)));
                self.state.clone()
            }
            (Some(Literal::Boolean(true)), _) => State::dead(),
            (_, ExprKind::Call(_))
                if view.support_call(condition, "Speculation").is_some_and(|call| call.args.is_empty()) =>
            {
                State::dead()
            }
            (Some(Literal::Boolean(false)), _) => self.take_state(),
            (_, &ExprKind::Unary { op: UnaryOp::Not, operand }) => {
                let otherwise = self.test(operand);
                std::mem::replace(&mut self.state, otherwise)
            }
            (_, &ExprKind::Binary { op: BinaryOp::And, left, right }) => {
                let first = self.test(left);
                let second = self.perhaps(|walker| walker.test(right));
                self.either(first, second)
            }
            (_, &ExprKind::Binary { op: BinaryOp::Or, left, right }) => {
                let otherwise = self.test(left);
                let first = std::mem::replace(&mut self.state, otherwise);
                let neither = self.perhaps(|walker| walker.test(right));
                self.join(first);
                neither
            }
            (_, &ExprKind::Binary { op, left, right }) if op >= BinaryOp::Eq => {
                let mut otherwise = self.compare(condition, op, left, right);
                self.note_gates(condition, &mut otherwise);
                otherwise
            }
            (_, ExprKind::InstanceOf { operand, pattern, .. }) => {
                let value = self.eval(*operand);
                let otherwise = self.state.clone();
                self.learn_non_null(*operand, &value);
                if let Some(pattern) = pattern {
                    let mut matched = value.reference();
                    matched.is_non_null = true;
                    self.bind(pattern, Value::Reference(matched), condition);
                }
                otherwise
            }
            _ => {
                self.eval_as(condition, Type::of(Primitive::Boolean));
                let mut otherwise = self.state.clone();
                self.note_gates(condition, &mut otherwise);
                otherwise
            }
        }
    }

    pub(super) fn either(&mut self, a: State, b: State) -> State {
        let current = std::mem::replace(&mut self.state, a);
        self.join(b);
        std::mem::replace(&mut self.state, current)
    }

    fn compare(&mut self, at: ExprId, op: BinaryOp, left: ExprId, right: ExprId) -> State {
        let typed = self.view().typed;
        let types = (typed.type_of(left), typed.type_of(right));
        let (a, b) = (self.eval(left), self.eval(right));
        let is_identity = matches!(op, BinaryOp::Eq | BinaryOp::Ne) && types.0.is_reference() && types.1.is_reference();
        if !is_identity {
            let cause = self.cause_at(at);
            for (value, ty) in [(&a, types.0), (&b, types.1)].into_iter().filter(|side| side.1.primitive().is_none()) {
                self.convert(value.clone(), ty, Type::INT, &cause);
            }
        }
        if is_identity {
            self.trace_comparison([&a, &b]);
        }
        self.operations += 1;
        let mut otherwise = self.state.clone();
        if let (Value::Int(value) | Value::Long(value), Value::Int(zero) | Value::Long(zero)) = (&a, &b)
            && *zero == Poly::default()
        {
            let side =
                if matches!(op, BinaryOp::Ne | BinaryOp::Lt | BinaryOp::Gt) { &mut self.state } else { &mut otherwise };
            remember(&mut side.non_zero, value.clone());
        }
        let is_null =
            |expr| matches!(self.view().unit[self.view().unit.bare(expr)].kind, ExprKind::Literal(Literal::Null));
        if let Some((expr, value)) =
            [(right, left, &a), (left, right, &b)].into_iter().find(|side| is_null(side.0)).map(|side| (side.1, side.2))
        {
            self.learn_non_null(expr, value);
            if op == BinaryOp::Eq {
                std::mem::swap(&mut self.state, &mut otherwise);
            }
        } else if let (Value::Int(a), Value::Int(b)) = (&a, &b)
            && is_int(types.0)
            && is_int(types.1)
            && self.bounds.interval(a).fits_int()
            && self.bounds.interval(b).fits_int()
        {
            if matches!(op, BinaryOp::Eq | BinaryOp::Ne) {
                let unequal = if op == BinaryOp::Ne { &mut self.state } else { &mut otherwise };
                remember(&mut unequal.non_zero, a - b);
                let equal = if op == BinaryOp::Eq { &mut self.state } else { &mut otherwise };
                [a - b, b - a].into_iter().for_each(|fact| remember(&mut equal.facts, fact));
            }
            let (if_true, if_false) = self.facts_of(op, a - b);
            if_true.into_iter().for_each(|fact| remember(&mut self.state.facts, fact));
            if_false.into_iter().for_each(|fact| remember(&mut otherwise.facts, fact));
        }
        otherwise
    }

    /// What is not negative when `difference op 0` is true, and when it is false.
    fn facts_of(&self, op: BinaryOp, difference: Poly) -> (Option<Poly>, Option<Poly>) {
        let (above, below) = (&difference - 1, &-&difference - 1);
        let if_unequal = || {
            let is_above = self.bounds.proves(&difference).then(|| above.clone());
            is_above.or_else(|| self.bounds.proves(&-&difference).then(|| below.clone()))
        };
        match op {
            BinaryOp::Eq => (None, if_unequal()),
            BinaryOp::Ne => (if_unequal(), None),
            BinaryOp::Lt => (Some(below), Some(difference)),
            BinaryOp::Le => (Some(-&difference), Some(above)),
            BinaryOp::Gt => (Some(above), Some(-&difference)),
            _ => (Some(difference), Some(below)),
        }
    }

    pub(super) fn learn_non_null(&mut self, expr: ExprId, value: &Value) {
        if let Some(var) = self.view().local(expr) {
            remember(&mut self.state.non_null_vars, var);
        }
        if let Some(path) = value.reference().definite() {
            remember(&mut self.state.non_null, path.clone());
        }
    }

    fn bind(&mut self, pattern: &Pattern, value: Value, at: ExprId) {
        match pattern {
            Pattern::Any => {}
            Pattern::Binding(var) if self.view().typed.var_type(*var).is_reference() => self.write_local(*var, value),
            Pattern::Binding(var) => self.write_local(*var, Value::Unknown),
            Pattern::Record { ty, parts } => {
                let view = self.view();
                let components = self.components(&value.reference(), view.typed.type_ref(*ty), view.unit[at].span);
                let values = components.into_iter().chain(std::iter::repeat(Value::Unknown));
                parts.iter().zip(values).for_each(|(part, value)| self.bind(part, value, at));
            }
        }
    }

    /// Runs one of two branches, and returns what each gave, or `None` for one that does not complete.
    pub(super) fn choose<T>(
        &mut self,
        condition: ExprId,
        mut branch: impl FnMut(&mut Self, bool) -> T,
    ) -> [Option<T>; 2] {
        let gates = self.state.gates.len();
        let mut otherwise = self.test(condition);
        self.note_seldom_gates(condition, &mut otherwise);
        let mut costs = Vec::new();
        let mut run = |walker: &mut Self, side| {
            let (is_reached, jumps) = (!walker.state.is_dead, walker.frame.jumps.len());
            let (result, cost) = walker.measured(|walker| walker.perhaps(|walker| branch(walker, side)));
            let only_throws = walker.state.is_dead && walker.frame.jumps.len() == jumps;
            costs.extend((is_reached && !only_throws).then_some(cost));
            (!walker.state.is_dead).then_some(result)
        };
        let first = run(self, true);
        let after_first = std::mem::replace(&mut self.state, otherwise);
        let second = run(self, false);
        self.join(after_first);
        if costs.len() < 2 {
            // The side that is left is the usual one.
            self.state.gates.truncate(gates);
        }
        self.add_cost_of_one(costs);
        [first, second]
    }

    /// One of these runs. Similar costs count as their mean, and otherwise the cheapest counts, as a guess.
    fn add_cost_of_one(&mut self, costs: Vec<Cost>) {
        let constants: Option<Vec<i128>> = costs.iter().map(|cost| cost.operations.as_constant()).collect();
        self.out.cost.is_guess |= costs.iter().any(|cost| cost.is_guess);
        match constants {
            _ if costs.len() <= 1 => costs.iter().for_each(|cost| self.out.cost.add(cost)),
            Some(constants) => {
                let spread = constants.iter().max().unwrap_or(&0) - constants.iter().min().unwrap_or(&0);
                self.out.cost.is_guess |= spread > SMALL_DIFFERENCE;
                self.operations += constants.iter().sum::<i128>() / constants.len() as i128;
            }
            None => {
                self.out.cost.is_guess = true;
                let largest = costs.iter().find(|cost| cost.operations.as_constant().is_none());
                largest.into_iter().for_each(|cost| self.out.cost.add(cost));
            }
        }
    }

    /// Leaves the states of `break` and `yield` among the jumps to `node`.
    pub(super) fn switch(&mut self, switch: &Switch, node: Node) {
        let view = self.view();
        let (ty, cause) = (view.typed.type_of(switch.subject), self.cause_at(switch.subject));
        let subject = self.eval(switch.subject);
        let is_null = |&label: &ExprId| matches!(view.unit[label].kind, ExprKind::Literal(Literal::Null));
        let takes_null = switch.arms.iter().flat_map(|arm| &arm.constants).any(is_null);
        if ty.is_reference() && !takes_null {
            self.require_non_null(&subject.reference(), &cause);
        }
        if ty.class().is_some_and(|class| self.program.class(class).kind == ClassKind::Enum) {
            // The tables that javac makes call `values()`, even for a null subject.
            for each in self.effects.enums_switched_with(view, view.unit[switch.subject].span) {
                match each.class() {
                    Some(class) => self.initialise(class, &cause),
                    None => drop(self.unknown(&cause)),
                }
            }
        }
        let has_default = switch.arms.iter().any(|arm| arm.is_default);
        let is_exhaustive =
            takes_null || matches!(node, Node::Expr(_)) || switch.arms.iter().any(|arm| !arm.patterns.is_empty());
        if is_exhaustive && !has_default {
            self.hazard(Hazard::Throws, &cause);
        }
        let mut entry = self.take_state();
        let mut finished = State::dead();
        let mut costs = Vec::new();
        for arm in &switch.arms {
            let falling = std::mem::replace(&mut self.state, entry.clone());
            arm.patterns.iter().for_each(|pattern| self.bind(pattern, subject.clone(), switch.subject));
            if let Some(guard) = arm.guard {
                let refused = self.perhaps(|walker| walker.test(guard));
                entry = self.either(entry, refused);
            }
            self.join(falling);
            costs.push(
                self.measured(|walker| walker.perhaps(|walker| arm.body.iter().for_each(|&stmt| walker.stmt(stmt)))).1,
            );
            if arm.is_arrow {
                let state = self.take_state();
                finished = self.either(finished, state);
            }
        }
        self.join(finished);
        if !has_default && !is_exhaustive {
            self.join(entry);
        }
        self.add_cost_of_one(costs);
    }
}
