use super::*;
use crate::source::Span;
use proptest::prelude::*;

fn in_method(statements: &str) -> String {
    format!("class T {{ void m() {{ {statements} }} }}")
}

fn parsed(text: &str) -> Unit {
    parse(text).unwrap_or_else(|error| panic!("{error:?} in {text}"))
}

fn nodes(unit: &Unit) -> Vec<Node> {
    let mut all = Vec::new();
    for &class in &unit.top_level {
        unit.walk(Node::Class(class), &mut |node| {
            all.push(node);
            true
        });
    }
    all
}

fn variant(value: &impl std::fmt::Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
}

/// The text of a node, with `«»` around every expression that has parts.
fn grouped(text: &str, unit: &Unit, node: Node) -> String {
    let span = unit.span(node);
    let (mut shown, mut at) = (String::new(), span.start);
    unit.children(node, &mut |child| {
        assert_eq!(unit.parent(child), Some(node));
        shown += &text[Span::new(at, unit.span(child).start).range()];
        shown += &grouped(text, unit, child);
        at = unit.span(child).end;
    });
    shown += &text[Span::new(at, span.end).range()];
    let is_compound = matches!(node, Node::Expr(id) if unit.bare(id) == id && at > span.start);
    if is_compound { format!("«{shown}»") } else { shown }
}

fn grouping(expression: &str) -> String {
    let text = format!("class T {{ int f = {expression}; }}");
    let unit = parsed(&text);
    grouped(&text, &unit, nodes(&unit)[2])
}

fn without_groups(text: &str) -> String {
    text.replace(['«', '»'], "")
}

/// The kinds of the statements, in order.
fn statements(code: &str) -> String {
    let unit = parsed(&in_method(code));
    let kind = |node| if let Node::Stmt(id) = node { Some(variant(&unit[id].kind)) } else { None };
    nodes(&unit).into_iter().filter_map(kind).skip(1).collect::<Vec<_>>().join(" ")
}

fn literal(text: &str) -> Option<Literal> {
    match parse(&format!("class T {{ int f = {text}; }}")).ok()?.exprs.values().next()?.kind {
        ExprKind::Literal(value) => Some(value),
        _ => None,
    }
}

/// The text with `^` where the error is, and the message.
fn error(text: &str) -> String {
    let SyntaxError { offset, message } = parse(text).expect_err(text);
    format!("{}^{}: {message}", &text[..offset as usize], &text[offset as usize..])
}

