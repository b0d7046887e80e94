//! The words for classes, methods, fields and parts, the same in every run of Plait and at run time.

use super::format::{Clause, ELEMENTS, Mode, Place};
use crate::arith::path::{Path, Step};
use crate::effects::summary::{Access, OpenCall, Part, Value};
use crate::resolve::{Base, ClassId, FieldId, MethodId, Program, Type};

/// The part that meets every other.
const EVERY_PART: &str = "*";
/// All the state of an object of a JDK class.
const JDK_STATE: &str = "jdk";

/// The binary name without the digits after each dollar sign, as compilers number local classes differently.
pub fn class_word(program: &Program, class: ClassId) -> String {
    let mut word = String::new();
    for c in program.class(class).binary_name.chars() {
        if !(c.is_ascii_digit() && word.ends_with('$')) {
            word.push(c);
        }
    }
    word
}

pub fn type_word(program: &Program, ty: Type) -> String {
    let base = match ty.base {
        Base::Primitive(primitive) => primitive.keyword().to_owned(),
        Base::Class(class) => class_word(program, class),
        Base::Null | Base::Void | Base::Unknown => "?".to_owned(),
    };
    base + &"[]".repeat(ty.dims.into())
}

pub fn method_word(program: &Program, method: MethodId) -> String {
    let info = program.method(method);
    let params: Vec<String> = info.params.iter().map(|&ty| type_word(program, ty)).collect();
    format!("{}.{}({})", class_word(program, method.class), info.name, params.join(","))
}

/// The class in a [`method_word`].
pub fn class_in(method: &str) -> &str {
    method.split('(').next().and_then(|name| name.rsplit_once('.')).map_or("", |(class, _)| class)
}

/// Whether its word tells the method from its overloads.
pub fn has_word(program: &Program, method: MethodId) -> bool {
    program.method(method).params.iter().all(|ty| ty.base != Base::Unknown)
}

/// `None` for steps that lead to no fixed set of objects.
pub fn step_words(program: &Program, steps: &[Step]) -> Option<Vec<String>> {
    let word = |step: &Step| match step {
        Step::Field(field) => Some(field_word(program, *field)),
        Step::Element(_) => Some(ELEMENTS.to_owned()),
        Step::Current(_) | Step::Star(_) | Step::Key => None,
    };
    steps.iter().map(word).collect()
}

pub fn access_clause<R>(program: &Program, access: &Access, place: Place<R>) -> Clause<R> {
    let (part, holds_references) = part_word(program, &access.part);
    let place = if matches!(access.part, Part::Declared(_)) { Place::Any } else { place };
    let mode = match (access.is_write, holds_references) {
        (false, _) => Mode::Reads,
        (true, false) => Mode::Writes,
        (true, true) => Mode::Links,
    };
    Clause::Access(mode, place, part)
}

/// `place_of` must give a place that names all the objects of a path.
pub fn call_clause<R>(
    program: &Program,
    call: &OpenCall,
    receiver: Place<R>,
    place_of: &dyn Fn(&Path) -> Place<R>,
) -> Clause<R> {
    let argument = |(value, ty): (&Value, &Type)| {
        let reference = value.reference();
        match reference.definite().map(place_of) {
            _ if ty.primitive().is_some() => Place::Primitive,
            Some(Place::Path(root, steps)) if !steps.iter().any(|step| step == ELEMENTS) => Place::Path(root, steps),
            _ if !reference.is_non_null => Place::Any,
            _ if !reference.paths.is_empty() && reference.paths.iter().all(Path::is_new_object) => Place::New,
            _ => Place::Some,
        }
    };
    let mut args: Vec<Place<R>> = call.args.iter().zip(&program.method(call.method).params).map(argument).collect();
    // An argument that is left out may be anything.
    while matches!(args.last(), Some(Place::Any | Place::Primitive)) {
        args.pop();
    }
    let class = call.runs_in.map(|class| program.class(class).binary_name.to_string());
    Clause::Call { receiver, class, method: method_word(program, call.method), args }
}

/// Whether a write of the part may change where a path leads.
pub fn is_link(program: &Program, part: &Part) -> bool {
    part_word(program, part).1
}

fn field_word(program: &Program, field: FieldId) -> String {
    format!("{}.{}", class_word(program, field.class), program.field(field).name)
}

/// With whether the part may hold references.
fn part_word(program: &Program, part: &Part) -> (String, bool) {
    let is_object = |class| program.is_jdk_class(class, "java.lang.Object");
    let word = match *part {
        // The JDK's own sources reach the fields behind a library entry.
        Part::Field(field) if program.class(field.class).package.starts_with("java.") => JDK_STATE,
        Part::Field(field) => return (field_word(program, field), program.field(field).ty.primitive().is_none()),
        Part::Elements(ty, _) if ty.base == Base::Unknown => EVERY_PART,
        Part::Elements(ty, _) if ty.element().is_some_and(|element| element.primitive().is_some()) => {
            return (type_word(program, ty), false);
        }
        Part::Elements(ty, _) if ty.dims > 0 => "Object[]",
        Part::Elements(Type { base: Base::Class(class), .. }, _) | Part::Instance(class) if !is_object(class) => {
            JDK_STATE
        }
        _ => EVERY_PART,
    };
    (word.to_owned(), true)
}
