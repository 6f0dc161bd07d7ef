//! Makes the archive of a release, and tries what is in it away from the checkout.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::programs::copy_folder;
use crate::workspace::{Subject, cargo, root, target_folder};

const FILES: [&str; 3] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT"];
const FOLDERS: [&str; 2] = ["docs", "examples"];

#[derive(clap::Args)]
pub struct Options {
    /// The folder for the archive [default: target/dist]
    #[arg(long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    #[command(flatten)]
    subject: Subject,
}

pub fn run(options: &Options) -> Result<()> {
    let version = env!("CARGO_PKG_VERSION");
    let name = format!("schorl-{version}-{}-{}", env::consts::ARCH, env::consts::OS);
    let scratch = tempfile::tempdir()?;
    let stage = scratch.path().join(&name);
    fs::create_dir(&stage)?;
    fs::copy(options.subject.executable()?, stage.join("schorl"))?;
    for file in FILES {
        fs::copy(root().join(file), stage.join(file))?;
    }
    for folder in FOLDERS {
        copy_folder(&root().join(folder), &stage.join(folder))?;
    }
    fs::write(stage.join("THIRD-PARTY-LICENSES"), notices()?)?;

    let folder = match &options.output {
        Some(folder) => std::path::absolute(folder)?,
        None => target_folder()?.join("dist"),
    };
    fs::create_dir_all(&folder)?;
    let packed = tempfile::tempdir_in(&folder)?;
    let file = format!("{name}.tar.gz");
    let (draft, archive) = (packed.path().join(&file), folder.join(file));
    let mut tar = Command::new("tar");
    tar.args([
        "--sort=name",
        "--owner=0",
        "--group=0",
        "--numeric-owner",
        "-czf",
    ]);
    output_of(tar.arg(&draft).arg(&name).current_dir(&scratch))?;
    try_out(&draft, &name)?;
    fs::rename(draft, &archive)?;
    println!("{}", archive.display());
    Ok(())
}

/// Unpacks the archive, and both runs and builds an example with nothing in the environment.
fn try_out(archive: &Path, name: &str) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    output_of(
        Command::new("tar")
            .arg("-xzf")
            .arg(archive)
            .current_dir(&scratch),
    )?;
    let folder = scratch.path().join(name);
    let run = |program: &str, arguments: &[&str]| {
        let mut command = Command::new(folder.join(program));
        output_of(command.args(arguments).current_dir(&folder).env_clear())
    };
    let expected = fs::read_to_string(folder.join("examples/queens.out"))?;
    let printed = run("schorl", &["examples/queens.scm"])?;
    ensure!(printed == expected, "the packed schorl printed\n{printed}");
    run("schorl", &["build", "examples/queens.scm", "-o", "queens"])?;
    let printed = run("queens", &[])?;
    ensure!(
        printed == expected,
        "what the packed schorl built printed\n{printed}"
    );
    Ok(())
}

/// The licences of the crates that are linked into `schorl`, and so into what it builds.
fn notices() -> Result<String> {
    let tree = [
        "tree",
        "-p",
        "schorl",
        "-e",
        "normal,no-proc-macro",
        "--prefix",
        "none",
    ];
    let tree = output_of(cargo().args(tree))?;
    let pairs = tree.lines().map(|line| line.split(' ').take(2).collect());
    let linked: BTreeSet<Vec<&str>> = pairs.collect();
    let platform = ["--filter-platform", "x86_64-unknown-linux-gnu"];
    let metadata = output_of(
        cargo()
            .args(["metadata", "--format-version", "1"])
            .args(platform),
    )?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let mut text =
        String::from("Schorl, and each executable that it builds, contains these crates.\n");
    for package in metadata["packages"].as_array().into_iter().flatten() {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let (name, version) = (field("name"), format!("v{}", field("version")));
        if package["source"].is_null() || !linked.contains(&vec![name, &version]) {
            continue;
        }
        text += &format!("\n==== {name} {version}: {}\n", field("license"));
        let folder = Path::new(field("manifest_path")).with_file_name("");
        let files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
        for path in files.collect::<Result<BTreeSet<_>>>()? {
            let name = path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .to_uppercase();
            let is_notice = ["LICENSE", "COPYRIGHT", "NOTICE"]
                .iter()
                .any(|it| name.starts_with(it));
            if is_notice && path.is_file() {
                text += &format!("\n{}", String::from_utf8_lossy(&fs::read(&path)?));
            }
        }
    }
    Ok(text)
}

fn output_of(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output =
        output.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    ensure!(output.status.success(), "{command:?}: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