fn on_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(512 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn groups_as_javac_does() {
    for expected in [
        "«(a) + b»",
        "««x * («a.b»)» - «c * d»»",
        "«««(a) - (b)» - (c)» + «(d) * e»»",
        "««(int) «-a»» + b»",
        "««(A) (b)» - c»",
        "««-«(int) «-(a)»»» - b»",
        "«(«a & b») + c»",
        "«(A & B) «() -> «a + b»»»",
        "««(a)++» + b»",
        "«««a + b» instanceof C» == d»",
        "««a instanceof B<C> b» && «c < «d >> e»»»",
        "«f(«a < b», «c > (d)»)»",
        "«a ? «b -> c» : «d -> «e = f»»»",
        "«a ? (b) : «c ? d : e»»",
        "«new int[3][4]»",
        "««new int[]«{1}»»[0]»",
        "«A.super::f»",
        "«A.super.f(A.this)»",
        "««a.b»::f»",
        "«List<A>::new»",
    ] {
        assert_eq!(grouping(&without_groups(expected)), expected);
    }
}

#[test]
fn yield_is_a_statement_only_in_a_switch_expression() {
    for value in ["(a)", "-1", "+a", "(a).b()", "(a) + 1", "++a", "(int) a", "() -> 1", ".5"] {
        assert_eq!(statements(&format!("x = switch (a) {{ default: yield {value}; }};")), "Expr Yield", "{value}");
    }
    assert_eq!(statements("yield(1); yield(); int yield; yield = 1; yield++;"), "Expr Expr Local Expr Expr");
    assert_eq!(statements("x = switch (a) { case 1 -> yield - 1; default -> throw e; };"), "Expr Yield Throw");
}

#[test]
fn a_switch_that_opens_a_statement_is_one() {
    assert_eq!(statements("switch (a) { case 1 -> f(); }; switch (a) {} ++i;"), "Switch Expr Switch Expr");
}

#[test]
fn contextual_keywords_are_names() {
    assert_eq!(
        statements("record.A a; open.A b; int record, when; record = sealed; record(1);"),
        "Local Local Local Expr Expr"
    );
    assert_eq!(parsed("enum E { sealed, record }").fields.len(), 2);
}

#[test]
fn labels_that_look_like_calls_are_patterns() {
    let unit =
        parsed(&in_method("switch (a) { case p.A(B(), _) -> {} case C(var c) when c -> {} case null, default -> {} }"));
    let Some(StmtKind::Switch(switch)) = unit.stmts.values().map(|it| &it.kind).find(|it| variant(it) == "Switch")
    else {
        panic!("no switch")
    };
    let [empty, guarded, last] = &switch.arms[..] else { panic!("{switch:?}") };
    assert!(
        matches!(&empty.patterns[..], [Pattern::Record { parts, .. }] if matches!(parts[..], [Pattern::Record { .. }, Pattern::Any]))
    );
    assert!(guarded.guard.is_some() && unit.vars.values().all(|var| var.ty.is_none() && var.parent.is_some()));
    assert!(last.is_default && last.constants.len() == 1);
}

#[test]
fn an_arm_whose_arrow_is_in_doubt_is_never_misread() {
    let text = in_method("x = switch (a) { case A a when b ? c : d -> e -> f; };");
    assert!(parse(&text).map_or(true, |unit| grouped(&text, &unit, nodes(&unit)[0]).contains("«e -> f»")));
}

#[test]
fn counts_dimensions_wherever_they_are_written() {
    let unit = parsed(
        "record R(int[]... a) { R {} int[] f(@A R this, int @B(int[].class) [] b[], int c)[] { int[] d[], e; } }",
    );
    let dims: Vec<_> = unit.vars.values().map(|var| format!("{}{}", var.name, unit[var.ty.unwrap()].dims)).collect();
    assert_eq!(dims, ["a2", "a2", "b2", "c0", "d2", "e1"]);
    let methods: Vec<_> = unit.methods.values().map(|it| (it.is_varargs, it.result.map(|ty| unit[ty].dims))).collect();
    assert_eq!(methods, [(true, None), (false, Some(2))]);
}

#[test]
fn for_headers_leave_out_their_separators() {
    let text = in_method("for (int i = 0, j ; ; i++, j++) ; for (a = 1 , b = 2; c; ) ;");
    let unit = parsed(&text);
    let spans: Vec<_> =
        unit.stmts.values().map(|stmt| &text[stmt.span.range()]).filter(|it| !it.contains(';')).collect();
    assert_eq!(spans, ["int i = 0, j", "a = 1", "b = 2"]);
}

#[test]
fn jumps_find_their_targets() {
    let text = in_method(
        "a: b: while (p) { switch (q) { case 1: break; case 2: continue; default: break a; } \
         do { continue a; } while (switch (r) { default: for (;;) yield s; }); }",
    );
    let unit = parsed(&text);
    let targets = unit.stmts.iter().filter_map(|(id, _)| unit.jump_target(id));
    let openings: Vec<_> = targets.map(|node| &text[unit.span(node).range()][..9]).collect();
    assert_eq!(openings, ["switch (q", "while (p)", "a: b: whi", "while (p)", "switch (r"]);
}

#[test]
fn literals_are_exact() {
    use Literal::*;
    for (text, value) in [
        ("2147483648", Int(i32::MIN)),
        ("0xFFFF_FFFF", Int(-1)),
        ("0_17", Int(15)),
        ("0b101L", Long(5)),
        ("9223372036854775808L", Long(i64::MIN)),
        ("09.5", Double(9.5)),
        ("1.0000001788139343261718749f", Float(1.000_000_1)),
        ("0x1.fffffffffffffp1023", Double(f64::MAX)),
        ("0x0.0000000000001P-1022", Double(f64::from_bits(1))),
        ("0x1.000001p0f", Float(1.0)),
        ("0x1.000003p0f", Float(f32::from_bits(0x3f80_0002))),
        ("0x1.0000010000000000000000000000000001p0f", Float(f32::from_bits(0x3f80_0001))),
        ("0x.fp4d", Double(15.0)),
        (r"'\377'", Char(255)),
        (r"'\s'", Char(32)),
        ("'é'", Char(0xe9)),
    ] {
        assert_eq!(literal(text), Some(value), "{text}");
    }
    for (text, unit) in [("'%uD800'", 0xd800), ("'%u0000'", 0), ("'%u005cn'", 10)] {
        assert_eq!(literal(&text.replace('%', "\\")), Some(Char(unit)), "{text}");
    }
    for text in ["2147483649", "0x100000000", "0o7", "1e999", "0x1p128f", "0x1.8", "'ab'", "''"] {
        assert_eq!(literal(text), None, "{text}");
    }
}

#[test]
fn spans_point_into_the_text_as_written() {
    let text = "cl%u0061ss É\u{ad}x { // %u000a int %u0061%u0062; // c\rint\x0cd; /* e */ }\x1a".replace('%', "\\");
    let unit = parsed(&text);
    assert_eq!(unit[unit.top_level[0]].name, "Éx");
    let fields: Vec<_> = unit.fields.values().map(|it| (it.name.as_str(), it.name_span.range().len())).collect();
    assert_eq!(fields, [("ab", 12), ("d", 1)]);
    assert_eq!(unit.comments.iter().map(|span| &text[span.range()]).collect::<Vec<_>>(), ["// ", "// c", "/* e */"]);
}

#[test]
fn quotes_hide_comments_and_brackets() {
    let unit = parsed("class T { String s = \"\"\"\n\\n// \"\" \\\"\"\" /* }\"\"\" + '\"' + \"//\\\\\"; /*/ } */ }");
    assert_eq!(unit.comments.len(), 1);
}

#[test]
fn reads_files_that_are_not_one_plain_class() {
    assert!(parsed("").top_level.is_empty() && parsed(" /* a */ ;").top_level.is_empty());
    assert_eq!(parsed("@A package a.b;").package, ["a", "b"]);
    let unit = parsed(
        "import module a.b; import static a.B.*; import module.C; open module m.n { requires static o.p; exports q to r; }",
    );
    let module = unit.module.unwrap();
    assert_eq!((module.name.as_str(), module.requires, module.exports), ("m.n", vec!["o.p".into()], vec!["q".into()]));
    let kinds: Vec<_> = unit.imports.iter().map(|import| import.kind).collect();
    assert_eq!(kinds, [ImportKind::Module, ImportKind::StaticOnDemand, ImportKind::Single]);
    let compact = parsed("int n; void main() {} class Inner {}");
    assert_eq!((compact.top_level.len(), compact[compact.top_level[0]].members.len()), (1, 3));
}

#[test]
fn annotations_stand_on_what_follows() {
    let unit = parsed(
        r#"/*@Region("R")*/ class T extends /*@Owner("o")*/ S implements @A I {
            private /*@In( value = "a" + "\tb" )*/ int x, y; /*@Inner*/ /* @Keep*/ List</*@Open*/ T> z;
            @p.Effects(C) <@B U> /*@Unique*/ U f(final @Open U u) {
                /*@Keep oops*/ int v = new /*@Owner("this")*/ T(); /*@Fork*/ l: for (@E(a = 1) int w : u) ;
        } }"#,
    );
    let shown = |it: &Annotation| {
        let argument =
            if let AnnotationArgument::Text(text) = &it.argument { text.clone() } else { variant(&it.argument) };
        let on = if let Annotated::Stmt(id) = it.on { variant(&unit[id].kind) } else { variant(&it.on) };
        format!("{} {argument} {on}", it.name[it.name.len() - 1])
    };
    assert_eq!(
        unit.annotations.iter().map(shown).collect::<Vec<_>>().join(", "),
        "Region R Class, Owner o Supertype, A None Supertype, In a\tb Field, In a\tb Field, Open None Nothing, \
         Effects Expr Method, B None Nothing, Unique None Method, Open None Var, Keep Other Var, Keep Other Local, \
         Owner this New, Fork None ForEach, E Other Var"
    );
}

