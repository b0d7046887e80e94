//! What the names in `@Effects`, `@Owner` and `@In` stand for.

use super::contexts::{Anchor, Context, Index, Level, Owned, Variable};
use super::grammar::{self, Element};
use super::regions::Region;
use super::targets::{Holder, Target};
use super::{Annotations, Problem, Resolved};
use crate::escape::Code;
use crate::escape::written::{Declaration, Kind, Violation};
use crate::resolve::{Base, ClassId, FieldId, MethodId, Origin, Type};
use crate::source::Span;
use crate::syntax::{Modifiers, Name, Node, Primitive, StmtKind, VarId};

/// Where an annotation stands.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub class: ClassId,
    pub is_static: bool,
    pub variables: Variables<'a>,
}

#[derive(Clone, Copy)]
pub enum Variables<'a> {
    None,
    /// A method's parameters, as they are on entry, for its bound.
    OnEntry(MethodId),
    /// A method's first parameters, for the type of the next one or of the result.
    Params(MethodId, usize),
    /// The variables declared before a place in a body. They must keep their value from there to the end of the span.
    Locals(Code<'a>, Span),
}

/// A variable that a name was found to be.
struct Found {
    variable: Variable,
    ty: Type,
    is_constant: bool,
}

impl<'a> Annotations<'a> {
    pub fn scope_of_method(self, method: MethodId, variables: Variables<'a>) -> Scope<'a> {
        Scope {
            class: method.class,
            is_static: self.program.method(method).modifiers.contains(Modifiers::STATIC),
            variables,
        }
    }

    pub fn scope_of_field(self, field: FieldId) -> Scope<'a> {
        Scope { class: field.class, is_static: self.is_static(Region::Field(field)), variables: Variables::None }
    }

    pub fn target(self, scope: Scope<'a>, written: &grammar::Target) -> Resolved<Target> {
        match written {
            grammar::Target::Any { class, dims, region } => {
                let base = primitive(class)
                    .map(Base::Primitive)
                    .or_else(|| self.class_named(scope.class, class).map(Base::Class));
                let ty = Type { base: base.ok_or_else(|| Problem::unknown("class", class))?, dims: *dims };
                self.region_of(scope, Holder::Any(ty), *region)
            }
            grammar::Target::Path(path) if path.elements.is_empty() => self.named_target(scope, path),
            grammar::Target::Path(path) => self.shape(scope, path).map(Target::Shape),
            grammar::Target::Shape { path, band, is_under } => {
                let levels = std::iter::repeat_n(Level::Any, *band).chain(is_under.then_some(Level::Star));
                Ok(Target::Shape(levels.fold(self.shape(scope, path)?, Context::then)))
            }
        }
    }

    /// The type that `@Owner` gives, if it is well formed.
    pub fn owned(self, scope: Scope<'a>, ty: Type, paths: &[grammar::Path]) -> Resolved<Owned> {
        let count = self.arity(ty);
        if paths.len() != count {
            let message = format!("`{}` has {count} context(s), but @Owner gives {}", self.type_name(ty), paths.len());
            return Err(Problem::new(Violation::OwnerCount, message));
        }
        let mut elements = paths.iter().flat_map(|path| &path.elements);
        if elements.any(|element| *element == Element::Star || (*element == Element::EachIndex && ty.dims == 0)) {
            return Err(Problem::new(
                Violation::Malformed,
                "an owner cannot have `*`, and only an array's can have `[_]`".to_owned(),
            ));
        }
        let args = paths.iter().map(|path| self.context(scope, path)).collect::<Resolved<Vec<_>>>()?;
        match args.iter().skip(1).find(|outer| !args[0].is_inside(outer)) {
            Some(outer) => {
                let [inner, outer] = [&args[0], outer].map(|context| self.show_context(context, scope.class));
                Err(Problem::new(
                    Violation::OwnerNotInside,
                    format!("the owner `{inner}` is not provably inside `{outer}`"),
                ))
            }
            None => Ok(Owned::new(ty, args)),
        }
    }

