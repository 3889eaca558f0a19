//! `verify --save`: the files with which a case can be checked again.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::conformance::trial::flags_of;
use crate::conformance::{BackendReport, Case, SmallCase};
use crate::formats::write_table;
use crate::message::shell_line;
use crate::pictures::write::destination::save_whole;
use crate::{Backend, Canvas, Ellipse, Mode};

/// Where cases are saved, and what their commands have in common.
pub struct Folder<'a> {
    pub path: &'a Path,
    /// Of the built-in suite, or else `None`.
    pub seed: Option<u64>,
    /// The options that lay a picture below a file's ellipses.
    pub picture_words: Vec<String>,
}

impl Folder<'_> {
    /// Where the whole table of `case` goes.
    pub fn table_of(&self, case: &Case) -> PathBuf {
        self.path.join(slug(case.name()) + ".case.csv")
    }

    /// Writes the table of `case`, the evidence of each of its `failures`, and a script with the
    /// command for each table. Returns the script's path.
    pub fn save(
        &self,
        case: &Case,
        failures: &[(&BackendReport, &SmallCase)],
    ) -> anyhow::Result<PathBuf> {
        let (name, table) = (slug(case.name()), self.table_of(case));
        save_table(&table, case.ellipses())?;
        let mut commands = vec![self.command(case, &table, case.canvas(), &[])];
        for (number, &(backend, small)) in (1..).zip(failures) {
            let stem = format!("{name}.{number}-{}", slug(&backend.name));
            let path = |ending: &str| self.path.join(format!("{stem}.{ending}"));
            save_table(&path("small.csv"), &small.ellipses)?;
            let kind = if small.canvas.mode() == Mode::Color { "png" } else { "tif" };
            for (image, ending) in [
                (&small.expected, format!("expected.{kind}")),
                (&small.drawn, format!("drawn.{kind}")),
                (&small.marked(), "difference.png".to_owned()),
            ] {
                let path = path(&ending);
                image.save(&path).with_context(|| cannot_write(&path))?;
            }
            commands.push(self.command(
                case,
                &path("small.csv"),
                &small.canvas,
                &[choice_of(backend)],
            ));
        }
        commands.dedup();
        let script = self.path.join(name + ".sh");
        save_whole(&script, |file| writeln!(file, "{}", commands.join(" &&\n")))
            .with_context(|| cannot_write(&script))?;
        Ok(script)
    }

    /// The command that checks `table` on `canvas`, with the options that choose a `backend`.
    fn command(&self, case: &Case, table: &Path, canvas: &Canvas, backend: &[String]) -> String {
        let words = match self.seed {
            // No option gives the pixels that this case starts from.
            Some(seed) if case.backdrop.is_some() => {
                vec![format!("--case={}", case.name()), format!("--seed={seed}")]
            }
            _ => {
                let table = std::path::absolute(table).unwrap_or_else(|_| table.to_owned());
                [vec![table.display().to_string()], flags_of(canvas), self.picture_words.clone()]
                    .concat()
            }
        };
        format!("ellipsograph verify {}", shell_line(words.iter().chain(backend)))
    }
}

fn choice_of(backend: &BackendReport) -> String {
    match &backend.adapter {
        Some(adapter) => format!("--adapter={}", crate::gpu::describe(adapter)),
        None => format!("--backend={}", Backend::Cpu.name()),
    }
}

fn save_table(path: &Path, ellipses: &[Ellipse]) -> anyhow::Result<()> {
    save_whole(path, |file| write_table(file, ellipses, &[])).with_context(|| cannot_write(path))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// The words of `name` with hyphens between them. Of a path, only its end is kept.
fn slug(name: &str) -> String {
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let words =
        name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").chars().take(50).collect()
}
