//! Guards as Java.
//!
//! Before a test reads through a reference or a subscript, it is preceded by the tests that make that safe. Amounts are
//! computed in `long` where an `int` could wrap, after a test of their size where a `long` could too.

use super::code::{Code, code, string_literal};
use super::hopes::facts_text;
use super::names::Names;
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::{Atom, End, Interval, Monomial, Op, Poly};
use crate::effects::summary::{Expected, Fact};
use crate::flow::induction::{Counter, Lead};
use crate::guard::question::Question;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Order, Test, question, scanned};
use crate::library::Service;
use crate::resolve::{FieldId, Type};
use crate::syntax::{ExprId, ExprKind, Modifiers};

/// More tests than this take a line each.
const TESTS_A_LINE: usize = 3;

/// Builds one condition. Whatever it returns as an expression is safe to evaluate once that condition holds.
pub struct GuardPrinter<'a, 'e, 'p> {
    pub scope: &'a Scope<'e, 'p>,
    pub names: &'a Names<'p>,
    made: Guard,
    parts: Vec<Code>,
}

/// The type in which an amount is computed.
#[derive(Clone, Copy, PartialEq)]
enum Width {
    Wrapping,
    Long,
    Double,
}

impl<'a, 'e, 'p> GuardPrinter<'a, 'e, 'p> {
    /// `known` holds already where the condition will stand.
    pub fn new(scope: &'a Scope<'e, 'p>, names: &'a Names<'p>, known: &Guard) -> Self {
        GuardPrinter { scope, names, made: known.clone(), parts: Vec::new() }
    }

    /// Adds the classes first, as a list's size is safe to ask only then, and the scans last.
    pub fn guard(&mut self, guard: &Guard) {
        self.classes(guard);
        self.hopes(guard);
        let questions: Vec<Test> = question::merged(guard).into_iter().map(Test::Open).collect();
        let others = guard.tests.iter().filter(|test| test.question().is_none());
        let (scans, plain): (Vec<&Test>, Vec<&Test>) = others.partition(|test| test.scans());
        for test in plain.into_iter().chain(&questions).chain(scans) {
            match test {
                Test::Holds(Fact::NonNegative(amount))
                    if guard.tests.contains(&non_negative(-amount)) && !self.made.tests.contains(test) =>
                {
                    let comparison = self.comparison(amount, true);
                    self.made.tests.extend([test.clone(), non_negative(-amount)]);
                    self.parts.push(comparison);
                }
                _ => self.test(test),
            }
        }
    }

    /// One call tests them all. The classes that they speak of will be told to do their part.
    fn hopes(&mut self, guard: &Guard) {
        let new: Vec<&Test> = guard.tests.iter().filter(|test| test.hope().is_some() && !self.is_known(test)).collect();
        let hopes = || new.iter().filter_map(|test| test.hope());
        hopes().for_each(|hope| self.names.rely_on(hope));
        if let (Some(text), Some(asker)) = (facts_text(self.scope.program, hopes()), self.scope.top_level_name()) {
            let args = code![asker.as_str(), ".class, ", string_literal(&text)];
            self.parts.push(code![self.names.runtime("Facts"), ".hold(", args, ")"]);
        }
        self.made.tests.extend(new.into_iter().cloned());
    }

    pub fn classes(&mut self, guard: &Guard) {
        let is_class = |test: &&Test| matches!(test, Test::Holds(Fact::Exact(..))) && !test.scans();
        let mut classes: Vec<_> = guard.tests.iter().filter(is_class).collect();
        classes.sort_by_key(|test| test.paths()[0].steps().len());
        classes.into_iter().for_each(|test| self.test(test));
    }

    pub fn push(&mut self, condition: Code) {
        self.parts.push(condition);
    }

    /// The condition so far, or `None` if it is empty. Later tests start a new one.
    pub fn take(&mut self) -> Option<Code> {
        let parts = std::mem::take(&mut self.parts);
        let separator = if parts.len() > TESTS_A_LINE { code![Code::line(), "&& "] } else { code![" && "] };
        (!parts.is_empty()).then(|| Code::join(parts, &separator).indented().indented())
    }

    pub fn test(&mut self, test: &Test) {
        for test in test.clone().reduced() {
            if !self.is_known(&test) {
                let condition = self.condition(&test);
                self.made.push(test);
                self.parts.push(condition);
            }
        }
    }

