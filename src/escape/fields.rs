//! Encapsulated fields: each is assigned only fresh objects, and each read of it is only borrowed.

use super::Sharing;
use super::code::Code;
use super::fate::{Fate, Tracked};
use super::freshness::{Hop, is_hidden_class, track};
use super::sinks::Sink;
use super::solver::{Query, Question};
use crate::resolve::{ClassId, FieldId, Meaning, MethodId, Type};
use crate::syntax::{ExprId, ExprKind, Literal, Member, Modifiers, Node};
use rustc_hash::FxHashSet;

/// Every place in the program that names one field.
#[derive(Default)]
pub(super) struct Accesses<'s> {
    pub reads: Vec<(Code<'s>, ExprId)>,
    pub stores: Vec<Store<'s>>,
}

pub(super) struct Store<'s> {
    pub code: Code<'s>,
    /// The object whose field it is, where that is written.
    pub holder: Option<ExprId>,
    pub value: ExprId,
}

impl<'s> Query<'s> {
    pub fn is_encapsulated(&mut self, field: FieldId) -> bool {
        let declared = self.sharing.program.field(field);
        if !declared.ty.is_reference() {
            return false;
        }
        let Some(Accesses { reads, stores }) = self.accesses(field) else { return false };
        let tracked = track_stored(&stores, declared.ty);
        stores.iter().all(|store| self.is_fresh_for(store.code, store.holder, store.value, Hop::Last))
            && reads.into_iter().all(|(code, read)| !self.fate(code, read, tracked).escapes())
    }

    /// `None` where code that Plait does not see or understand may use the field. The value of an assignment is a read.
    pub fn accesses(&self, field: FieldId) -> Option<Accesses<'s>> {
        let (sharing, program) = (self.sharing, self.sharing.program);
        let declared = program.field(field);
        let (home, decl) = declared.decl.filter(|_| !program.class(field.class).is_generated_into)?;
        let files = match declared.modifiers.contains(Modifiers::PRIVATE) || is_hidden_class(program, field.class) {
            true => &[home],
            false if program.is_closed_world() || sharing.written.is_unshared(field) => {
                sharing.files_mentioning(declared.name)
            }
            false => return None,
        };
        let mut accesses = Accesses::default();
        let code = sharing.code(home);
        accesses.stores.extend(code.unit[decl].init.map(|value| Store { code, holder: None, value }));
        for code in files.iter().map(|&file| sharing.code(file)) {
            for &name in code.mentions.of_name(declared.name) {
                let is_variable = matches!(code.unit[name].kind, ExprKind::Name(_) | ExprKind::Field { .. });
                match code.typed.meaning(name) {
                    Meaning::Unknown if is_variable => return None,
                    Meaning::Field { field: named, .. } if is_variable && named == field => accesses.add(code, name)?,
                    _ => {}
                }
            }
        }
        Some(accesses)
    }
}

impl<'s> Accesses<'s> {
    fn add(&mut self, code: Code<'s>, name: ExprId) -> Option<()> {
        let assignment = code.assignment_to(name);
        if let Some(assignment) = assignment {
            self.stores.push(Store { code, holder: code.target(name), value: code.assigned_value(assignment)? });
        }
        let read = assignment.unwrap_or(name);
        if code.sink(read) != Sink::Inspected {
            self.reads.push((code, read));
        }
        Some(())
    }
}

impl Sharing<'_> {
    /// Whether an object that has this field may be copied field by field.
    pub(super) fn may_be_copied(&self, field: FieldId) -> bool {
        let program = self.program;
        let is_a = |class: ClassId, name| {
            program.class(class).is_incomplete
                || program.find_class(name).is_none_or(|it| program.is_subclass(class, it))
        };
        // Writing an object twice with `writeUnshared` gives two objects that share what their fields refer to.
        let is_transient = program.field(field).modifiers.contains(Modifiers::TRANSIENT);
        let classes = || std::iter::once(field.class).chain(program.source_subclasses(field.class));
        (is_a(field.class, "java.io.Serializable") && !is_transient)
            || !(classes().all(|class| program.is_closed(class)) || self.written.is_unshared(field))
            || classes().any(|class| is_a(class, "java.lang.Cloneable"))
    }

    /// The methods with a variable or receiver that a proof passes through, where the reference meets at least `fate`.
    pub(super) fn borrowers_of(&self, proved: Question, fate: Fate) -> FxHashSet<MethodId> {
        let mut query = Query::new(self);
        let (mut borrowers, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut work = vec![proved];
        while let Some(question) = work.pop() {
            match question {
                Question::Var(file, var, _) => {
                    let code = self.code(file);
                    borrowers.extend(code.unit[var].parent.into_iter().flat_map(|node| code.methods_around(node)));
                }
                Question::Sole(file, name, _) => borrowers.extend(self.code(file).methods_around(Node::Expr(name))),
                Question::Receiver(method, _) => borrowers.extend([method]),
                _ => {}
            }
            let grounds = query.grounds(question).into_iter();
            work.extend(grounds.filter(|&ground| seen.insert(ground) && query.ask(ground).contains(fate)));
        }
        borrowers
    }
}

fn is_null(store: &Store) -> bool {
    matches!(store.code.unit[store.value].kind, ExprKind::Literal(Literal::Null))
}

/// How to follow the objects that these stores put into a field of this type.
pub(super) fn track_stored(stores: &[Store], ty: Type) -> Tracked {
    let mut classes = stores.iter().filter(|store| !is_null(store)).map(|store| track(store.code, &[store.value], ty));
    match classes.next() {
        Some(first) if classes.all(|other| other == first) => first,
        _ if ty.dims > 0 => Tracked::Array,
        _ => Tracked::Object(None),
    }
}

/// Whether the store is part of making the field's own object, or of initialising its class.
pub(super) fn initialises(store: &Store, field: FieldId, is_static: bool) -> bool {
    let (unit, frame) = (store.code.unit, store.code.frame_of(store.value));
    let Some(Node::Class(class)) =
        unit.parent(frame).filter(|_| store.holder.is_none_or(|it| matches!(unit[it].kind, ExprKind::This(None))))
    else {
        return false;
    };
    let is_frame = |member: &Member| match *member {
        Member::Field(each) => {
            frame == Node::Field(each) && unit[each].modifiers.contains(Modifiers::STATIC) == is_static
        }
        Member::Initialiser { is_static: own, body } => frame == Node::Stmt(body) && own == is_static,
        Member::Method(each) => frame == Node::Method(each) && unit[each].result.is_none() && !is_static,
        Member::Class(_) => false,
    };
    store.code.typed.class(class) == field.class && unit[class].members.iter().any(is_frame)
}
