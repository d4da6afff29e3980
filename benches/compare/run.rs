//! Finding inputs, and timing whole processes.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::{Arguments, Result};

pub const OURS: &str = env!("CARGO_BIN_EXE_certiclique");

/// A short run is repeated until it has taken this long, or this often, and its best time counts.
const REPEAT_SECONDS: f64 = 0.4;
const REPEATS: usize = 5;

pub struct Runner<'a> {
    pub arguments: &'a Arguments,
    scratch: tempfile::TempDir,
}

pub struct Input {
    pub name: String,
    pub path: String,
    pub power: String,
}

#[derive(Clone)]
pub struct Run {
    pub seconds: f64,
    pub processor_seconds: f64,
    pub megabytes: f64,
    pub timed_out: bool,
    pub output: String,
}

impl Run {
    /// The lesser times of two runs of one command.
    pub fn better(self, other: Run) -> Run {
        let processor_seconds = self.processor_seconds.min(other.processor_seconds);
        Run { processor_seconds, ..if self.seconds <= other.seconds { self } else { other } }
    }

    /// The number that follows the last `marker` in the output.
    pub fn number_after(&self, marker: &str) -> Option<f64> {
        let rest = self.output.rsplit_once(marker)?.1.trim_start();
        rest[..rest.find(|c: char| !c.is_ascii_digit() && !".e-".contains(c)).unwrap_or(rest.len())]
            .parse()
            .ok()
    }

    /// Fails unless the run timed out or printed `wanted`.
    pub fn expecting(self, wanted: &str) -> Result<Run> {
        if self.timed_out || self.output.contains(wanted) {
            Ok(self)
        } else {
            Err(format!("expected `{wanted}` in:\n{}", self.output).into())
        }
    }
}

fn files_under(folder: &Path, found: &mut Vec<PathBuf>) -> Result {
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() { files_under(&path, found)? } else { found.push(path) }
    }
    Ok(())
}

impl<'a> Runner<'a> {
    pub fn new(arguments: &'a Arguments) -> Result<Self> {
        Ok(Runner { arguments, scratch: tempfile::tempdir()? })
    }

    pub fn scratch(&self, name: &str) -> String {
        self.scratch.path().join(name).display().to_string()
    }

    /// The inputs asked for; or those of `set` that the folder has; or else all with one of `endings`.
    pub fn inputs(&self, set: &str, endings: &[&str]) -> Result<Vec<Input>> {
        let mut files = Vec::new();
        files_under(&self.arguments.folder, &mut files)?;
        files.sort();
        let name_of = |path: &PathBuf| {
            let file = path.file_name()?.to_str()?;
            endings.iter().find_map(|ending| file.strip_suffix(ending)).map(String::from)
        };
        let find = |wanted: &str| {
            let (name, power) = wanted.split_once(':').unwrap_or((wanted, "1"));
            let path = files.iter().find(|path| name_of(path).is_some_and(|found| found == name))?;
            Some(Input { name: wanted.into(), path: path.display().to_string(), power: power.into() })
        };
        if !self.arguments.only.is_empty() {
            return self
                .arguments
                .only
                .iter()
                .map(|name| find(name).ok_or(format!("{name} is not in the folder").into()))
                .collect();
        }
        let known: Vec<Input> = set.split_whitespace().filter_map(find).collect();
        Ok(if known.is_empty() {
            files.iter().filter_map(name_of).filter_map(|name| find(&name)).collect()
        } else {
            known
        })
    }

    /// A random graph for each number of vertices and density.
    pub fn random_inputs(&self, graphs: &[(&str, &str)]) -> Result<Vec<Input>> {
        let mut inputs = Vec::new();
        for (vertices, density) in graphs {
            let path = self.scratch(&format!("random-{vertices}-{density}.clq"));
            self.prepare(&[OURS, "generate", "random", vertices, density, "-o", &path])?;
            inputs.push(Input { name: format!("G({vertices}, {density})"), path, power: "1".into() });
        }
        Ok(inputs)
    }

    /// The graph as DIMACS text, which every solver reads, shuffled if that was asked for.
    pub fn as_text(&self, input: &Input, options: &[&str]) -> Result<String> {
        let (path, seed) =
            (self.scratch("graph.clq"), self.arguments.shuffle.map(|seed| format!("--shuffle={seed}")));
        self.prepare(
            &[&[OURS, "convert", &input.path, "-o", &path], seed.as_deref().as_slice(), options].concat(),
        )?;
        Ok(path)
    }

    /// Runs a step that is not measured.
    pub fn prepare(&self, command: &[&str]) -> Result {
        let output = Command::new(command[0]).args(&command[1..]).output()?;
        if output.status.success() {
            Ok(())
        } else {
            Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into())
        }
    }

    /// `certiclique solve`, on one thread unless `options` say otherwise.
    pub fn solve(&self, graph: &str, options: &[&str]) -> Result<Run> {
        let threads =
            (!options.contains(&"--check") && !options.contains(&"--threads")).then_some("--threads=1");
        self.time(&[&[OURS, "solve", graph], threads.as_slice(), options].concat())?
            .expecting("status: optimal")
    }

    pub fn time(&self, command: &[&str]) -> Result<Run> {
        let mut runs = vec![self.time_once(command)?];
        while runs.len() < REPEATS && runs.iter().map(|run| run.seconds).sum::<f64>() < REPEAT_SECONDS {
            runs.push(self.time_once(command)?);
        }
        Ok(runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("there is a run"))
    }

    pub fn time_once(&self, command: &[&str]) -> Result<Run> {
        self.time_within(command, self.arguments.limit)
    }

    pub fn time_within(&self, command: &[&str], limit: f64) -> Result<Run> {
        let log = self.scratch("output");
        let file = File::create(&log)?;
        let began = Instant::now();
        let spawned = Command::new(command[0])
            .args(&command[1..])
            .stdin(Stdio::null())
            .stdout(file.try_clone()?)
            .stderr(file)
            .spawn();
        let mut child = spawned.map_err(|error| format!("{}: {error}", command[0]))?;
        let ((running, finished), id) = (mpsc::channel::<()>(), child.id().to_string());
        let watchdog = std::thread::spawn(move || {
            let is_late =
                finished.recv_timeout(Duration::from_secs_f64(limit)) == Err(RecvTimeoutError::Timeout);
            is_late && Command::new("sh").args(["-c", "kill -9 $0", &id]).status().is_ok()
        });
        let usage = child.wait4()?.rusage;
        let seconds = began.elapsed().as_secs_f64().min(limit);
        drop(running);
        let timed_out = watchdog.join().map_err(|_| "the watchdog panicked")?;
        Ok(Run {
            seconds,
            processor_seconds: (usage.utime + usage.stime).as_secs_f64(),
            megabytes: usage.maxrss as f64 / 1e6,
            timed_out,
            output: String::from_utf8_lossy(&fs::read(log)?).into(),
        })
    }
}

pub fn megabytes_of(path: &str) -> Result<f64> {
    Ok(fs::metadata(path)?.len() as f64 / 1e6)
}