    fn is_known(&self, test: &Test) -> bool {
        match test {
            _ if self.made.tests.contains(test) => true,
            Test::Holds(Fact::NonNull(path)) => self.is_never_null(path),
            Test::Holds(Fact::NonNegative(amount)) => self.made.implies(amount),
            _ => false,
        }
    }

    fn is_never_null(&self, path: &Path) -> bool {
        let view = self.scope.view;
        let is_created = |init| {
            matches!(
                view.unit[view.unit.bare(init)].kind,
                ExprKind::New(_) | ExprKind::NewArray { .. } | ExprKind::ArrayInit(_)
            )
        };
        match (path.root, path.steps()) {
            (Root::Local(var), []) => view.unit[var].init.is_some_and(is_created) && !view.is_reassigned(var),
            (_, steps) => steps.is_empty(),
        }
    }

    fn condition(&mut self, test: &Test) -> Code {
        match test {
            Test::Holds(Fact::NonNegative(amount)) => self.comparison(amount, false),
            Test::Holds(Fact::NonZero(amount)) => code![self.int(amount), " != 0"],
            Test::Holds(Fact::Library(path, expected)) => self.as_expected(path, *expected),
            Test::Holds(fact) => self.about_objects(fact),
            Test::AnyOf(choices) => {
                let mut all =
                    |choice: &Vec<Poly>| Code::join(choice.iter().map(|it| self.comparison(it, false)), &code![" && "]);
                code!["(", Code::join(choices.iter().map(&mut all), &code![" || "]), ")"]
            }
            Test::Values(path, order) => {
                let elements = self.elements(path);
                self.call(if *order == Order::Distinct { "distinctValues" } else { "ascending" }, [elements])
            }
            Test::Open(question) => self.question(question),
            Test::DistinctElements(path) => {
                let elements = self.elements(path);
                self.call("distinct", [elements])
            }
            Test::Distinct(a, b) => match (scanned(a), scanned(b)) {
                (None, None) => {
                    let [first, second] = self.scope.comparison(a, b).unwrap_or_default();
                    code![first, self.path(a), " != ", second, self.path(b)]
                }
                (Some(_), Some(_)) => {
                    let args = [self.elements(a), self.elements(b)];
                    self.call("disjoint", args)
                }
                (scan, _) => {
                    let (many, one) = if scan.is_some() { (a, b) } else { (b, a) };
                    let args = [self.elements(many), self.path(one)];
                    self.call("excludes", args)
                }
            },
        }
    }

    /// The call that answers a question about open calls.
    pub fn question(&mut self, question: &Question) -> Code {
        let text = question.text();
        let asker =
            self.scope.top_level_name().filter(|_| question.names_classes()).map(|name| code![name.as_str(), ".class"]);
        let operands: Vec<Code> = question.operands().into_iter().map(|path| self.path(path)).collect();
        let args = [code![string_literal(&text)]].into_iter().chain(asker).chain(operands);
        self.names.ask(text);
        code![self.names.runtime("Open"), ".allows(", Code::join(args, &code![", "]), ")"]
    }

    fn about_objects(&mut self, fact: &Fact) -> Code {
        let Some(path) = fact.path() else { return Code::default() };
        if scanned(path).is_some() {
            let elements = self.elements(path);
            return match fact {
                Fact::MinLength(_, length) => {
                    let length = self.long(length);
                    self.call("rows", [elements, length])
                }
                Fact::Exact(_, ty) | Fact::Instance(_, ty) => {
                    self.call("exact", [elements, code![self.type_name(*ty), ".class"]])
                }
                _ => self.call("nonNull", [elements]),
            };
        }
        match fact {
            Fact::Exact(_, ty) if self.accepts_any_list(path, *ty) => {
                let list = self.path(path);
                self.call("isIndexedList", [list])
            }
            Fact::Exact(_, ty) => {
                let class = code![self.non_null(path), ".getClass()"];
                let is_comparable = self.scope.type_of(path).is_some_and(|own| self.scope.program.is_subtype(*ty, own));
                let cast = format!("({}) ", self.scope.jdk_type("Object").unwrap_or_default());
                code![
                    if is_comparable && self.scope.has_plain_type(path) { "" } else { &cast },
                    class,
                    " == ",
                    self.type_name(*ty),
                    ".class"
                ]
            }
            Fact::Instance(_, ty) => code![
                "(",
                self.path(path),
                " == null || ",
                self.scope.as_object(path).unwrap_or_default(),
                self.path(path),
                " instanceof ",
                self.type_name(*ty),
                ")"
            ],
            _ => code![self.path(path), " != null"],
        }
    }

