use super::*;
use crate::resolve::library::ClassSummary;
use std::io::Write;
use std::path::{Path, PathBuf};

const USER: &str = "class A { Object o = new lib.Tool().twice(lib.Tool.SIZE); }";

/// The class file of `public class lib.Tool { public static final int SIZE = 7; public native long twice(int x); }`.
fn tool_class() -> Vec<u8> {
    let words = |words: &[u16]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<u8>>();
    let mut bytes = words(&[0xCAFE, 0xBABE, 0, 52, 13]);
    for text in ["lib/Tool", "java/lang/Object", "SIZE", "I", "ConstantValue", "twice", "(I)J", "<init>", "()V"] {
        bytes.extend([&[1], &words(&[text.len() as u16])[..], text.as_bytes()].concat());
    }
    bytes.extend([7, 0, 1, 7, 0, 2, 3, 0, 0, 0, 7]);
    let (header, fields, methods) =
        ([0x21, 10, 11, 0], [1, 0x19, 3, 4, 1, 5, 0, 2, 12], [2, 0x101, 6, 7, 0, 1, 8, 9, 0]);
    [bytes, words(&header), words(&fields), words(&methods), words(&[0])].concat()
}

fn write_jar(path: &Path, name: &str, bytes: &[u8]) {
    let mut jar = zip::ZipWriter::new(std::fs::File::create(path).unwrap());
    jar.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    jar.write_all(bytes).unwrap();
    jar.finish().unwrap();
}

fn with_class_path(entry: PathBuf, more: &[(&str, &str)]) -> Program {
    Program::from_sources_in(
        &[&[("A.java", USER)], more].concat(),
        &Environment { classpath: vec![entry], ..Environment::default() },
    )
}

#[test]
fn classes_come_from_folders_jars_and_wildcards() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    std::fs::create_dir(at("lib")).unwrap();
    std::fs::write(at("lib/Tool.class"), tool_class()).unwrap();
    write_jar(&at("plain.jar"), "lib/Tool.class", &tool_class());
    write_jar(&at("versioned.jar"), "META-INF/versions/11/lib/Tool.class", &tool_class());
    for entry in ["", "plain.jar", "versioned.jar", "*"] {
        let program = with_class_path(at(entry), &[]);
        assert_eq!(
            type_of(&program, "new lib.Tool().twice(lib.Tool.SIZE)"),
            "long",
            "{entry}: {:?}",
            program.warnings()
        );
        assert_eq!(constant(&program, "lib.Tool.SIZE"), Some(Literal::Int(7)));
        assert_eq!(program.class_file(class(&program, "lib.Tool")), Some(tool_class()));
    }
    let source = ("lib/Tool.java", "package lib; public class Tool { public static final int SIZE = 8; }");
    assert_eq!(constant(&with_class_path(at("plain.jar"), &[source]), "lib.Tool.SIZE"), Some(Literal::Int(8)));
}

#[test]
fn a_damaged_jar_or_class_file_is_named_and_unknown() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("garbage.jar"), "no zip").unwrap();
    write_jar(&folder.path().join("cut.jar"), "lib/Tool.class", &tool_class()[..40]);
    for (jar, named) in
        [("garbage.jar", "garbage.jar"), ("absent.jar", "absent.jar"), ("cut.jar", "cut.jar(lib/Tool.class)")]
    {
        let program = with_class_path(folder.path().join(jar), &[]);
        assert_eq!(program.typed(FIRST).call_counts(), (2, 2));
        assert!(matches!(&program.warnings()[..], [warning] if warning.contains(named)), "{:?}", program.warnings());
    }
}

#[test]
fn no_change_of_one_byte_in_a_class_file_panics() {
    let original = tool_class();
    let changed = |(at, byte): (usize, u8)| [&original[..at], &[byte], &original[at + 1..]].concat();
    let changes = (0..original.len()).flat_map(|at| (0..=u8::MAX).map(move |byte| (at, byte)));
    let refused = changes.map(changed).filter(|bytes| ClassSummary::parse(bytes).is_err()).count();
    assert!(refused > original.len());
}

#[test]
fn the_embedded_signatures_stand_in_for_a_missing_or_damaged_jdk() {
    let damaged = tempfile::tempdir().unwrap();
    std::fs::create_dir(damaged.path().join("lib")).unwrap();
    std::fs::write(damaged.path().join("lib/modules"), "no image").unwrap();
    let text = "class A { Object o = java.util.List.of(Math.PI).get(0).longValue(); }";
    for jdk in [None, Some(damaged.path())] {
        let (file, unit) = (SourceFile::from_text("A.java", text.to_owned()), crate::syntax::parse(text).ok());
        let program = Program::with_jdk(vec![file], vec![unit], &Environment::default(), jdk);
        assert_eq!(callees(&program, "java.util.List.of(Math.PI).get(0).longValue()"), "Double.longValue()");
        assert_eq!(constant(&program, "Math.PI"), Some(Literal::Double(std::f64::consts::PI)));
        assert!(program.is_jdk_class(class(&program, "java.lang.Math"), "java.lang.Math"));
        assert_eq!(program.warnings().len(), usize::from(jdk.is_some()));
    }
}

#[test]
fn release_8_has_no_floor_mod_of_long_and_int() {
    let environment = Environment { release: Some(8), ..Environment::default() };
    let program = Program::from_sources_in(&[("A.java", "class A { Object o = Math.floorMod(1L, 2); }")], &environment);
    assert_eq!(type_of(&program, "Math.floorMod(1L, 2)"), "long");
}
