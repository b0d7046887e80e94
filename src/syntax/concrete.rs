//! Tree-sitter's tree, copied by one cursor walk into a flat array that is cheap to move about in.
//!
//! Keywords and punctuation are left out, but for `;`. Positions are those of the reduced text.

use super::grammar::LANGUAGE;
use super::scan::Code;
use super::{MAX_DEPTH, SyntaxError};
use std::sync::LazyLock;

macro_rules! kinds {
    ($($kind:ident = $($name:literal)|+,)*) => {
        /// The grammar's rules. Those that are lowered alike share a kind.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($kind,)*
            Semicolon,
            /// A rule that is known by its place alone, or is not Java.
            Other,
        }

        impl Kind {
            fn of_rule(name: &str) -> Kind {
                match name {
                    $($($name)|+ => Kind::$kind,)*
                    _ => Kind::Other,
                }
            }
        }
    };
}

kinds! {
    Package = "package_declaration",
    Import = "import_declaration",
    Asterisk = "asterisk",
    Module = "module_declaration",
    Requires = "requires_module_directive",
    RequiresModifier = "requires_modifier",
    Exports = "exports_module_directive",
    Class = "class_declaration",
    Interface = "interface_declaration",
    Enum = "enum_declaration",
    Record = "record_declaration",
    AnnotationType = "annotation_type_declaration",
    Extends = "superclass",
    Implements = "super_interfaces" | "extends_interfaces",
    Permits = "permits",
    ClassBody = "class_body" | "interface_body" | "enum_body" | "annotation_type_body",
    EnumMembers = "enum_body_declarations",
    EnumConstant = "enum_constant",
    Variables = "field_declaration" | "constant_declaration" | "local_variable_declaration",
    Declarator = "variable_declarator",
    Method = "method_declaration" | "annotation_type_element_declaration",
    Constructor = "constructor_declaration",
    CompactConstructor = "compact_constructor_declaration",
    StaticInitialiser = "static_initializer",
    Modifiers = "modifiers",
    TypeParameters = "type_parameters",
    Parameters = "formal_parameters",
    InferredParameters = "inferred_parameters",
    SpreadParameter = "spread_parameter",
    Throws = "throws",
    Annotation = "annotation" | "marker_annotation",
    ElementPair = "element_value_pair",
    ElementArray = "element_value_array_initializer",

    Identifier = "identifier" | "type_identifier" | "underscore_pattern",
    ScopedName = "scoped_identifier" | "scoped_type_identifier",
    PrimitiveType = "integral_type" | "floating_point_type" | "boolean_type" | "void_type",
    GenericType = "generic_type",
    ArrayType = "array_type",
    AnnotatedType = "annotated_type",
    CatchType = "catch_type",
    Wildcard = "wildcard",
    TypeArguments = "type_arguments",
    Dimensions = "dimensions",

    Block = "block" | "constructor_body",
    ExpressionStatement = "expression_statement",
    ConstructorCall = "explicit_constructor_invocation",
    Labeled = "labeled_statement",
    If = "if_statement",
    While = "while_statement",
    DoWhile = "do_statement",
    For = "for_statement",
    ForEach = "enhanced_for_statement",
    Assert = "assert_statement",
    Break = "break_statement",
    Continue = "continue_statement",
    Return = "return_statement",
    Yield = "yield_statement",
    Throw = "throw_statement",
    Synchronized = "synchronized_statement",
    Try = "try_statement" | "try_with_resources_statement",
    Resources = "resource_specification",
    Catch = "catch_clause",
    Switch = "switch_expression",
    SwitchRule = "switch_rule",
    SwitchLabel = "switch_label",
    Guard = "guard",
    Pattern = "pattern",
    RecordPattern = "record_pattern",
    TypePattern = "type_pattern" | "record_pattern_component",

    Integer = "decimal_integer_literal" | "hex_integer_literal" | "octal_integer_literal" | "binary_integer_literal",
    Floating = "decimal_floating_point_literal" | "hex_floating_point_literal",
    Boolean = "true" | "false",
    Character = "character_literal",
    String = "string_literal",
    Null = "null_literal",
    This = "this",
    Super = "super",
    Parenthesised = "parenthesized_expression",
    FieldAccess = "field_access",
    ArrayAccess = "array_access",
    Call = "method_invocation",
    MethodRef = "method_reference",
    Arguments = "argument_list",
    New = "object_creation_expression",
    NewArray = "array_creation_expression",
    ArraySize = "dimensions_expr",
    ArrayInit = "array_initializer",
    ClassLiteral = "class_literal",
    Assignment = "assignment_expression",
    Conditional = "ternary_expression",
    Lambda = "lambda_expression",
    Step = "update_expression",
    Unary = "unary_expression",
    Binary = "binary_expression",
    Cast = "cast_expression",
    InstanceOf = "instanceof_expression",
}

/// The nodes in pre-order.
pub struct Tree<'a> {
    text: &'a str,
    nodes: Vec<Entry>,
}

/// One node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Part<'a> {
    tree: &'a Tree<'a>,
    index: u32,
}

