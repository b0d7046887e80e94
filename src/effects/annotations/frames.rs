//! Substitution: a member's types and effects as one receiver, with its arguments, sees them.

use super::Annotations;
use super::contexts::{Anchor, Context, Index, Level, Owned, Variable};
use super::names::is_assigned;
use super::values::is_typed_by_target;
use crate::escape::{CONSTRUCTOR, Code};
use crate::resolve::{Callee, ClassId, Dispatch, Meaning, MethodId, Type};
use crate::source::{FileId, Span};
use crate::syntax::{ExprId, ExprKind, Literal, Node};
use rustc_hash::FxHashMap;
use std::hash::BuildHasher;
use std::sync::Arc;

/// What the contexts, `this` and the parameters of one member stand for.
#[derive(Clone)]
pub struct Frame {
    class: ClassId,
    /// `None` where they are not known.
    contexts: Option<Owned>,
    this: Context,
    method: Option<MethodId>,
    /// For each parameter, its object or its index.
    pub params: Vec<(Context, Index)>,
    /// The receiver is `this`, so whatever lies around the member's class means the same on both sides.
    is_lexical: bool,
    /// A context that grows ends in a star, so that recursion ends.
    is_widening: bool,
}

impl Frame {
    pub fn widening(self) -> Frame {
        Frame { is_widening: true, ..self }
    }

    pub fn calling(self, method: MethodId, params: Vec<(Context, Index)>) -> Frame {
        Frame { method: Some(method), params, ..self }
    }

    pub fn has_receiver(&self) -> bool {
        self.contexts.is_some()
    }

    pub fn apply_to(&self, owned: &Owned) -> Owned {
        owned.map(|arg| self.apply(&arg))
    }

    pub fn apply(&self, context: &Context) -> Context {
        let (start, replaced) = self.start_of(context);
        if self.is_widening && start.levels.len() > replaced {
            return start.widened(replaced + 1).then(Level::Star);
        }
        let translated = context.levels[replaced..].iter().map(|level| match *level {
            Level::Index(Index::Of(variable)) => Level::Index(self.index_of(variable)),
            Level::Object(ref object) if !self.is_lexical || object.name.is_none() => Level::Any,
            _ => level.clone(),
        });
        translated.fold(start, Context::then)
    }

    /// Whether the substitution loses nothing, so that an upper bound stays one.
    pub fn is_exact_for(&self, context: &Context) -> bool {
        self.start_of(context).0.is_exact()
    }

    pub fn object_of(&self, variable: Variable) -> Option<&Context> {
        match variable {
            Variable::This(class) if class == self.class => Some(&self.this),
            Variable::Param(method, position) if Some(method) == self.method => Some(&self.params.get(position)?.0),
            _ => None,
        }
    }

    /// What the beginning of the context becomes, and how many levels that replaces.
    fn start_of(&self, context: &Context) -> (Context, usize) {
        let mut levels = context.levels.iter().enumerate().rev();
        if let Some((position, object)) =
            levels.find_map(|(position, level)| Some((position, self.object_of(level.name()?)?)))
        {
            return (object.clone(), position + 1);
        }
        let start = match (context.anchor, &self.contexts) {
            (Anchor::World, _) => Context::WORLD,
            (Anchor::Param(class, position), Some(contexts)) if class == self.class => contexts.arg(position),
            (Anchor::Param(class, _), _) if self.is_lexical && class != self.class => Context::at(context.anchor),
            _ => Context::unknown(),
        };
        (start, 0)
    }

    fn index_of(&self, variable: Variable) -> Index {
        match variable {
            Variable::Param(method, position) if Some(method) == self.method => {
                self.params.get(position).map_or(Index::Unknown, |param| param.1)
            }
            _ if self.is_lexical => Index::Of(variable),
            _ => Index::Unknown,
        }
    }
}

impl<'a> Annotations<'a> {
    /// For the members of `class`, on this object.
    pub fn frame_on(self, this: Context, class: ClassId) -> Frame {
        let contexts = this.object().and_then(|object| self.viewed_as(&object.owned, Type::of_class(class)));
        let is_lexical = matches!(this.levels.last().and_then(Level::name), Some(Variable::This(_)));
        Frame { class, contexts, this, method: None, params: Vec::new(), is_lexical, is_widening: false }
    }

    /// For a method that `class` inherits or declares, in terms of the parameters of `like`.
    pub fn frame_in(self, class: ClassId, method: MethodId, like: MethodId) -> Frame {
        let param = |position| (self.param_object(like, position), Index::Of(Variable::Param(like, position)));
        let params = (0..self.program.method(like).params.len()).map(param).collect();
        self.frame_on(self.this(class), method.class).calling(method, params)
    }

    pub fn frame_of_field(self, code: Code<'a>, access: ExprId, class: ClassId) -> Frame {
        let this = match (code.target(access), code.typed.meaning(access)) {
            (Some(target), _) => self.object_of(code, target),
            (None, Meaning::Field { of: Some(of), .. }) => self.this(of),
            _ => Context::unknown(),
        };
        self.frame_on(this, class)
    }

