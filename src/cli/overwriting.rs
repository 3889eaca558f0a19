//! Keeping outputs off the inputs.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use same_file::Handle;

/// Refuses an output that is an input under any name.
pub fn refuse<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> anyhow::Result<()> {
    // Only regular files are opened: opening a pipe can block.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    // A handle keeps its file open, and there may be thousands, so only their hashes are kept.
    let hasher = RandomState::new();
    let existing = outputs.into_iter().filter(|path| *path != "-");
    let existing: HashMap<_, _> =
        existing.filter_map(|path| Some((hasher.hash_one(open(path)?), path))).collect();
    for input in inputs.into_iter().filter(|_| !existing.is_empty()) {
        let handle = if input == "-" { Handle::stdin().ok() } else { open(input) };
        if let Some(output) = handle.and_then(|file| existing.get(&hasher.hash_one(file))) {
            anyhow::bail!(
                "the output {} is the same file as the input; choose another name",
                output.display()
            );
        }
    }
    Ok(())
}
