//! Java's conversions, operators and comparisons on symbolic values.

use super::machine::{Goal, Machine, Outcomes};
use super::state::{State, Val};
use crate::arith::linear::{Kind, Linear};
use crate::arith::poly::INT_MAX;
use crate::resolve::Type;
use crate::syntax::{BinaryOp, Primitive};

/// The largest divisor whose quotient is related to the dividend.
const MAX_DIVISOR: i128 = 1 << 16;
const INT_VALUES: i128 = 1 << 32;

impl Machine<'_> {
    /// The type in which Java computes with operands of these types, unless they are no numbers or booleans.
    pub fn promoted(&self, left: Type, right: Type) -> Option<Type> {
        let primitive = |ty: Type| ty.primitive().or_else(|| self.program.unboxed(ty));
        let wider = primitive(left)?.max(primitive(right)?);
        Some(Type::of(if wider == Primitive::Boolean { wider } else { wider.max(Primitive::Int) }))
    }

    /// An assignment conversion, or a cast to a primitive type.
    pub fn convert(&mut self, state: State, value: Val, from: Type, to: Type) -> Outcomes {
        if from == to || (from.is_reference() && to.is_reference()) {
            return vec![(state, value)];
        }
        let converted = match (&value, to.primitive()) {
            (Val::Object(object), Some(_)) => {
                if self.program.unboxed(from).is_none() {
                    self.may_throw(&state);
                }
                let unboxed = self.require(state, std::slice::from_ref(&object.length));
                return unboxed.into_iter().map(|state| (state, self.unknown(to))).collect();
            }
            (Val::Int(number), Some(primitive)) if primitive <= Primitive::Long => self.wrap(&state, number, primitive),
            (Val::Real(_), Some(Primitive::Double)) => value,
            (Val::Int(_) | Val::Real(_), _) if to.is_reference() || to.primitive().is_some() => self.unknown(to),
            _ => return self.give_up(),
        };
        vec![(state, converted)]
    }

    /// `left op right`, where both are values of `ty`; the count of a shift may have another integer type.
    pub fn operate(&mut self, state: State, op: BinaryOp, left: &Val, right: &Val, ty: Type) -> Outcomes {
        let (Some(a), Some(b), Some(primitive @ (Primitive::Int | Primitive::Long))) =
            (left.int(), right.int(), ty.primitive())
        else {
            return vec![(state, self.unknown(ty))];
        };
        let power = b.as_constant().map(|by| 1i128 << (by & if primitive == Primitive::Int { 31 } else { 63 }));
        let exact = match op {
            BinaryOp::Add => Some(a + b),
            BinaryOp::Sub => Some(a - b),
            BinaryOp::Mul => b.as_constant().and_then(|by| a.times(by)).or_else(|| b.times(a.as_constant()?)),
            BinaryOp::Shl => power.and_then(|by| a.times(by)),
            BinaryOp::Div | BinaryOp::Rem => return self.divide(state, op, a, b, primitive),
            BinaryOp::Shr | BinaryOp::UShr if op == BinaryOp::Shr || self.proves(&state, a) => {
                if let Some(by) = power.filter(|&by| by <= MAX_DIVISOR) {
                    let (state, quotient) = self.floor(state, a, by as i64);
                    return vec![(state, Val::Int(quotient))];
                }
                return vec![self.at_most(state, &[a], primitive)];
            }
            BinaryOp::BitAnd => return vec![self.at_most(state, &[a, b], primitive)],
            _ => None,
        };
        let value = match exact {
            Some(exact) if primitive == Primitive::Int && self.may_wrap_once(&state, &exact) => {
                return self.wrap_once(state, &exact);
            }
            Some(exact) => self.wrap(&state, &exact, primitive),
            None => self.unknown(ty),
        };
        vec![(state, value)]
    }

    /// Each way that a comparison of two numbers of one type can come out.
    pub fn compare(&mut self, state: State, op: BinaryOp, left: &Val, right: &Val) -> Outcomes<bool> {
        let negated = |outcomes: Outcomes<bool>| outcomes.into_iter().map(|(state, holds)| (state, !holds)).collect();
        match (op, left.int().zip(right.int())) {
            (BinaryOp::Lt, _) => self.less(state, left, right),
            (BinaryOp::Gt, _) => self.less(state, right, left),
            (BinaryOp::Ge, Some(_)) => negated(self.less(state, left, right)),
            (BinaryOp::Le, Some(_)) => negated(self.less(state, right, left)),
            (BinaryOp::Eq, Some((a, b))) => self.is_zero(state, &(a - b)),
            (BinaryOp::Ne, Some((a, b))) => negated(self.is_zero(state, &(a - b))),
            _ => vec![(state.clone(), true), (state, false)],
        }
    }

    /// Splits the state by the sign of `form`.
    pub fn is_zero(&self, state: State, form: &Linear) -> Outcomes<bool> {
        let zero = self.provided(state.clone(), form.clone()).and_then(|state| self.provided(state, -form));
        let others = [form - 1, &-form - 1].into_iter().filter_map(|side| self.provided(state.clone(), side));
        zero.map(|state| (state, true)).into_iter().chain(others.map(|state| (state, false))).collect()
    }

    /// The value that Java holds for an exact result.
    pub fn wrap(&mut self, state: &State, exact: &Linear, primitive: Primitive) -> Val {
        let (lo, hi) = match primitive {
            Primitive::Byte => (i8::MIN.into(), i8::MAX.into()),
            Primitive::Short => (i16::MIN.into(), i16::MAX.into()),
            Primitive::Char => (0, u16::MAX.into()),
            _ => kind_of(primitive).range(),
        };
        if exact.is_tame() && self.proves(state, &(&-exact + hi)) && self.proves(state, &(exact - lo)) {
            Val::Int(exact.clone())
        } else {
            self.unknown(Type::of(primitive))
        }
    }

    /// Whether it may be a capacity that has grown beyond an `int`, which the code can tell by its sign.
    fn may_wrap_once(&self, state: &State, exact: &Linear) -> bool {
        matches!(self.goal, Goal::Fields(_))
            && exact.is_tame()
            && self.proves(state, exact)
            && !self.proves(state, &(&-exact + INT_MAX))
            && self.proves(state, &(&-exact + (INT_VALUES - 1)))
    }

    /// The state in which the result fits an `int`, and the one in which it is negative instead.
    fn wrap_once(&self, state: State, exact: &Linear) -> Outcomes {
        let fits = self.provided(state.clone(), &-exact + INT_MAX).map(|state| (state, Val::Int(exact.clone())));
        let wraps = self.provided(state, exact - (INT_MAX + 1)).map(|state| (state, Val::Int(exact - INT_VALUES)));
        fits.into_iter().chain(wraps).collect()
    }

    fn less(&mut self, state: State, left: &Val, right: &Val) -> Outcomes<bool> {
        let identities = left.identity().zip(right.identity()).filter(|_| self.tracks_cells);
        if identities.is_some_and(|(a, b)| state.is_not_less(a, b)) {
            return vec![(state, false)];
        }
        let (yes, mut no) = match left.int().zip(right.int()) {
            Some((a, b)) => (self.provided(state.clone(), &(b - a) - 1), self.provided(state, a - b)),
            None => (Some(state.clone()), Some(state)),
        };
        if let Some(state) = &mut no {
            state.not_less.extend(identities);
        }
        yes.map(|state| (state, true)).into_iter().chain(no.map(|state| (state, false))).collect()
    }

    fn divide(&mut self, mut state: State, op: BinaryOp, a: &Linear, b: &Linear, primitive: Primitive) -> Outcomes {
        if let Some(by) = b.as_constant().filter(|by| (1..=MAX_DIVISOR).contains(by)) {
            let signs = [(1, a.clone()), (-1, &-a - 1)];
            return self.then(signs.into(), |machine, (sign, condition)| {
                let Some(state) = machine.provided(state.clone(), condition) else { return vec![] };
                let (state, magnitude) = machine.floor(state, &(a * sign), by as i64);
                let quotient = &magnitude * sign;
                vec![(state, Val::Int(if op == BinaryOp::Div { quotient } else { a - &(&quotient * by as i64) }))]
            });
        }
        if !self.proves(&state, &(b - 1)) {
            if !self.proves(&state, &(&-b - 1)) {
                self.may_throw(&state);
            }
            return vec![(state, self.unknown(Type::of(primitive)))];
        }
        let value;
        (state, value) = self.at_most(state, &[a], primitive);
        if let (BinaryOp::Rem, Some(remainder)) = (op, value.int()) {
            state.facts.assume(&(b - remainder) - 1);
        }
        vec![(state, value)]
    }

    fn floor(&mut self, state: State, dividend: &Linear, by: i64) -> (State, Linear) {
        if let Some(constant) = dividend.as_constant() {
            return (state, Linear::constant(constant.div_euclid(by.into())));
        }
        if by == 1 {
            return (state, dividend.clone());
        }
        let new = self.symbol(Kind::Long);
        let quotient = Linear::symbol(*self.quotients.entry((dividend.clone(), by)).or_insert(new));
        let remainder = dividend - &(&quotient * by);
        (state.assuming(&-&remainder + i128::from(by - 1)).assuming(remainder), quotient)
    }

    /// A value that lies between zero and each of the limits that is not negative.
    fn at_most(&mut self, mut state: State, limits: &[&Linear], primitive: Primitive) -> (State, Val) {
        let value = self.unknown_number(kind_of(primitive));
        for limit in limits {
            if self.proves(&state, limit) {
                state = state.assuming(value.clone()).assuming(*limit - &value);
            }
        }
        (state, Val::Int(value))
    }
}

fn kind_of(primitive: Primitive) -> Kind {
    if primitive == Primitive::Long { Kind::Long } else { Kind::Int }
}
