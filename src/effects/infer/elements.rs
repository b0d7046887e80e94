//! Elements of `int` arrays that stand in subscripts and bounds, as in `shape[0]` and `a[order[i]]`.
//!
//! Such an element gets an atom for as long as the code is not seen to write its array. A method's summary must hold for any
//! arguments, so it has these atoms only if it writes no `int` array at all. A region's assumes that the arrays differ.

use super::Walker;
use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::Poly;
use crate::effects::summary::{Cause, Check, Fact, Part, Reference, Summary, Value, add_check};
use crate::flow::view::View;
use crate::resolve::{Base, Type};
use crate::syntax::{ExprId, ExprKind, Node, Primitive, StmtKind, VarId};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct IntArrays {
    written: Vec<(Path, Cause)>,
    /// Those whose elements this walk has given atoms.
    trusted: Vec<Path>,
    /// A bound lets a call write some.
    is_any_written: bool,
}

impl IntArrays {
    pub fn begin_walk(&mut self) {
        self.trusted.clear();
    }
}

impl Walker<'_, '_> {
    pub(super) fn int_element(&mut self, array: &Reference, index: &Poly) -> Value {
        let is_named = |path: &&Path| {
            let element = path.then(Step::Element(Some(Range::point(index.clone()))));
            path.is_invariant()
                && element.is_definite()
                && !index.mentions(&|it| it.is_bound() || it.as_element().is_some())
        };
        let arrays = &self.heap.int_arrays;
        let is_unwritten = |path: &&Path| {
            !arrays.is_any_written && arrays.written.iter().all(|(written, _)| self.may_assume_apart(path, written))
        };
        let is_wanted = !self.is_exporting() && !self.is_as_declared() && self.initialised.is_none();
        let Some(path) = array.definite().filter(|_| is_wanted).filter(is_named).filter(is_unwritten) else {
            return self.any_value(Type::INT);
        };
        let trusted = &mut self.heap.int_arrays.trusted;
        trusted.extend((!trusted.contains(path)).then(|| path.clone()));
        self.value_at(path.then(Step::Element(Some(Range::point(index.clone())))), Type::INT)
    }

    pub(super) fn note_int_write(&mut self, object: &Path, part: &Part, cause: &Cause) {
        let may_be_ints = |ty: Type| ty.base == Base::Unknown || ty.element() == Some(Type::of(Primitive::Int));
        match *part {
            Part::Elements(ty, _) if may_be_ints(ty) => {}
            Part::Declared(_) => {
                self.heap.is_stale |= !self.heap.int_arrays.trusted.is_empty();
                self.heap.int_arrays.is_any_written = true;
                return;
            }
            _ => return,
        }
        let object = self.bounds.close_path(object, &mut Vec::new());
        if self.heap.int_arrays.written.iter().all(|known| known.0 != object) {
            let breaks = self.heap.int_arrays.trusted.iter().any(|trusted| !self.may_assume_apart(trusted, &object));
            self.heap.is_stale |= breaks;
            self.heap.int_arrays.written.push((object, cause.clone()));
        }
    }

    /// Adds to a region's summaries what their atoms rest on.
    pub(super) fn assume_int_arrays_apart(&self, summaries: &mut [Summary]) {
        let arrays = &self.heap.int_arrays;
        for (trusted, (written, cause)) in
            arrays.trusted.iter().flat_map(|it| arrays.written.iter().map(move |by| (it, by)))
        {
            let fact = Fact::Apart(trusted.clone(), written.clone());
            let check = Check { fact, is_certain: false, cause: cause.clone() };
            summaries.iter_mut().for_each(|summary| add_check(&mut summary.assumptions, check.clone()));
        }
    }

    fn may_assume_apart(&self, read: &Path, written: &Path) -> bool {
        self.region_body.is_some() && written.is_invariant() && written != read
    }

    /// Whether the element that is read here may decide a subscript or the range of a loop. No other is worth a guard.
    pub(super) fn steers(&self, read: ExprId) -> bool {
        steers(self.view(), read, &mut FxHashSet::default())
    }
}

fn steers(view: View, mut expr: ExprId, seen: &mut FxHashSet<VarId>) -> bool {
    let unit = view.unit;
    let mut through_local = |var: VarId| {
        view.typed.var_type(var) == Type::INT
            && seen.len() < 8
            && seen.insert(var)
            && view.typed.uses(var).iter().take(16).any(|&at| steers(view, at, seen))
    };
    loop {
        match unit[expr].parent {
            Some(Node::Expr(parent)) => match &unit[parent].kind {
                ExprKind::Index { index, .. } => return *index == expr,
                ExprKind::Assign { op: None, target, value } if *value == expr => {
                    return view.local(*target).is_some_and(&mut through_local);
                }
                ExprKind::Binary { .. } | ExprKind::Unary { .. } | ExprKind::Parenthesised(_) => expr = parent,
                ExprKind::Call(_) => return has_array_parameter(view, parent),
                _ => return false,
            },
            Some(Node::Stmt(stmt)) => {
                return match &unit[stmt].kind {
                    StmtKind::For { .. } | StmtKind::While { .. } | StmtKind::Return(_) => true,
                    StmtKind::Local(vars) => vars.iter().any(|&var| unit[var].init == Some(expr) && through_local(var)),
                    _ => false,
                };
            }
            _ => return false,
        }
    }
}

/// Whether the callee has an array to apply the argument to, and so is more than a function of numbers.
fn has_array_parameter(view: View, call: ExprId) -> bool {
    view.typed.callees(call).iter().any(|callee| view.program.method(callee.method).params.iter().any(|ty| ty.dims > 0))
}
