//! The methods that the JDK calls on the objects that it is given, and those that it supplies for a record.

use super::call::Call;
use super::library_call::Site;
use super::made::among;
use super::{Depth, Walker};
use crate::arith::path::{Made, Path, Root};
use crate::effects::hopes::{Hope, census_root, known_classes};
use crate::effects::summary::{Expected, Hazard, Reference, Value};
use crate::library::{self, Hook};
use crate::resolve::{ClassId, MethodId, Type};
use crate::source::Span;
use crate::syntax::Modifiers;

/// How deep callbacks and functions may nest, and how many a walk follows.
const MAX_DEPTH: usize = 32;
const MAX_RUNS: u32 = 1024;
const MAX_CLASSES: usize = 8;

/// An object with its static type, where that is known.
pub(super) type Typed = (Reference, Type);

/// Objects of exactly one class, or, if the reference has no exact class, of that one or a subclass.
pub(super) struct Group {
    pub object: Reference,
    pub class: ClassId,
}

/// What the JDK is running at the current point.
#[derive(Default)]
pub(super) struct Running {
    hooks: Vec<(Hook, Reference, Reference)>,
    pub functions: Vec<Root>,
    runs: u32,
}

impl Walker<'_, '_> {
    /// Runs code that the JDK may call any number of times. No pass can change which code that is.
    pub(super) fn calling_back(&mut self, site: &Site, run: impl FnOnce(&mut Self) -> Value) -> Value {
        let running = &mut self.heap.running;
        running.runs += 1;
        if running.runs > MAX_RUNS || running.hooks.len() + running.functions.len() > MAX_DEPTH {
            self.note_cap("functions and keys for the JDK to call", &site.cause);
            return self.unknown(&site.cause);
        }
        self.state.stored.clear();
        let (before, mut result) = (self.state.clone(), Value::Unknown);
        self.in_library(false, |walker| result = walker.perhaps(run));
        self.state = before;
        result
    }

    /// Sorts objects by their classes. Strings, boxes, arrays and lambdas are left out, as their methods touch nothing.
    pub(super) fn by_class(&mut self, (object, ty): &Typed, site: &Site) -> Vec<Group> {
        let object = Reference { is_non_null: true, may_be_literal_null: false, ..self.narrowed(object, *ty) };
        let exactly = |class, paths: &[Path]| Group {
            object: Reference { exact: Some(Type::of_class(class)), ..among(&object, paths.to_vec()) },
            class,
        };
        let (mut groups, mut rest) = (Vec::new(), Vec::new());
        for path in &object.paths {
            let alone = std::slice::from_ref(path);
            match path.made() {
                Made::Plain | Made::Lambda(..) => {}
                Made::Class(class) => groups.push(exactly(class, alone)),
                Made::Member(class) => groups.push(Group { object: among(&object, [path.clone()]), class }),
                Made::Closure(_) => self.give_up(&object, site.call.method, &site.cause),
                Made::Unknown => rest.push(path.clone()),
            }
        }
        let known = object.exact.unwrap_or(*ty);
        let declared = known.class().filter(|&class| !self.program.is_jdk_class(class, "java.lang.Object"));
        let all =
            declared.and_then(|class| if object.exact.is_some() { Some(vec![class]) } else { self.closed(class) });
        match (all, declared) {
            _ if rest.is_empty() || known.dims > 0 => {}
            (Some(classes), _) => groups.extend(classes.into_iter().map(|class| exactly(class, &rest))),
            (None, Some(class)) if self.is_a(class, "java.lang.Enum") => {
                groups.push(Group { object: among(&object, rest), class });
            }
            (None, _) => {
                for path in rest {
                    let one = among(&object, [path.clone()]);
                    match (self.guess_class(&path, declared, site), declared) {
                        (Some(class), _) if !library::is_collection(self.program, class) => {
                            groups.push(exactly(class, &[path]));
                        }
                        (Some(class), _) => groups.push(Group { object: one, class }),
                        (None, Some(class)) => match self.hoped_classes(class, site) {
                            Some(classes) => groups.extend(classes.into_iter().map(|it| exactly(it, &one.paths))),
                            None => groups.push(Group { object: one, class }),
                        },
                        (None, None) => self.give_up(&one, site.call.method, &site.cause),
                    }
                }
            }
        }
        groups.retain(|group| !self.is_plain(&group.object, Type::of_class(group.class)));
        groups
    }

    /// All the classes that an object of this static class can have, if they are few and known.
    fn closed(&self, class: ClassId) -> Option<Vec<ClassId>> {
        if !self.program.is_closed(class)
            || (self.is_a(class, "java.lang.Enum") && !self.program.has_no_subclass(class))
        {
            return None;
        }
        let mut all = [vec![class], self.program.source_subclasses(class)].concat();
        let is_closed = all.iter().all(|&each| self.program.is_closed(each));
        all.retain(|&each| self.program.has_no_subclass(each) || !self.is_abstract(each));
        (is_closed && all.len() <= MAX_CLASSES).then_some(all)
    }

    /// In the hopeful reading, the classes of the sources, as long as no object of another subclass exists.
    fn hoped_classes(&mut self, class: ClassId, site: &Site) -> Option<Vec<ClassId>> {
        census_root(self.program, class).filter(|_| self.is_hoping())?;
        let classes = Some(known_classes(self.program, class)).filter(|all| (1..=MAX_CLASSES).contains(&all.len()))?;
        self.hope(Hope::Only(class, classes.as_slice().into()), &site.cause);
        Some(classes)
    }

    fn is_abstract(&self, class: ClassId) -> bool {
        self.program.class(class).modifiers.contains(Modifiers::ABSTRACT)
    }

