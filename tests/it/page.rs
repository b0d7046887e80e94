//! The report's page in headless Chromium, which `CHROMIUM` names if it is not on `PATH` as `chromium`.

use crate::support::samples::*;
use crate::support::{Sandbox, in_repository};
use serde_json::{Value, json};
use std::process::Command;
use std::{env, fs};

#[test]
#[ignore = "needs Chromium"]
fn a_reader_can_filter_regroup_and_follow_links() {
    let sandbox = Sandbox::with(&[
        ("src/geo/Stats.java", &STATS.replace("the total", "</pre><script>window.injected = 1</script>")),
        ("src/geo/Roots.java", ROOTS),
        ("src/money/Shares.java", &SHARES.replace("geo", "money")),
    ]);
    sandbox.transform(&words("src --report report.html --cost-model off", &[])).succeeds();
    let probe = fs::read_to_string(in_repository("tests/it/page.js")).unwrap();
    sandbox.write("probed.html", format!("{}<script>{probe}</script>", sandbox.read("report.html")));

    let mut chromium = Command::new(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    // Its own sandbox cannot start as root, and the page is the test's own.
    chromium.args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]);
    chromium.arg(format!("--user-data-dir={}", sandbox.path("browser").display()));
    let output = chromium.arg(sandbox.path("probed.html")).output().expect("Chromium is installed");
    let page = String::from_utf8_lossy(&output.stdout);
    let title = page.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>")).unwrap_or_default().0;
    let seen: Value = serde_json::from_str(title).unwrap_or_else(|_| panic!("a script failed: `{title}`"));
    let wanted = json!({
        "controls": 5,
        "openNests": 3,
        "barsHaveWidth": true,
        "fitsWindow": true,
        "packages": ["geo", "money"],
        "byWords": [["money"], ["Shares.normalise"]],
        "byOtherWords": [[], "0"],
        "fused": ["Stats.spread"],
        "ofReason": ["Shares.normalise"],
        "linkShowsItsSite": true,
        "byReason": true,
        "keepsAllRows": true,
        "wasInjected": false,
    });
    assert_eq!(seen, wanted);
}
