//! How much more bytecode a method can take.

use super::plan::Plan;
use crate::cost;
use crate::cost::size::{compiled_together, size, times_compiled};
use crate::guard::Refusal;
use crate::nest::shape::loop_in;
use crate::report::Reason;
use crate::syntax::Node;

/// Takes `bytes` from the room that is left in the method around `at`. Cold code gets none.
pub fn grow(plan: &mut Plan, at: Node, bytes: usize) -> Result<(), Refusal> {
    plan.refuse_cold(at)?;
    let (view, is_priced) = (plan.view, plan.options.cost_model);
    let frame = view.frame(at);
    let inside = || std::iter::once(at).chain(view.unit.ancestors(at)).take_while(|&node| node != frame);
    // Each rewritten loop around this place may hold a copy of it.
    let is_loop = |node: &Node| matches!(*node, Node::Stmt(stmt) if loop_in(view, stmt).is_some());
    let copies = 1_usize << inside().skip(1).filter(is_loop).count().min(3);
    let copies = inside().fold(copies, |copies, node| copies.saturating_mul(times_compiled(view, node)));
    let parts = compiled_together(view, frame);
    let (before, now) = plan.sizes.entry(parts[0]).or_insert_with(|| {
        let bytes = parts.iter().fold(0_usize, |sum, &part| sum.saturating_add(size(view, part)));
        (bytes, bytes)
    });
    let after = now.saturating_add(bytes.saturating_mul(copies));
    let leaves_the_jit = is_priced && *before < cost::JIT_METHOD_BYTES && after >= cost::JIT_METHOD_BYTES;
    if leaves_the_jit || after >= cost::JVM_METHOD_BYTES {
        return Err(Refusal::new(
            Reason::MethodTooLarge,
            format!("the method would grow from about {before} to about {after} bytes"),
        ));
    }
    *now = after;
    Ok(())
}
