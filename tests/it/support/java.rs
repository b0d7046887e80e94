//! Compiles and runs Java in long-lived JVMs, so that a test pays neither for a JVM's start nor for javac's warm-up.
//!
//! A JVM serves one request at a time. `Server.java` gives the protocol.

use super::{files_under, in_repository};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::{env, fs};

/// What a main method did.
#[derive(Debug, PartialEq, Eq)]
pub struct JavaRun {
    /// `returned`, `threw` and the exception's class, `did not end`, or `left threads running`.
    pub ending: String,
    pub stdout: String,
}

/// Compiles every Java file under `sources`, as UTF-8, with further javac options.
#[track_caller]
pub fn compile(sources: &Path, classes: &Path, options: &[&str]) {
    if let Err(messages) = try_compile(sources, classes, options) {
        panic!("{} does not compile:\n{messages}", sources.display());
    }
}

/// On failure, javac's messages.
pub fn try_compile(sources: &Path, classes: &Path, options: &[&str]) -> Result<(), String> {
    fs::create_dir_all(classes).unwrap();
    let files = files_under(sources).into_keys().filter(|name| name.ends_with(".java"));
    let classes = classes.to_str().unwrap();
    let mut request = ["javac", "-proc:none", "-encoding", "UTF-8", "-d", classes].map(String::from).to_vec();
    request.extend(options.iter().map(|option| option.to_string()));
    request.extend(files.map(|name| sources.join(name).display().to_string()));
    let (status, messages) = ask(&request);
    if status == "0" { Ok(()) } else { Err(messages) }
}

/// Runs a main method in a class loader of its own, under system properties such as `plait.threads=4`.
/// It must not call `System.exit`. Its shutdown hooks run when it ends.
pub fn run_main(classpath: &[PathBuf], main: &str, properties: &[&str]) -> JavaRun {
    let classpath = env::join_paths(classpath).unwrap().into_string().unwrap();
    let request: Vec<String> = ["run", &classpath, main].iter().chain(properties).map(|it| it.to_string()).collect();
    let (ending, stdout) = ask(&request);
    JavaRun { ending, stdout }
}

/// Each ends when its standard input closes, which the end of this process does.
static IDLE_SERVERS: Mutex<Vec<Child>> = Mutex::new(Vec::new());

fn ask(request: &[String]) -> (String, String) {
    let idle = IDLE_SERVERS.lock().unwrap().pop();
    let mut server = idle.unwrap_or_else(start_server);
    writeln!(server.stdin.as_mut().unwrap(), "{}", request.join("\t")).unwrap();
    let mut answer = BufReader::new(server.stdout.as_mut().unwrap());
    let mut header = String::new();
    answer.read_line(&mut header).unwrap();
    let [status, length, next] = header.trim_end().split('\t').collect::<Vec<_>>()[..] else {
        panic!("the JVM ended during {request:?}");
    };
    let mut body = vec![0; length.parse().unwrap()];
    answer.read_exact(&mut body).unwrap();
    if next == "ready" {
        IDLE_SERVERS.lock().unwrap().push(server);
    } else {
        server.wait().unwrap();
    }
    (status.to_owned(), String::from_utf8_lossy(&body).into_owned())
}

fn start_server() -> Child {
    Command::new("java")
        .args(["-Xshare:auto", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"])
        .args(["-XX:-ShowCodeDetailsInExceptionMessages", "--add-opens=java.base/java.lang=ALL-UNNAMED"])
        .arg(in_repository("tests/it/support/Server.java"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("the tests need a JDK, 17 or later, on PATH")
}
