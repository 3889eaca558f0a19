//! Independent writers and readers of our files.

use std::path::Path;

use super::{Folder, Outcome};

impl Folder {
    /// Runs `script` with numpy as `np`, and returns what it prints. It may fail by an `assert`.
    #[track_caller]
    pub(super) fn python(&self, script: &str) -> String {
        // Debian's packages are for its own Python, whichever comes first on the path.
        let python =
            if Path::new("/etc/debian_version").exists() { "/usr/bin/python3" } else { "python3" };
        let advice = "this needs Python with the packages that scripts/test installs";
        let script = format!("import numpy as np, tifffile\nfrom PIL import Image\n{script}");
        let outcome =
            Outcome::from(self.program(python).args(["-c", &script]).output().expect(advice));
        assert_eq!(outcome.code, Some(0), "{advice}\n{}", outcome.stderr);
        outcome.stdout
    }
}
