//! Hopes as Java: the text that a guard gives to `Facts.hold`, and the stops.

use super::code::string_literal;
use super::names::Names;
use super::render::Wrap;
use crate::effects::hopes::{Hope, Stop};
use crate::flow::view::View;
use crate::resolve::{ClassId, Program};
use std::collections::BTreeMap;

/// `None` where there is nothing to test.
pub fn facts_text<'h>(program: &Program, hopes: impl Iterator<Item = &'h Hope>) -> Option<String> {
    let (mut facts, mut allowed) = (Vec::new(), BTreeMap::<ClassId, Vec<ClassId>>::new());
    for hope in hopes {
        match hope {
            Hope::Initialised(class) => facts.push(format!("initialised {}", names_of(program, &[*class]))),
            Hope::Only(class, only) => {
                allowed.entry(*class).or_insert_with(|| only.to_vec()).retain(|it| only.contains(it))
            }
            Hope::Avoids(..) | Hope::Creates(_) | Hope::Starts(_) | Hope::Receives | Hope::Loops(_) => {}
        }
    }
    facts.extend(
        allowed.into_iter().map(|(class, only)| format!("only {}", names_of(program, &[vec![class], only].concat()))),
    );
    facts.sort();
    facts.dedup();
    (!facts.is_empty()).then(|| facts.join("; "))
}

pub fn wrap(view: View, stop: &Stop, names: &Names) -> Wrap {
    let (unit, class) = (view.unit, names.runtime("Speculation"));
    let (span, before, after) = match stop {
        Stop::When(condition, true) => (unit[*condition].span, "(".to_owned(), format!(" && {class}.proceed())")),
        Stop::When(condition, false) => (unit[*condition].span, "(".to_owned(), format!(" || !{class}.proceed())")),
        Stop::Seldom(condition, true) => (unit[*condition].span, "((".to_owned(), format!(") && {class}.inOrder())")),
        Stop::Seldom(condition, false) => (unit[*condition].span, "((".to_owned(), format!(") || !{class}.inOrder())")),
        Stop::Asserting(condition) => (unit[*condition].span, format!("!{class}.proceed() || ("), ")".to_owned()),
        Stop::Before(stmt) => (unit[*stmt].span, format!("{{ {class}.proceed(); "), " }".to_owned()),
        Stop::Poll(body) => (unit[*body].span, format!("{{ {class}.poll(); "), " }".to_owned()),
        Stop::Unless(object, classes) => {
            let list = string_literal(&names_of(view.program, classes));
            (unit[*object].span, format!("{class}.among("), format!(", {list})"))
        }
    };
    Wrap { span, before, after }
}

fn names_of(program: &Program, classes: &[ClassId]) -> String {
    classes.iter().map(|&class| program.class(class).binary_name.as_str()).collect::<Vec<_>>().join(" ")
}