#[test]
fn a_text_block_argument_loses_its_indentation() {
    let unit = parsed("@A(\"\"\"\r\n    a; \r\n     b\\\r\n    c\"\"\") class T {}");
    assert!(matches!(&unit.annotations[0].argument, AnnotationArgument::Text(text) if text == "a;\n bc"));
}

#[test]
fn errors_point_at_the_fault() {
    for expected in [
        "class T { int a = 1^ int b; }: expected `;` before `int`",
        "class T { int a = 1 + ^; }: did not expect `;` here",
        "class T { void f() { g(a ^b); } }: did not expect `b` here",
        "class T { int a ^# b; }: did not expect `#` here",
        "class T ^{ void f() { }: this `{` is never closed",
        "class T { int a = f^(1; }: this `(` is not closed before the next `}`",
        "class T {} ^}: this `}` closes nothing",
        "class T { String s = ^\"a;\n}: this literal is never closed",
        "class T {} ^/* a: this comment is never closed",
        "class T { int^\u{a0}a; }: the character U+00A0 is not allowed here",
        "class T { void f() { ^a + b; } }: this expression is not a statement",
        "class T { int ^class; }: did not expect `class` here",
        "class T { ^f() {} }: this method needs a result type",
        "^f();: expected a class, but found a statement",
        "class^: did not expect the end of the file here",
    ] {
        assert_eq!(error(&expected.split(": ").next().unwrap().replace('^', "")), expected);
    }
}

