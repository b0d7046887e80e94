//! Names for new variables, and for the run-time support.

use crate::effects::hopes::Hope;
use crate::flow::view::View;
use crate::guard::FileContext;
use crate::syntax::{ExprKind, StmtKind};
use rustc_hash::FxHashSet;
use std::cell::{Cell, OnceCell, RefCell};

pub struct Names<'p> {
    view: View<'p>,
    runtime_package: String,
    /// Every variable, method, label and simple name in the file.
    identifiers: OnceCell<FxHashSet<&'static str>>,
    given: RefCell<FxHashSet<String>>,
    members: RefCell<FxHashSet<String>>,
    uses_runtime: Cell<bool>,

    questions: RefCell<Vec<String>>,
    hopes: RefCell<Vec<Hope>>,
}

impl<'p> Names<'p> {
    pub fn new(cx: &FileContext<'_, 'p>) -> Names<'p> {
        let (view, runtime_package) = (cx.view, cx.runtime_package());
        Names {
            view,
            runtime_package,
            identifiers: OnceCell::new(),
            given: RefCell::default(),
            members: RefCell::default(),
            uses_runtime: Cell::new(false),

            questions: RefCell::default(),
            hopes: RefCell::default(),
        }
    }

    /// `base`, with a number if it takes one to differ from every name in the file and every one given in this member.
    pub fn fresh(&self, base: &str) -> String {
        self.first_free(base, &mut self.given.borrow_mut())
    }

    /// As [`Names::fresh`], for a member whose name no other new member of the file may have.
    pub fn fresh_member(&self, base: &str) -> String {
        self.first_free(base, &mut self.members.borrow_mut())
    }

    fn first_free(&self, base: &str, given: &mut FxHashSet<String>) -> String {
        let numbered = (2..).map(|n| format!("{base}{n}"));
        let is_free = |name: &String| !self.identifiers().contains(name.as_str()) && !given.contains(name);
        let name = std::iter::once(base.to_owned()).chain(numbered).find(is_free).unwrap_or_default();
        given.insert(name.clone());
        name
    }

    /// Lets the names of locals be used again, in another member of a top-level or member class.
    pub fn forget_given(&self) {
        self.given.borrow_mut().clear();
    }

    /// A support class, by its full name.
    pub fn runtime(&self, class: &str) -> String {
        self.uses_runtime.set(true);
        format!("{}.{class}", self.runtime_package)
    }

    /// The package of the support, once any code has mentioned it.
    pub fn used_runtime(&self) -> Option<String> {
        self.uses_runtime.get().then(|| self.runtime_package.clone())
    }

    /// Notes the text of a question about open calls, which summaries will have to answer.
    pub fn ask(&self, question: String) {
        self.questions.borrow_mut().push(question);
    }

    /// Notes that new code relies on a hope, for which other code may have to change.
    pub fn rely_on(&self, hope: &Hope) {
        self.hopes.borrow_mut().push(hope.clone());
    }

    pub fn hopes(&self) -> Vec<Hope> {
        self.hopes.borrow().clone()
    }

    pub fn questions(&self) -> Vec<String> {
        self.questions.borrow().clone()
    }

    fn identifiers(&self) -> &FxHashSet<&'static str> {
        self.identifiers.get_or_init(|| {
            let unit = self.view.unit;
            let used = unit.exprs.values().filter_map(|expr| match &expr.kind {
                ExprKind::Name(name) => Some(*name),
                ExprKind::Call(call) => Some(call.name),
                _ => None,
            });
            let labels = unit.stmts.values().filter_map(|stmt| match stmt.kind {
                StmtKind::Labeled { label, .. } => Some(label),
                _ => None,
            });
            let members =
                unit.fields.values().map(|field| field.name).chain(unit.methods.values().map(|method| method.name));
            unit.vars
                .values()
                .map(|var| var.name)
                .chain(used)
                .chain(labels)
                .chain(members)
                .map(|name| name.as_str())
                .collect()
        })
    }
}
