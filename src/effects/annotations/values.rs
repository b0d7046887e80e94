//! The owners of variables and expressions, and those that each value's destination asks for.
//!
//! `None` stands for a type that fits everywhere: that of `null`, or of a declaration that is in error.

use super::Annotations;
use super::contexts::{Context, Index, Level, Owned, Variable};
use super::frames::Frame;
use super::names::{extent, is_assigned};
use crate::escape::written::Kind;
use crate::escape::{CONSTRUCTOR, Code, Sink};
use crate::library::{self, Returns, Subject};
use crate::resolve::{Base, Callee, Meaning, MethodId, Type};
use crate::syntax::{Annotated, ExprId, ExprKind, Node, Pattern, StmtKind, VarId};

impl<'a> Annotations<'a> {
    pub fn var_object(self, code: Code<'a>, var: VarId) -> Context {
        let name = self.sharing.is_effectively_final(code, var).then(|| self.variable_of(code, var));
        self.var_type(code, var).unwrap_or(Owned::by_world(code.typed.var_type(var))).captured().object(name)
    }

    pub fn var_type(self, code: Code<'a>, var: VarId) -> Option<Owned> {
        let ty = code.typed.var_type(var);
        let is_written = self.written().at(code.file, Annotated::Var(var), Kind::Owner).is_some();
        if self.arity(ty) == 0 && !is_written {
            return Some(Owned::by_world(ty));
        }
        self.known.var_types.get((code.file, var), || match code.as_param(var) {
            Some((method, position)) => self.resolve_param(method, position).ok(),
            None if is_written => self.resolve_local(code, var).ok(),
            None => {
                // An index that changes no longer names the region that it did.
                let lasting = |index| match index {
                    Index::Of(Variable::Local(counter)) if is_assigned(code, counter, extent(code, var)) => Index::Any,
                    Index::Unknown => Index::Any,
                    _ => index,
                };
                let given = self.given_type(code, var)?;
                Some(self.viewed_as(&given, ty)?.map(|arg| if ty.dims > 0 { arg } else { arg.map_indices(&lasting) }))
            }
        })
    }

    /// The type of what a variable is declared with: its initialiser, element, argument or matched value.
    pub fn given_type(self, code: Code<'a>, var: VarId) -> Option<Owned> {
        let (unit, plain) = (code.unit, Owned::by_world(code.typed.var_type(var)));
        let mut mentions_itself = |expr| code.local(expr) == Some(var);
        if let Some(init) = unit[var].init.filter(|&init| !code.contains(Node::Expr(init), &mut mentions_itself)) {
            let is_typed =
                |&choice: &ExprId| !is_typed_by_target(code, choice) && code.typed.type_of(choice).base != Base::Null;
            return code
                .choices(init)
                .into_iter()
                .find(is_typed)
                .map_or(Some(plain), |choice| self.type_of(code, choice));
        }
        let (subject, patterns): (_, Vec<&Pattern>) = match unit[var].parent? {
            Node::Expr(expr) => match &unit[expr].kind {
                ExprKind::Lambda { params, .. } => {
                    let position = params.iter().position(|&param| param == var)?;
                    let (method, frame) = self.frame_of_lambda(code, expr, position)?;
                    return Some(frame.apply_to(&self.resolve_param(method, position).ok()?));
                }
                ExprKind::InstanceOf { operand, pattern, .. } => (*operand, pattern.as_deref().into_iter().collect()),
                ExprKind::Switch(switch) => {
                    (switch.subject, switch.arms.iter().flat_map(|arm| &arm.patterns).collect())
                }
                _ => return Some(plain),
            },
            Node::Stmt(stmt) => match &unit[stmt].kind {
                StmtKind::ForEach { iterable, .. } if code.typed.type_of(*iterable).dims > 0 => {
                    return Some(element_of(&self.type_of(code, *iterable)?, Index::Unknown).captured());
                }
                StmtKind::Switch(switch) => {
                    (switch.subject, switch.arms.iter().flat_map(|arm| &arm.patterns).collect())
                }
                _ => return Some(plain),
            },
            _ => return Some(plain),
        };
        let matched = self.type_of(code, subject)?;
        patterns.into_iter().find_map(|pattern| self.matched_by(code, pattern, &matched, var))
    }

    pub fn type_of(self, code: Code<'a>, expr: ExprId) -> Option<Owned> {
        let ty = code.typed.type_of(expr);
        if self.arity(ty) == 0
            && !matches!(code.unit[expr].kind, ExprKind::New(_) | ExprKind::This(_) | ExprKind::Super(_))
        {
            return (ty.base != Base::Null).then(|| Owned::by_world(ty));
        }
        let owned = match (&code.unit[expr].kind, code.typed.meaning(expr)) {
            (ExprKind::This(_) | ExprKind::Super(_), Meaning::This(class)) => return Some(self.this_type(class)),
            (ExprKind::New(_) | ExprKind::NewArray { .. }, _) => {
                return Some(self.resolve_new(code, expr).ok()?.captured());
            }
            (ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Index { .. }, _) => {
                self.type_of_place(code, expr)?
            }
            (&ExprKind::Assign { target, .. }, _) => self.type_of_place(code, code.unit.bare(target))?,
            (ExprKind::Call(_), _) => self.type_of_call(code, expr)?,
            _ if is_typed_by_target(code, expr) => self.expected_of(code, expr)?,
            _ => match code.choices(expr) {
                only if only == [expr] => Owned::by_world(ty),
                choices => choices
                    .into_iter()
                    .filter_map(|choice| self.viewed_as(&self.type_of(code, choice)?, ty))
                    .reduce(joined)?,
            },
        };
        self.viewed_as(&owned.captured(), ty)
    }

