//! One file as the analyses see it: its tree, the program's effects and the user's options.

use super::Refusal;
use super::scope::Scope;
use crate::effects::Effects;
use crate::flow::marks::Marks;
use crate::flow::view::View;
use crate::options::{Options, Pass};
use crate::resolve::{Origin, Program};
use crate::source::FileId;
use crate::syntax::{Name, Node};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// The obstacles that a survey has gone past. `None` outside a survey.
pub(super) type Survey = Rc<RefCell<Option<Vec<Refusal>>>>;

const MAX_OBSTACLES: usize = 32;

pub struct FileContext<'e, 'p> {
    pub effects: &'e Effects<'p>,
    pub program: &'p Program,
    pub options: &'e Options,
    pub view: View<'p>,
    pub marks: &'e Marks,
    survey: Survey,
    is_runtime_hidden: OnceCell<bool>,
}

impl<'e, 'p> FileContext<'e, 'p> {
    pub fn new(effects: &'e Effects<'p>, file: FileId, options: &'e Options) -> Self {
        let (program, marks) = (effects.program, effects.marks(file));
        let view = View::of(program, file);
        FileContext {
            effects,
            program,
            options,
            view,
            marks,
            survey: Survey::default(),
            is_runtime_hidden: OnceCell::new(),
        }
    }

    pub fn runs(&self, pass: Pass) -> bool {
        self.options.passes.contains(&pass)
    }

    pub fn scope(&self, nodes: Vec<Node>) -> Scope<'e, 'p> {
        Scope::new(self, nodes, self.survey.clone())
    }

    /// The same file, as another reading of the program sees it.
    pub fn reading(&self, effects: &'e Effects<'p>) -> Self {
        FileContext { effects, survey: self.survey.clone(), is_runtime_hidden: self.is_runtime_hidden.clone(), ..*self }
    }

    /// What `judge` says. Where it refuses and the sites will be read, it is asked again in a survey, to find all the
    /// obstacles. What it answers then is never used: it has ignored them.
    pub fn judged<T>(&self, judge: impl Fn() -> Result<T, Refusal>) -> Result<T, Refusal> {
        judge().map_err(|first| self.completed(first, judge))
    }

    /// The refusal that `judge` has given, with its other obstacles.
    pub fn completed<T>(&self, mut first: Refusal, judge: impl FnOnce() -> Result<T, Refusal>) -> Refusal {
        let found = if self.options.lists_obstacles { self.surveyed(judge).1 } else { Vec::new() };
        for other in found {
            let is_known = |known: &Refusal| known.message == other.message;
            if !is_known(&first) && !first.others.iter().any(is_known) && first.others.len() < MAX_OBSTACLES {
                first.others.push(other);
            }
        }
        first
    }

    /// Runs `judge` so that [`Scope::obstacle`] lets it go on, and returns all that it met.
    pub fn surveyed<T>(&self, judge: impl FnOnce() -> Result<T, Refusal>) -> (Option<T>, Vec<Refusal>) {
        self.survey.replace(Some(Vec::new()));
        let (result, mut met) = (judge(), self.survey.take().unwrap_or_default());
        (result.map_err(|last| met.push(last)).ok(), met)
    }

    /// In a named module the support gets a package of its own, as two modules may not share one. So it does beside
    /// an earlier version on the class path, whose classes would hide this one's.
    pub fn runtime_package(&self) -> String {
        let of_module = || self.program.module_of(self.view.file).map(|module| format!("plait.runtime.{module}"));
        let is_compiled = |name| {
            self.program.find_class(name).is_some_and(|class| self.program.class(class).origin == Origin::ClassPath)
        };
        let shared = || match is_compiled("plait.runtime.Loop") && !is_compiled("plait.runtime.Run") {
            true => "plait.runtime.v2".to_owned(),
            false => "plait.runtime".to_owned(),
        };
        self.options.runtime_package.clone().or_else(of_module).unwrap_or_else(shared)
    }

    /// Whether the first name of the support's package means something else in this file.
    pub fn is_runtime_hidden(&self) -> bool {
        *self.is_runtime_hidden.get_or_init(|| {
            let (unit, first) =
                (self.view.unit, Name::from(self.runtime_package().split('.').next().unwrap_or_default()));
            let is_class =
                |&class| self.view.program.class_in_scope(self.view.file, Node::Class(class), &[first]).is_some();
            unit.vars.values().any(|var| var.name == first)
                || self.view.may_name_field(first)
                || unit.classes.values().any(|class| class.name == first)
                || unit.top_level.iter().any(is_class)
        })
    }
}
