//! The code that opens a root task, runs something on it, and closes it.

use crate::dependence::tasks::legality::Traits;
use crate::guard::scope::Scope;
use crate::passes::plan::Plan;
use crate::print::{Code, code, java};

pub struct Root {
    /// The variable that holds the task.
    pub task: String,
    pub traits: Traits,
    pub is_requested: bool,
    /// After a throw, the task may have put everything back for the code that follows to run instead.
    pub replays: bool,
}

impl Root {
    pub fn around(&self, plan: &Plan, scope: &Scope, run: &str, body: Code) -> Code {
        let (task, thrown, class) = (&self.task, &plan.names.fresh("thrown"), &plan.names.runtime("Task"));
        let fails = java!(throw $task.fail($thrown););
        java! {
            final $class $task = $class.open($run,$(self.flags(plan)));
            try {
                $body
            } catch ($(scope.jdk_type("Throwable")) $thrown) {
                $(if self.replays {
                    if (!$task.undo()) {
                        $fails
                    }
                } else {
                    $fails
                })
            } finally {
                $task.close();
            }
        }
    }

    fn flags(&self, plan: &Plan) -> Code {
        let is_priced = plan.options.cost_model;
        let flags = [
            ("READS_ONLY", !self.traits.writes),
            ("WRITES", self.traits.writes_visibly),
            ("MAY_NOT_END", self.traits.may_not_end),
            ("REQUESTED", is_priced && self.is_requested),
            ("UNPRICED", !is_priced),
        ];
        let set = flags.into_iter().filter(|flag| flag.1).map(|flag| code![plan.names.runtime("Task"), ".", flag.0]);
        let sum = Code::join(set, &code![" | "]);
        if sum.is_empty() { code![" 0"] } else { code![" ", sum] }
    }
}