    /// The context of the object that an expression evaluates to.
    pub fn object_of(self, code: Code<'a>, expr: ExprId) -> Context {
        let name = match code.choices(expr)[..] {
            _ if code.typed.type_of(expr).primitive().is_some() => return Context::unknown(),
            [only] => match (&code.unit[only].kind, code.typed.meaning(only)) {
                (ExprKind::This(_) | ExprKind::Super(_), Meaning::This(class)) => Some(Variable::This(class)),
                _ => code
                    .local(only)
                    .filter(|&var| self.sharing.is_effectively_final(code, var))
                    .map(|var| self.variable_of(code, var)),
            },
            _ => None,
        };
        self.type_of(code, expr).map_or_else(Context::unknown, |owned| owned.object(name))
    }

    /// The type that the place, parameter or result that takes this value has.
    pub fn expected_of(self, code: Code<'a>, value: ExprId) -> Option<Owned> {
        if let Some(Node::Expr(parent)) = code.unit[value].parent
            && matches!(code.unit[parent].kind, ExprKind::NewArray { init, .. } if init == Some(value))
        {
            return self.resolve_new(code, parent).ok();
        }
        match code.sink(value) {
            Sink::Local(var) if code.unit[var].init.is_some() => self.var_type(code, var),
            Sink::Field(field) => self.resolve_field(field).ok(),
            Sink::Assigned { target, .. } => self.type_of_place(code, target),
            Sink::Operand { call, subject: Subject::Argument(position) } => match code.typed.callees(call).first() {
                Some(callee) => self.type_of_argument(code, call, callee, position),
                None => Some(Owned::by_world(Type::UNKNOWN)),
            },
            Sink::Returned => match code.frame_of(value) {
                Node::Method(decl) => self.resolve_result(code.typed.method(decl)).ok(),
                Node::Expr(lambda) => match self.frame_of_lambda(code, lambda, usize::MAX) {
                    Some((method, _)) if self.program.method(method).result.base == Base::Void => None,
                    Some((method, frame)) => Some(frame.apply_to(&self.resolve_result(method).ok()?)),
                    None => Some(Owned::by_world(Type::UNKNOWN)),
                },
                _ => None,
            },
            Sink::Lost => self.expected_where_lost(code, value),
            _ => None,
        }
    }

    /// The method that a lambda or method reference implements, seen with the lambda's first parameters.
    pub fn frame_of_lambda(self, code: Code<'a>, lambda: ExprId, count: usize) -> Option<(MethodId, Frame)> {
        let ty = code.typed.type_of(lambda);
        let method = self.program.functional_method(ty.class()?)?;
        let owned = self.type_of(code, lambda).unwrap_or(Owned::by_world(ty));
        let mut frame = self.frame_on(owned.object(None), method.class).calling(method, Vec::new());
        for position in 0..self.program.method(method).params.len().min(count) {
            let param = match &code.unit[lambda].kind {
                ExprKind::Lambda { params, .. } => {
                    let var = *params.get(position)?;
                    let is_constant = self.sharing.is_effectively_final(code, var);
                    (
                        self.var_object(code, var),
                        if is_constant { Index::Of(Variable::Local(var)) } else { Index::Unknown },
                    )
                }
                _ => {
                    let variable = Variable::Param(method, position);
                    (
                        frame.apply_to(&self.resolve_param(method, position).ok()?).captured().object(Some(variable)),
                        Index::Of(variable),
                    )
                }
            };
            frame.params.push(param);
        }
        Some((method, frame))
    }

    fn type_of_place(self, code: Code<'a>, place: ExprId) -> Option<Owned> {
        match (&code.unit[place].kind, code.typed.meaning(place)) {
            (&ExprKind::Index { array, index }, _) => {
                Some(element_of(&self.type_of(code, array)?, self.index_of(code, index)))
            }
            (_, Meaning::Local(var)) => self.var_type(code, var),
            (_, Meaning::Field { field, .. }) => {
                self.seen_through(self.resolve_field(field).ok()?, code.target(place), code, || {
                    self.frame_of_field(code, place, field.class)
                })
            }
            _ => Some(Owned::by_world(code.typed.type_of(place))),
        }
    }

