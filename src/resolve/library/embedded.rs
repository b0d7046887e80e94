//! The signatures of the JDK's core packages, for machines with no JDK.
//!
//! `embedded.jsonl.gz` holds a version line, and then for each class its name, a tab and its summary as JSON, sorted
//! by name. To regenerate it from the JDK that `JAVA_HOME` names:
//!
//! ```text
//! cargo test --lib regenerate_embedded_signatures -- --ignored
//! ```

use super::summary::{ClassSummary, ModuleSummary};
use std::io::Read;

const DATA: &[u8] = include_bytes!("embedded.jsonl.gz");
const VERSION_LINE: &str = "plait signatures 1";
/// Every public class of these packages is embedded, with its supertypes.
const PACKAGES: [&str; 13] = [
    "java.io",
    "java.lang",
    "java.math",
    "java.nio",
    "java.nio.charset",
    "java.time",
    "java.time.temporal",
    "java.util",
    "java.util.concurrent.atomic",
    "java.util.function",
    "java.util.regex",
    "java.util.stream",
    "java.util.zip",
];

#[derive(Default)]
pub struct Embedded {
    /// Names, with slashes, and summaries.
    classes: Vec<(String, String)>,
}

impl Embedded {
    pub fn load() -> Embedded {
        let mut text = String::new();
        flate2::read::GzDecoder::new(DATA).read_to_string(&mut text).expect("the embedded signatures are gzipped text");
        let lines = text.strip_prefix(VERSION_LINE).expect("the embedded signatures have this version").lines();
        let classes = lines.filter_map(|line| line.split_once('\t'));
        Embedded { classes: classes.map(|(name, summary)| (name.to_owned(), summary.to_owned())).collect() }
    }

    /// The part of `java.base` that is embedded.
    pub fn module() -> ModuleSummary {
        ModuleSummary { exports: PACKAGES.map(str::to_owned).to_vec(), requires_transitive: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.classes.len()
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.classes.binary_search_by(|(other, _)| other.as_str().cmp(name)).ok()
    }

    pub fn name(&self, index: usize) -> &str {
        &self.classes[index].0
    }

    pub fn summary(&self, index: usize) -> Option<ClassSummary> {
        serde_json::from_str(&self.classes[index].1).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::resolve::library::Library;
    use crate::source::ClassPath;
    use crate::syntax::Modifiers;
    use std::collections::BTreeMap;
    use std::io::Write;

    #[test]
    #[ignore = "rewrites a file of the source tree"]
    fn regenerate_embedded_signatures() {
        let library = Library::open(Some(&ClassPath::find_jdk().expect("a JDK")), &Default::default());
        let is_exposed = |flags: u16| flags & (Modifiers::PUBLIC | Modifiers::PROTECTED).bits() != 0;
        let summary = |name: &str| library.summary(library.find(name).unwrap()).unwrap();
        let is_wanted = |name: &String| {
            name.rsplit_once('/').is_some_and(|(package, _)| PACKAGES.contains(&&*package.replace('/', ".")))
        };
        let mut wanted: Vec<String> =
            (0..library.count()).map(|number| library.name(number)).filter(is_wanted).collect();
        wanted.retain(|name| !name.contains('$') && is_exposed(summary(name).flags));
        let mut lines = BTreeMap::new();
        while let Some(name) = wanted.pop() {
            let mut class = summary(&name);
            class.fields.retain(|field| is_exposed(field.flags));
            class.methods.retain(|method| is_exposed(method.flags));
            class.member_classes.retain(|(_, member)| is_exposed(summary(member).flags));
            if lines.insert(name, serde_json::to_string(&class).unwrap()).is_none() {
                wanted.extend(class.superclass.into_iter().chain(class.interfaces).chain(class.outer));
                wanted.extend(class.member_classes.into_iter().map(|(_, member)| member));
            }
        }
        assert!(lines.contains_key("java/lang/Object"));
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/resolve/library/embedded.jsonl.gz");
        let mut file = flate2::write::GzEncoder::new(std::fs::File::create(path).unwrap(), flate2::Compression::best());
        writeln!(file, "{VERSION_LINE}").unwrap();
        lines.iter().for_each(|(name, summary)| writeln!(file, "{name}\t{summary}").unwrap());
        file.finish().unwrap();
    }
}
