//! The report as JSON and as a page, the explanations, and diagnostics as JSON and SARIF.

use crate::support::Sandbox;
use crate::support::samples::*;
use serde_json::json;

#[test]
fn the_json_report_has_the_promised_fields() {
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS), ("src/geo/Shares.java", SHARES)]);
    let report = sandbox.rewrite("src", "out", &FUSE);
    assert_eq!((&report["version"], &report["files"]), (&json!(1), &json!({"read": 2, "changed": 1, "skipped": []})));
    assert_eq!(report["calls"], json!({"total": 2, "unresolved": 0}));
    let [declined, fused] = &report["sites"].as_array().unwrap()[..] else { panic!("{report}") };
    let fields = ["pass", "file", "line", "class", "method", "reason"].map(|field| fused[field].clone());
    assert_eq!(json!(fields), json!(["fuse-loops", "geo/Stats.java", 7, "geo.Stats", "spread", null]));
    assert!(fused["status"] == "applied" || fused["status"] == "guarded");
    assert!(declined["status"] == "declined" && declined["reason"].is_string() && declined["id"] != fused["id"]);
    assert_eq!(declined["obstacles"], json!([{"reason": declined["reason"], "message": declined["message"]}]));
    assert!(fused.get("obstacles").is_none() && fused["estimate"].as_u64() > Some(100));
    let message = declined["message"].as_str().unwrap();
    assert!(message.contains("total") && message.matches("to unlock").count() == 1, "{message}");
}

#[test]
fn explanations_show_the_source_whatever_its_line_ends() {
    let explained = |line_end| {
        let sandbox = Sandbox::with(&[("src/Shares.java", &SHARES.replace('\n', line_end))]);
        let ran =
            sandbox.transform(&words("src --explain", &FUSE)).succeeds().says("declined[").says("src/Shares.java:6:9");
        assert_eq!(ran.stdout, "");
        ran.says("xs[i] /= total;").says("help: ").stderr
    };
    assert_eq!([explained("\r\n"), explained("\r")], [explained("\n"), explained("\n")]);
}

#[test]
fn the_page_shows_before_and_after_and_escapes_the_source() {
    let markup = "</pre><script>alert(\"&\")</script>";
    let sandbox =
        Sandbox::with(&[("src/a&b/Stats.java", &STATS.replace("the total", markup)), ("src/Broken.java", BROKEN)]);
    sandbox.write("src/Shares.java", SHARES.replace("total += xs[i];", &format!("total += xs[i]; // {markup}")));
    sandbox.transform(&words("src --report r.html", &FUSE)).succeeds().says("1 would change");
    let page = sandbox.read("r.html");
    for part in
        ["Before", "After", "a&amp;b/Stats.java:7", "To unlock it, ", "Broken.java", "&lt;script&gt;alert(&quot;&amp;"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert!(page.matches("<script").count() == 1 && !page.contains("http://") && !page.contains("https://"));
    let targets: Vec<&str> = page.split("href=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert!(targets.contains(&"#carried-variable"), "{targets:?}");
    for target in targets {
        assert_eq!(page.matches(&format!(" id=\"{}\"", target.strip_prefix('#').unwrap())).count(), 1, "{target}");
    }
}

#[test]
fn without_a_profile_the_page_opens_with_the_deepest_loops() {
    let cube = "package deep; class Cube { static void fill(int[][][] all) {\n\
        for (int[][] plane : all) for (int[] row : plane) for (int i = 0; i < row.length; i++) row[i] = i; } }";
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS), ("src/z/Cube.java", cube)]);
    sandbox.transform(&words("src --report r.html", &[])).succeeds();
    let page = sandbox.read("r.html");
    let (_, hottest) = page.split_once("id=\"hot1\" open>").unwrap();
    assert!(hottest.lines().next().unwrap().contains("<b>Cube.fill</b>"), "{hottest:.300}");
    assert!(page.find("<b>deep</b>").unwrap() < page.find("<b>geo</b>").unwrap());
}

#[test]
fn diagnostics_print_as_json_and_sarif() {
    let sandbox = Sandbox::with(&[("my src/Broken.java", BROKEN)]);
    let check =
        |format| sandbox.transform(&["check", "my src", "--strict", "--format", format]).fails(1, "1 error").json();
    let plain = check("json");
    let fields = ["file", "line", "severity", "code"].map(|field| plain["diagnostics"][0][field].clone());
    assert_eq!((&plain["version"], json!(fields)), (&json!(1), json!(["my src/Broken.java", 4, "error", "syntax"])));

    let sarif = check("sarif");
    let result = &sarif["runs"][0]["results"][0];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(
        (&sarif["version"], &result["level"], &result["ruleId"]),
        (&json!("2.1.0"), &json!("error"), &json!("syntax"))
    );
    assert_eq!(place["artifactLocation"]["uri"], "my%20src/Broken.java");
    assert_eq!(
        (&place["region"]["startLine"], &place["region"]["startColumn"]),
        (&json!(4), &plain["diagnostics"][0]["column"])
    );
}

#[test]
fn a_violated_annotation_stops_the_rewrite() {
    let source = "class Counter {\n    int count;\n    /*@Effects(\"none\")*/ void add() { count++; }\n}\n";
    let sandbox = Sandbox::with(&[("src/Counter.java", source)]);
    sandbox
        .transform(&words("src -o out --report r.json", &[]))
        .fails(1, "Counter.java:3:")
        .says("nothing was written");
    assert_eq!(sandbox.files("").len(), 1);
}

#[test]
fn the_library_gives_what_the_program_does() {
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS)]);
    sandbox.rewrite("src", "out", &["--keep-lines", "--release", "8"]);
    let transformer = plait::Transformer::new().keep_lines(true).release(8);
    let output = transformer.transform([("geo/Stats.java", STATS)]).unwrap();
    assert!(output.files.iter().all(|(name, text)| *text == sandbox.read(sandbox.path("out").join(name))));
    assert_eq!(output.report, sandbox.read("out.json"));

    assert!(transformer.transform([("Broken.java", BROKEN)]).unwrap_err().to_string().contains("Broken.java:4:"));
    assert!(
        transformer.passes(["frok"]).transform([("Plain.java", PLAIN)]).unwrap_err().to_string().contains("`frok`")
    );
}
