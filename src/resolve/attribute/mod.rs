//! Gives every expression of one file its type, meaning and callees.
//!
//! Each expression is visited once. One whose type depends on its context (a generic call, a lambda, a conditional)
//! first becomes an [`Operand`](operand::Operand), which overload resolution can try against many targets without visiting it again.

mod applicability;
mod call;
mod expr;
mod function;
mod lambda;
mod method_ref;
mod name;
mod operand;
mod overload;
mod stmt;

use super::completion::Completion;
use super::infer::Solver;
use super::locals::{self, Binding};
use super::model::*;
use super::names::Scope;
use super::program::Program;
use super::ty::Ty;
use super::typed::{Typed, place};
use crate::source::FileId;
use crate::syntax::*;
use la_arena::ArenaMap;
use operand::Branch;
use rustc_hash::FxHashMap;

pub fn attribute(program: &Program, file: FileId) -> Typed {
    let unit = program.unit(file);
    let mut flow = Completion::new(unit);
    let mut attributor = Attributor {
        program,
        unit,
        scope: Scope::file(file),
        solver: Solver::new(program),
        bindings: locals::bind(program, file, &mut flow),
        flow,
        typed: Typed::new(unit, program.file_index(file).first_class),
        var_types: vec![Ty::Unknown; unit.vars.len()],
        var_constants: FxHashMap::default(),
        uses: Vec::new(),
        parentheses: Vec::new(),
        returns: Returns::To(Ty::Unknown),
        yields: Vec::new(),
    };
    unit.top_level.iter().for_each(|&class| attributor.class(class));
    unit.annotations.iter().for_each(|annotation| attributor.annotation(annotation));
    let Attributor { mut typed, parentheses, uses, .. } = attributor;
    for (outer, inner) in parentheses {
        typed.set_type(outer, typed.type_of(inner));
    }
    typed.finish(unit, uses)
}

struct Attributor<'a> {
    program: &'a Program,
    unit: &'a Unit,
    scope: Scope,
    solver: Solver<'a>,
    flow: Completion<'a>,
    bindings: ArenaMap<ExprId, Binding>,
    typed: Typed,
    var_types: Vec<Ty>,
    var_constants: FxHashMap<VarId, Literal>,
    uses: Vec<(VarId, ExprId)>,
    /// Parentheses with what they hold, inner ones first.
    parentheses: Vec<(ExprId, ExprId)>,
    returns: Returns,
    /// The results so far of the innermost switch expression.
    yields: Vec<Branch>,
}

/// Where the value of a `return` goes.
enum Returns {
    To(Ty),
    /// In a lambda, whose target may not be known yet.
    Collected(Vec<Branch>),
}

