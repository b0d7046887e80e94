//! The tree of one file. Names are unresolved; `resolve` adds their meaning in side tables.

use crate::source::Span;
use la_arena::{Arena, Idx};

/// An interned identifier, with unicode escapes translated.
pub type Name = ustr::Ustr;

pub type ClassIx = Idx<ClassDecl>;
pub type MethodIx = Idx<MethodDecl>;
pub type FieldIx = Idx<FieldDecl>;
pub type StmtId = Idx<Stmt>;
pub type ExprId = Idx<Expr>;
pub type VarId = Idx<Var>;
pub type TypeIx = Idx<TypeRef>;

/// One compilation unit. Index it with any of the ids above.
#[derive(Debug, Default)]
pub struct Unit {
    pub package: Vec<Name>,
    pub imports: Vec<Import>,
    pub module: Option<ModuleDecl>,
    pub top_level: Vec<ClassIx>,
    pub classes: Arena<ClassDecl>,
    pub methods: Arena<MethodDecl>,
    pub fields: Arena<FieldDecl>,
    pub stmts: Arena<Stmt>,
    pub exprs: Arena<Expr>,
    pub vars: Arena<Var>,
    pub types: Arena<TypeRef>,
    /// Every comment, in order.
    pub comments: Vec<Span>,
    /// Every annotation, and every comment of the form `/*@Name...*/`, with what it stands on, in source order.
    pub annotations: Vec<Annotation>,
    /// Which parts of the tree come from Lombok, or are changed by it.
    pub lombok: super::lombok::Lombok,
}

/// Any part of the tree that can hold code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Class(ClassIx),
    Method(MethodIx),
    Field(FieldIx),
    Stmt(StmtId),
    Expr(ExprId),
}

#[derive(Debug)]
pub struct Import {
    pub kind: ImportKind,
    pub path: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportKind {
    Single,
    OnDemand,
    Static,
    StaticOnDemand,
    Module,
}

#[derive(Debug)]
pub struct ModuleDecl {
    /// With dots.
    pub name: Name,
    pub requires: Vec<Name>,
    /// Packages, with dots.
    pub exports: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Annotation {
    /// As written: `Effects` or `plait.annotation.Effects`.
    pub name: Vec<Name>,
    pub is_comment: bool,
    pub argument: AnnotationArgument,
    pub on: Annotated,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum AnnotationArgument {
    None,
    /// A string literal, or several joined by `+`, given alone or as `value`.
    Text(String),
    /// Any other single value, such as the name of a constant. It has no parent.
    Expr(ExprId),
    /// Anything else; for a comment, text that does not parse.
    Other,
}

/// What an annotation stands on. One on a declaration of several variables is listed once for each; a comment before
/// a local declaration is listed for the statement and for each variable. A comment before a label stands on the
/// statement that is labelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Annotated {
    Class(ClassIx),
    Method(MethodIx),
    Field(FieldIx),
    Var(VarId),
    Stmt(StmtId),
    /// After the `new` of an object or array creation.
    New(ExprId),
    /// After `extends` or `implements`: the supertype it precedes.
    Supertype(ClassIx, TypeIx),
    /// Anywhere else.
    Nothing,
}

bitflags::bitflags! {
    /// In the tree, the modifiers as written; in `resolve`, with the implied ones added.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Modifiers: u16 {
        const PUBLIC = 1;
        const PRIVATE = 1 << 1;
        const PROTECTED = 1 << 2;
        const STATIC = 1 << 3;
        const FINAL = 1 << 4;
        const SYNCHRONIZED = 1 << 5;
        const VOLATILE = 1 << 6;
        const TRANSIENT = 1 << 7;
        const NATIVE = 1 << 8;
        const DEFAULT = 1 << 9;
        const ABSTRACT = 1 << 10;
        const STRICTFP = 1 << 11;
        const SEALED = 1 << 12;
        const NON_SEALED = 1 << 13;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Interface,
    Enum,
    Record,
    Annotation,
}

#[derive(Debug)]
pub struct ClassDecl {
    /// Empty for an anonymous class, the body of an enum constant and the class of a compact source file.
    pub name: Name,
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    pub type_params: Vec<TypeParam>,
    pub extends: Option<TypeIx>,
    /// Also what an interface extends.
    pub implements: Vec<TypeIx>,
    pub permits: Vec<TypeIx>,
    /// A record's components.
    pub components: Vec<VarId>,
    /// Whether a record's last component has a `...`.
    pub is_varargs: bool,
    /// In source order. Enum constants are fields.
    pub members: Vec<Member>,
    /// With modifiers and annotations.
    pub span: Span,
    pub name_span: Span,
    /// With the braces.
    pub body_span: Span,
    /// A class, a local class statement, or the `new` of an anonymous class.
    pub parent: Option<Node>,
}

#[derive(Clone, Copy, Debug)]
pub enum Member {
    Field(FieldIx),
    Method(MethodIx),
    Class(ClassIx),
    Initialiser { is_static: bool, body: StmtId },
}

#[derive(Debug)]
pub struct TypeParam {
    pub name: Name,
    pub bounds: Vec<TypeIx>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    Method,
    Constructor,
    /// A record's compact constructor. It has parameters of its own, copied from the components.
    CompactConstructor,
}

#[derive(Debug)]
pub struct MethodDecl {
    pub name: Name,
    pub kind: MethodKind,
    pub modifiers: Modifiers,
    pub type_params: Vec<TypeParam>,
    /// `None` for a constructor.
    pub result: Option<TypeIx>,
    pub params: Vec<VarId>,
    pub is_varargs: bool,
    pub throws: Vec<TypeIx>,
    pub body: Option<StmtId>,
    /// With modifiers and annotations.
    pub span: Span,
    pub name_span: Span,
    /// With the parentheses.
    pub params_span: Span,
    pub class: ClassIx,
}

/// One declarator of a field declaration, or an enum constant.
#[derive(Debug)]
pub struct FieldDecl {
    pub name: Name,
    pub modifiers: Modifiers,
    /// `None` for an enum constant, whose `init` is an [`ExprKind::New`] with no type.
    pub ty: Option<TypeIx>,
    pub init: Option<ExprId>,
    /// The whole declaration.
    pub span: Span,
    pub name_span: Span,
    pub class: ClassIx,
}

/// A local variable, parameter, resource, pattern variable or record component.
#[derive(Debug)]
pub struct Var {
    pub name: Name,
    pub is_final: bool,
    /// `None` for `var` and an implicit lambda parameter. Brackets after the name and `...` are counted in.
    pub ty: Option<TypeIx>,
    pub init: Option<ExprId>,
    pub name_span: Span,
    /// The statement, method, lambda, `instanceof`, switch or record that declares it.
    pub parent: Option<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

impl Primitive {
    pub const ALL: [Primitive; 8] =
        [Self::Boolean, Self::Byte, Self::Short, Self::Char, Self::Int, Self::Long, Self::Float, Self::Double];

