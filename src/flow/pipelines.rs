//! Chains of calls that make a sequential stream, and use it up.

use super::view::View;
use crate::syntax::{Call, ExprId, ExprKind, Node};

pub struct Pipeline {
    pub source: Source,
    /// The functions that each element meets first, in order, as far as it is plain which argument each gets.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy)]
pub enum Source {
    /// An array or a collection.
    Elements(ExprId),
    Range {
        start: ExprId,
        bound: ExprId,
        is_included: bool,
    },
}

pub struct Step {
    /// A lambda or a method reference; or the call `boxed()`, which stands for one.
    pub function: ExprId,
    /// The simple name of its interface.
    pub interface: String,
    /// The next step gets the same argument.
    pub is_aside: bool,
}

const TERMINALS: [&str; 18] = [
    "collect",
    "toList",
    "toArray",
    "forEach",
    "forEachOrdered",
    "reduce",
    "sum",
    "min",
    "max",
    "average",
    "count",
    "summaryStatistics",
    "anyMatch",
    "allMatch",
    "noneMatch",
    "findFirst",
    "findAny",
    "toSet",
];

/// The pipeline that ends in this call, if any does.
pub fn ending_at(view: View, terminal: ExprId) -> Option<Pipeline> {
    let mut calls = vec![(terminal, stream_call(view, terminal).filter(|it| TERMINALS.contains(&it.name.as_str()))?)];
    let source = loop {
        let inner = view.unit.bare(calls[calls.len() - 1].1.target?);
        match source_of(view, inner) {
            Some(source) => break source,
            None => calls.push((inner, stream_call(view, inner).filter(|it| it.name != "parallel")?)),
        }
    };
    let mut steps = Vec::new();
    for (expr, call) in calls.into_iter().rev() {
        if add_steps(view, expr, call, &mut steps).is_none() {
            break;
        }
    }
    Some(Pipeline { source, steps })
}

fn jdk_call<'p>(view: View<'p>, expr: ExprId) -> Option<(&'p Call, &'p str)> {
    let (ExprKind::Call(call), [callee]) = (&view.unit[expr].kind, view.typed.callees(expr)) else { return None };
    let name = view.program.class(callee.method.class).binary_name.as_str();
    view.program.is_jdk_class(callee.method.class, name).then_some((call, name))
}

fn stream_call<'p>(view: View<'p>, expr: ExprId) -> Option<&'p Call> {
    let (call, class) = jdk_call(view, expr)?;
    (class.starts_with("java.util.stream.") && class.ends_with("Stream")).then_some(call)
}

fn source_of(view: View, expr: ExprId) -> Option<Source> {
    let (call, class) = jdk_call(view, expr)?;
    let is_array = |array: ExprId| view.typed.type_of(array).dims > 0 && !view.typed.callees(expr)[0].packs_varargs;
    let is_generic =
        |it: ExprId| view.typed.callees(it).iter().any(|callee| view.program.may_infer_result(callee.method));
    match (call.name.as_str(), call.args.as_slice()) {
        ("stream", []) if class == "java.util.Collection" => {
            call.target.filter(|&it| !matches!(view.unit[it].kind, ExprKind::Super(_))).map(Source::Elements)
        }
        ("stream", &[array]) if class == "java.util.Arrays" && !is_generic(array) => Some(Source::Elements(array)),
        ("of", &[array]) if stream_call(view, expr).is_some() && is_array(array) && !is_generic(array) => {
            let takes_array = view.program.method(view.typed.callees(expr)[0].method).is_varargs;
            takes_array.then_some(Source::Elements(array))
        }
        (name @ ("range" | "rangeClosed"), &[start, bound]) if stream_call(view, expr).is_some() => view
            .typed
            .type_of(bound)
            .primitive()
            .map(|_| Source::Range { start, bound, is_included: name == "rangeClosed" }),
        _ => None,
    }
}

/// `None` where what follows is not known to get the results of these steps, one for one.
fn add_steps(view: View, expr: ExprId, call: &Call, steps: &mut Vec<Step>) -> Option<()> {
    let mut add = |function: ExprId, is_aside| step(view, function, is_aside).map(|step| steps.push(step));
    match (call.name.as_str(), call.args.as_slice()) {
        ("map" | "mapToObj" | "mapToInt" | "mapToLong" | "mapToDouble" | "filter" | "takeWhile", &[function]) => {
            add(function, false)
        }
        ("anyMatch" | "allMatch" | "noneMatch", &[function]) => add(function, false),
        ("boxed", []) => {
            let stream = view.program.class(view.typed.type_of(call.target?).class()?).simple_name;
            let interface = format!("{}Function", stream.strip_suffix("Stream")?);
            steps.push(Step { function: expr, interface, is_aside: false });
            Some(())
        }
        ("limit" | "sequential" | "unordered", _) => Some(()),
        // It may change an object that the step before it has made.
        ("peek", _) => steps.is_empty().then_some(()),
        // The first function must see every element, as it counts them.
        ("skip" | "asLongStream" | "asDoubleStream", _) => (!steps.is_empty()).then_some(()),
        ("collect", &[collector]) => {
            let (made, _) =
                jdk_call(view, view.unit.bare(collector)).filter(|it| it.1 == "java.util.stream.Collectors")?;
            let functions = match made.name.as_str() {
                "toMap" | "toUnmodifiableMap" => 2,
                name if name.starts_with("summ") || name.starts_with("averaging") || name == "groupingBy" => 1,
                _ => 0,
            };
            for &function in made.args.iter().take(functions) {
                add(function, true);
            }
            None
        }
        _ => None,
    }
}

fn step(view: View, function: ExprId, is_aside: bool) -> Option<Step> {
    let is_written =
        view.is_lambda(Node::Expr(function)) || matches!(view.unit[function].kind, ExprKind::MethodRef { .. });
    let interface = view.program.class(view.typed.type_of(function).class().filter(|_| is_written)?);
    (interface.package == "java.util.function").then(|| Step {
        function,
        interface: interface.simple_name.to_string(),
        is_aside,
    })
}