    /// A class that a guard tests the objects for, or a type of collection, which a call on them will test.
    fn guess_class(&mut self, path: &Path, declared: Option<ClassId>, site: &Site) -> Option<ClassId> {
        let string = self.program.find_class("java.lang.String");
        let promised = self.promised_class(path);
        let is_text = declared.or(promised).is_some_and(|it| self.program.is_jdk_class(it, "java.lang.CharSequence"));
        let is_likely = |&class: &ClassId| {
            library::is_collection(self.program, class)
                || (!self.is_abstract(class)
                    && !self.program.is_jdk_class(class, "java.lang.Object")
                    && self.program.source_subclasses(class).is_empty())
        };
        let class = declared.into_iter().chain(promised).find(is_likely).or(string.filter(|_| is_text))?;
        (library::is_collection(self.program, class) || self.expect(path, Expected::Class(class), &site.cause))
            .then_some(class)
    }

    pub(super) fn call_back(&mut self, hook: Hook, object: &Typed, argument: &Reference, site: &Site) {
        for group in self.by_class(object, site) {
            self.call_back_on(hook, &group, argument, site);
        }
    }

    pub(super) fn call_back_on(&mut self, hook: Hook, group: &Group, argument: &Reference, site: &Site) {
        let Group { object, class } = group;
        if hook != Hook::ToString && self.is_a(*class, "java.lang.Enum") {
            return;
        }
        if hook == Hook::CompareTo && !self.is_a(*class, "java.lang.Comparable") {
            let ty = Type::of_class(*class);
            if object.exact.is_none() && library::is_collection(self.program, *class) {
                let interface = library::interfaces_of(self.program, *class).next().map_or(ty, Type::of_class);
                self.holders(&(object.clone(), ty), interface, site);
            } else if object.exact.is_none() || self.program.class(*class).is_incomplete {
                self.give_up(object, site.call.method, &site.cause);
            }
            return;
        }
        // A method's own summary follows only the calls that the call graph shows.
        let method = self.hook_method(hook).filter(|_| self.depth != Depth::Shallow || self.is_jdk(*class));
        let Some(method) = method else { return self.give_up(object, site.call.method, &site.cause) };
        let args = if matches!(hook, Hook::Equals | Hook::CompareTo) { argument.clone() } else { Reference::nothing() };
        let key = (hook, object.clone(), args.clone());
        if self.heap.running.hooks.contains(&key) {
            return;
        }
        let args = self.program.method(method).params.iter().map(|_| Value::Reference(args.clone())).collect();
        self.heap.running.hooks.push(key);
        let call = Call::new(method, Some(object.clone()), args, site.call.span);
        self.calling_back(site, |walker| walker.invoke_virtual(&call, Type::of_class(*class)));
        self.heap.running.hooks.pop();
    }

    fn hook_method(&self, hook: Hook) -> Option<MethodId> {
        let (class, name) = hook.declaration();
        self.program.methods_of(self.program.find_class(class)?).find(|&it| self.program.method(it).name == name)
    }

    /// A `Formatter` calls `toString` or `hashCode`, except on numbers, dates and what formats itself.
    pub(super) fn format(&mut self, object: &Typed, site: &Site) {
        const SPECIAL: [&str; 5] = [
            "java.util.Formattable",
            "java.lang.Number",
            "java.util.Date",
            "java.util.Calendar",
            "java.time.temporal.TemporalAccessor",
        ];
        for group in self.by_class(object, site) {
            let (class, is_exact) = (group.class, group.object.exact.is_some());
            let is_known = (is_exact && !self.program.class(class).is_incomplete)
                || self.is_a(class, "java.lang.Enum")
                || library::is_collection(self.program, class);
            let is_value = is_exact && library::is_immutable(self.program, class);
            if !is_known || (!is_value && SPECIAL.iter().any(|name| self.is_a(class, name))) {
                self.give_up(&group.object, site.call.method, &site.cause);
            } else if is_value && self.is_a(class, "java.lang.Number") {
                // A large exponent is written out in full.
                self.hazard(Hazard::CallMayNotEnd, &site.cause);
                self.remark_on_loop(None, &site.cause);
            }
            [Hook::ToString, Hook::HashCode]
                .into_iter()
                .for_each(|hook| self.call_back_on(hook, &group, &object.0, site));
        }
    }

    /// The `equals`, `hashCode` or `toString` that a record does not declare calls the same method on its components.
    pub(super) fn record_method(&mut self, method: MethodId, args: &[Value], span: Span) -> Value {
        let (program, ty) = (self.program, Type::of_class(method.class));
        let is_meant = |hook: &Hook| program.method(method).name == hook.declaration().1;
        let hook = [Hook::Equals, Hook::HashCode, Hook::ToString].into_iter().find(is_meant);
        let Some((hook, declared)) = hook.and_then(|hook| Some((hook, self.hook_method(hook)?))) else {
            return self.unknown(&self.cause(span));
        };
        let call = Call::new(declared, None, Vec::new(), span);
        let (site, this) = (self.site(declared.class, &call), self.frame.this.clone());
        let other = args.first().map_or_else(Reference::nothing, |other| self.narrowed(&other.reference(), ty));
        for field in program.fields_of(method.class) {
            let info = program.field(field);
            self.operations += if hook == Hook::ToString { 50 } else { 3 };
            if info.ty.primitive().is_none() && !info.modifiers.contains(Modifiers::STATIC) {
                let own = (self.load_field(&this, field).reference(), info.ty);
                let others = self.load_field(&other, field).reference();
                self.trace_escape(&own.0, info.ty);
                self.call_back(hook, &own, &others, &site);
            }
        }
        match hook {
            Hook::ToString => Value::Reference(Reference::exactly(Path::ANY, program.method(method).result)),
            _ => Value::Unknown,
        }
    }
}
