//! Runs processes to their end, and measures them.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::mem::MaybeUninit;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

pub const CACHE: &str = "XDG_CACHE_HOME";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cost {
    /// From before the process starts until it has ended.
    pub time: Duration,
    /// The largest resident set. The kernel counts the parent's until `exec`, so this program
    /// holds nothing large in memory while it measures.
    pub peak_kibibytes: u64,
}

impl Cost {
    /// The least time and the least memory of the two.
    pub fn best(self, other: Self) -> Self {
        Self {
            time: self.time.min(other.time),
            peak_kibibytes: self.peak_kibibytes.min(other.peak_kibibytes),
        }
    }
}

pub struct Run {
    pub cost: Cost,
    /// In the program and in the kernel. Other processes disturb it less than the cost's time.
    pub processor_time: Duration,
    pub stdout: String,
    pub stderr: String,
    /// How it ended, unless with status 0.
    pub failure: Option<String>,
}

/// Runs `command` with an empty cache unless it names one, and kills it after `limit`.
pub fn measure(command: &mut Command, limit: Duration) -> Result<Run> {
    let cache = tempfile::tempdir()?;
    let (mut stdout, mut stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let given = command.get_envs().find(|(name, _)| *name == CACHE);
    // A command that is measured again still names the last empty cache, which is gone.
    if !given.is_some_and(|(_, value)| value.is_some_and(|it| Path::new(it).exists())) {
        command.env(CACHE, cache.path());
    }
    command
        .stdout(stdout.try_clone()?)
        .stderr(stderr.try_clone()?);

    forget_own_peak();
    let start = Instant::now();
    let mut child = command
        .spawn()
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let id = child.id();
    let (finished, watch) = mpsc::channel::<()>();
    let watchdog = thread::spawn(move || {
        watch.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) && child.kill().is_ok()
    });
    let (status, usage) = wait(id)?;
    let time = start.elapsed();
    drop(finished);

    let failure = if watchdog.join().expect("the watchdog does not panic") {
        Some(format!("no result after {limit:?}"))
    } else {
        (!status.success()).then(|| status.to_string())
    };
    Ok(Run {
        cost: Cost {
            time,
            peak_kibibytes: usage.ru_maxrss.unsigned_abs(),
        },
        processor_time: duration(usage.ru_utime) + duration(usage.ru_stime),
        stdout: contents(&mut stdout)?,
        stderr: contents(&mut stderr)?,
        failure,
    })
}

/// Like `measure`, where a failure of the command ends the task.
pub fn succeed(command: &mut Command, limit: Duration) -> Result<Run> {
    let run = measure(command, limit)?;
    match &run.failure {
        Some(failure) => bail!("{command:?}: {failure}\n{}", run.stderr),
        None => Ok(run),
    }
}

/// The results of `runs` tries of each case. The cases take turns, so that a slow spell of the
/// machine falls on all alike.
pub fn in_turns<Case, T>(
    cases: impl IntoIterator<Item = Case>,
    runs: u32,
    mut try_once: impl FnMut(&mut Case) -> Result<T>,
) -> Result<Vec<Vec<T>>> {
    let mut tried: Vec<_> = cases.into_iter().map(|case| (case, Vec::new())).collect();
    for _ in 0..runs {
        for (case, results) in &mut tried {
            results.push(try_once(case)?);
        }
    }
    Ok(tried.into_iter().map(|(_, results)| results).collect())
}

pub fn least(figures: impl IntoIterator<Item = f64>) -> f64 {
    figures.into_iter().fold(f64::INFINITY, f64::min)
}

/// A child inherits our peak, which the long output of an earlier one may have raised. Where the
/// kernel refuses to reset it, figures can only be too high.
fn forget_own_peak() {
    let _ = fs::write("/proc/self/clear_refs", "5");
}

/// The standard library's `wait` discards the resource usage.
fn wait(id: u32) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    let mut usage = MaybeUninit::<libc::rusage>::uninit();
    // SAFETY: both pointers are valid for writes for the length of the call.
    if unsafe { libc::wait4(id.cast_signed(), &mut status, 0, usage.as_mut_ptr()) } < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: a successful `wait4` fills in the usage.
    let usage = unsafe { usage.assume_init() };
    Ok((ExitStatus::from_raw(status), usage))
}

fn duration(time: libc::timeval) -> Duration {
    Duration::from_secs(time.tv_sec.unsigned_abs())
        + Duration::from_micros(time.tv_usec.unsigned_abs())
}

fn contents(file: &mut File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

pub fn processor() -> String {
    let description = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = description
        .lines()
        .find(|line| line.starts_with("model name"));
    let name = model.and_then(|line| line.split_once(':'));
    name.map_or("an unknown processor", |(_, name)| name.trim())
        .to_owned()
}

pub fn geometric_mean(ratios: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = ratios.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shell(script: &str, limit: Duration) -> Run {
        measure(Command::new("sh").args(["-c", script]), limit).unwrap()
    }

    #[test]
    fn keeps_both_streams_and_the_status() {
        let run = shell("echo out; echo err >&2; exit 3", Duration::from_secs(600));
        assert_eq!((&*run.stdout, &*run.stderr), ("out\n", "err\n"));
        assert_eq!(run.failure.as_deref(), Some("exit status: 3"));
        assert!(run.cost.peak_kibibytes > 0);
    }

    #[test]
    fn a_long_output_is_not_charged_to_the_next_process() {
        let limit = Duration::from_secs(600);
        let written = shell("head -c 100000000 /dev/zero", limit).stdout.len();
        assert_eq!(written, 100_000_000);
        assert!(shell("true", limit).cost.peak_kibibytes < 100_000);
    }

    #[test]
    fn stops_a_process_that_does_not_end() {
        let run = shell("exec sleep 600", Duration::from_millis(20));
        assert_eq!(run.failure.as_deref(), Some("no result after 20ms"));
    }
}
