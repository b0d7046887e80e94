use super::places::Layout;
use super::recording::{Frame, Stack};
use super::*;
use proptest::prelude::*;
use std::io::Read;
use std::path::Path;
use std::sync::LazyLock;

const MILL: FileId = FileId(0);

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/profile").join(name)).unwrap()
}

fn recorded_on(jdk: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    flate2::read::GzDecoder::new(&fixture(&format!("jdk{jdk}.jfr.gz"))[..]).read_to_end(&mut bytes).unwrap();
    bytes
}

/// With `Mill.java` as `edit` makes it.
fn program(edit: impl Fn(&str) -> String) -> Program {
    let names = ["Mill", "Granite", "Stone", "Basalt"].map(|name| format!("src/mill/{name}.java"));
    let mut texts = names.each_ref().map(|name| String::from_utf8(fixture(name)).unwrap());
    texts[0] = edit(&texts[0]);
    Program::from_sources(&names.iter().zip(&texts).map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>())
}

/// Of the lines from the one that holds `first` to the next closing brace.
fn share(profile: &Profile, program: &Program, first: &str) -> f64 {
    let source = program.file(MILL);
    let start = source.text.find(first).unwrap();
    profile.share(MILL, source, Span::new(start as u32, (start + source.text[start..].find('}').unwrap()) as u32))
}

#[test]
fn a_loop_holds_the_time_of_what_it_calls_on_every_jdk() {
    let program = program(str::to_owned);
    for (jdk, samples) in SAMPLES {
        let profile = Profile::new(&Recording::read(&recorded_on(jdk)[..]).unwrap(), &program);
        assert_eq!((profile.total, &profile.warnings[..]), (samples, &[][..]), "JDK {jdk}");
        assert!(share(&profile, &program, "i < sacks.length") > 0.8, "JDK {jdk}");
        assert!(share(&profile, &program, "i < labels.length") < 0.05, "JDK {jdk}");
        // As `jfr print` shows them.
        assert!(jdk != 21 || share(&profile, &program, "i < sacks.length") == 221.0 / 231.0);
        assert_eq!([0, 1, 2, 3].map(|file| profile.concerns(FileId(file))), [true, true, true, false], "JDK {jdk}");
    }
}

#[test]
fn recordings_joined_end_to_end_add_up() {
    let joined = SAMPLES.map(|(jdk, _)| recorded_on(jdk)).concat();
    let total: u64 = Recording::read(&joined[..]).unwrap().stacks.values().sum();
    assert_eq!(total, SAMPLES.iter().map(|each| each.1).sum::<u64>());
}

#[test]
fn in_a_changed_file_the_samples_count_for_whole_methods() {
    let program = program(|text| text.replace("package mill;", &format!("package mill;{}", "\n".repeat(9))));
    let profile = Profile::new(&Recording::read(&recorded_on(17)[..]).unwrap(), &program);
    assert!(
        matches!(&profile.warnings[..], [only] if only.contains("Mill.java has changed")),
        "{:?}",
        profile.warnings
    );
    assert!(share(&profile, &program, "i < sacks.length") > 0.8 && share(&profile, &program, "i < dust.length") < HOT);
}

#[test]
fn a_call_that_is_blamed_for_much_time_passes_it_to_the_loops_that_it_calls() {
    let program = program(str::to_owned);
    let in_main = |line| Stack {
        frames: vec![Frame { class: "mill.Mill".into(), method: "main".into(), line: Some(line) }],
        is_cut: false,
    };
    let stacks = [(in_main(27), 4), (in_main(29), 96)].into_iter().collect();
    let profile = Profile::new(&Recording { stacks, classes: ["mill.Mill".into()].into_iter().collect() }, &program);
    assert_eq!(["i < dust.length", "i < sacks.length"].map(|text| share(&profile, &program, text)), [0.0, 0.96]);
}

#[test]
fn frames_of_lambdas_nested_classes_and_initialisers_find_their_lines() {
    let text = "package p;\nclass A$B {\n  static int n =\n    f();\n  Runnable r = () -> {\n    f();\n  };\n  \
        static int f() {\n\n    return new Object() { int g() {\n return 1; } }.g();\n  }\n}\n";
    let program = Program::from_sources(&[("p/A$B.java", text)]);
    assert_eq!(["p.A$B$1", "p.A$B", "p.A"].map(|it| places::file_of(&program, it)), [Some(MILL), Some(MILL), None]);
    let layout = Layout::of(&program, MILL);
    let fits =
        |(method, line): (&str, u32)| layout.fits(&Frame { class: "".into(), method: method.into(), line: Some(line) });
    assert!([("<clinit>", 4), ("lambda$new$0", 6), ("f", 10), ("g", 11), ("<init>", 2)].into_iter().all(fits));
    assert!(![("f", 9), ("f", 6), ("gone", 11), ("g", 99)].into_iter().any(fits));
    let without_line = Frame { class: "".into(), method: "f".into(), line: None };
    assert_eq!(layout.methods_named_as(&without_line).collect::<Vec<_>>(), [8..=12]);
}

/// As `jfr summary` counts them.
const SAMPLES: [(u32, u64); 4] = [(11, 183), (17, 239), (21, 231), (25, 242)];

static SOUND: LazyLock<Vec<u8>> = LazyLock::new(|| recorded_on(11));

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn damage_never_panics(changes in prop::collection::vec((0..SOUND.len(), any::<u8>()), 1..6), in_header: bool) {
        let mut bytes = SOUND.clone();
        changes.into_iter().for_each(|(at, byte)| bytes[if in_header { at % 128 } else { at }] = byte);
        if let Ok(recording) = Recording::read(&bytes[..]) {
            prop_assert!(!recording.stacks.is_empty());
        }
    }

    #[test]
    fn a_recording_that_is_cut_short_is_refused(length in 0..SOUND.len()) {
        prop_assert!(Recording::read(&SOUND[..length]).is_err());
    }
}
