//! The array that is drawn into: words or a mask in place, or any type by way of a strip of words.

use ellipsograph::Canvas;
use fearless_simd::{Level, dispatch};
use numpy::{Element, PyReadwriteArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::prelude::*;

/// A thread's share of a pass over pixels.
const SHARE: usize = 1 << 15;
const WHOLE: &str = "strips add up to the array";

#[derive(FromPyObject)]
pub enum Out<'py> {
    /// Words as files hold them, whatever the mode.
    Words(PyReadwriteArray2<'py, u32>),
    U8(PyReadwriteArray2<'py, u8>),
    U16(PyReadwriteArray2<'py, u16>),
    U64(PyReadwriteArray2<'py, u64>),
    I8(PyReadwriteArray2<'py, i8>),
    I16(PyReadwriteArray2<'py, i16>),
    I32(PyReadwriteArray2<'py, i32>),
    I64(PyReadwriteArray2<'py, i64>),
}

pub enum Target<'a> {
    Words(&'a mut [u32]),
    Mask(&'a mut [u8]),
    Converted(Box<dyn Items<'a> + 'a>),
}

impl Target<'_> {
    /// Takes away its first rows, which are those of `strip`.
    pub fn split_off(&mut self, strip: &Canvas) -> Self {
        let len = strip.width() as usize * strip.height() as usize;
        match self {
            Self::Words(words) => Self::Words(words.split_off_mut(..len).expect(WHOLE)),
            Self::Mask(mask) => Self::Mask(mask.split_off_mut(..len).expect(WHOLE)),
            Self::Converted(items) => items.split_off(len),
        }
    }

    /// There is a word for each item.
    pub fn store(&mut self, words: &[u32]) -> PyResult<()> {
        match self {
            Self::Words(items) => {
                Converted { items, limit: u32::MAX, convert: |it| it }.store(words)
            }
            Self::Mask(items) => {
                Converted { items, limit: u32::MAX, convert: |it| u8::from(it != 0) }.store(words)
            }
            Self::Converted(items) => items.store(words),
        }
    }
}

/// Rows of an array of any other integers.
pub trait Items<'a>: Send {
    fn split_off(&mut self, len: usize) -> Target<'a>;
    fn store(&mut self, words: &[u32]) -> PyResult<()>;
}

struct Converted<'a, T, F> {
    items: &'a mut [T],
    /// The greatest value that fits, which is one less than a power of two.
    limit: u32,
    convert: F,
}

impl<'a, T: Send, F: Fn(u32) -> T + Copy + Send + Sync + 'a> Items<'a> for Converted<'a, T, F> {
    fn split_off(&mut self, len: usize) -> Target<'a> {
        let items = self.items.split_off_mut(..len).expect(WHOLE);
        Target::Converted(Box::new(Self { items, ..*self }))
    }

    fn store(&mut self, words: &[u32]) -> PyResult<()> {
        let Self { limit, convert, .. } = *self;
        let copy = |(items, words): (&mut [T], &[u32])| {
            dispatch!(Level::new(), _ => items.iter_mut().zip(words).fold(0, |bits, (item, &word)| {
                *item = convert(word);
                bits | word
            }))
        };
        let shares = self.items.par_chunks_mut(SHARE).zip(words.par_chunks(SHARE));
        if shares.map(copy).all(|bits| bits <= limit) {
            return Ok(());
        }
        let value = words.iter().max().unwrap_or(&0);
        Err(PyValueError::new_err(format!(
            "the value {value} does not fit the dtype, whose limit is {limit}; give a wider one"
        )))
    }
}

type Shape = (u64, u64);

impl Out<'_> {
    /// With its rows and columns.
    pub fn target(&mut self, is_mask: bool) -> PyResult<(Shape, Target<'_>)> {
        match self {
            Self::Words(array) => Ok((shape_of(array), Target::Words(array.as_slice_mut()?))),
            Self::U8(array) => {
                if is_mask {
                    return Ok((shape_of(array), Target::Mask(array.as_slice_mut()?)));
                }
                converted(array, u8::MAX.into(), |word| word as u8)
            }
            Self::U16(array) => converted(array, u16::MAX.into(), |word| word as u16),
            Self::U64(array) => converted(array, u32::MAX, u64::from),
            Self::I8(array) => converted(array, i8::MAX as u32, |word| word as i8),
            Self::I16(array) => converted(array, i16::MAX as u32, |word| word as i16),
            Self::I32(array) => converted(array, i32::MAX as u32, |word| word as i32),
            Self::I64(array) => converted(array, u32::MAX, i64::from),
        }
    }
}

fn shape_of<T: Element>(array: &PyReadwriteArray2<'_, T>) -> Shape {
    (array.shape()[0] as u64, array.shape()[1] as u64)
}

fn converted<'a, T: Element + Send>(
    array: &'a mut PyReadwriteArray2<'_, T>,
    limit: u32,
    convert: impl Fn(u32) -> T + Copy + Send + Sync + 'a,
) -> PyResult<(Shape, Target<'a>)> {
    let (shape, items) = (shape_of(array), array.as_slice_mut()?);
    Ok((shape, Target::Converted(Box::new(Converted { items, limit, convert }))))
}
