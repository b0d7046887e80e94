//! Records a profile of the original program.

use super::compile::Build;
use super::launch::{Launcher, Target};
use crate::cli::{Failure, Result};
use crate::source::{NewFile, Worth, failed, write_files};
use std::fs;
use std::path::Path;

/// Runs the original under Flight Recorder, and writes `file`. If a command starts several JVMs, it gets the samples of all.
pub fn record(launcher: &Launcher, target: &Target, original: &Build, file: &Path) -> Result {
    let (settings, folder) = (launcher.scratch.join("samples.jfc"), launcher.scratch.join("recordings"));
    fs::write(&settings, include_str!("samples.jfc")).map_err(failed("write", &settings))?;
    fs::create_dir(&folder).map_err(failed("write", &folder))?;
    let options = [
        // Without these two, a sample in compiled code may have the line of the nearest call or outer loop.
        "-XX:+UnlockDiagnosticVMOptions".to_owned(),
        "-XX:+DebugNonSafepoints".to_owned(),
        // G1 has these anyway. With another collector, JDK 25 may give a loop's samples to its method's caller.
        "-XX:+UseCountedLoopSafepoints".to_owned(),
        "-XX:LoopStripMiningIter=1000".to_owned(),
        "-XX:FlightRecorderOptions=stackdepth=2048".to_owned(),
        format!(
            "-XX:StartFlightRecording=dumponexit=true,settings={},filename={}",
            settings.display(),
            folder.display()
        ),
    ];
    let run = launcher.run_with(target, original, &options)?;
    let mut recordings = Vec::new();
    for entry in fs::read_dir(&folder).map_err(failed("read", &folder))? {
        recordings.extend(fs::read(entry?.path()).map_err(failed("read", &folder))?);
    }
    if recordings.is_empty() {
        let said = run.stderr.join("\n");
        return Err(Failure::Usage(format!("the JVM wrote no recording, and ended with {}\n{said}", run.ending)));
    }
    Ok(write_files(&[NewFile::new(file, recordings)], Worth::Derived, &|_| false)?)
}
