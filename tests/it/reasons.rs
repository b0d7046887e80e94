//! The examples in `docs/reasons.md`. The first of a section is declined for its reason, and the second is rewritten.

use crate::support::{Sandbox, compile, in_repository};
use serde_json::Value;
use std::fs;

struct Example<'a> {
    reason: &'a str,
    is_fix: bool,
    options: Vec<&'a str>,
    members: String,
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let mut all = Vec::new();
    for (reason, text) in page.split("\n## ").skip(1).filter_map(|section| section.split_once('\n')) {
        for (index, block) in text.split("```java\n").skip(1).filter_map(|rest| rest.split("```").next()).enumerate() {
            let (options, code) =
                block.strip_prefix("// with ").and_then(|it| it.split_once('\n')).unwrap_or(("", block));
            let members = code.lines().map(in_full).collect();
            all.push(Example { reason, is_fix: index > 0, options: options.split_whitespace().collect(), members });
        }
    }
    all
}

/// Indented as a member, and as often as a comment says, with the line's number for each `#`.
fn in_full(line: &str) -> String {
    let repeated = line.strip_suffix(" lines like this").and_then(|line| line.rsplit_once("// "));
    repeated.map_or(format!("    {line}\n"), |(code, times)| {
        (1..=times.parse().unwrap()).map(|number: u32| code.replace('#', &number.to_string()) + "\n").collect()
    })
}

impl Example<'_> {
    fn name(&self) -> String {
        format!("{}_{}", if self.is_fix { "Fixed" } else { "Declined" }, self.reason.replace('-', "_"))
    }

    /// An example with a profile takes the place of the method that the recording is of.
    fn sites(&self, sandbox: &Sandbox) -> Vec<Value> {
        let mut path = format!("src/{}.java", self.name());
        if self.options.contains(&"--profile") {
            let mill = fs::read_to_string(in_repository("tests/profile/src/mill/Mill.java")).unwrap();
            let (start, end) =
                (mill.find("    static void grind").unwrap(), mill.find("\n    static void sweep").unwrap());
            sandbox.write("mill/Mill.java", [&mill[..start], &self.members, &mill[end..]].concat());
            sandbox.write("mill/Stone.java", fs::read(in_repository("tests/profile/src/mill/Stone.java")).unwrap());
            path = "mill".to_owned();
        } else {
            sandbox.write(&path, format!("class {} {{\n{}}}\n", self.name(), self.members));
        }
        sandbox.transform(&[&[&path, "--strict", "--report", "report.json"], &self.options[..]].concat()).succeeds();
        sandbox.json("report.json")["sites"].as_array().unwrap().clone()
    }
}

#[test]
fn each_example_shows_its_reason_and_each_fix_is_rewritten() {
    let page = fs::read_to_string(in_repository("docs/reasons.md")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("app.jfr", crate::profile::recording());
    let examples = examples(&page);
    let mut failures = Vec::new();
    // The passes that each reason stood in the way of.
    let mut passes: Vec<Value> = Vec::new();
    for example in &examples {
        let sites = example.sites(&sandbox);
        let holds = if example.is_fix {
            sites.iter().any(|site| site["status"] != "declined" && passes.contains(&site["pass"]))
                && (example.reason != "cold" || sites.iter().all(|site| site["reason"] != "cold"))
        } else {
            let declined = sites.iter().filter(|site| site["reason"] == example.reason);
            passes = declined.map(|site| site["pass"].clone()).collect();
            !passes.is_empty()
        };
        let outcomes: Vec<String> = sites.iter().map(|site| format!("{} {}", site["pass"], site["reason"])).collect();
        failures.extend((!holds).then(|| format!("{}: {}", example.name(), outcomes.join(", "))));
    }
    assert!(failures.is_empty() && examples.len() > 30, "{}", failures.join("\n"));
    compile(&sandbox.path("src"), &sandbox.path("classes"), &[]);
}
