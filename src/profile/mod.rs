//! Where the original program spent its time, from a Flight Recorder file.
//!
//! A sample counts for every line on its stack, so a loop holds the time of all that it calls. A profile only chooses
//! among rewrites that are legal anyway: a wrong one costs speed, and never correctness.

mod estimate;
mod places;
mod placing;
mod recording;
#[cfg(test)]
mod tests;
mod values;

pub use estimate::Estimates;
pub use recording::Recording;

use crate::resolve::Program;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::Annotated;
use places::Lines;
use placing::{Method, Place, Placing};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Code with a smaller share of the samples is not rewritten.
pub const HOT: f64 = 0.01;
/// With fewer samples than this, one sample is enough to pass for hot.
const FEW_SAMPLES: u64 = 100;

#[derive(Debug, Default)]
pub struct Profile {
    pub total: u64,
    pub samples: Vec<Sample>,
    /// For each file, the samples with a frame in it.
    by_file: FxHashMap<FileId, Vec<usize>>,
    /// The files with a class that the recording names, in a sample or any other event.
    used: FxHashSet<FileId>,
    /// The statements marked `@Fork`, which the user wants whatever the profile says.
    requested: Vec<(FileId, Span)>,
    /// Why the shares may be wrong.
    pub warnings: Vec<String>,
}

/// All the samples that are alike as far as the sources can tell.
#[derive(Debug)]
pub struct Sample {
    pub count: u64,
    /// The innermost method of the sources.
    pub method: Method,
    /// Those of its frames, sorted.
    places: Vec<Place>,
}

impl Profile {
    pub fn new(recording: &Recording, program: &Program) -> Profile {
        let placing = Placing::of(recording, program);
        let mut alike = BTreeMap::new();
        for (stack, count) in &recording.stacks {
            if let Some(placed) = placing.place(stack) {
                *alike.entry(placed).or_default() += count;
            }
        }
        let mut profile = Profile {
            total: recording.total(),
            samples: alike.into_iter().map(|((method, places), count)| Sample { count, method, places }).collect(),
            used: placing.used_files().collect(),
            requested: requested_forks(program),
            ..Profile::default()
        };
        for (index, sample) in profile.samples.iter().enumerate() {
            for in_one in sample.places.chunk_by(|a, b| a.0 == b.0) {
                profile.by_file.entry(in_one[0].0).or_default().push(index);
            }
        }
        profile.warnings = profile.doubts(recording);
        profile.warnings.extend(placing.changed.into_values());
        profile
    }

    /// The part of all samples, from 0 to 1, that were taken in the lines of `span` or in what they call.
    pub fn share(&self, file: FileId, source: &SourceFile, span: Span) -> f64 {
        self.samples_in(file, source, span).map(|index| self.samples[index].count).sum::<u64>() as f64
            / self.total as f64
    }

    /// Which of [`Profile::samples`] make up that share.
    pub fn samples_in(&self, file: FileId, source: &SourceFile, span: Span) -> impl Iterator<Item = usize> {
        let lines = source.line(span.start)..=source.line(span.end);
        self.by_file
            .get(&file)
            .into_iter()
            .flatten()
            .copied()
            .filter(move |&index| self.samples[index].is_in(file, &lines))
    }

    /// Whether the passes should look at this code.
    pub fn is_hot(&self, file: FileId, source: &SourceFile, span: Span) -> bool {
        let is_asked = |&(other, fork): &(FileId, Span)| other == file && (fork.contains(span) || span.contains(fork));
        self.requested.iter().any(is_asked) || self.share(file, source, span) >= HOT
    }

    /// Whether anything in the file may have to change. A class that ran may need a summary, even if it took no time.
    pub fn concerns(&self, file: FileId) -> bool {
        self.used.contains(&file) || self.requested.iter().any(|request| request.0 == file)
    }

    fn doubts(&self, recording: &Recording) -> Vec<String> {
        let count = |is_counted: fn(&recording::Stack) -> bool| -> u64 {
            recording.stacks.iter().filter(|(stack, _)| is_counted(stack)).map(|(_, count)| count).sum()
        };
        let is_of_output = |stack: &recording::Stack| {
            stack.frames.iter().any(|frame| frame.class.contains("plait.runtime.") || frame.method.ends_with("$plain"))
        };
        let (total, cut) = (self.total, count(|stack| stack.is_cut));
        let doubts = [
            (self.samples.is_empty(), "none of its samples is in these sources, so nothing is rewritten".to_owned()),
            (total < FEW_SAMPLES, format!("it holds only {total} samples; record a longer run")),
            (count(is_of_output) > 0, "it was recorded from Plait's output; record the original program".to_owned()),
            (
                cut * 10 > total,
                format!(
                    "{cut} of its {total} stacks lack their outer frames, so outer loops may look cold; \
                     record with -XX:FlightRecorderOptions=stackdepth=2048"
                ),
            ),
        ];
        doubts.into_iter().filter(|doubt| doubt.0).map(|doubt| doubt.1).collect()
    }
}

impl Sample {
    fn is_in(&self, file: FileId, lines: &Lines) -> bool {
        self.places.iter().any(|&(other, first, last)| other == file && first <= *lines.end() && last >= *lines.start())
    }
}

fn requested_forks(program: &Program) -> Vec<(FileId, Span)> {
    let of_file = |file: FileId| {
        let unit = program.unit(file);
        unit.annotations.iter().filter(|it| it.name == ["Fork"]).filter_map(move |annotation| match annotation.on {
            Annotated::Stmt(stmt) => Some((file, unit[stmt].span)),
            _ => None,
        })
    };
    program.parsed_files().into_iter().flat_map(of_file).collect()
}
