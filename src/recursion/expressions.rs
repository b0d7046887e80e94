//! Evaluating expressions, in Java's order.

use super::arrays::Element;
use super::machine::{Event, Machine, Outcomes};
use super::state::{Object, Origin, Slot, State, Val};
use crate::arith::linear::Linear;
use crate::resolve::{Base, ClassId, FieldId, Meaning, Type};
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Modifiers, Primitive, UnaryOp};

/// More outcomes of one expression than this end the proof.
const MAX_OUTCOMES: usize = 96;

const BOOLEAN: Type = Type::of(Primitive::Boolean);

/// A variable, once its receiver and subscript are evaluated.
#[derive(Clone)]
enum Place {
    Local(Slot),
    /// The receiver is `None` for a static field.
    Field(FieldId, Option<Object>),
    Element(Element),
}

impl Machine<'_> {
    pub fn eval(&mut self, state: State, expr: ExprId) -> Outcomes {
        let ty = self.typed().type_of(expr);
        if !self.step() || ty.base == Base::Unknown {
            return self.give_up();
        }
        let outcomes = match self.typed().constant(expr) {
            Some(literal) => vec![(state, self.literal(literal, ty))],
            None => self.eval_variable_expression(state, expr, ty),
        };
        if self.typed().has_hidden_cast(expr) && ty.class().is_none_or(|c| self.program.class(c).superclass.is_some()) {
            let is_object_array =
                |value: &Val| value.object().is_some_and(|array| array.holds_anything) && self.is_object_array(ty);
            let failing: Vec<_> = outcomes.iter().filter(|outcome| !is_object_array(&outcome.1)).collect();
            failing.into_iter().for_each(|outcome| self.may_throw(&outcome.0));
        }
        if outcomes.len() > MAX_OUTCOMES { self.give_up() } else { outcomes }
    }

    /// Evaluates and converts. `this` may then go anywhere.
    pub fn eval_as(&mut self, state: State, expr: ExprId, to: Type) -> Outcomes {
        let (from, outcomes) = (self.typed().type_of(expr), self.eval(state, expr));
        self.then(outcomes, |machine, (mut state, value)| {
            state.is_unpublished &= !value.is_this();
            machine.convert(state, value, from, to)
        })
    }

    pub fn eval_all(&mut self, state: State, operands: &[(ExprId, Type)]) -> Outcomes<Vec<Val>> {
        operands.iter().fold(vec![(state, Vec::new())], |outcomes, &(expr, ty)| {
            self.then(outcomes, |machine, (state, values): (State, Vec<Val>)| {
                let appended = |(state, value)| (state, values.iter().cloned().chain([value]).collect());
                machine.eval_as(state, expr, ty).into_iter().map(appended).collect()
            })
        })
    }

    /// Each way that a condition can come out.
    pub fn test(&mut self, state: State, condition: ExprId) -> Outcomes<bool> {
        let condition = self.unit().bare(condition);
        match self.unit()[condition].kind {
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                self.test(state, operand).into_iter().map(|(state, holds)| (state, !holds)).collect()
            }
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let outcomes = self.test(state, left);
                self.then(outcomes, |machine, (state, holds)| {
                    if holds == (op == BinaryOp::And) { machine.test(state, right) } else { vec![(state, holds)] }
                })
            }
            ExprKind::Binary { op, left, right } if op >= BinaryOp::Eq => self.comparison(state, op, left, right),
            _ => {
                let outcomes = self.eval_as(state, condition, BOOLEAN);
                self.then(outcomes, |machine, (state, value)| {
                    machine.compare(state, BinaryOp::Gt, &value, &Val::constant(0))
                })
            }
        }
    }

    /// The instance of an enclosing class.
    pub fn instance_of(&self, class: ClassId) -> Object {
        let this = self.frame().this.clone().filter(|_| class == self.class());
        this.unwrap_or_else(|| Object::new(Origin::Unknown, Linear::constant(0)))
    }

    fn eval_variable_expression(&mut self, mut state: State, expr: ExprId, ty: Type) -> Outcomes {
        match &self.unit()[expr].kind {
            ExprKind::Parenthesised(inner) => self.eval(state, *inner),
            ExprKind::Literal(literal) => vec![(state, self.literal(*literal, ty))],
            ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Index { .. } => self.variable(state, expr, ty),
            ExprKind::This(_) | ExprKind::Super(_) => match self.typed().meaning(expr) {
                Meaning::This(class) => vec![(state, Val::Object(self.instance_of(class)))],
                _ => self.give_up(),
            },
            ExprKind::Call(_) | ExprKind::New(_) => self.call(state, expr),
            ExprKind::NewArray { init: Some(init), .. } => self.array_init(state, *init),
            ExprKind::NewArray { sizes, .. } => self.new_array(state, ty, sizes),
            ExprKind::ArrayInit(_) => self.array_init(state, expr),
            ExprKind::Unary { op: UnaryOp::Not, .. } => self.truth(state, expr),
            ExprKind::Unary { op, operand } => self.unary(state, *op, *operand, ty),
            ExprKind::Binary { op, .. } if *op >= BinaryOp::And => self.truth(state, expr),
            ExprKind::Binary { op, left, right } => self.binary(state, *op, [*left, *right], ty),
            ExprKind::Step { target, by, is_prefix } => self.increment(state, *target, *by, *is_prefix),
            ExprKind::Assign { op, target, value } => self.assign(state, *op, *target, *value),
            ExprKind::Conditional { condition, then, otherwise } => {
                let outcomes = self.test(state, *condition);
                self.then(outcomes, |machine, (state, holds)| {
                    machine.eval_as(state, *if holds { then } else { otherwise }, ty)
                })
            }
            ExprKind::Cast { operand, .. } => self.cast(state, *operand, ty),
            ExprKind::InstanceOf { operand, pattern: None, .. } => {
                self.eval(state, *operand).into_iter().map(|(state, _)| (state, self.unknown(ty))).collect()
            }
            ExprKind::Lambda { .. } | ExprKind::ClassLiteral(_) => {
                state.is_unpublished = false;
                vec![(state, self.unknown(ty))]
            }
            _ => self.give_up(),
        }
    }

    fn literal(&mut self, literal: Literal, ty: Type) -> Val {
        match literal {
            Literal::Null => Val::Object(Object::null()),
            Literal::Boolean(value) => Val::constant(value.into()),
            Literal::Char(value) => Val::constant(value.into()),
            Literal::Int(value) => Val::constant(value.into()),
            Literal::Long(value) => Val::constant(value.into()),
            Literal::Float(_) | Literal::Double(_) => self.unknown(ty),
            Literal::String => Val::Object(Object::new(Origin::Unknown, Linear::constant(0))),
        }
    }

    fn truth(&mut self, state: State, condition: ExprId) -> Outcomes {
        self.test(state, condition).into_iter().map(|(state, holds)| (state, Val::constant(holds.into()))).collect()
    }

    fn comparison(&mut self, state: State, op: BinaryOp, left: ExprId, right: ExprId) -> Outcomes<bool> {
        let types = [left, right].map(|side| self.typed().type_of(side));
        if types.iter().all(|ty| ty.is_reference()) && op <= BinaryOp::Ne {
            let outcomes = self.eval_all(state, &[(left, types[0]), (right, types[1])]);
            return self.then(outcomes, |machine, (state, values)| {
                let other = types.iter().position(|ty| ty.base == Base::Null).and_then(|at| values[1 - at].number());
                let Some(length) = other else { return vec![(state.clone(), true), (state, false)] };
                let is_null = machine.compare(state, BinaryOp::Lt, &Val::Int(length.clone()), &Val::constant(0));
                is_null.into_iter().map(|(state, holds)| (state, holds == (op == BinaryOp::Eq))).collect()
            });
        }
        let Some(ty) = self.promoted(types[0], types[1]) else { return self.give_up() };
        let outcomes = self.eval_all(state, &[(left, ty), (right, ty)]);
        self.then(outcomes, |machine, (state, values)| match ty {
            // An unknown boolean is any integer, so two true ones need not be equal.
            BOOLEAN => vec![(state.clone(), true), (state, false)],
            _ => machine.compare(state, op, &values[0], &values[1]),
        })
    }

    fn unary(&mut self, state: State, op: UnaryOp, operand: ExprId, ty: Type) -> Outcomes {
        let outcomes = self.eval_as(state, operand, ty);
        self.then(outcomes, |machine, (state, value)| match op {
            UnaryOp::Minus => machine.operate(state, BinaryOp::Sub, &Val::constant(0), &value, ty),
            UnaryOp::Complement => machine.operate(state, BinaryOp::Sub, &Val::constant(-1), &value, ty),
            _ => vec![(state, value)],
        })
    }

    fn binary(&mut self, state: State, op: BinaryOp, sides: [ExprId; 2], ty: Type) -> Outcomes {
        let types = sides.map(|side| self.typed().type_of(side));
        if ty.is_reference() {
            let is_plain = |side: Type| side == ty || self.promoted(side, side).is_some();
            let calls_to_string = !types.into_iter().all(is_plain);
            let outcomes = self.eval_all(state, &[(sides[0], types[0]), (sides[1], types[1])]);
            return self.then(outcomes, |machine, (state, _)| match calls_to_string {
                true => machine.call_out(state, ty),
                false => vec![(state, machine.literal(Literal::String, ty))],
            });
        }
        let Some(right) = self.right_operand_type(op, ty, types[1]) else { return self.give_up() };
        let outcomes = self.eval_all(state, &[(sides[0], ty), (sides[1], right)]);
        self.then(outcomes, |machine, (state, values)| machine.operate(state, op, &values[0], &values[1], ty))
    }

    fn right_operand_type(&self, op: BinaryOp, result: Type, right: Type) -> Option<Type> {
        if is_shift(op) { self.promoted(right, right) } else { Some(result) }
    }

    fn cast(&mut self, state: State, operand: ExprId, to: Type) -> Outcomes {
        let from = self.typed().type_of(operand);
        let is_checked = from.is_reference() && to.is_reference() && from != to && !self.program.is_subtype(from, to);
        let outcomes = self.eval_as(state, operand, to);
        outcomes.iter().filter(|_| is_checked).for_each(|outcome| self.may_throw(&outcome.0));
        outcomes
    }

    fn variable(&mut self, state: State, expr: ExprId, ty: Type) -> Outcomes {
        if let (Meaning::ArrayLength, ExprKind::Field { target, .. }) =
            (self.typed().meaning(expr), &self.unit()[expr].kind)
        {
            let arrays = self.eval(state, *target);
            return self.then(arrays, |machine, (state, array)| {
                let Some(length) = array.number() else { return machine.give_up() };
                let state = machine.require(state, std::slice::from_ref(length));
                state.map(|state| (state, Val::Int(length.clone()))).into_iter().collect()
            });
        }
        let (places, is_scanned) = (self.place(state, expr), self.is_scanned(expr));
        self.then(places, |machine, (state, place)| machine.read(state, &place, ty, is_scanned))
    }

    fn increment(&mut self, state: State, target: ExprId, by: i8, is_prefix: bool) -> Outcomes {
        let ty = self.typed().type_of(target);
        let places = self.place(state, target);
        self.then(places, |machine, (state, place)| {
            let olds = machine.read(state, &place, ty, false);
            machine.then(olds, |machine, (state, old)| {
                let news =
                    machine.combine(state, BinaryOp::Add, (old.clone(), ty), (Val::constant(by.into()), Type::INT));
                let written = machine.then(news, |machine, (state, new)| machine.write(state, &place, new));
                written.into_iter().map(|(state, new)| (state, if is_prefix { new } else { old.clone() })).collect()
            })
        })
    }

    fn assign(&mut self, state: State, op: Option<BinaryOp>, target: ExprId, value: ExprId) -> Outcomes {
        let [ty, value_type] = [target, value].map(|side| self.typed().type_of(side));
        let places = self.place(state, target);
        self.then(places, |machine, (state, place)| {
            let news = match op {
                None => machine.eval_as(state, value, ty),
                Some(op) => {
                    let olds = machine.read(state, &place, ty, false);
                    machine.then(olds, |machine, (state, old)| {
                        let rights = machine.eval(state, value);
                        machine.then(rights, |machine, (state, right)| {
                            machine.combine(state, op, (old.clone(), ty), (right, value_type))
                        })
                    })
                }
            };
            machine.then(news, |machine, (state, new)| machine.write(state, &place, new))
        })
    }

    /// The value that a compound assignment stores.
    fn combine(&mut self, state: State, op: BinaryOp, old: (Val, Type), right: (Val, Type)) -> Outcomes {
        let promoted = self.promoted(old.1, if is_shift(op) { old.1 } else { right.1 });
        let Some((ty, right_type)) = promoted.and_then(|ty| Some((ty, self.right_operand_type(op, ty, right.1)?)))
        else {
            return self.give_up();
        };
        let lefts = self.convert(state, old.0, old.1, ty);
        self.then(lefts, |machine, (state, left)| {
            let rights = machine.convert(state, right.0.clone(), right.1, right_type);
            let results = machine.then(rights, |machine, (state, right)| machine.operate(state, op, &left, &right, ty));
            machine.then(results, |machine, (state, result)| machine.convert(state, result, ty, old.1))
        })
    }

    fn place(&mut self, state: State, expr: ExprId) -> Outcomes<Place> {
        let expr = self.unit().bare(expr);
        match (&self.unit()[expr].kind, self.typed().meaning(expr)) {
            (&ExprKind::Index { array, index }, _) => {
                let ty = self.typed().type_of(array);
                let outcomes = self.eval_all(state, &[(array, ty), (index, Type::INT)]);
                self.then(outcomes, |machine, (state, values)| match values.as_slice() {
                    [Val::Object(array), Val::Int(index)] => {
                        vec![(state, Place::Element(Element { array: array.clone(), ty, index: index.clone() }))]
                    }
                    _ => machine.give_up(),
                })
            }
            (_, Meaning::Local(var)) => vec![(state, Place::Local(self.local(var)))],
            (ExprKind::Name(_), Meaning::Field { field, of }) => {
                vec![(state, Place::Field(field, of.map(|class| self.instance_of(class))))]
            }
            (&ExprKind::Field { target, .. }, Meaning::Field { field, .. }) => {
                if matches!(self.typed().meaning(target), Meaning::Type(_)) {
                    return vec![(state, Place::Field(field, None))];
                }
                let is_static = self.program.field(field).modifiers.contains(Modifiers::STATIC);
                let place = |receiver: Val| Place::Field(field, receiver.object().filter(|_| !is_static).cloned());
                self.eval(state, target).into_iter().map(|(state, receiver)| (state, place(receiver))).collect()
            }
            _ => self.give_up(),
        }
    }

    fn read(&mut self, state: State, place: &Place, ty: Type, is_scanned: bool) -> Outcomes {
        let (states, slot) = match place {
            Place::Element(element) => return self.load(state, element, is_scanned),
            Place::Local(slot) => (vec![state], Some(*slot)),
            Place::Field(field, receiver) => self.reach(state, *field, receiver.as_ref()),
        };
        self.then(states, |machine, state| {
            let value = slot.and_then(|slot| state.slots.get(&slot).cloned()).unwrap_or_else(|| machine.unknown(ty));
            vec![(state, value)]
        })
    }

    fn write(&mut self, mut state: State, place: &Place, value: Val) -> Outcomes {
        let states = match place {
            Place::Element(element) => self.store(state, element, &value),
            Place::Local(slot) => {
                state.slots.insert(*slot, value.clone());
                vec![state]
            }
            Place::Field(field, receiver) => {
                self.events.push(Event::Writes);
                let (mut states, slot) = self.reach(state, *field, receiver.as_ref());
                let held = states.iter_mut().filter_map(|state| state.slots.get_mut(&slot?));
                held.for_each(|held| *held = value.clone());
                states
            }
        };
        states.into_iter().map(|state| (state, value.clone())).collect()
    }

    /// The states in which a field is accessed, and its slot if it is one of `this` or static.
    fn reach(&mut self, state: State, field: FieldId, receiver: Option<&Object>) -> (Vec<State>, Option<Slot>) {
        let mut states = match receiver {
            Some(object) => self.require(state, std::slice::from_ref(&object.length)).into_iter().collect(),
            None => self.initialise(state, field.class),
        };
        if self.program.field(field).modifiers.contains(Modifiers::VOLATILE) {
            let synchronised = self.then(states, |machine, state| machine.call_out(state, Type::INT));
            states = synchronised.into_iter().map(|outcome| outcome.0).collect();
        }
        (states, receiver.is_none_or(|object| object.origin == Origin::This).then_some(Slot::Field(field)))
    }
}

fn is_shift(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UShr)
}
