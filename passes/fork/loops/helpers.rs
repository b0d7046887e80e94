//! The clones of helpers that a forked loop's tasks call. They take the part, and the variables that stand in for fields.

use super::Frame;
use crate::dependence::clones::Clones;
use crate::print::declarations::clone_header;
use crate::print::{Code, Overrides, code, inside_braces, java};
use crate::source::Span;
use crate::syntax::{ExprKind, MethodIx, Name};
use std::collections::BTreeMap;

/// Sends the calls to the clones, and returns each clone with its original. Where a task may have to stop, each clone
/// looks whether to.
pub fn write(frame: &mut Frame, clones: &Clones, may_stop: bool) -> Vec<(MethodIx, Code)> {
    let (view, unit, names) = (frame.view(), frame.view().unit, frame.printer.names);
    // Overloads share a name, as their originals do.
    let mut given = BTreeMap::new();
    let mut name_of =
        |name: Name| given.entry(name.as_str()).or_insert_with(|| names.fresh_member(&format!("{name}$part"))).clone();
    let arguments =
        Code::join([&frame.part].into_iter().chain(frame.passed.iter().map(|it| &it.1)).map(Code::from), &code![", "]);
    for &expr in &clones.calls {
        let ExprKind::Call(call) = &unit[expr].kind else { continue };
        let (end, comma) = call.args.first().map_or((unit[expr].span.end - 1, ""), |&arg| (unit[arg].span.start, ", "));
        let start = code![name_of(call.name), "(", &arguments, comma];
        frame.overrides.patches.push((Span::new(call.name_span.start, end), start));
    }
    let clone = |&method: &MethodIx| {
        let part = java!($(names.runtime("Loop.Part")) $(&frame.part));
        let leading = [part].into_iter().chain(frame.passed.iter().map(|(ty, name)| java!($ty $name)));
        let text = java! {
            $(clone_header(view, method, &name_of(unit[method].name), leading)) {
                $(if may_stop => $(&frame.part).poll();)
                $(Code::original(inside_braces(view, unit[method].body?)))
            }
        };
        let mut patches = frame.overrides.patches.clone();
        patches.retain(|patch| !frame.local_patches.contains(&patch.0));
        Some((method, text.with(Overrides { patches, ..Overrides::default() })))
    };
    clones.methods.iter().filter_map(clone).collect()
}
