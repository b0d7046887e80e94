//! A work object, such as a vector or a `StringBuilder`, of which every iteration reads only what it has written. Each part
//! makes another as the first was made.

use super::private_variable::{hand_back, has_iterations};
use super::{Case, Frame, Remedy};
use crate::arith::path::Step;
use crate::dependence::cells::Cell;
use crate::dependence::graph::Edge;
use crate::dependence::scratch::{self, Object};
use crate::print::{Code, java};

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let object = edge.writes().find_map(|write| scratch::object(case.scope, case.nest.single()?, write))?;
    case.take_object(&object.holder, &object.guard)?;
    Some(Box::new(object))
}

impl Remedy for Object {
    fn words(&self) -> Option<String> {
        Some(format!("with a `{}` for each task", self.holder.name))
    }

    fn write(&self, frame: &mut Frame) {
        let own = &frame.replace_object(&self.holder, Code::original(frame.view().unit[self.creation].span));
        let holder = &frame.home(&self.holder);
        for &field in &self.fields {
            let info = frame.scope.program.field(field);
            let (like, name) = (
                Cell { path: self.holder.path.then(Step::Field(field)), ty: info.ty, ..self.holder.clone() },
                info.name.as_str(),
            );
            hand_back(frame, &like, has_iterations(frame), java!($own.$name), java!($holder.$name));
        }
    }
}
