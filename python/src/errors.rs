//! The library's errors as Python's.

use std::io;

use ellipsograph::Error;
use ellipsograph::formats::{ErrorKind, ReadError};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::spelling::Rows;

pub fn of_drawing(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::OutOfMemory { .. } => PyMemoryError::new_err(message),
        Error::NoAdapter | Error::UnknownGraphicsApi(_) | Error::Gpu(_) => {
            PyRuntimeError::new_err(message)
        }
        Error::ValueTooLarge { value, limit, .. } => PyValueError::new_err(format!(
            "the value {value} does not fit the dtype, whose limit is {limit}; give a wider one"
        )),
        _ => PyValueError::new_err(message),
    }
}

pub fn of_reading(error: ReadError, rows: Rows) -> PyErr {
    match error.kind() {
        ErrorKind::Io(kind) => io::Error::new(kind, error).into(),
        _ => PyValueError::new_err(rows.spelled(&error.message())),
    }
}

/// An empty vector with room for `len` items, or a `MemoryError` where `Vec` would abort.
pub fn with_capacity<T>(len: usize) -> PyResult<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(len).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
    Ok(items)
}

/// The one of `choices` that the `argument` names.
pub fn choose<T: Copy>(argument: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|(known, _)| *known == name).map(|(_, value)| *value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(known, _)| *known).collect();
        PyValueError::new_err(format!("{argument} is {name:?}; use one of {}", names.join(", ")))
    })
}