    /// The region path that holds a field, where `@In` gives one.
    pub fn home(self, field: FieldId) -> Resolved<Option<Context>> {
        let path = self.parsed(Declaration::Field(field), Kind::In, grammar::path)?;
        let Some(path) = path.filter(|path| self.is_region_path(field.class, path)) else { return Ok(None) };
        if path.elements.iter().any(|element| matches!(element, Element::Star | Element::AnyIndex | Element::EachIndex))
        {
            return Err(Problem::new(
                Violation::Malformed,
                "a field lies in one region, with no `*`, `[?]` or `[_]`".to_owned(),
            ));
        }
        self.context(self.scope_of_field(field), &path).map(Some)
    }

    pub fn is_region_path(self, class: ClassId, path: &grammar::Path) -> bool {
        let is_context = |name: Name| name == "this" || name == "world" || self.context_param(class, name).is_some();
        !path.elements.is_empty() || matches!(path.root[..], [name] if is_context(name))
    }

    /// The names of a class's context parameters. A malformed list counts as one that cannot be named.
    pub fn context_names(self, class: ClassId) -> Vec<Name> {
        match self.parsed(Declaration::Class(class), Kind::Contexts, grammar::contexts) {
            Ok(None) if !self.is_object(class) => Vec::new(),
            Ok(Some(names)) => names,
            _ => vec![Name::from("")],
        }
    }

    /// How many arguments `@Owner` gives for the type. An array has an owner even if its elements have none.
    pub fn arity(self, ty: Type) -> usize {
        let of_class = if let Base::Class(class) = ty.base { self.context_names(class).len() } else { 0 };
        of_class.max(usize::from(ty.dims > 0))
    }

    pub fn class_named(self, from: ClassId, name: &[Name]) -> Option<ClassId> {
        let program = self.program;
        if let Origin::Source(file, decl) = program.class(from).origin {
            let unit = program.unit(file);
            let mut inside = None;
            unit.children(Node::Class(decl), &mut |member| inside = inside.or(Some(member)));
            return program.class_in_scope(file, inside.unwrap_or(Node::Class(decl)), name);
        }
        // A class file keeps no imports.
        let joined = |separator| name.iter().map(|part| part.as_str()).collect::<Vec<_>>().join(separator);
        let members = self.enclosing(from).map(|outer| format!("{}${}", program.class(outer).binary_name, joined("$")));
        let packages =
            [program.class(from).package.as_str(), "java.lang"].map(|package| format!("{package}.{}", joined("$")));
        members.chain(packages).chain([joined(".")]).find_map(|binary| program.find_class(&binary))
    }

    fn named_target(self, scope: Scope<'a>, path: &grammar::Path) -> Resolved<Target> {
        let name = &path.root[..];
        match *name {
            [root, region] if root == "this" && !scope.is_static => {
                return self.region_of(scope, Holder::this(scope.class), region);
            }
            [root, region] if self.class_named(scope.class, &[root]).is_none() || self.is_declared(scope, root) => {
                if let Some(found) = self.variable(scope, root) {
                    return self.region_of(scope, Holder::Var(found.variable, found.ty), region);
                }
            }
            _ => {}
        }
        let region =
            self.region_in(scope.class, name).ok().filter(|&region| self.is_static(region) || !scope.is_static);
        // A parameter hides a field of its name only if its class has contexts.
        let has_owner = |found: Found| found.ty.class().is_some_and(|class| self.has_contexts(class));
        let is_context = self.is_region_path(scope.class, path)
            || matches!(*name, [only] if self.is_declared(scope, only) && self.variable(scope, only).is_some_and(has_owner));
        match region {
            Some(region) if !is_context && self.is_static(region) => Ok(Target::Static(region)),
            Some(region) if !is_context => Ok(Target::Of(Holder::this(scope.class), region)),
            _ => self
                .shape(scope, path)
                .map(Target::Shape)
                .map_err(|_| Problem::unknown("region, field, parameter or context", name)),
        }
    }

