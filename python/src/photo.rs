//! An array to draw over.

use ellipsograph::pictures::{Levels, Picture, PictureOptions, Values};
use numpy::{Element, PyReadonlyArray3, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::with_capacity;
use crate::table::color_of;

/// Rows, columns and channels, in C order.
#[derive(FromPyObject)]
enum Samples<'py> {
    U8(PyReadonlyArray3<'py, u8>),
    U16(PyReadonlyArray3<'py, u16>),
    F32(PyReadonlyArray3<'py, f32>),
    F64(PyReadonlyArray3<'py, f64>),
}

/// It holds a copy, so that the array can also be drawn into.
#[pyclass(frozen, module = "ellipsograph._native")]
pub struct Photo(pub Picture);

#[pymethods]
impl Photo {
    #[new]
    fn new(
        samples: Samples<'_>,
        levels: Option<(f64, f64)>,
        background: Option<u32>,
    ) -> PyResult<Self> {
        let mut options = PictureOptions::default();
        options.background = background.map(color_of);
        if let Some((low, high)) = levels {
            let refusal = || PyValueError::new_err("levels must be two different, finite numbers");
            options.levels = Some(Levels::new(low, high).ok_or_else(refusal)?);
        }
        match samples {
            Samples::U8(array) => Self::copy(&array, Values::U8, &options),
            Samples::U16(array) => Self::copy(&array, Values::U16, &options),
            Samples::F32(array) => Self::copy(&array, Values::F32, &options),
            Samples::F64(array) => Self::copy(&array, Values::F64, &options),
        }
    }

    #[getter]
    fn levels(&self) -> (f64, f64) {
        (self.0.levels().low(), self.0.levels().high())
    }
}

impl Photo {
    fn copy<T: Element + Copy>(
        array: &PyReadonlyArray3<'_, T>,
        wrap: fn(Vec<T>) -> Values,
        options: &PictureOptions,
    ) -> PyResult<Self> {
        let (samples, size) =
            (array.as_slice()?, (array.shape()[1] as u64, array.shape()[0] as u64));
        array.py().detach(|| {
            let mut values = with_capacity(samples.len())?;
            values.extend_from_slice(samples);
            let picture = Picture::from_values(wrap(values), size, options);
            picture.map(Self).map_err(|error| PyValueError::new_err(format!("over: {error}")))
        })
    }
}
