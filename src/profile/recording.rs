//! Reads the stack samples of a Flight Recorder file.
//!
//! A file is a row of chunks. Each describes its own types, so one reader serves every JDK, and holds events and
//! pools of constants that the events refer to by number.

use super::values::{Bytes, Damage, Types, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::io::{self, Read};
use ustr::Ustr;

const MAGIC: &[u8] = b"FLR\0";
const HEADER_BYTES: usize = 68;
const CONSTANTS_EVENT: u64 = 1;

/// The second is JDK 25's sampler of CPU time. It counts only where the first has no samples.
const SAMPLE_EVENTS: [&str; 2] = ["jdk.ExecutionSample", "jdk.CPUTimeSample"];
const POOLS: [&str; 5] =
    ["jdk.types.StackTrace", "jdk.types.Method", "java.lang.Class", "jdk.types.Symbol", "java.lang.String"];

#[derive(Default)]
pub struct Recording {
    /// How often each stack was seen.
    pub stacks: FxHashMap<Stack, u64>,
    /// Every class that any event names.
    pub classes: FxHashSet<Ustr>,
}

#[derive(Default, PartialEq, Eq, Hash)]
pub struct Stack {
    /// The innermost first.
    pub frames: Vec<Frame>,
    /// The outer frames are missing.
    pub is_cut: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame {
    /// As `Class.getName` gives it.
    pub class: Ustr,
    pub method: Ustr,
    /// `None` in a class without line numbers.
    pub line: Option<u32>,
}

struct Chunk {
    types: Types,
    /// By type and number.
    constants: FxHashMap<(u64, u64), Value>,
}

impl Recording {
    pub fn total(&self) -> u64 {
        self.stacks.values().sum()
    }

    /// The error says what is wrong with the file.
    pub fn read(mut input: impl Read) -> Result<Recording, String> {
        let unreadable = |error: io::Error| format!("it cannot be read: {error}");
        let mut classes = FxHashSet::default();
        let mut stacks = SAMPLE_EVENTS.map(|_| FxHashMap::default());
        let mut offset = 0;
        loop {
            let mut bytes = Vec::new();
            input.by_ref().take(HEADER_BYTES as u64).read_to_end(&mut bytes).map_err(unreadable)?;
            match (bytes.is_empty(), offset) {
                (true, 0) => return Err("it is empty; a JVM writes its recording when it exits".to_owned()),
                (true, _) => break,
                (false, 0) if !bytes.starts_with(MAGIC) => return Err("it is no Flight Recorder file".to_owned()),
                _ => {}
            }
            let damaged = |Damage(why)| format!("it is damaged in the chunk at byte {offset}: {why}");
            let size = chunk_size(&bytes).map_err(damaged)?;
            input.by_ref().take(size - HEADER_BYTES as u64).read_to_end(&mut bytes).map_err(unreadable)?;
            if (bytes.len() as u64) < size {
                return Err(format!("it is cut short, {} bytes before its end", size - bytes.len() as u64));
            }
            read_chunk(&bytes, &mut stacks, &mut classes).map_err(damaged)?;
            offset += size;
        }
        match stacks.into_iter().find(|stacks| !stacks.is_empty()) {
            Some(stacks) => Ok(Recording { stacks, classes }),
            None => Err("it holds no samples of running code; record a longer run, with settings=profile".to_owned()),
        }
    }
}

fn header_field(header: &[u8], at: usize) -> u64 {
    header[at..at + 8].iter().fold(0, |value, &byte| value << 8 | u64::from(byte))
}

fn chunk_size(header: &[u8]) -> Result<u64, Damage> {
    if header.len() < HEADER_BYTES || !header.starts_with(MAGIC) {
        return Err(Damage("its header is not whole"));
    }
    let has_short_integers = header[HEADER_BYTES - 1] & 1 == 1;
    if !matches!(header[4..6], [0, 1 | 2]) || !has_short_integers {
        return Err(Damage("its version of the format is not known"));
    }
    Some(header_field(header, 8)).filter(|&size| size > HEADER_BYTES as u64).ok_or(Damage("the JVM never finished it"))
}

fn read_chunk(
    bytes: &[u8],
    stacks: &mut [FxHashMap<Stack, u64>; 2],
    classes: &mut FxHashSet<Ustr>,
) -> Result<(), Damage> {
    let metadata = usize::try_from(header_field(bytes, 24)).ok().and_then(|at| bytes.get(at..));
    let (_, mut metadata) = Bytes::new(metadata.ok_or(Damage("its types are missing"))?).event()?;
    let mut chunk = Chunk { types: Types::read(&mut metadata)?, constants: FxHashMap::default() };
    let sample_types = SAMPLE_EVENTS.map(|name| chunk.types.id(name));
    let pools = POOLS.map(|name| chunk.types.id(name));
    let mut samples: FxHashMap<(usize, (u64, u64)), u64> = FxHashMap::default();
    let mut rest = Bytes::new(&bytes[HEADER_BYTES..]);
    while !rest.is_empty() {
        let (ty, mut event) = rest.event()?;
        if ty == CONSTANTS_EVENT {
            chunk.read_constants(&mut event, &pools)?;
        } else if let Some(kind) = sample_types.iter().position(|&each| each == Some(ty))
            && let Some(&Value::Constant(pool, number)) = chunk.types.value(ty, &mut event)?.field("stackTrace")
        {
            *samples.entry((kind, (pool, number))).or_default() += 1;
        }
    }
    for ((kind, key), count) in samples {
        if let Some(trace) = chunk.constants.get(&key) {
            *stacks[kind].entry(chunk.stack(trace)).or_default() += count;
        }
    }
    let class_pool = chunk.types.id("java.lang.Class");
    let named = chunk.constants.iter().filter(|((pool, _), _)| Some(*pool) == class_pool);
    classes.extend(named.filter_map(|(_, class)| chunk.class_name(class)));
    Ok(())
}

impl Chunk {
    fn read_constants(&mut self, event: &mut Bytes, wanted: &[Option<u64>]) -> Result<(), Damage> {
        // Its time, its duration, the distance to the one before, and its kind.
        (0..3).try_for_each(|_| event.integer().map(drop))?;
        event.take(1)?;
        for _ in 0..event.count()? {
            let pool = event.integer()?;
            for _ in 0..event.count()? {
                let (number, value) = (event.integer()?, self.types.value(pool, event)?);
                if wanted.contains(&Some(pool)) {
                    self.constants.insert((pool, number), value);
                }
            }
        }
        Ok(())
    }

    /// A field's value, which may lie in a pool.
    fn field<'a>(&'a self, of: &'a Value, name: &str) -> Option<&'a Value> {
        match of.field(name)? {
            &Value::Constant(pool, number) => self.constants.get(&(pool, number)),
            value => Some(value),
        }
    }

    fn name<'a>(&'a self, of: &'a Value) -> Option<&'a str> {
        let symbol = self.field(of, "name")?;
        match self.field(symbol, "string").unwrap_or(symbol) {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    fn class_name(&self, class: &Value) -> Option<Ustr> {
        Some(self.name(class)?.replace('/', ".").into())
    }

    fn stack(&self, trace: &Value) -> Stack {
        let frame = |frame: &Value| {
            let method = self.field(frame, "method")?;
            let line = match frame.field("lineNumber") {
                Some(&Value::Integer(line)) => u16::try_from(line).ok().filter(|&line| line > 0).map(u32::from),
                _ => None,
            };
            Some(Frame {
                class: self.class_name(self.field(method, "type")?)?,
                method: self.name(method)?.into(),
                line,
            })
        };
        let Some(Value::List(frames)) = trace.field("frames") else { return Stack::default() };
        let is_cut = matches!(trace.field("truncated"), Some(Value::Integer(1)));
        Stack { frames: frames.iter().filter_map(frame).collect(), is_cut }
    }
}
