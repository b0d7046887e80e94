//! What an iteration finds in the locals that [only hand values on](crate::flow::delays).

use super::Walker;
use crate::arith::poly::Poly;
use crate::effects::summary::Value;
use crate::flow::delays::Delays;

impl Walker<'_, '_> {
    /// Gives them the values that up to so many earlier iterations may have left, with the reads that those made. `entry`
    /// are their values before the loop, and `done` is how far the counter has moved, if known.
    pub(super) fn recall(&mut self, delays: &Delays, entry: &[Value], index: &Poly, done: Option<Poly>) {
        let (before, step) = (self.state.clone(), i128::from(delays.step));
        let mut values = entry.to_vec();
        for depth in 1..=delays.vars.len() as i128 {
            self.state = before.clone();
            self.state.facts.extend(done.iter().map(|done| done - depth * step.abs()));
            delays.vars.iter().zip(entry).for_each(|(&var, value)| self.write_local(var, value.clone()));
            for back in (1..=depth).rev() {
                self.write_local(delays.counter, Value::Int(index - back * step));
                self.measured(|walker| {
                    walker.perhaps(|walker| delays.stmts.iter().for_each(|&stmt| walker.stmt(stmt)))
                });
            }
            for (value, &var) in values.iter_mut().zip(&delays.vars) {
                let now = self.read_local(var);
                *value = self.join_values(value, &now);
            }
        }
        self.state = before;
        delays.vars.iter().zip(values).for_each(|(&var, value)| self.write_local(var, value));
    }
}