    fn region_of(self, scope: Scope<'a>, holder: Holder, name: Name) -> Resolved<Target> {
        let ty = holder.ty();
        match self.member(ty, name, scope.class) {
            Some(region) if self.is_static(region) => Ok(Target::Static(region)),
            Some(region) => Ok(Target::Of(holder, region)),
            None => Err(Problem::unknown(&format!("visible region or field of `{}`", self.type_name(ty)), &[name])),
        }
    }

    fn shape(self, scope: Scope<'a>, path: &grammar::Path) -> Resolved<Context> {
        if path.elements.contains(&Element::EachIndex) {
            return Err(Problem::new(Violation::Malformed, "`[_]` belongs in the @Owner of an array".to_owned()));
        }
        self.context(scope, path)
    }

    fn context(self, scope: Scope<'a>, path: &grammar::Path) -> Resolved<Context> {
        let root = match path.root[..] {
            [name] if name == "world" => Some(Context::WORLD),
            [name] if name == "this" => (!scope.is_static).then(|| self.this(scope.class)),
            [name] => self.named_context(scope, name)?,
            _ => None,
        };
        // A path that starts with a static region hangs below `world`.
        let region = || self.path_region(scope, &path.root).ok().filter(|_| !path.elements.is_empty());
        let root = root.or_else(|| region().map(|level| Context::WORLD.then(level)));
        path.elements.iter().try_fold(
            root.ok_or_else(|| Problem::unknown("context", &path.root))?,
            |context, element| {
                Ok(context.then(match *element {
                    Element::Region(ref name) => self.path_region(scope, name)?,
                    Element::Variable(name) => Level::Index(self.index(scope, name)?),
                    Element::Constant(value) => Level::Index(Index::Constant(value)),
                    Element::AnyIndex => Level::Index(Index::Any),
                    Element::EachIndex => Level::Index(Index::Each),
                    Element::Star => Level::Star,
                }))
            },
        )
    }

    fn named_context(self, scope: Scope<'a>, name: Name) -> Resolved<Option<Context>> {
        if let Some(anchor) = self.context_param(scope.class, name).filter(|_| !scope.is_static) {
            return Ok(Some(Context::at(anchor)));
        }
        match self.variable(scope, name).filter(|found| found.ty.is_reference()) {
            Some(found) if !found.is_constant => Err(Problem::new(
                Violation::UnknownName,
                format!("`{name}` is not effectively final, so it is no context"),
            )),
            Some(found) => Ok(Some(match (found.variable, scope.variables) {
                (Variable::Local(var), Variables::Locals(code, _)) => self.var_object(code, var),
                (Variable::Param(method, position), _) => self.param_object(method, position),
                _ => Context::unknown(),
            })),
            None => Ok(None),
        }
    }

    fn context_param(self, class: ClassId, name: Name) -> Option<Anchor> {
        let outer = |&inner: &ClassId| {
            let declared = self.program.class(inner);
            declared.outer.filter(|_| !declared.modifiers.contains(Modifiers::STATIC))
        };
        std::iter::successors(Some(class), outer).find_map(|class| {
            Some(Anchor::Param(class, self.context_names(class).iter().position(|&each| each == name)?))
        })
    }

    fn path_region(self, scope: Scope<'a>, name: &[Name]) -> Resolved<Level> {
        match self.region_in(scope.class, name) {
            Ok(region @ Region::Named(..)) if self.is_static(region) => Ok(Level::Region(region)),
            _ => Err(Problem::unknown("static region", name)),
        }
    }

    fn index(self, scope: Scope<'a>, name: Name) -> Resolved<Index> {
        match self.variable(scope, name).filter(|found| found.ty == Type::INT) {
            Some(found) if found.is_constant => Ok(Index::Of(found.variable)),
            Some(_) => {
                Err(Problem::new(Violation::UnknownName, format!("`{name}` changes while a type depends on it")))
            }
            None => Err(Problem::unknown("`int` variable", &[name])),
        }
    }

