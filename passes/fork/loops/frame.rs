//! The code around the iterations of one part, to which each remedy adds its own.

use crate::dependence::cells::Cell;
use crate::flow::constants::may_be_constant_variable;
use crate::flow::update::statement_of;
use crate::flow::view::View;
use crate::guard::copying::{MAX_PARAMETER_SLOTS, parameter_slots};
use crate::guard::scope::Scope;
use crate::nest::Nest;
use crate::passes::fork::remedies::Remedies;
use crate::print::declarations::{type_for_copy, type_of};
use crate::print::{Code, GuardPrinter, Overrides, code, java};
use crate::source::Span;
use crate::syntax::{ExprId, Primitive, VarId};

pub struct Frame<'a, 'e, 'p> {
    pub scope: &'a Scope<'e, 'p>,
    pub nest: &'a Nest,
    /// What it returns may stand in the setup and the results.
    pub printer: GuardPrinter<'a, 'e, 'p>,
    /// The `Loop`.
    pub runner: String,
    /// The lambda's parameter.
    pub part: String,
    /// The variable that a part counts with.
    pub index: Code,
    /// Before the run, on the calling thread.
    pub setup: Vec<Code>,
    /// Before a part's first iteration.
    pub prologue: Vec<Code>,
    /// At the start of each iteration.
    pub lead: Vec<Code>,
    /// After a part's last iteration.
    pub epilogue: Vec<Code>,
    /// After a run that succeeded.
    pub results: Vec<Code>,
    /// For the text of the bodies, and of the clones of helpers.
    pub overrides: Overrides,
    /// The type and name of each variable that the clones are given.
    pub passed: Vec<(Code, String)>,
    /// The text means other places than it did, or its loops have changed. A rewrite inside it would not know.
    pub is_redirected: bool,
    /// The patches that are about the loop's own locals. A clone of the loop's method has others of the same names.
    pub(super) local_patches: Vec<Span>,
    pub(super) slots: usize,
}

/// Whether the lambda and the clones have enough parameters. Numbers can be passed to the lambda in arrays.
pub fn has_room(view: View, captured: &[VarId], remedies: &Remedies) -> bool {
    let added = 2 * remedies.chosen.iter().filter(|remedy| remedy.is_passed()).count();
    let mut of_clones =
        remedies.clones.methods.iter().map(|&method| parameter_slots(view, view.unit[method].params.iter().copied()));
    of_clones.all(|slots| slots + added <= MAX_PARAMETER_SLOTS)
        && parameter_slots(view, captured.iter().copied().filter(|&var| !can_pack(view, var))) + added
            <= MAX_PARAMETER_SLOTS
}

fn can_pack(view: View, var: VarId) -> bool {
    view.typed.var_type(var).primitive().is_some() && !may_be_constant_variable(view, var)
}