    /// For `method`, which is the callee or one that it overrides or that overrides it.
    pub fn frame_of_call(self, code: Code<'a>, call: ExprId, callee: &Callee, method: MethodId) -> Frame {
        let around = || code.class_around(Node::Expr(call));
        let this = match (&code.unit[call].kind, code.target(call)) {
            _ if callee.dispatch == Dispatch::Static => None,
            (ExprKind::New(_), _) => Some(self.object_of(code, call)),
            (_, Some(target)) => Some(self.object_of(code, target)),
            (_, None) => callee.of.or_else(around).map(|class| self.this(class)),
        };
        let mut frame = self.frame_on(this.unwrap_or_else(Context::unknown), method.class);
        frame.is_lexical |= matches!(&code.unit[call].kind, ExprKind::New(new) if new.outer.is_none());
        let count = self.program.method(method).params.len().saturating_sub(usize::from(callee.packs_varargs));
        // A lambda takes its type from the parameter, and so from this very frame.
        let has_own_type = |arg| !code.choices(arg).into_iter().any(|choice| is_typed_by_target(code, choice));
        let object = |arg| if has_own_type(arg) { self.object_of(code, arg) } else { Context::unknown() };
        let mut params: Vec<_> =
            code.args(call).iter().take(count).map(|&arg| (object(arg), self.index_of(code, arg))).collect();
        params.extend(callee.packs_varargs.then(|| (Context::unknown(), Index::Unknown)));
        frame.calling(method, params)
    }

    /// The index that an `int` expression is, where it has a name.
    pub fn index_of(self, code: Code<'a>, expr: ExprId) -> Index {
        if let Some(Literal::Int(value)) = code.typed.constant(expr) {
            return Index::Constant(value);
        }
        let Some(var) = code.local(code.unit.bare(expr)).filter(|&var| code.typed.var_type(var) == Type::INT) else {
            return Index::Unknown;
        };
        let around = code.unit.ancestors(Node::Expr(expr)).take_while(|node| matches!(node, Node::Expr(_)));
        let whole = code.unit.span(around.last().unwrap_or(Node::Expr(expr)));
        if is_assigned(code, var, whole) { Index::Unknown } else { Index::Of(self.variable_of(code, var)) }
    }

    /// A context of `method`, as the code that calls it at `span` sees it.
    pub fn at_call(
        self,
        context: &Context,
        method: MethodId,
        (file, span): (FileId, Span),
        is_in_cycle: bool,
    ) -> Context {
        if *context == Context::WORLD {
            return Context::WORLD;
        }
        let code = self.sharing.code(file);
        let calls = self.known.calls.get(file, || {
            let is_call = |kind: &ExprKind| {
                matches!(kind, ExprKind::Call(_) | ExprKind::New(_) | ExprKind::ConstructorCall { .. })
            };
            let calls = code.unit.exprs.iter().filter(|(_, expr)| is_call(&expr.kind));
            Arc::new(calls.map(|(id, expr)| (expr.span, id)).collect::<FxHashMap<_, _>>())
        });
        let name = self.program.method(method).name;
        let is_it = |callee: &&Callee| self.program.method(callee.method).name == name;
        let call = calls.get(&span).and_then(|&call| Some((call, code.typed.callees(call).iter().find(is_it)?)));
        let frame = match call {
            Some((call, callee)) => {
                let mut frame = self.frame_of_call(code, call, callee, method);
                if matches!(code.unit[code.unit.bare(code.target(call).unwrap_or(call))].kind, ExprKind::New(_)) {
                    frame.this.levels.last_mut().into_iter().for_each(|object| *object = Level::New);
                }
                frame
            }
            None => self.frame_on(Context::unknown(), method.class),
        };
        let actual = if is_in_cycle { frame.widening() } else { frame }.apply(&anonymous(context));
        match call {
            Some((call, _)) => self.marking_new(code, call, actual),
            None => actual,
        }
    }

    /// Marks the objects that the code around `at` has created: in a local that starts with `new`, or under construction.
    pub fn marking_new(self, code: Code<'a>, at: ExprId, mut context: Context) -> Context {
        let frame = code.frame_of(at);
        let is_constructing = match frame {
            Node::Method(decl) => self.program.method(code.typed.method(decl)).name == CONSTRUCTOR,
            _ => !matches!(frame, Node::Expr(_)),
        };
        let is_new = |variable| match variable {
            Variable::This(class) => is_constructing && code.class_around(frame) == Some(class),
            Variable::Local(var) => {
                code.frame_of_var(var) == Some(frame)
                    && code.unit[var]
                        .init
                        .is_some_and(|init| matches!(code.unit[code.unit.bare(init)].kind, ExprKind::New(_)))
            }
            Variable::Param(..) => false,
        };
        context
            .levels
            .iter_mut()
            .filter(|level| level.name().is_some_and(is_new))
            .for_each(|level| *level = Level::New);
        context
    }

    /// A number for a type, which depends on nothing else unless two types collide.
    pub fn number_of(self, owned: Owned) -> u32 {
        let mut number = rustc_hash::FxBuildHasher.hash_one(&owned) as u32;
        if self.known.types.read().unwrap().get(&number) == Some(&owned) {
            return number;
        }
        let mut types = self.known.types.write().unwrap();
        while *types.entry(number).or_insert_with(|| owned.clone()) != owned {
            number = number.wrapping_add(1);
        }
        number
    }

    pub fn numbered(self, number: u32) -> Owned {
        self.known.types.read().unwrap()[&number].clone()
    }
}

/// The context without the callee's locals, which mean nothing to a caller.
fn anonymous(context: &Context) -> Context {
    let mut context = context.clone();
    for level in &mut context.levels {
        if matches!(level.name(), Some(Variable::Local(_))) {
            *level = Level::Any;
        } else if matches!(level, Level::Index(Index::Of(Variable::Local(_)))) {
            *level = Level::Index(Index::Unknown);
        }
    }
    context
}
