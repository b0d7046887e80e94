//! The clones of helpers that a forked loop's tasks call. They take the part, and the variables that stand in for fields.

use super::Frame;
use crate::dependence::clones::Clones;
use crate::print::declarations::{copied_annotations, spelled};
use crate::print::{Code, Edit, Overrides, code, inside_braces, java};
use crate::source::Span;
use crate::syntax::{ExprKind, MethodIx, Modifiers};

/// Sends the calls to the clones, and returns the edits that add those to their class. `site` makes their names unique.
/// Where a task may have to stop, each clone looks whether to.
pub fn write(frame: &mut Frame, clones: &Clones, site: usize, may_stop: bool) -> Vec<Edit> {
    let (view, unit) = (frame.view(), frame.view().unit);
    // An earlier run may have left clones here.
    let is_free = |n: &usize| !unit.methods.values().any(|method| method.name.as_str().ends_with(&format!("$part{n}")));
    let site = if clones.calls.is_empty() { site } else { (0..).filter(is_free).nth(site).unwrap_or(site) };
    let arguments =
        Code::join([&frame.part].into_iter().chain(frame.passed.iter().map(|it| &it.1)).map(Code::from), &code![", "]);
    for &expr in &clones.calls {
        let ExprKind::Call(call) = &unit[expr].kind else { continue };
        let (end, comma) = call.args.first().map_or((unit[expr].span.end - 1, ""), |&arg| (unit[arg].span.start, ", "));
        let start = code![format!("{}$part{site}(", call.name), &arguments, comma];
        frame.overrides.patches.push((Span::new(call.name_span.start, end), start));
    }
    let clone = |&method: &MethodIx| {
        let decl = &unit[method];
        let words = [(Modifiers::STATIC, "static "), (Modifiers::STRICTFP, "strictfp ")];
        let modifiers = words.map(|(flag, word)| if decl.modifiers.contains(flag) { word } else { "" }).concat();
        let part = java!($(frame.printer.names.runtime("Loop.Part")) $(&frame.part));
        let own = (!decl.params.is_empty())
            .then(|| Code::original(Span::new(decl.params_span.start + 1, decl.params_span.end - 1)));
        let params = Code::join(
            [part].into_iter().chain(frame.passed.iter().map(|(ty, name)| java!($ty $name))).chain(own),
            &code![", "],
        );
        let thrown = Code::join(decl.throws.iter().map(|&ty| spelled(view, ty)), &code![", "]);
        let throws = if thrown.is_empty() { thrown } else { code![" throws ", thrown] };
        let (result, name) = (spelled(view, decl.result?), format!("{}$part{site}", decl.name));
        let text = java! {
            private $modifiers$result $name($params)$throws {
                $(if may_stop => $(&frame.part).poll();)
                $(Code::original(inside_braces(view, decl.body?)))
            }
        };
        let mut patches = frame.overrides.patches.clone();
        patches.retain(|patch| !frame.local_patches.contains(&patch.0));
        let copy = code![copied_annotations(view, method), text].with(Overrides { patches, ..Overrides::default() });
        Some(Edit {
            span: Span::new(decl.span.end, decl.span.end),
            code: code![Code::line(), Code::line(), Code::generated(copy)].unanchored(),
        })
    };
    clones.methods.iter().filter_map(clone).collect()
}
