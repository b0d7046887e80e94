//! A range contract in the terms of a guard at the start of its method.

use super::method::Method;
use crate::arith::path::{Path, Root, Step};
use crate::arith::poly::{Atom, Poly};
use crate::dependence::guard::{Guard, Test};
use crate::effects::numeric::{Extent, Holder, MAX_END, RangeContract};
use crate::effects::summary::Fact;

use crate::print::{Code, GuardPrinter, code};
use crate::syntax::Modifiers;

pub struct Ranged<'a, 'e, 'p> {
    pub method: &'a Method<'e, 'p>,
    pub contract: &'a RangeContract,
}

impl Ranged<'_, '_, '_> {
    pub fn start(&self) -> Poly {
        let (Extent::Exclusive { start, .. } | Extent::Inclusive { start, .. } | Extent::Counted { start, .. }) =
            self.contract.extent;
        self.value(start)
    }

    pub fn end(&self) -> Poly {
        match self.contract.extent {
            Extent::Exclusive { end, .. } => self.value(end),
            Extent::Inclusive { last, .. } => &self.value(last) + 1,
            Extent::Counted { start, length } => &self.value(start) + &self.value(length),
        }
    }

    pub fn guard(&self) -> Guard {
        let (start, end) = (self.start(), self.end());
        let mut guard = Guard::non_negative([
            start.clone(),
            &(&end - &start) - i128::from(self.contract.min_length),
            &-&end + MAX_END,
        ]);
        for array in &self.contract.arrays {
            let path = self.path(array.holder);
            let fact = if array.is_ranged { Fact::MinLength(path, end.clone()) } else { Fact::NonNull(path) };
            Test::Holds(fact).reduced().into_iter().for_each(|test| guard.push(test));
        }
        for &(written, read) in &self.contract.distinct {
            let [written, read] = [written, read].map(|at| self.path(self.contract.arrays[at].holder));
            guard.push(Test::Distinct(written, read));
        }
        guard
    }

    pub fn save(&self, task: &str, printer: &mut GuardPrinter) -> Code {
        let written = self.contract.arrays.iter().filter(|array| array.is_written);
        let arrays =
            Code::join(written.map(|array| printer.path(&self.path(array.holder))).collect::<Vec<_>>(), &code![", "]);
        let object = self.method.scope.jdk_type("Object").unwrap_or_default();
        code![
            task,
            ".save(",
            printer.int(&self.start()),
            ", ",
            printer.int(&self.end()),
            ", new ",
            object,
            "[] {",
            arrays,
            "});"
        ]
    }

    fn value(&self, param: usize) -> Poly {
        Poly::atom(Atom::Value(self.path(Holder::Param(param))))
    }

    fn path(&self, holder: Holder) -> Path {
        let scope = &self.method.scope;
        match holder {
            Holder::Param(at) => Path::local(scope.view.unit[self.method.decl].params[at]),
            Holder::Field(field) => {
                let is_static = scope.program.field(field).modifiers.contains(Modifiers::STATIC);
                Path::new(if is_static { Root::Statics } else { Root::This }).then(Step::Field(field))
            }
        }
    }
}