    fn as_expected(&mut self, path: &Path, expected: Expected) -> Code {
        let (method, wanted) = match expected {
            Expected::Providers(Service::Locales) => return code![self.names.runtime("Providers"), ".ownLocales()"],
            Expected::Providers(Service::Digests) => return code![self.names.runtime("Providers"), ".ownDigests()"],
            Expected::Class(class) => ("areOf", format!("{}.class", self.type_name(Type::of_class(class)))),
            Expected::Collection(traits) => {
                let views = self.scope.only_reads_lists.then_some("views".to_owned());
                let words: Vec<_> = traits.iter_names().map(|name| name.0.to_lowercase()).chain(views).collect();
                ("areKnown", string_literal(&words.join(" ")))
            }
        };
        let (start, steps) = self.scope.route_to(path).unwrap_or_else(|| (path.clone(), String::new()));
        let args = [self.path(&start), code![string_literal(&steps)], code![wanted]];
        code![self.names.runtime("Containers"), ".", method, "(", Code::join(args, &code![", "]), ")"]
    }

    fn accepts_any_list(&self, path: &Path, ty: Type) -> bool {
        let is_array_list =
            ty.class().is_some_and(|class| self.scope.program.is_jdk_class(class, "java.util.ArrayList"));
        self.scope.only_reads_lists && is_array_list && self.scope.type_of(path) != Some(ty)
    }

    fn type_name(&self, ty: Type) -> String {
        self.scope.spell(ty).unwrap_or_default()
    }

    fn call(&self, method: &str, args: impl IntoIterator<Item = Code>) -> Code {
        code![self.names.runtime("Guards"), ".", method, "(", Code::join(args, &code![", "]), ")"]
    }

    /// The container and the half-open range, as arguments. The elements of several arrays are gathered into one.
    pub fn elements(&mut self, path: &Path) -> Code {
        let Some((container, Step::Element(range))) = path.split_last() else { return Code::default() };
        let own = self.range_or_all(range.as_ref());
        if scanned(&container).is_none() {
            return code![self.path(&container), ", ", own];
        }
        let rows = self.elements(&container);
        code![self.call("flatten", [rows, own]), ", ", self.range_or_all(None)]
    }

    pub fn range_or_all(&mut self, range: Option<&Range>) -> Code {
        match range {
            Some(range) => self.range(range),
            None => code!["0, ", self.names.runtime("Guards"), ".ALL"],
        }
    }

    pub fn range(&mut self, range: &Range) -> Code {
        code![self.long(&range.lo), ", ", self.long(&(&range.hi + 1))]
    }

    /// The expression for a definite path. It may be null.
    pub fn path(&mut self, path: &Path) -> Code {
        match (path.split_last(), path.root) {
            (Some((object, Step::Field(field))), _) => self.field(&object, *field),
            (Some((array, Step::Element(Some(range)))), _) => {
                self.test(&non_negative(range.lo.clone()));
                self.test(&Test::Holds(Fact::MinLength(array.clone(), &range.lo + 1)));
                code![self.path(&array), "[", self.int(&range.lo), "]"]
            }
            (_, Root::Local(var)) => code![var],
            (_, Root::Outer(class)) => code![self.scope.program.class(class).simple_name.as_str(), ".this"],
            _ => code!["this"],
        }
    }

    fn non_null(&mut self, path: &Path) -> Code {
        self.test(&Test::Holds(Fact::NonNull(path.clone())));
        self.path(path)
    }

    fn field(&mut self, object: &Path, field: FieldId) -> Code {
        let info = self.scope.program.field(field);
        let name = info.name.as_str();
        match self.scope.holder_of_simple_name(field) {
            Some(holder) if holder == *object => code![name],
            _ if info.modifiers.contains(Modifiers::STATIC) => {
                code![self.scope.program.class(field.class).simple_name.as_str(), ".", name]
            }
            _ if self.scope.has_plain_type(object) && self.scope.needs_downcast(object, field) => {
                let declarer = Type::of_class(field.class);
                self.test(&Test::Holds(Fact::Instance(object.clone(), declarer)));
                code!["((", self.type_name(declarer), ") ", self.non_null(object), ").", name]
            }
            _ if self.scope.has_plain_type(object) => code![self.non_null(object), ".", name],
            _ => {
                let (declarer, widened) = (self.type_name(Type::of_class(field.class)), self.scope.as_object(object));
                code!["((", declarer, ") ", widened.unwrap_or_default(), self.non_null(object), ").", name]
            }
        }
    }

