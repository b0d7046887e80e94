use super::*;
use crate::resolve::{Base, Environment, Program, Type};
use crate::source::{FileId, SourceFile};
use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

fn expanded(text: &str, settings: &str) -> Unit {
    let read = |path: &Path| match path.to_str() {
        Some("lombok.config") => Ok(settings.to_owned()),
        _ => Err(io::ErrorKind::NotFound.into()),
    };
    expand(text, parse(text).unwrap(), &Config::of_folder(Path::new(""), &read))
}

fn opaque_classes(unit: &Unit) -> Vec<&str> {
    unit.classes.iter().filter(|(class, _)| unit.lombok.is_opaque(*class)).map(|it| it.1.name.as_str()).collect()
}

/// `tests/it/lombok.rs` checks the same list against what Lombok itself compiles.
#[test]
fn the_members_are_those_that_lombok_generates() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lombok");
    let paths = walkdir::WalkDir::new(folder.join("members")).into_iter().map(|entry| entry.unwrap().into_path());
    let files: Vec<SourceFile> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "java"))
        .map(|path| SourceFile::from_text(&path, fs::read_to_string(&path).unwrap()))
        .collect();
    let unit = |file: &SourceFile| {
        let config = Config::of_folder(file.path.parent().unwrap(), &|path| fs::read_to_string(path));
        Some(expand(&file.text, parse(&file.text).unwrap(), &config))
    };
    let units = files.iter().map(unit).collect();
    let program = Program::new(files, units, &Environment::default());
    let found: BTreeSet<String> = program.parsed_files().into_iter().flat_map(|it| members(&program, it)).collect();
    let wanted: BTreeSet<String> =
        fs::read_to_string(folder.join("members.txt")).unwrap().lines().map(Into::into).collect();
    let (extra, missing): (Vec<_>, Vec<_>) = (found.difference(&wanted).collect(), wanted.difference(&found).collect());
    assert!(extra.is_empty() && missing.is_empty(), "extra: {extra:#?}\nmissing: {missing:#?}");
}

fn members(program: &Program, file: FileId) -> Vec<String> {
    let simple = |ty: &Type| match ty.base {
        Base::Class(class) => program.class(class).simple_name.to_string() + &"[]".repeat(ty.dims.into()),
        _ => program.source_name(*ty).unwrap_or("?".to_owned()),
    };
    let mut lines = Vec::new();
    let classes = program.unit(file).classes.iter().map(|(class, _)| program.typed(file).class(class));
    for class in classes.filter(|&class| !program.class(class).is_generated_into) {
        let mut add = |text: String, modifiers: Modifiers| {
            let shown = ["PUBLIC", "PROTECTED", "PRIVATE", "STATIC", "FINAL"];
            let words = shown.into_iter().filter(|word| modifiers.contains(Modifiers::from_name(word).unwrap()));
            let words = words.collect::<Vec<_>>().join(" ").to_lowercase();
            lines.extend(
                (!text.starts_with(" $")).then(|| format!("{}{text} [{words}]", program.class(class).binary_name)),
            );
        };
        add(String::new(), program.class(class).modifiers);
        for field in program.fields_of(class).map(|field| program.field(field)) {
            add(format!(" {}: {}", field.name, simple(&field.ty)), field.modifiers);
        }
        for method in program.methods_of(class).map(|method| program.method(method)) {
            let params = method.params.iter().map(simple).collect::<Vec<_>>().join(", ");
            add(format!(" {}({params}): {}", method.name, simple(&method.result)), method.modifiers);
        }
    }
    lines
}

