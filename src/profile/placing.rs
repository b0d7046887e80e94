//! Turns the stacks of a recording into lines of the sources, allowing for changed files and for the sampler's faults.

use super::places::{self, Layout, Lines};
use super::recording::{Frame, Recording, Stack};
use crate::resolve::Program;
use crate::source::{FileId, slashed};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use ustr::Ustr;

/// A file has changed since the recording if more than this part of its frames do not fit it.
const MISFITS: f64 = 0.05;
/// A line that has this share by itself, and calls a method with a loop, may have been given that loop's samples.
const SUSPECT: f64 = 0.05;

/// A file, and the first and last line that a frame may be at.
pub type Place = (FileId, u32, u32);

/// A method's file, its class's binary name and its own name.
pub type Method = (FileId, Ustr, Ustr);

pub struct Placing {
    /// By the binary name of a class.
    files: FxHashMap<Ustr, FileId>,
    /// Of each frame that is in the sources.
    frames: FxHashMap<Frame, Vec<Place>>,
    /// For a frame at the top of a stack, the methods that it may have hidden.
    hidden: FxHashMap<Frame, Vec<Place>>,
    /// The files that the recording no longer fits, each with a warning.
    pub changed: BTreeMap<FileId, String>,
}

impl Placing {
    pub fn of(recording: &Recording, program: &Program) -> Placing {
        let classes = recording.classes.iter().filter_map(|&class| Some((class, places::file_of(program, &class)?)));
        let files: FxHashMap<Ustr, FileId> = classes.collect();
        let mut layouts: FxHashMap<FileId, Layout> = FxHashMap::default();
        let (mut anywhere, mut on_top) = (FxHashMap::<Frame, u64>::default(), FxHashMap::<Frame, u64>::default());
        for (stack, count) in &recording.stacks {
            // The JVM's own classes for lambdas have no source.
            for (depth, frame) in stack.frames.iter().enumerate().filter(|(_, it)| !it.class.contains("$$Lambda")) {
                let Some(&file) = files.get(&frame.class) else { continue };
                layouts.entry(file).or_insert_with(|| Layout::of(program, file));
                *anywhere.entry(*frame).or_default() += count;
                if depth == 0 {
                    *on_top.entry(*frame).or_default() += count;
                }
            }
        }
        let counted = anywhere.iter().map(|(frame, &count)| (files[&frame.class], frame, count));
        let changed = changed_files(program, counted, &layouts);
        let line_of = |frame: &Frame| frame.line.filter(|_| !changed.contains_key(&files[&frame.class]));
        let place = |frame: Frame| {
            let file = files[&frame.class];
            let all: Vec<Lines> = match line_of(&frame) {
                Some(line) => vec![line..=line],
                None => layouts[&file].methods_named_as(&frame).collect(),
            };
            (frame, all.into_iter().map(|lines| (file, *lines.start(), *lines.end())).collect())
        };
        let frames = anywhere.into_keys().map(place).collect();
        let least = SUSPECT * recording.total() as f64;
        on_top.retain(|_, count| *count as f64 >= least);
        let callees = |top: Frame| Some((top, places::looping_callees(program, files[&top.class], line_of(&top)?)));
        let hidden = on_top.into_keys().filter_map(callees).collect();
        Placing { files, frames, hidden, changed }
    }

    /// The innermost method of the sources, and the places of all frames, sorted. `None` if no frame is in the sources.
    pub fn place(&self, stack: &Stack) -> Option<(Method, Vec<Place>)> {
        let top = stack.frames.iter().find(|frame| self.frames.contains_key(frame))?;
        let all =
            stack.frames.iter().filter_map(|frame| self.frames.get(frame)).chain(self.hidden.get(&stack.frames[0]));
        let mut places: Vec<Place> = all.flatten().copied().collect();
        places.sort_unstable();
        places.dedup();
        Some(((self.files[&top.class], top.class, top.method), places))
    }

    pub fn used_files(&self) -> impl Iterator<Item = FileId> {
        self.files.values().copied().chain(self.hidden.values().flatten().map(|place| place.0))
    }
}

fn changed_files<'a>(
    program: &Program,
    frames: impl Iterator<Item = (FileId, &'a Frame, u64)>,
    layouts: &FxHashMap<FileId, Layout>,
) -> BTreeMap<FileId, String> {
    let mut all: BTreeMap<FileId, (u64, Vec<_>)> = BTreeMap::new();
    for (file, frame, count) in frames {
        let (total, misfits) = all.entry(file).or_default();
        *total += count;
        misfits.extend((!layouts[&file].fits(frame)).then_some((count, frame.method, frame.line.unwrap_or(0))));
    }
    let mut changed = BTreeMap::new();
    for (file, (total, misfits)) in all {
        let is_changed = misfits.iter().map(|misfit| misfit.0).sum::<u64>() as f64 > MISFITS * total as f64;
        let Some((_, method, line)) = misfits.into_iter().max().filter(|_| is_changed) else { continue };
        let warning = format!(
            "{} has changed since it was recorded (`{method}` has no code on line {line}), \
             so its samples count for whole methods; record a new profile",
            slashed(&program.file(file).name)
        );
        changed.insert(file, warning);
    }
    changed
}
