//! The calls by which any forked site asks the run-time learner what to run, and tells it how long the original took.

use crate::guard::scope::Scope;
use crate::passes::plan::Plan;
use crate::print::{Code, code, java};

pub struct Arrival {
    /// The variable that holds the `Run`.
    pub run: String,
    class: String,
    value: Code,
}

impl Arrival {
    /// `kind` is the method of `Run` that takes the `size`, which is evaluated only where `test` holds.
    pub fn new(plan: &Plan, scope: &Scope, test: Option<Code>, (kind, size): (&str, Code)) -> Arrival {
        let (class, site) = (plan.names.runtime("Run"), plan.site_hash(scope.nodes[0]));
        let call = match plan.options.cost_model {
            true => java!($(&class).$kind($site, $size)),
            false => java!($(&class).unpriced($site)),
        };
        let value = match test {
            Some(test) => code![test, code![Code::line(), "? ", call, " : null"].indented().indented()],
            None => call,
        };
        Arrival { run: plan.names.fresh("run"), class, value }
    }

    pub fn declaration(&self) -> Code {
        java!(final $(&self.class) $(&self.run) = $(&self.value);)
    }

    pub fn is_fast_and(&self, guard: Option<Code>) -> Code {
        Code::join([java!($(&self.class).isFast($(&self.run)))].into_iter().chain(guard), &code![" && "])
    }

    /// The statement that follows the original code.
    pub fn end(&self) -> Code {
        java!($(&self.class).end($(&self.run));)
    }

    /// Original code that may leave by a jump, followed by the end of the run.
    pub fn timed(&self, original: Code) -> Code {
        code!["try ", original.block(), " finally ", self.end().block()]
    }
}
