//! Writing the head: the block at the top of each iteration that now and then predicts the next ones.

use super::rewrite::{Writer, puts};
use super::{lasting_guard, traits};
use crate::dependence::stages::slice::is_blank;
use crate::dependence::stages::sources::{Holder, Walk};
use crate::flow::block::declared;
use crate::flow::induction::is_continue_of;

use crate::print::declarations::{type_for_copy, type_of, zero_of};
use crate::print::{Code, Overrides, code, java};
use crate::syntax::{Node, VarId};

impl Writer<'_, '_, '_> {
    /// `counted` wraps the guard for `--trace`.
    pub fn head(&mut self, captured: &[VarId], counted: impl Fn(Code) -> Code) -> Code {
        let (view, staging, stage) = (self.view, self.staging, &self.stage.clone());
        let (mut own, mut restart, mut now) = (Overrides::default(), Vec::new(), Vec::new());
        for &var in captured.iter().filter(|&&var| view.is_reassigned(var)) {
            let copy = self.fresh(var, "Now");
            restart.push(java!(final $(type_for_copy(view, var)) $(&copy) = $var;));
            now.push((var, code![copy]));
        }
        let element = self.copies(&mut own, &mut restart);
        self.twins(&mut own, &mut restart);
        let (item, traits) =
            (self.names.fresh("item"), traits(self.names, &staging.guard, &staging.leaving, staging.may_initialise()));
        let guard = lasting_guard(&staging.scope, self.names, (&staging.guard, &staging.leaving), stage);
        let task = self.task(&item, now);
        let thrown = self.names.fresh("thrown");
        java! {
            if ($(&self.if_staged)$stage.next()) {
                try {
                    if ($stage.restarts()) {
                        $(Code::lines(restart))
                        $stage.start($(&item) -> $(task.block()), $traits);
                    }
                    $stage.admit($(counted(guard)));
                    while ($stage.wants()) {
                        $element
                        $(self.prediction().with(own))
                    }
                } catch ($(staging.scope.jdk_type("Throwable")) $thrown) {
                    $stage.fail();
                }
            }
        }
    }

    /// Gives the head its own locals, and returns the statement that fetches its element.
    fn copies(&mut self, own: &mut Overrides, restart: &mut Vec<Code>) -> Code {
        let (view, staging, stage) = (self.view, self.staging, &self.stage.clone());
        let mut element = Code::default();
        match &staging.sources.walk {
            Some(Walk::Each { .. }) => element = java!($stage.element(null);),
            Some(Walk::Iterator { var, source, map, tests, nexts }) => {
                let (real, source) = (code![view.unit[*var].name.as_str()], self.copy(Node::Expr(*source)));
                let plain =
                    map.map(|map| java!($(&self.class).isPlain($(self.copy(Node::Expr(map)))) ? $(&source) : null));
                restart.push(java!($(&self.class).over($stage, $(plain.unwrap_or(source)), $(&real));));
                own.patches.extend(tests.iter().map(|&test| (view.unit[test].span, java!($stage.hasElement()))));
                own.patches.extend(nexts.iter().map(|&next| (view.unit[next].span, java!($stage.element($(&real))))));
            }
            None => {}
        }
        for &var in &staging.head.copied {
            let copy = code![self.fresh(var, "Ahead")];
            if matches!(staging.sources.walk, Some(Walk::Each { var: own, .. }) if own == var) {
                element = self.declare_like(var, &copy, java!($stage.element(null)));
            } else {
                self.setup.push(self.declare_like(var, &copy, code![zero_of(view.typed.var_type(var))]));
                let has_value = staging.scope.flow().is_assigned_before(view, staging.shape.body, var);
                restart.extend(has_value.then(|| java!($(&copy) = $var;)));
            }
            own.renames.push((var, copy));
        }
        element
    }

    fn twins(&mut self, own: &mut Overrides, restart: &mut Vec<Code>) {
        let (view, staging) = (self.view, self.staging);
        for generator in staging.head.twins.iter().map(|&twin| &staging.sources.generators[twin]) {
            let (twin, real) = (&self.names.fresh("twin"), self.copy(Node::Expr(generator.mentions[0])));
            let ty = match generator.holder {
                Holder::Local(var) if generator.creation.is_some() => type_of(view, var),
                _ => code![staging.scope.spell(view.typed.type_of(generator.mentions[0])).unwrap_or_default()],
            };
            self.setup.push(java!($ty $twin = null;));
            let made = generator
                .creation
                .map_or_else(|| java!($(&self.class).twinOf($real)), |new| self.copy(Node::Expr(new)));
            restart.push(java!($twin = $made;));
            own.patches.extend(generator.mentions.iter().map(|&mention| (view.unit[mention].span, code![twin])));
        }
        let pin = staging.head.is_pinned(&staging.sources).then(|| self.tell("pin"));
        self.setup.extend(pin);
    }

    /// One iteration as the head runs it.
    fn prediction(&self) -> Code {
        let (view, staging, stage) = (self.view, self.staging, &self.stage);
        let (shape, head) = (&staging.shape, &staging.head);
        let label = &self.names.fresh("predicted");
        let (mut body, mut jumps) = (Vec::new(), Overrides::default());
        for (position, &stmt) in shape.top.iter().enumerate() {
            if position == staging.slice.first {
                let given = staging.units.iter().flat_map(|unit| &unit.given).map(|&expr| self.copy(Node::Expr(expr)));
                let values = puts(head.pushed.iter().map(|&var| code![var]).chain(given));
                body.extend((!values.is_empty()).then(|| code![stage, values, ";"]));
            }
            let vars = declared(view, &[stmt]);
            if head.steps.contains(&Node::Stmt(stmt)) && vars.iter().any(|&var| is_blank(view, var)) {
                body.extend(vars.into_iter().map(|var| self.declaration(var)));
            } else if head.steps.contains(&Node::Stmt(stmt)) {
                body.push(self.copy(Node::Stmt(stmt)));
                for (jump, target) in view.jumps_out_of(Node::Stmt(stmt)) {
                    let end = (!is_continue_of(view, jump, target, shape.stmt)).then(|| java!($stage.end();));
                    jumps.patches.push((
                        view.unit[jump].span,
                        Code::lines(end.into_iter().chain([java!(break $label;)])).block(),
                    ));
                }
            } else {
                let own = vars.into_iter().filter(|var| head.undeclared.contains(var));
                body.extend(own.map(|var| java!($(type_of(view, var)) $var = $(zero_of(view.typed.var_type(var)));)));
            }
        }
        let has_jumps = !jumps.patches.is_empty();
        let mut lines = vec![Code::lines(body).with(jumps)];
        if has_jumps
            || !head.undeclared.is_empty()
            || shape
                .top
                .iter()
                .any(|&stmt| head.steps.contains(&Node::Stmt(stmt)) && !declared(view, &[stmt]).is_empty())
        {
            lines[0] = code![if has_jumps { format!("{label}: ") } else { String::new() }, lines[0].clone().block()];
        }
        let mut tests = Vec::new();
        for &step in &head.steps {
            match step {
                Node::Expr(update) if shape.update.contains(&update) => lines.push(code![self.copy(step), ";"]),
                Node::Expr(_) => tests.push(code!["(", self.copy(step), ")"]),
                _ => {}
            }
        }
        tests.extend(matches!(staging.sources.walk, Some(Walk::Each { .. })).then(|| java!($stage.hasElement())));
        if !tests.is_empty() {
            let all =
                if tests.len() == 1 { tests.remove(0) } else { code!["(", Code::join(tests, &code![" && "]), ")"] };
            lines.push(java! {
                if (!$all) {
                    $stage.end();
                }
            });
        }
        Code::lines(lines)
    }

    /// With a first value even where the original has none, as some assignments may be left out.
    pub fn declaration(&self, var: VarId) -> Code {
        let view = self.view;
        let value = view.unit[var]
            .init
            .map_or_else(|| code![zero_of(view.typed.var_type(var))], |init| self.copy(Node::Expr(init)));
        java!($(type_of(view, var)) $var = $value;)
    }
}