/// The children of a node that are still to be read, without annotations.
#[derive(Clone)]
pub struct Parts<'a> {
    tree: &'a Tree<'a>,
    next: u32,
    end: u32,
}

struct Entry {
    kind: Kind,
    start: u32,
    end: u32,
    /// The index after its last descendant.
    after: u32,
}

/// By tree-sitter's kind id; `None` for what is left out.
static KINDS: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
    let kind = |id| match LANGUAGE.node_kind_for_id(id)? {
        ";" => Some(Kind::Semicolon),
        name => LANGUAGE.node_kind_is_named(id).then(|| Kind::of_rule(name)),
    };
    (0..LANGUAGE.node_kind_count() as u16).map(kind).collect()
});

impl<'a> Tree<'a> {
    pub fn new(code: &'a Code, parsed: tree_sitter::Tree) -> Result<Tree<'a>, SyntaxError> {
        let nodes = flatten(parsed.root_node()).map_err(|position| {
            SyntaxError::new(code.offset(position), format!("code nests deeper than the limit of {MAX_DEPTH} levels"))
        })?;
        Ok(Tree { text: &code.text, nodes })
    }

    pub fn root(&self) -> Part<'_> {
        Part { tree: self, index: 0 }
    }

    /// Every annotation that is not an argument of another, in source order.
    pub fn annotations(&self) -> impl Iterator<Item = Part<'_>> {
        let from = |first: u32| {
            let found = self.nodes[first as usize..].iter().position(|node| node.kind == Kind::Annotation)?;
            Some(Part { tree: self, index: first + found as u32 })
        };
        std::iter::successors(from(0), move |previous| from(previous.entry().after))
    }
}

impl<'a> Part<'a> {
    pub fn kind(self) -> Kind {
        self.entry().kind
    }

    pub fn start(self) -> u32 {
        self.entry().start
    }

    pub fn end(self) -> u32 {
        self.entry().end
    }

    pub fn text(self) -> &'a str {
        &self.tree.text[self.start() as usize..self.end() as usize]
    }

    /// The bytes of its text that no parentheses or braces enclose.
    pub fn unenclosed(self) -> impl Iterator<Item = u8> {
        let mut depth = 0;
        self.text().bytes().filter(move |byte| {
            depth += i32::from(matches!(byte, b'(' | b'{')) - i32::from(matches!(byte, b')' | b'}'));
            depth == 0
        })
    }

    /// The tokens from `start` to `end`, both inside this node.
    pub fn tokens(self, start: u32, end: u32) -> &'a str {
        self.tree.text[start as usize..end as usize].trim_ascii()
    }

    pub fn parts(self) -> Parts<'a> {
        Parts { tree: self.tree, next: self.index + 1, end: self.entry().after }
    }

    /// The first `N` children, which the grammar requires.
    pub fn split<const N: usize>(self) -> [Part<'a>; N] {
        let mut parts = self.parts();
        std::array::from_fn(|_| parts.required())
    }

    pub fn first(self) -> Part<'a> {
        self.parts().required()
    }

    fn entry(self) -> &'a Entry {
        &self.tree.nodes[self.index as usize]
    }
}

impl<'a> Parts<'a> {
    pub fn required(&mut self) -> Part<'a> {
        self.next().expect("the grammar requires another child")
    }

    pub fn peek(&self) -> Option<Part<'a>> {
        self.clone().next()
    }

    /// The next child, if it is of this kind.
    pub fn optional(&mut self, kind: Kind) -> Option<Part<'a>> {
        self.peek().filter(|part| part.kind() == kind).and_then(|_| self.next())
    }

    /// The next child, unless it is of this kind.
    pub fn unless(&mut self, kind: Kind) -> Option<Part<'a>> {
        self.peek().filter(|part| part.kind() != kind).and_then(|_| self.next())
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Part<'a>;

    fn next(&mut self) -> Option<Part<'a>> {
        while self.next < self.end {
            let part = Part { tree: self.tree, index: self.next };
            self.next = part.entry().after;
            if part.kind() != Kind::Annotation {
                return Some(part);
            }
        }
        None
    }
}

/// Fails with the position of a node that lies too deep.
fn flatten(root: tree_sitter::Node) -> Result<Vec<Entry>, u32> {
    let kinds = &*KINDS;
    let mut nodes: Vec<Entry> = Vec::with_capacity(root.descendant_count());
    let mut open = Vec::new();
    let mut cursor = root.walk();
    loop {
        let node = cursor.node();
        if let Some(kind) = kinds[usize::from(node.kind_id())] {
            let (index, start) = (nodes.len(), node.start_byte() as u32);
            nodes.push(Entry { kind, start, end: node.end_byte() as u32, after: index as u32 + 1 });
            let is_leaf = matches!(kind, Kind::Identifier | Kind::Semicolon | Kind::PrimitiveType | Kind::String);
            if !is_leaf && cursor.goto_first_child() {
                open.push(index);
                if open.len() > MAX_DEPTH {
                    return Err(start);
                }
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            let Some(parent) = open.pop() else { return Ok(nodes) };
            nodes[parent].after = nodes.len() as u32;
            cursor.goto_parent();
        }
    }
}
