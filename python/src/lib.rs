//! `ellipsograph._native`. The Python package checks and converts what users give; this module
//! gets plain arrays, and does the work without the GIL. `_native.pyi` has its types.

#![expect(clippy::needless_pass_by_value, reason = "PyO3 hands arguments over by value")]

mod errors;
mod job;
mod out;
mod photo;
mod process;
mod reading;
mod spelling;
mod table;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use ellipsograph::{Paint, ParseError};
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        job::Job,
        photo::Photo,
        reading::{Reading, read_bytes, read_columns, read_file},
        table::{Table, covariance_axes},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The paints' names, in the order of their codes.
    #[pyfunction]
    fn paints() -> Vec<&'static str> {
        Paint::all().iter().map(|(name, _)| *name).collect()
    }

    #[pyfunction]
    fn css_color(text: &str) -> PyResult<u32> {
        let color =
            text.parse().map_err(|error: ParseError| PyValueError::new_err(error.to_string()));
        color.map(crate::table::color_code)
    }

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| ellipsograph::cli::run(arguments))
    }
}
