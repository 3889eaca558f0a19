//! The array that is drawn into.

use ellipsograph::{Canvas, Error, Job, Losses, Renderer};
use numpy::{
    PyArray2, PyArray3, PyArrayMethods, PyReadwriteArray2, PyReadwriteArray3, PyUntypedArrayMethods,
};
use pyo3::prelude::*;

/// Draws a job into an array. It needs no GIL.
pub type Filler<'a> =
    Box<dyn FnOnce(&Job<'_>, &mut Renderer, &Canvas) -> Result<Losses, Error> + Send + 'a>;

/// Defines [`Out`], with a variant for each type of number.
macro_rules! out {
    ($($variant:ident($number:ty)),+) => {
        pub enum Out<'py> {
            $($variant(PyReadwriteArray2<'py, $number>),)+
            Colors(PyReadwriteArray3<'py, u8>),
        }

        impl<'py> Out<'py> {
            /// A derived `FromPyObject` would word an error for each type that it passes over, which
            /// takes longer than drawing a small image.
            pub fn new(array: &Bound<'py, PyAny>) -> PyResult<Self> {
                $(if let Ok(numbers) = array.cast::<PyArray2<$number>>() {
                    return Ok(Self::$variant(numbers.try_readwrite()?));
                })+
                Ok(Self::Colors(array.cast::<PyArray3<u8>>()?.try_readwrite()?))
            }

            /// Its rows and columns.
            pub fn shape(&self) -> (u64, u64) {
                let shape = match self {
                    $(Self::$variant(array) => array.shape(),)+
                    Self::Colors(array) => array.shape(),
                };
                (shape[0] as u64, shape[1] as u64)
            }

            /// A mask's booleans come as bytes.
            pub fn filler(&mut self, is_mask: bool) -> PyResult<Filler<'_>> {
                Ok(match (self, is_mask) {
                    (Self::U8(array), true) => {
                        let mask = array.as_slice_mut()?;
                        Box::new(|job, renderer, canvas| {
                            job.fill_mask(renderer, canvas, mask, 1).map(|()| Losses::default())
                        })
                    }
                    $((Self::$variant(array), _) => filler(array.as_slice_mut()?),)+
                    (Self::Colors(array), _) => filler(array.as_slice_mut()?.as_chunks_mut::<4>().0),
                })
            }
        }
    };
}
out!(U32(u32), U8(u8), U16(u16), U64(u64), I8(i8), I16(i16), I32(i32), I64(i64), F32(f32));

fn filler(items: &mut [impl ellipsograph::Item]) -> Filler<'_> {
    Box::new(|job, renderer, canvas| job.fill(renderer, canvas, items))
}