    fn type_of_call(self, code: Code<'a>, call: ExprId) -> Option<Owned> {
        let ty = code.typed.type_of(call);
        let Some(callee) = code.typed.callees(call).first() else { return Some(Owned::by_world(ty)) };
        let (class, name) = (callee.method.class, self.program.method(callee.method).name);
        let is_new_array = || {
            library::lookup(self.program, class, callee.method)
                .is_some_and(|entry| matches!(entry.returns, Returns::Fresh(_)))
        };
        match (code.target(call), code.args(call)) {
            (Some(original), []) if name == "clone" && self.is_object(class) => self.type_of(code, original),
            (_, &[original, ..]) if ty.dims > 0 && name.starts_with("copyOf") && is_new_array() => {
                self.type_of(code, original)
            }
            (target, _) => {
                let declared = self.resolve_result(callee.method).ok()?;
                self.seen_through(declared, target, code, || self.frame_of_call(code, call, callee, callee.method))
            }
        }
    }

    fn type_of_argument(self, code: Code<'a>, call: ExprId, callee: &Callee, position: usize) -> Option<Owned> {
        let is_anonymous = self.program.class(callee.method.class).simple_name.is_empty();
        let method = match self.program.method(callee.method) {
            declared if declared.name == CONSTRUCTOR && is_anonymous => {
                self.program.implicit_super_constructor(callee.method)
            }
            _ => None,
        };
        let method = method.unwrap_or(callee.method);
        let last = self.program.method(method).params.len().checked_sub(1)?;
        let declared = self.resolve_param(method, position.min(last)).ok()?;
        let owned =
            self.seen_through(declared, code.target(call), code, || self.frame_of_call(code, call, callee, method))?;
        let is_packed = code.is_packed(callee, Subject::Argument(position));
        Some(if is_packed { element_of(&owned, Index::Constant(position.saturating_sub(last) as i32)) } else { owned })
    }

    /// A member's declared type, for a receiver that is not itself in error.
    fn seen_through(
        self,
        declared: Owned,
        receiver: Option<ExprId>,
        code: Code<'a>,
        frame: impl FnOnce() -> Frame,
    ) -> Option<Owned> {
        if declared.args.is_empty() {
            return Some(declared);
        }
        let frame = frame();
        (frame.has_receiver() || receiver.is_none_or(|it| matches!(code.typed.meaning(it), Meaning::Type(_))))
            .then(|| frame.apply_to(&declared))
    }

    fn expected_where_lost(self, code: Code<'a>, value: ExprId) -> Option<Owned> {
        let is_choice = |&node: &Node| matches!(node, Node::Expr(expr) if code.choices(expr).contains(&value));
        let whole = code.unit.ancestors(Node::Expr(value)).filter(is_choice).last().unwrap_or(Node::Expr(value));
        match code.unit.parent(whole)? {
            Node::Expr(parent) => match &code.unit[parent].kind {
                ExprKind::ArrayInit(items) => {
                    let position = items.iter().position(|&item| Node::Expr(item) == whole)?;
                    Some(element_of(&self.expected_of(code, parent)?, Index::Constant(position as i32)))
                }
                _ => None,
            },
            Node::Stmt(stmt) => match code.unit[stmt].kind {
                StmtKind::Throw(_) | StmtKind::Assert { .. } => Some(Owned::by_world(Type::UNKNOWN)),
                StmtKind::Try(_) => {
                    let mut resource = None;
                    code.unit.declared_vars(Node::Stmt(stmt), &mut |var| {
                        resource = resource.or((code.unit[var].init.map(Node::Expr) == Some(whole)).then_some(var));
                    });
                    self.var_type(code, resource?)
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn matched_by(self, code: Code<'a>, pattern: &Pattern, value: &Owned, var: VarId) -> Option<Owned> {
        match pattern {
            Pattern::Binding(bound) if *bound == var => Some(value.clone()),
            Pattern::Record { ty, parts } => {
                let class = code.typed.type_ref(*ty).class()?;
                let frame = self.frame_on(value.object(None), class);
                let mut components = parts.iter().zip(self.program.fields_of(class));
                components.find_map(|(part, field)| {
                    self.matched_by(code, part, &frame.apply_to(&self.resolve_field(field).ok()?).captured(), var)
                })
            }
            _ => None,
        }
    }
}

/// The type of an array's element at this index.
pub fn element_of(array: &Owned, index: Index) -> Owned {
    let element = Owned { ty: array.ty.element().unwrap_or(Type::UNKNOWN), args: array.args.clone() };
    element.map(|arg| arg.map_indices(&|each| if each == Index::Each && array.ty.dims == 1 { index } else { each }))
}

pub fn is_typed_by_target(code: Code, expr: ExprId) -> bool {
    matches!(code.unit[expr].kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } | ExprKind::ArrayInit(_))
}

/// What two values of one class have in common.
fn joined(one: Owned, other: Owned) -> Owned {
    let common = |position| {
        let (mut first, second) = (one.arg(position), other.arg(position));
        if first == second {
            return first;
        }
        if first.anchor != second.anchor {
            return Context::unknown();
        }
        first.levels.truncate(first.levels.iter().zip(&second.levels).take_while(|(a, b)| a == b).count());
        first.then(Level::Star)
    };
    Owned::new(one.ty, (0..one.args.len().max(other.args.len())).map(common).collect())
}