    pub fn keyword(self) -> &'static str {
        ["boolean", "byte", "short", "char", "int", "long", "float", "double"][self as usize]
    }
}

#[derive(Debug)]
pub struct TypeRef {
    pub kind: TypeKind,
    /// All dimensions, wherever they are written.
    pub dims: u8,
    /// The element type alone, with no brackets after it.
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    Void,
    Primitive(Primitive),
    Named(Vec<Segment>),
    Wildcard {
        extends: Option<TypeIx>,
        super_: Option<TypeIx>,
    },
    /// `A & B` in a cast.
    Intersection(Vec<TypeIx>),
    /// `A | B` in a catch clause.
    Union(Vec<TypeIx>),
}

#[derive(Debug)]
pub struct Segment {
    pub name: Name,
    /// `Some` and empty for the diamond.
    pub args: Option<Vec<TypeIx>>,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
    pub parent: Option<Node>,
}

#[derive(Debug)]
pub enum StmtKind {
    Empty,
    Block(Vec<StmtId>),
    Local(Vec<VarId>),
    Class(ClassIx),
    Expr(ExprId),
    If {
        condition: ExprId,
        then: StmtId,
        otherwise: Option<StmtId>,
    },
    While {
        condition: ExprId,
        body: StmtId,
    },
    DoWhile {
        body: StmtId,
        condition: ExprId,
    },
    /// `init` holds one `Local` or some `Expr` statements, whose spans leave out the `;` and `,`.
    For {
        init: Vec<StmtId>,
        condition: Option<ExprId>,
        update: Vec<ExprId>,
        body: StmtId,
    },
    ForEach {
        var: VarId,
        iterable: ExprId,
        body: StmtId,
    },
    Labeled {
        label: Name,
        body: StmtId,
    },
    Break(Option<Name>),
    Continue(Option<Name>),
    Yield(ExprId),
    Return(Option<ExprId>),
    Throw(ExprId),
    Assert {
        condition: ExprId,
        message: Option<ExprId>,
    },
    Switch(Box<Switch>),
    Synchronized {
        lock: ExprId,
        body: StmtId,
    },
    Try(Box<Try>),
}

#[derive(Debug)]
pub struct Try {
    pub resources: Vec<Resource>,
    pub body: StmtId,
    pub catches: Vec<Catch>,
    pub finally: Option<StmtId>,
}

#[derive(Clone, Copy, Debug)]
pub enum Resource {
    Declared(VarId),
    Existing(ExprId),
}

#[derive(Debug)]
pub struct Catch {
    pub var: VarId,
    pub body: StmtId,
}

#[derive(Debug)]
pub struct Switch {
    pub subject: ExprId,
    pub arms: Vec<Arm>,
}

/// One `case` or `default`. In `case 1: case 2: f();` the first arm has an empty body.
#[derive(Debug)]
pub struct Arm {
    pub constants: Vec<ExprId>,
    pub patterns: Vec<Pattern>,
    pub is_default: bool,
    pub guard: Option<ExprId>,
    /// `->` rather than `:`. The body is then one statement; in a switch expression `-> value;` is a `Yield`.
    pub is_arrow: bool,
    pub body: Vec<StmtId>,
}

#[derive(Debug)]
pub enum Pattern {
    /// `_`
    Any,
    Binding(VarId),
    Record {
        ty: TypeIx,
        parts: Vec<Pattern>,
    },
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub parent: Option<Node>,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// A variable, type or package.
    Name(Name),
    /// `this` or `Outer.this`.
    This(Option<TypeIx>),
    /// `super` or `Type.super`, as the target of a field access, call or method reference.
    Super(Option<TypeIx>),
    /// A field, an array's length, or part of a qualified name.
    Field {
        target: ExprId,
        name: Name,
    },
    Index {
        array: ExprId,
        index: ExprId,
    },
    Call(Box<Call>),
    /// `this(...)`, `super(...)` or `outer.super(...)`.
    ConstructorCall {
        is_super: bool,
        outer: Option<ExprId>,
        args: Box<[ExprId]>,
    },
    New(Box<New>),
    /// `ty` is the whole array type. Either `sizes` or `init` is given.
    NewArray {
        ty: TypeIx,
        sizes: Box<[ExprId]>,
        init: Option<ExprId>,
    },
    /// `{a, b}`
    ArrayInit(Box<[ExprId]>),
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    /// `++` and `--`; `by` is 1 or -1.
    Step {
        target: ExprId,
        by: i8,
        is_prefix: bool,
    },
    Binary {
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    },
    /// `op` is the operator of a compound assignment.
    Assign {
        op: Option<BinaryOp>,
        target: ExprId,
        value: ExprId,
    },
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Cast {
        ty: TypeIx,
        operand: ExprId,
    },
    /// With a pattern, `ty` is the pattern's type.
    InstanceOf {
        operand: ExprId,
        ty: TypeIx,
        pattern: Option<Box<Pattern>>,
    },
    Lambda {
        params: Box<[VarId]>,
        body: LambdaBody,
    },
    /// `name` is `new` for a constructor.
    MethodRef {
        target: ExprId,
        name: Name,
    },
    /// A generic, array or primitive type before `::`.
    Type(TypeIx),
    ClassLiteral(TypeIx),
    Switch(Box<Switch>),
    Parenthesised(ExprId),
}

#[derive(Debug)]
pub struct Call {
    pub target: Option<ExprId>,
    pub type_args: Vec<TypeIx>,
    pub name: Name,
    pub name_span: Span,
    pub args: Vec<ExprId>,
}

#[derive(Debug)]
pub struct New {
    pub outer: Option<ExprId>,
    /// `None` for an enum constant.
    pub ty: Option<TypeIx>,
    pub args: Vec<ExprId>,
    pub body: Option<ClassIx>,
}

#[derive(Clone, Copy, Debug)]
pub enum LambdaBody {
    Expr(ExprId),
    Block(StmtId),
}

/// A literal, or the value of a constant expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    Null,
    Boolean(bool),
    Char(u16),
    /// `2147483648`, legal only after a minus, wraps to `i32::MIN`.
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    /// Also a text block. No analysis needs the characters.
    String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    UShr,
    BitAnd,
    BitOr,
    BitXor,
    And,
    Or,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}