#[test]
fn long_chains_are_within_the_limits() {
    on_large_stack(|| {
        assert_eq!(parsed(&in_method(&format!("s = a{};", " + a".repeat(4_000)))).exprs.len(), 8_003);
        assert_eq!(parsed(&in_method(&format!("s = a{};", " - (a)".repeat(4_000)))).exprs.len(), 12_003);
        assert_eq!(parsed(&in_method(&format!("{};", "if (a) {} else ".repeat(2_000)))).stmts.len(), 4_002);
    });
}

#[test]
fn refuses_what_is_past_the_limits() {
    let refusal = |text: &str| parse(text).unwrap_err().message;
    assert!(refusal(&" ".repeat(MAX_FILE_BYTES + 1)).contains("limit of 32 MiB"));
    assert!(refusal(&"(".repeat(100_000)).contains("limit of 1000"));
    for chain in ["a + ", "!", "a -> ", "a.", "a ? b : "] {
        assert!(
            refusal(&in_method(&format!("s = {}a;", chain.repeat(2 * MAX_DEPTH)))).contains("10000 levels"),
            "{chain}"
        );
    }
}

/// An expression with its grouping marked, and the precedence of its outermost operator.
fn any_expression() -> impl Strategy<Value = (String, usize)> {
    const LEVELS: [&str; 10] = ["||", "&&", "|", "^", "&", "!=", "<=", ">>", "-", "*"];
    const PREFIX: usize = LEVELS.len();
    fn operand((text, level): (String, usize), least: usize) -> String {
        if level < least { format!("({text})") } else { text }
    }
    let leaf = prop::sample::select(&["a", "(a)", "(«a.b»)", "1", "«f(a)»"][..]).prop_map(|text| (text.into(), PREFIX));
    leaf.prop_recursive(5, 24, 2, |inner| {
        let level = prop_oneof![0..PREFIX, PREFIX - 2..PREFIX];
        let binary = (inner.clone(), level, inner.clone()).prop_map(|(left, level, right)| {
            (format!("«{} {} {}»", operand(left, level), LEVELS[level], operand(right, level + 1)), level)
        });
        let prefixed = (prop::sample::select(&["-", "+", "~", "(int)"][..]), inner)
            .prop_map(|(prefix, value)| (format!("«{prefix} {}»", operand(value, PREFIX)), PREFIX));
        prop_oneof![3 => binary, 1 => prefixed]
    })
}

proptest! {
    #[test]
    fn any_expression_keeps_its_grouping((expected, _) in any_expression()) {
        prop_assert_eq!(grouping(&without_groups(&expected)), expected);
    }

    #[test]
    fn hex_floats_round_as_the_hardware_does(mantissa in 1u64.., exponent in -220..60i32) {
        let text = format!("0x{mantissa:x}p{exponent}");
        prop_assert_eq!(literal(&text), Some(Literal::Double(mantissa as f64 * 2f64.powi(exponent))));
        let exact = (mantissa >> 11) as f64 * 2f64.powi(exponent);
        prop_assert_eq!(literal(&format!("0x{:x}p{exponent}f", mantissa >> 11)), Some(Literal::Float(exact as f32)));
    }

    #[test]
    fn any_tokens_give_a_tree_or_an_error_inside_the_text(
        code in r#"((a|a|int|new|this|super|yield|case|default|switch|class|var|_|é|1|""|'c'|@A|/\*@In\("\*/|->|::|\(\)|\(a\)|\{\}|\[\]|[-.,;:<>=?]) ?){0,8}"#
    ) {
        for text in [in_method(&code), in_method(&format!("x = {code};")), format!("class T {{ {code} }}"), code] {
            match parse(&text) {
                Ok(unit) => prop_assert!(nodes(&unit).iter().all(|&node| text.get(unit.span(node).range()).is_some())),
                Err(error) => prop_assert!(text.is_char_boundary(error.offset as usize)),
            }
        }
    }
}
