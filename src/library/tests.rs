use super::*;
use crate::resolve::Environment;
use crate::source::SourceFile;
use proptest::prelude::*;

fn entry(text: &'static str) -> Entry {
    parse::line(text).expect(text).remove(0).entry
}

fn amount(constant: i64, terms: &[(i64, Quantity)]) -> Amount {
    Amount { constant, terms: terms.to_vec() }
}

/// Each line's class and text.
fn all_lines() -> Vec<(&'static str, &'static str)> {
    let sections = catalogue::FILES.iter().flat_map(|file| parse::sections(file).expect("a well-formed file"));
    let pairs = |section: parse::Section<'static>| {
        section
            .classes
            .split(' ')
            .flat_map(move |class| section.lines.clone().into_iter().map(move |text| (class, text)))
    };
    sections.flat_map(pairs).collect()
}

#[test]
fn reads_ranges_and_chains_of_comparisons() {
    let (i, length) = (Quantity::Argument(1), Quantity::Length(Subject::Argument(0)));
    let entry = entry("f(int[] a, int i): writes a.Element[i-1]; needs -2 <= i < a.length; returns i; cost 7 # why");
    assert_eq!(entry.writes, [Target::Elements(Subject::Argument(0), amount(-1, &[(1, i)]), amount(0, &[(1, i)]))]);
    assert_eq!(entry.needs, [amount(2, &[(1, i)]), amount(-1, &[(1, length), (-1, i)])].map(Need::NonNegative));
    assert_eq!((entry.returns, entry.cost, entry.is_total), (Returns::Amount(amount(0, &[(1, i)])), 7, false));
}

#[test]
fn expands_names_and_types() {
    let lines = parse::line("new, f(T[]) for int Object: total").unwrap();
    let shown: Vec<_> = lines.iter().map(|line| (line.name, line.params.as_ref().unwrap()[0].base)).collect();
    assert_eq!(shown, [("<init>", "int"), ("f", "int"), ("<init>", "Object"), ("f", "Object")]);
}

#[test]
fn refuses_what_it_does_not_understand() {
    for text in ["f(): pure", "f(int): keeps a", "f(long n): needs 0 <= n", "f(): reads Element[0", "f: total", "f():"]
    {
        assert!(parse::line(text).is_none(), "{text}");
    }
    assert!(parse::sections("version 2\n").is_none() && parse::sections("version 1\nf(): total").is_none());
}

#[test]
fn every_line_parses_and_no_method_is_listed_twice() {
    let mut seen = std::collections::HashSet::new();
    for (class, text) in all_lines() {
        for line in parse::line(text).expect(text) {
            let types: Vec<_> = line.params.iter().flatten().map(|param| (param.base, param.dims)).collect();
            assert!(seen.insert((class, line.name, types)), "{class}: {text}");
            let entry = line.entry;
            assert!(entry.needs.is_empty() || entry.is_total || entry.is_total_on_like_arrays, "{text}");
        }
    }
}

proptest! {
    #[test]
    fn no_line_makes_the_parser_panic(
        clauses in r"(reads |needs |returns |cost |fresh|Element|length|a|i|é|2147483647|\.\.=?|<=?| != null|[-+.,;#\[\] ]){0,16}",
        any in ".{0,40}",
    ) {
        for text in [format!("f(int[] a, int i): {clauses}"), format!("f({any}): total"), format!("{any}: {clauses}")] {
            let _ = parse::sections(&format!("version 1\nclass a\n{text}"));
            let _ = parse::line(text.leak());
        }
    }
}

mod against_the_jdk {
    use super::*;

    fn program(source: &str) -> Program {
        let unit = crate::syntax::parse(source).unwrap();
        Program::new(vec![SourceFile::from_text("T.java", source.into())], vec![Some(unit)], &Environment::default())
    }

    /// Declared in the class or above it.
    fn methods(program: &Program, class: ClassId) -> Vec<MethodId> {
        let object = program.find_class("java.lang.Object").filter(|&object| object != class);
        let supertypes = program.class(class).superclass.iter().chain(&program.class(class).interfaces).chain(&object);
        let inherited =
            supertypes.flat_map(|&it| methods(program, it)).filter(|&it| program.method(it).name != "<init>");
        program.methods_of(class).chain(inherited).collect()
    }

    fn method(program: &Program, class: &str, line: &Line) -> Option<MethodId> {
        let is_meant = |method: &Method| (line.name == "*" || method.name == line.name) && fits(program, line, method);
        methods(program, program.find_class(class)?).into_iter().find(|&id| is_meant(program.method(id)))
    }

