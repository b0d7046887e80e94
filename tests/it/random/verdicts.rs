//! Whether `transform check` finds the false annotations of a program, and only those.

use serde_json::Value;

/// On a line that must get an error.
const FALSE: &str = "/* false */";
/// On a line that may get one. If none does, the program is run like any other, and so shows whether Plait was misled.
const DOUBTFUL: &str = "/* doubtful */";

/// The first line on which these errors and the marks of the program disagree.
pub fn misjudged(text: &str, errors: &[&Value]) -> Option<String> {
    (1..).zip(text.replace("\r\n", "\n").split(['\n', '\r'])).find_map(|(number, line): (u64, &str)| {
        match errors.iter().find(|error| error["line"] == number) {
            None if line.contains(FALSE) => Some(format!("no error on line {number}")),
            Some(error) if !line.contains(FALSE) && !line.contains(DOUBTFUL) => Some(error.to_string()),
            _ => None,
        }
    })
}