    /// `amount >= 0`, or `amount == 0`, with no minus sign where that can be helped.
    fn comparison(&mut self, amount: &Poly, is_equality: bool) -> Code {
        let side = |sign: i128| {
            let terms = amount.terms().iter().filter(|term| !term.0.is_empty() && term.1.signum() == sign);
            Poly::from_terms(terms.map(|term| (term.0.clone(), term.1 * sign)).collect())
        };
        let (left, right, constant) = (side(1), side(-1), amount.constant_term());
        let is_strict = !is_equality && constant == -1;
        let constant = constant + i128::from(is_strict);
        let (greater, less) = match (is_equality, is_strict) {
            (true, _) => (" == ", " == "),
            (_, true) => (" > ", " < "),
            _ => (" >= ", " <= "),
        };
        if left.terms().is_empty() || (constant > 0 && amount.is_vague() && !right.terms().is_empty()) {
            code![self.long(&(&right - &left)), less, self.long(&Poly::constant(constant))]
        } else if constant > 0 && !right.terms().is_empty() {
            code![self.long(&(&left + constant)), greater, self.long(&right)]
        } else {
            code![self.long(&left), greater, self.long(&(&right - constant))]
        }
    }

    /// The value after wrapping, as an `int`.
    pub fn int(&mut self, poly: &Poly) -> Code {
        self.sum(poly, Width::Wrapping)
    }

    /// The exact value, as an `int` or a `long`.
    pub fn long(&mut self, poly: &Poly) -> Code {
        if poly.interval().fits_int() {
            return self.int(poly);
        }
        let fits_long = |most: i128| {
            let limited =
                |atom: &Atom| Interval { lo: atom.interval().lo.max(-most), hi: atom.interval().hi.min(most) };
            let size = |(monomial, factor): &(Monomial, i128)| {
                let of_atom: &dyn Fn(&Atom) -> Interval =
                    if monomial.len() > 1 || factor.abs() > 1 << 24 { &limited } else { &Atom::interval };
                let interval = Poly::from_terms(vec![(monomial.clone(), *factor)]).interval_with(of_atom);
                interval.lo.saturating_abs().max(interval.hi.saturating_abs())
            };
            poly.terms().iter().map(size).fold(0, i128::saturating_add) <= i128::from(i64::MAX)
        };
        if !fits_long(1 << 31) {
            let most = [1 << 28, 1 << 19, 1 << 14, 1 << 6].into_iter().find(|&most| fits_long(most)).unwrap_or(1);
            let large =
                poly.terms().iter().filter(|term| term.0.len() > 1 || term.1.abs() > 1 << 24).flat_map(|term| &term.0);
            for value in large.map(|atom| Poly::atom(atom.clone())) {
                [&value + most, &-&value + most].into_iter().for_each(|room| self.test(&non_negative(room)));
            }
        }
        self.sum(poly, Width::Long)
    }

    /// Roughly the value, as a `double`.
    pub fn estimate(&mut self, poly: &Poly) -> Code {
        self.sum(poly, Width::Double)
    }

    fn sum(&mut self, poly: &Poly, width: Width) -> Code {
        let mut terms: Vec<_> = poly.terms().iter().collect();
        terms.sort_by_key(|(monomial, factor)| (*factor < 0, std::cmp::Reverse(monomial.len())));
        let mut sum = Code::default();
        for (n, (monomial, factor)) in terms.iter().copied().enumerate() {
            let factor = if width == Width::Wrapping { i128::from(*factor as i32) } else { *factor };
            sum.push(match (n, factor < 0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            });
            // The first term sets the type of the sum, but each product needs its own.
            let is_product = monomial.len() + usize::from(factor.abs() != 1) > 1;
            let own = if n == 0 || is_product { width } else { Width::Wrapping };
            let mut factors: Vec<_> = monomial.iter().map(|atom| self.atom(atom)).collect();
            match factors.first_mut() {
                Some(first) if factor.abs() == 1 => *first = code![cast(own), &*first],
                _ => factors.insert(0, code![number(factor.abs(), own, width, n == 0 && factor < 0)]),
            }
            sum.push(Code::join(factors, &code![" * "]));
        }
        if sum.is_empty() { code!["0"] } else { sum }
    }

