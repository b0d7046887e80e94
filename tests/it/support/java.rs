//! Compiles and runs Java in long-lived JVMs, so that a test pays neither for a JVM's start nor for javac's warm-up.
//!
//! A JVM serves one request at a time. `Server.java` gives the protocol.

use super::{files_under, in_repository};
use std::cell::RefCell;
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

/// Gives javac's messages, on success too.
pub fn try_compile(sources: &Path, classes: &Path, options: &[&str]) -> Result<String, String> {
    fs::create_dir_all(classes).unwrap();
    let files = files_under(sources).into_keys().filter(|name| name.ends_with(".java"));
    let classes = classes.to_str().unwrap();
    let mut request = ["javac", "-proc:none", "-encoding", "UTF-8", "-d", classes].map(String::from).to_vec();
    request.extend(options.iter().map(|option| option.to_string()));
    request.extend(files.map(|name| sources.join(name).display().to_string()));
    let (status, messages) = ask(&request);
    if status == "0" { Ok(messages) } else { Err(messages) }
}

/// Runs a main method in a class loader of its own, under system properties such as `plait.threads=4`.
/// It must not call `System.exit`. Its shutdown hooks run when it ends.
pub fn run_main(classpath: &[PathBuf], main: &str, properties: &[&str]) -> JavaRun {
    let classpath = env::join_paths(classpath).unwrap().into_string().unwrap();
    let request: Vec<String> = ["run", &classpath, main].iter().chain(properties).map(|it| it.to_string()).collect();
    let (ending, stdout) = ask(&request);
    JavaRun { ending, stdout }
}

thread_local! {
    /// The JDK that this test uses in place of the one on `PATH`.
    static JDK: RefCell<Option<PathBuf>> = const { RefCell::new(None) };
}

/// Runs a test with JDK 25 or later: that of `PLAIT_JDK_25`, of `JAVA_HOME`, or one in `/usr/lib/jvm`. False if there is none.
pub fn with_jdk_25(test: impl FnOnce()) -> bool {
    let Some(home) = jdk_25() else { return false };
    JDK.set(Some(home));
    test();
    JDK.set(None);
    true
}

pub fn jdk_25() -> Option<PathBuf> {
    let named = ["PLAIT_JDK_25", "JAVA_HOME"].into_iter().filter_map(env::var_os).map(PathBuf::from);
    let installed = fs::read_dir("/usr/lib/jvm").into_iter().flatten().flatten().map(|entry| entry.path());
    let version = |home: &PathBuf| {
        let release = fs::read_to_string(home.join("release")).ok()?;
        release.split("JAVA_VERSION=\"").nth(1)?.split(['.', '"', '-']).next()?.parse::<u32>().ok()
    };
    named.chain(installed).find(|home| version(home) >= Some(25))
}

pub fn chosen_jdk() -> Option<PathBuf> {
    JDK.with_borrow(Clone::clone)
}

/// Each with its JDK. It ends when its standard input closes, which the end of this process does.
static IDLE_SERVERS: Mutex<Vec<(Option<PathBuf>, Child)>> = Mutex::new(Vec::new());

fn ask(request: &[String]) -> (String, String) {
    let idle = IDLE_SERVERS.lock().unwrap().extract_if(.., |server| server.0 == chosen_jdk()).next();
    let mut server = idle.map_or_else(start_server, |server| server.1);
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
        IDLE_SERVERS.lock().unwrap().push((chosen_jdk(), server));
    } else {
        server.wait().unwrap();
    }
    (status.to_owned(), String::from_utf8_lossy(&body).into_owned())
}

fn start_server() -> Child {
    Command::new(chosen_jdk().map_or_else(|| "java".into(), |home| home.join("bin/java")))
        .args(["-Xshare:auto", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"])
        .args(["-XX:-ShowCodeDetailsInExceptionMessages", "--add-opens=java.base/java.lang=ALL-UNNAMED"])
        .arg(in_repository("tests/it/support/Server.java"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("the tests need a JDK, 17 or later, on PATH")
}
