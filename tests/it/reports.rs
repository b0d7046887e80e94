//! The report as JSON and as a page, the explanations, and diagnostics as JSON and SARIF.

use crate::support::Sandbox;
use crate::support::samples::*;
use serde_json::{Value, json};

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

/// The first site of the pass in a class with these members.
fn first_site(pass: &str, members: &str) -> Value {
    let sandbox = Sandbox::with(&[("src/A.java", &format!("class A {{\n{members}\n}}\n"))]);
    sandbox.transform(&["src", "--pass", pass, "--cost-model", "off", "--report", "r.json"]).succeeds();
    let sites = sandbox.json("r.json")["sites"].as_array().unwrap().clone();
    sites.into_iter().find(|site| site["method"] == "f").unwrap()
}

fn message(site: &Value) -> &str {
    site["message"].as_str().unwrap()
}

#[test]
fn a_declined_loop_lists_all_its_obstacles() {
    let site = first_site(
        "fork",
        "static void f(double[] x, int n) { double last = 0; for (int i = 1; i < n; i++) {
            last = last * 2 + x[i]; System.out.println(last); x[i] = x[i - 1]; } }",
    );
    let reasons: Vec<_> = site["obstacles"].as_array().unwrap().iter().map(|it| it["reason"].as_str()).collect();
    for reason in ["carried-variable", "input-output", "dependence"] {
        assert!(reasons.contains(&Some(reason)), "{site}");
    }
}

#[test]
fn a_guard_that_no_useful_size_meets_is_a_refusal() {
    let fused = first_site(
        "fuse-loops",
        "static void f(int[] a, int[] b) { for (int i = 0; i < a.length; i++) a[i] = i;
            for (int i = 0; i < a.length; i++) b[i] = a[a.length - 1 - i]; }",
    );
    assert_eq!(fused["status"], "declined", "{fused}");
    let overlapping = first_site(
        "fork",
        "static void f(int[] out, int w, int h) {
            for (int y = 0; y < h; y++) for (int x = 0; x < w * h; x++) out[y * w + x] += x; }",
    );
    assert!(overlapping["status"] == "declined" || message(&overlapping).contains("counting"), "{overlapping}");
}

#[test]
fn advice_fits_the_site() {
    let stale = first_site(
        "fork",
        "static void f(double[] x, int[] at) { double[] work = new double[9]; for (int i = 0; i < x.length; i++) {
            work[at[i] & 7] = x[i]; x[i] = work[i & 7]; } }",
    );
    assert!(stale["status"] == "declined" && !message(&stale).contains("in locals"), "{stale}");
    let of_jdk = first_site(
        "fork",
        "static void f(String[] x) { for (int i = 0; i < x.length; i++) x[i] = java.net.IDN.toASCII(x[i]); }",
    );
    assert!(of_jdk["reason"] == "unknown-call" && !message(&of_jdk).contains("class path"), "{of_jdk}");
}

#[test]
fn a_message_names_the_field_behind_an_initialiser_and_an_assert_behind_a_call() {
    let initialised = first_site(
        "fork",
        "/*@Keep*/ static class Log { static final long BEGUN = System.nanoTime(); static int twice(int x) { return 2 * x; } }
        static void f(int[] x) { for (int i = 0; i < x.length; i++) x[i] = Log.twice(x[i]); }",
    );
    assert!(initialised["reason"] == "class-initialiser" && message(&initialised).contains("BEGUN"), "{initialised}");
    let asserted = first_site(
        "fork",
        "/*@Keep*/ static int checked(int x) { assert Thread.holdsLock(A.class); return x; }
        static void f(int[] x) { for (int i = 0; i < x.length; i++) x[i] = checked(x[i]); }",
    );
    assert!(message(&asserted).contains("`assert`"), "{asserted}");
}

#[test]
fn a_body_with_hundreds_of_locals_and_accesses_forks() {
    let locals: String = (0..300).map(|n| format!("double t{n}; ")).collect();
    let body: String =
        (0..300).map(|n| format!("t{n} = x[i] + x[i + {}]; y[i] += t{n} * y[i];\n", n % 7)).collect::<String>();
    let looped =
        format!("static void f(double[] x, double[] y) {{ {locals} for (int i = 0; i < y.length; i++) {{ {body} }} }}");
    let site = first_site("fork", &looped);
    assert_eq!(site["status"], "guarded", "{site}");
}

#[test]
fn recursion_over_the_rows_of_a_flat_image_forks_however_it_halves_them() {
    for middle in ["from + (to - from) / 2", "(from + to) >>> 1"] {
        let method = format!(
            "static void f(float[] image, int w, int from, int to) {{
                if (to - from < 3) {{ leaf(image, w, from, to); return; }}
                int middle = {middle}; f(image, w, from, middle); f(image, w, middle, to); }}
            static void leaf(float[] image, int w, int from, int to) {{
                for (int y = from; y < to; y++) for (int x = 0; x < w; x++) image[y * w + x] += x; }}"
        );
        let site = first_site("fork", &method);
        assert!(message(&site).contains("forked the recursive calls"), "{site}");
    }
}