#[test]
fn written_code_keeps_its_spans_even_where_it_moves() {
    let text = "@lombok.Builder @lombok.Value class A {\n  @lombok.Builder.Default int é /* = */ = 1 + /* c */ f(2);\n  \
        int f(int x) { @lombok.Cleanup B b = null; return x * 3; }\n}";
    let spans = |unit: &Unit| unit.exprs.values().map(|expr| expr.span).collect::<BTreeSet<_>>();
    let (written, unit) = (parse(text).unwrap(), expanded(text, ""));
    assert!(spans(&unit).is_superset(&spans(&written)));
    assert_eq!(unit.comments, written.comments);
    assert!(unit.fields.values().all(|field| field.init.is_none()));
    for (stmt, node) in unit.stmts.iter() {
        assert!(unit.span(node.parent.unwrap()).contains(node.span), "{:?}", unit[stmt]);
    }
}

#[test]
fn doubt_makes_only_the_class_concerned_unknown() {
    for (members, opaque) in [
        ("@Data class B { @Delegate java.util.List<String> all; }", &["B"][..]),
        ("@Getter @Accessors(fluent = C.YES) class B { int x; }", &["B"]),
        ("@Getter class B { boolean on, isOn; }", &["B"]),
        ("@Data class B { @other.Nonnull String name; }", &["B"]),
        ("@Data class B { @jakarta.validation.constraints.NotNull String name; }", &[]),
        ("@Accessors(chain = true) class B { @Setter @Accessors(fluent = true) int x; }", &["B"]),
        ("@Builder class B { int x; static class BBuilder {} }", &["BBuilder"]),
        ("class B { void f() { @Helper class H {} } }", &["A", "B", "H"]),
        ("@lombok.Novel class B {}", &["A", "B"]),
        ("@interface Data {} @Data class B {}", &["A", "Data", "B"]),
    ] {
        let unit = expanded(
            &format!(
                "import lombok.*; import lombok.experimental.Accessors; import lombok.experimental.Helper; class A {{}} {members}"
            ),
            "",
        );
        assert_eq!(opaque_classes(&unit), opaque, "{members}");
        assert_eq!(unit.lombok.limits.iter().any(|limit| limit.is_left_alone), !opaque.is_empty(), "{members}");
    }
}

#[test]
fn an_annotation_of_the_same_name_from_elsewhere_adds_nothing() {
    let unit = expanded("import lombok.*; import spring.Value; @Value class A { int x; }", "");
    assert!(unit.methods.is_empty() && unit.fields.values().all(|field| field.modifiers.is_empty()));
}

#[test]
fn settings_that_are_not_understood_make_the_file_unknown() {
    let text = "@lombok.Getter class A { int x; }";
    for settings in ["lombok.accessors.novel = true", "import missing.config", "import lombok.config", "nonsense"] {
        assert_eq!(opaque_classes(&expanded(text, settings)), ["A"], "{settings}");
        assert!(opaque_classes(&expanded("class A { int x; }", settings)).is_empty());
    }
    let harmless = "lombok.val.flagUsage = error\nlombok.copyableAnnotations += a.B\nconfig.stopBubbling = true";
    assert!(opaque_classes(&expanded(text, harmless)).is_empty());
}

#[test]
fn field_defaults_put_a_file_without_lombok_in_doubt() {
    let text = "class A { int x; } class B { private int x; static int y; }";
    assert_eq!(opaque_classes(&expanded(text, "lombok.fieldDefaults.defaultPrivate = true")), ["A"]);
}

#[test]
fn settings_stop_bubbling_and_survive_being_written_out() {
    let read = |path: &Path| match path.to_str().unwrap().replace('\\', "/").as_str() {
        "a/lombok.config" => Ok("lombok.accessors.fluent = true".to_owned()),
        "a/b/lombok.config" => Ok("config.stopBubbling = true\nlombok.accessors.prefix += m".to_owned()),
        _ => Err(io::ErrorKind::NotFound.into()),
    };
    let [stopped, reached] = ["a/b/c", "a/d"].map(|folder| Config::of_folder(Path::new(folder), &read));
    assert_eq!([&stopped, &reached].map(|it| it.flag("lombok.accessors.fluent")), [None, Some(true)]);
    assert_eq!(Config::of_folder(Path::new("e"), &|_| Ok(stopped.to_text())), stopped);
    assert!(!stopped.agrees_with(&reached));
}