    fn atom(&mut self, atom: &Atom) -> Code {
        if let Some(source) = self.scope.source_of(atom).filter(|_| !self.scope.can_write(atom)) {
            self.guard(&source.needs);
            let unit = self.scope.view.unit;
            let is_primary = matches!(
                unit[source.expr].kind,
                ExprKind::Name(_)
                    | ExprKind::Field { .. }
                    | ExprKind::Index { .. }
                    | ExprKind::Call(_)
                    | ExprKind::Parenthesised(_)
            );
            let text = Code::original(unit[source.expr].span).unanchored();
            if let Some((counter, start)) = source.trips_of {
                return self.trips(&counter, start, text);
            }
            return match self.scope.view.typed.type_of(source.expr) {
                Type::INT if is_primary => text,
                Type::INT => code!["(", text, ")"],
                _ => code!["(int) (", text, ")"],
            };
        }
        match atom {
            Atom::Value(path) => self.path(path),
            Atom::Length(path) => {
                let ty = self.scope.type_of(path).unwrap_or(Type::UNKNOWN);
                let is_string =
                    ty.class().is_some_and(|class| self.scope.program.is_jdk_class(class, "java.lang.String"));
                code![
                    self.non_null(path),
                    if ty.dims > 0 {
                        ".length"
                    } else if is_string {
                        ".length()"
                    } else {
                        ".size()"
                    }
                ]
            }
            Atom::Op(op) => self.operation(op.0, &op.1, &op.2),
            Atom::Extreme(of) => {
                let names =
                    if matches!(of.1, Atom::Length(_)) { ["shortest", "longest"] } else { ["least", "greatest"] };
                let elements = atom.scanned().map(|path| self.elements(path));
                self.call(names[usize::from(of.0 == End::High)], elements)
            }
            Atom::Index(..) | Atom::Source(_) | Atom::Bound(_) => {
                unreachable!("a scope accepts only atoms that it can write")
            }
        }
    }

    fn trips(&self, counter: &Counter, start: Option<ExprId>, bound: Code) -> Code {
        let view = self.scope.view;
        let copy = |expr: ExprId| Code::original(view.unit[expr].span).unanchored();
        let mut first = start.map_or_else(|| code![counter.step.var], copy);
        if counter.lead == Lead::StepsFirst {
            first = code!["(", first, if counter.is_rising { ") + 1L" } else { ") - 1L" }];
        }
        let step = match (counter.step.constant(view), counter.step.amount) {
            (None, Some(amount)) if counter.step.sign < 0 => code!["0L - (", copy(amount), ")"],
            (None, Some(amount)) => copy(amount),
            (step, _) => code![step.unwrap_or(0).to_string()],
        };
        let comparison =
            format!("\"{}{}\"", if counter.is_rising { "<" } else { ">" }, if counter.is_inclusive { "=" } else { "" });
        let is_int = view.typed.var_type(counter.step.var) == Type::INT;
        self.call(if is_int { "intTrips" } else { "longTrips" }, [first, code![comparison], bound, step])
    }

    fn operation(&mut self, op: Op, left: &Poly, right: &Poly) -> Code {
        let symbol = match op {
            Op::Div => " / ",
            Op::Rem => " % ",
            Op::Shl => " << ",
            Op::Shr => " >> ",
            Op::UShr => " >>> ",
            Op::And => " & ",
            Op::Min | Op::Max => {
                let args = [self.int(left), self.int(right)];
                return code!["(int) ", self.call(if op == Op::Min { "min" } else { "max" }, args)];
            }
        };
        let mut operand =
            |poly: &Poly| match poly.as_atom().is_some() || poly.as_constant().is_some_and(|value| value >= 0) {
                true => self.int(poly),
                false => code!["(", self.int(poly), ")"],
            };
        code!["(", operand(left), symbol, operand(right), ")"]
    }
}

fn non_negative(amount: Poly) -> Test {
    Test::Holds(Fact::NonNegative(amount))
}

fn cast(width: Width) -> &'static str {
    match width {
        Width::Wrapping => "",
        Width::Long => "(long) ",
        Width::Double => "(double) ",
    }
}

/// A literal that is not negative, of the type `own`, in a sum of the type `whole`.
fn number(value: i128, own: Width, whole: Width, follows_unary_minus: bool) -> String {
    let is_int = value <= i128::from(i32::MAX);
    match (own, whole) {
        (Width::Double, _) => format!("{value}.0"),
        (Width::Long, _) => format!("{value}L"),
        _ if is_int || follows_unary_minus => value.to_string(),
        // Subtracting 2^31 is the same as subtracting its negation, which is the one that can be written.
        (_, Width::Wrapping) => "0x80000000".to_owned(),
        _ => format!("{value}L"),
    }
}