    fn found(program: &Program, receiver: &str, declarer: &str, signature: &str) -> Option<&'static Entry> {
        let text = format!("{signature}: total");
        let method = method(program, declarer, &parse::line(text.leak()).unwrap()[0]).expect(signature);
        lookup(program, program.find_class(receiver).expect(receiver), method)
    }

    #[test]
    fn every_entry_names_a_method_and_fits_its_type() {
        let program = program("");
        for (class, text) in all_lines() {
            for line in parse::line(text).unwrap() {
                let Some(id) = method(&program, class, &line) else {
                    assert!(text.contains("# since"), "{class} has no {}: {text}", line.name);
                    continue;
                };
                let Method { result, modifiers, .. } = program.method(id);
                let entry = &line.entry;
                let fits_result = match entry.returns {
                    Returns::Unknown => true,
                    Returns::Amount(_) | Returns::Between(..) | Returns::Min | Returns::Max => *result == Type::INT,
                    _ => result.is_reference(),
                };
                let names_receiver = format!("{:?}", Entry { keeps: Vec::new(), ..entry.clone() }).contains("Receiver");
                assert!(fits_result && !(names_receiver && modifiers.contains(Modifiers::STATIC)), "{class}: {text}");
                for Target::Instance(subject) | Target::Elements(subject, ..) in entry.reads.iter().chain(&entry.writes)
                {
                    let Subject::Argument(position) = *subject else { continue };
                    let is_open = |class| {
                        let is_abstract = program.class(class).modifiers.contains(Modifiers::ABSTRACT);
                        !(is_abstract
                            || program.has_no_subclass(class)
                            || is_collection(&program, class)
                            || program.is_jdk_class(class, "java.lang.Object"))
                    };
                    let may_be_overridden =
                        program.method(id).params.get(position).and_then(|ty| ty.class()).is_some_and(is_open);
                    assert!(!may_be_overridden || entry.exact.contains(subject), "{class}: {text}");
                }
                let receiver = program.find_class(class).unwrap();
                let found = [model(&program, receiver, id), family_entry(&program, receiver, id)];
                assert!(line.name == "*" || found.contains(&Some(entry)), "{class}: {text}");
            }
        }
    }

    #[test]
    fn a_call_through_a_supertype_finds_the_exact_class_only() {
        let program = program("class Mine extends java.util.ArrayList<String> {}");
        assert!(found(&program, "java.util.ArrayList", "java.util.List", "get(int)").unwrap().is_total);
        assert_eq!(found(&program, "java.util.List", "java.util.List", "get(int)"), None);
        assert_eq!(found(&program, "Mine", "java.util.List", "get(int)"), None);
        assert_eq!(found(&program, "java.util.ArrayList", "java.lang.Object", "hashCode()"), None);
    }

    #[test]
    fn an_inherited_entry_ends_at_an_override() {
        let program = program("enum E {} class A {} class B { public boolean equals(Object o) { return true; } }");
        assert!(found(&program, "E", "java.lang.Enum", "ordinal()").is_some());
        assert!(found(&program, "A", "java.lang.Object", "equals(Object)").is_some());
        assert_eq!(found(&program, "B", "java.lang.Object", "equals(Object)"), None);
    }

    #[test]
    fn a_barrier_covers_what_a_subclass_inherits() {
        let program = program("class Worker extends Thread { void step() {} }");
        let behaviour =
            |receiver, declarer, signature| found(&program, receiver, declarer, signature).map(|it| it.behaviour);
        assert_eq!(behaviour("Worker", "java.lang.Thread", "start()"), Some(Behaviour::ThreadBound));
        assert_eq!(behaviour("Worker", "java.lang.Object", "notify()"), Some(Behaviour::Synchronises));
        assert_eq!(behaviour("Worker", "Worker", "step()"), None);
        let local = "java.util.concurrent.ThreadLocalRandom";
        assert_eq!(behaviour(local, "java.util.Random", "nextInt()"), Some(Behaviour::ThreadBound));
    }

    #[test]
    fn a_constructor_that_calls_an_override_is_unknown() {
        let program = program("class Quiet extends Error { public Throwable fillInStackTrace() { return this; } }");
        assert_eq!(found(&program, "java.lang.Error", "java.lang.Error", "new()"), None);
        assert!(found(&program, "java.lang.Exception", "java.lang.Exception", "new()").is_some());
    }

    #[test]
    fn only_values_are_immutable() {
        let program = program("");
        let immutable = |name| is_immutable(&program, program.find_class(name).unwrap());
        assert!(immutable("java.lang.String") && immutable("java.lang.Long") && !immutable("java.lang.StringBuilder"));
    }
}