impl Attributor<'_> {
    fn class(&mut self, index: ClassIx) {
        let (file, class) = (self.scope.file, &self.unit[index]);
        let id = self.program.file_index(file).class(index);
        let outer_scope = std::mem::replace(&mut self.scope, Scope::header(file, index));
        let outer_returns = std::mem::replace(&mut self.returns, Returns::To(Ty::Unknown));
        let bounds = class.type_params.iter().flat_map(|param| &param.bounds);
        self.written_types(bounds.chain(&class.extends).chain(&class.implements).chain(&class.permits));
        self.scope = Scope::body(file, index);
        class.components.iter().for_each(|&component| self.declare_written(component));
        let is_inside_code = self.program.enclosing(id).any(|around| self.program.decl(around).is_local);
        let (mut methods, mut fields) = (0.., class.components.len() as u32..);
        for member in &class.members {
            self.scope = Scope::body(file, index);
            match *member {
                Member::Field(field) => self.field(field, FieldId { class: id, index: fields.next().unwrap_or(0) }),
                Member::Method(method) => {
                    self.method(method, MethodId { class: id, index: methods.next().unwrap_or(0) })
                }
                Member::Class(member) => self.class(member),
                Member::Initialiser { body, .. } => self.stmt(body),
            }
            if !is_inside_code {
                self.solver.clear();
            }
        }
        (self.scope, self.returns) = (outer_scope, outer_returns);
    }

    fn field(&mut self, index: FieldIx, id: FieldId) {
        self.typed.fields[place(index)] = id;
        self.written_types(&self.unit[index].ty);
        if let Some(init) = self.unit[index].init {
            self.check(init, &self.program.field_entry(id).ty);
        }
    }

    fn method(&mut self, index: MethodIx, id: MethodId) {
        let method = &self.unit[index];
        self.typed.methods[place(index)] = id;
        self.scope = Scope::method(self.scope.file, method.class, index);
        self.written_types(method.type_params.iter().flat_map(|param| &param.bounds).chain(&method.throws));
        method.params.iter().for_each(|&param| self.declare_written(param));
        self.returns = Returns::To(method.result.map_or(Ty::Void, |result| self.written_type(result)));
        if let Some(body) = method.body {
            self.stmt(body);
        }
    }

    /// An annotation's argument may name a constant.
    fn annotation(&mut self, annotation: &Annotation) {
        let AnnotationArgument::Expr(argument) = annotation.argument else { return };
        let around = match annotation.on {
            Annotated::Class(class) | Annotated::Supertype(class, _) => self.unit[class].parent,
            Annotated::Method(method) => Some(Node::Method(method)),
            Annotated::Field(field) => Some(Node::Field(field)),
            Annotated::Var(var) => self.unit[var].parent,
            Annotated::Stmt(stmt) => Some(Node::Stmt(stmt)),
            Annotated::New(expr) => Some(Node::Expr(expr)),
            Annotated::Nothing => return,
        };
        if !matches!(self.unit[argument].kind, ExprKind::Call(_) | ExprKind::New(_) | ExprKind::Lambda { .. }) {
            self.scope = self.program.scope_at(self.scope.file, around);
            self.value(argument);
        }
    }

    /// The innermost class; `Object` for an annotation on a top-level class.
    fn current_class(&self) -> ClassId {
        self.scope.class.map_or(self.program.known.object, |class| self.typed.class(class))
    }

    fn written_type(&mut self, ty: TypeIx) -> Ty {
        let (program, refs) = (self.program, &mut self.typed.type_refs);
        program.resolve_type_noting(self.scope, ty, &mut |part, resolved| refs[place(part)] = program.erasure(resolved))
    }

    fn written_types<'t>(&mut self, types: impl IntoIterator<Item = &'t TypeIx>) {
        for &ty in types {
            self.written_type(ty);
        }
    }

    fn declare(&mut self, var: VarId, ty: Ty) {
        // Where a type has no name, Lombok's `val` may take a supertype of the one that `var` would.
        let is_nameless = &mut |part: &Ty| match part {
            Ty::Class(class, _) => self.program.decl(*class).simple_name.is_empty(),
            _ => matches!(part, Ty::Intersection(_) | Ty::Null),
        };
        let ty = if self.unit.lombok.is_val(var) && ty.any(is_nameless) { Ty::Unknown } else { ty };
        self.typed.var_types[place(var)] = self.program.erasure(&ty);
        if ty.any(&mut |part| matches!(part, Ty::Class(_, args) if !args.is_empty())) {
            self.typed.generic_vars.insert(var, ty.clone());
        }
        self.var_types[place(var)] = ty;
    }

    fn declare_written(&mut self, var: VarId) {
        self.declare_or_infer(var, Ty::Unknown);
    }

    /// `inferred` is the type of a variable that has none written.
    fn declare_or_infer(&mut self, var: VarId, inferred: Ty) {
        let ty = self.unit[var].ty.map_or(inferred, |ty| self.written_type(ty));
        self.declare(var, ty);
    }

    fn record(&mut self, expr: ExprId, ty: &Ty) {
        self.typed.set_type(expr, self.program.erasure(ty));
    }
}