    fn is_declared(self, scope: Scope<'a>, name: Name) -> bool {
        matches!(scope.variables, Variables::OnEntry(method)
            if self.written().param_names(method).is_some_and(|names| names.contains(&name)))
    }

    fn variable(self, scope: Scope<'a>, name: Name) -> Option<Found> {
        let (method, count) = match scope.variables {
            Variables::None => return None,
            Variables::OnEntry(method) => (method, usize::MAX),
            Variables::Params(method, count) => (method, count),
            Variables::Locals(code, span) => {
                let var = local_in_scope(code, name, span.start)?;
                let (ty, variable) = (code.typed.var_type(var), self.variable_of(code, var));
                let is_constant =
                    self.sharing.is_effectively_final(code, var) || (ty == Type::INT && !is_assigned(code, var, span));
                return Some(Found { variable, ty, is_constant });
            }
        };
        let position = self.param_position(method, name).filter(|&position| position < count)?;
        let is_constant = matches!(scope.variables, Variables::OnEntry(_))
            || self.param_var(method, position).is_none_or(|(code, var)| self.sharing.is_effectively_final(code, var));
        let (variable, ty) = (Variable::Param(method, position), self.program.method(method).params[position]);
        Some(Found { variable, ty, is_constant })
    }

    /// Where a class file has no names, a name can only be that of the one parameter that is an object.
    fn param_position(self, method: MethodId, name: Name) -> Option<usize> {
        let params = &self.program.method(method).params;
        if let Some(names) = self.written().param_names(method) {
            return names.iter().position(|&each| each == name).filter(|_| names.len() == params.len());
        }
        let mut objects = (0..params.len()).filter(|&position| params[position].primitive().is_none());
        let is_variable = name.starts_with(char::is_lowercase) && self.region_in(method.class, &[name]).is_err();
        objects.next().filter(|_| is_variable && objects.next().is_none())
    }
}

/// From the variable's name to where it goes out of scope.
pub fn extent(code: Code, var: VarId) -> Span {
    let unit = code.unit;
    let name = unit[var].name_span;
    let Some(parent) = unit[var].parent else { return name };
    let is_whole_scope = match parent {
        Node::Stmt(stmt) => !matches!(unit[stmt].kind, StmtKind::Local(_)),
        _ => code.frame(parent) == parent,
    };
    let holds_statements = |&node: &Node| match node {
        Node::Stmt(stmt) => matches!(unit[stmt].kind, StmtKind::Block(_) | StmtKind::For { .. } | StmtKind::Switch(_)),
        _ => code.frame(node) == node,
    };
    let scope = if is_whole_scope { parent } else { unit.ancestors(parent).find(holds_statements).unwrap_or(parent) };
    name.to(unit.span(scope))
}

pub fn is_assigned(code: Code, var: VarId, within: Span) -> bool {
    code.uses(var).any(|name| within.contains(code.unit[name].span) && code.assignment_to(name).is_some())
}

fn local_in_scope(code: Code, name: Name, at: u32) -> Option<VarId> {
    let unit = code.unit;
    let declared_before = |var: VarId| unit[var].init.map_or(unit[var].name_span, |init| unit[init].span).end <= at;
    let named = unit.vars.iter().filter(|(_, var)| var.name == name).map(|(var, _)| var);
    named.filter(|&var| declared_before(var) && at < extent(code, var).end).max_by_key(|&var| unit[var].name_span)
}

fn primitive(name: &[Name]) -> Option<Primitive> {
    use Primitive::*;
    [Boolean, Byte, Short, Char, Int, Long, Float, Double].into_iter().find(|&each| name == [primitive_name(each)])
}

pub fn primitive_name(primitive: Primitive) -> &'static str {
    ["boolean", "byte", "short", "char", "int", "long", "float", "double"][primitive as usize]
}