impl<'p> Frame<'_, '_, 'p> {
    pub fn view(&self) -> View<'p> {
        self.scope.view
    }

    pub fn fresh(&self, name: &str, suffix: &str) -> String {
        self.printer.names.fresh(&format!("{name}{suffix}"))
    }

    /// The number by which the run-time support knows one more variable.
    pub fn slot(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }

    /// Describes the loop to the run-time support.
    pub fn tell(&mut self, call: Code) {
        self.setup.push(java!($(&self.runner).$call;));
    }

    /// A constant of the setup, which a task can read.
    pub fn constant(&mut self, ty: impl Into<Code>, name: String, value: Code) -> String {
        self.setup.push(java!(final $(ty.into()) $(&name) = $value;));
        name
    }

    pub fn type_of(&self, cell: &Cell) -> Code {
        cell.var().map_or_else(|| code![self.scope.spell(cell.ty).unwrap_or_default()], |var| type_of(self.view(), var))
    }

    /// The cell itself, for the setup and the results.
    pub fn home(&mut self, cell: &Cell) -> Code {
        self.printer.path(&cell.path)
    }

    /// Gives each part a variable of its own in the cell's place.
    pub fn replace(&mut self, cell: &Cell, first: Code) -> Code {
        let own = self.variable(self.type_of(cell), self.fresh(&cell.name, "Own"), first, cell);
        self.redirect(cell, &own);
        own
    }

    /// The same for a cell that is never assigned.
    pub fn replace_object(&mut self, cell: &Cell, object: Code) -> Code {
        let (ty, name) = (self.type_of(cell), self.fresh(&cell.name, "Own"));
        self.prologue.push(java!(final $(&ty) $(&name) = $object;));
        self.passed.extend((!cell.clones.calls.is_empty()).then(|| (ty, name.clone())));
        self.is_redirected = true;
        self.redirect(cell, &code![&name]);
        code![name]
    }

    /// A variable that tells whether the part has assigned the cell.
    pub fn flag(&mut self, cell: &Cell) -> Code {
        let flag = self.variable(code!["boolean"], self.fresh(&cell.name, "IsSet"), code!["false"], cell);
        let first = self.overrides.patches.len();
        for assignment in cell.assignments(self.view()) {
            let span = self.view().unit[assignment].span;
            match statement_of(self.view(), assignment) {
                Some(_) => self.around_statement(assignment, |stmt| {
                    java! {
                        $stmt
                        $(&flag) = true;
                    }
                }),
                None => {
                    self.overrides.patches.push((span, java!($span, $(&flag) = true)));
                    self.is_redirected = true;
                }
            }
        }
        self.note_patches(cell, first);
        flag
    }

    /// States that the patches from `first` on are about this cell.
    pub fn note_patches(&mut self, cell: &Cell, first: usize) {
        let spans = self.overrides.patches[first..].iter().map(|patch| patch.0);
        self.local_patches.extend(spans.filter(|_| cell.var().is_some()));
    }

    /// Puts a block in place of the statement that is this assignment.
    pub fn around_statement(&mut self, assignment: ExprId, block: impl FnOnce(Code) -> Code) {
        let span = statement_of(self.view(), assignment).map(|stmt| self.view().unit[stmt].span);
        self.overrides.patches.extend(span.map(|span| (span, block(Code::original(span)).block())));
    }

    /// A `long` or `double` from the run-time support, as the cell's type.
    pub fn narrowed(&self, cell: &Cell, value: Code) -> Code {
        match cell.ty.primitive() {
            Some(Primitive::Long | Primitive::Double) | None => value,
            Some(Primitive::Boolean) => java!($value != 0),
            Some(_) => java!(($(self.type_of(cell))) $value),
        }
    }

    /// Makes the outer locals readable in the lambda, which has `added` more to capture.
    pub(super) fn capture(&mut self, captured: &[VarId], added: usize) {
        let view = self.view();
        let packs = parameter_slots(view, captured.iter().copied()) + added > MAX_PARAMETER_SLOTS;
        let (mut packed, plain): (Vec<VarId>, Vec<VarId>) =
            captured.iter().partition(|&&var| packs && can_pack(view, var));
        for var in plain.into_iter().filter(|&var| view.is_reassigned(var)) {
            let copy = self.constant(type_for_copy(view, var), self.fresh(&view.unit[var].name, "Now"), code![var]);
            self.overrides.renames.push((var, code![copy]));
        }
        packed.sort_by_key(|&var| view.typed.var_type(var).primitive());
        for alike in packed.chunk_by(|&a, &b| view.typed.var_type(a) == view.typed.var_type(b)) {
            let (ty, values) =
                (&type_of(view, alike[0]), Code::join(alike.iter().map(|&var| code![var]), &code![", "]));
            let array = &self.constant(java!($ty[]), self.fresh("numbers", ""), java!({$values}));
            for (position, &var) in alike.iter().enumerate() {
                let copy = self.fresh(&view.unit[var].name, "Now");
                self.prologue.push(java!(final $ty $(&copy) = $array[$position];));
                self.overrides.renames.push((var, code![copy]));
            }
        }
    }

    /// A clone can assign it only if it is the one element of an array.
    fn variable(&mut self, ty: Code, name: String, first: Code, cell: &Cell) -> Code {
        if cell.clones.calls.is_empty() {
            self.prologue.push(java!($ty $(&name) = $first;));
            return code![name];
        }
        self.prologue.push(java!(final $(&ty)[] $(&name) = {$first};));
        self.passed.push((java!($ty[]), name.clone()));
        java!($name[0])
    }

    fn redirect(&mut self, cell: &Cell, to: &Code) {
        let unit = self.view().unit;
        match cell.var() {
            Some(var) => self.overrides.renames.push((var, to.clone())),
            None => {
                self.overrides.patches.extend(cell.mentions.iter().map(|&mention| (unit[mention].span, to.clone())));
                self.is_redirected = true;
            }
        }
    }
}
