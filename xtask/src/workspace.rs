//! Finds the project's files, the Schorl to run, and the files of a suite.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().expect("xtask is inside the workspace")
}

#[derive(clap::Args)]
pub struct Subject {
    /// The executable to run, instead of a fresh release build
    #[arg(long, value_name = "PATH")]
    schorl: Option<PathBuf>,
}

impl Subject {
    /// The absolute path of the executable, which is built first unless one was named.
    pub fn executable(&self) -> Result<PathBuf> {
        let path = match &self.schorl {
            Some(path) => path.clone(),
            None => build_release()?,
        };
        path.canonicalize()
            .with_context(|| format!("there is no executable at {}", path.display()))
    }
}

pub fn target_folder() -> Result<PathBuf> {
    let named = env::var_os("CARGO_TARGET_DIR");
    Ok(named.map_or(Ok(root().join("target")), std::path::absolute)?)
}

pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root());
    command
}

fn build_release() -> Result<PathBuf> {
    let target = target_folder()?;
    let status = cargo()
        .args(["build", "--release", "--target-dir"])
        .arg(&target)
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "`cargo build --release` failed");
    Ok(target.join("release/schorl"))
}

/// The absolute path of a suite: `folder`, or its subfolder `usual` if `folder` is the whole
/// repository. The suite is known by the file `marker`.
pub fn find_suite(folder: &Path, usual: &str, marker: &str) -> Result<PathBuf> {
    ensure!(
        folder.is_dir(),
        "the suite is missing: there is no folder {}",
        folder.display()
    );
    let found = [folder.to_owned(), folder.join(usual)]
        .into_iter()
        .find(|candidate| candidate.join(marker).is_file())
        .with_context(|| format!("the suite is missing: {} has no {marker}", folder.display()))?;
    Ok(found.canonicalize()?)
}
