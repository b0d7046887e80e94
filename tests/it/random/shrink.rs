//! Makes failing programs small. Each round tries, in one batch, every way to take one thing out of each.

use super::batch::{Batch, Fault};
use super::mode::Mode;
use super::program::{Host, Layout, Program, Statement};
use super::tools::Tools;

pub struct Failure {
    pub program: Program,
    pub fault: Fault,
    pub evidence: String,
}

/// Replaces each program by a smaller one with the same kind of fault under `flags`, for as long as there is one.
pub fn shrink(tools: &Tools, mode: Mode, flags: &[&str], failures: &mut [Failure]) {
    let mut open: Vec<&mut Failure> = failures.iter_mut().collect();
    while !open.is_empty() {
        let candidates: Vec<Program> = open.iter().flat_map(|failure| smaller(&failure.program)).collect();
        if candidates.is_empty() {
            return;
        }
        let mut batch = Batch::new(tools, mode, &candidates);
        let mut faults = batch.judge("shrunk", flags, usize::MAX).faults;
        faults.append(&mut batch.faults);
        open.retain_mut(|failure| {
            let still_fails = |program: &&Program| {
                program.seed == failure.program.seed
                    && faults.get(&program.name()).is_some_and(|it| it.0 == failure.fault)
            };
            let Some(best) = candidates.iter().filter(still_fails).min_by_key(|it| it.text().len()) else {
                return false;
            };
            (failure.program, failure.evidence) = (best.clone(), faults[&best.name()].1.clone());
            true
        });
    }
}

fn smaller(program: &Program) -> Vec<Program> {
    let mut all: Vec<Program> =
        smaller_lists(&program.body).into_iter().map(|body| Program { body, ..program.clone() }).collect();
    let mut plain = Program { layout: Layout::PLAIN, has_annotation_types: false, ..program.clone() };
    drop_comments(&mut plain.body);
    all.extend((plain.text() != program.text()).then_some(plain));
    all.extend((program.host != Host::Method).then(|| Program { host: Host::Method, ..program.clone() }));
    (1..).zip(all).map(|(version, program)| Program { version, ..program }).collect()
}

/// Each way to drop one statement at any depth, or to put the statements of a `try` or `if` in its place.
fn smaller_lists(statements: &[Statement]) -> Vec<Vec<Statement>> {
    let mut lists = Vec::new();
    for (position, statement) in statements.iter().enumerate() {
        let replaced = |new: &[Statement]| [&statements[..position], new, &statements[position + 1..]].concat();
        lists.push(replaced(&[]));
        let Some(children) = &statement.children else { continue };
        if ["try", "if", "switch", "for (int round"].iter().any(|start| statement.head.starts_with(start)) {
            lists.push(replaced(children));
        }
        let with = |children| replaced(&[Statement { children: Some(children), ..statement.clone() }]);
        lists.extend(smaller_lists(children).into_iter().map(with));
    }
    lists
}

fn drop_comments(statements: &mut [Statement]) {
    for statement in statements {
        statement.comments = Default::default();
        statement.children.iter_mut().for_each(|children| drop_comments(children));
    }
}
