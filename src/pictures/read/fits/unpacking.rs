//! A file that is packed with gzip, as if it were not.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use flate2::read::MultiGzDecoder;

use crate::pictures::read::Input;

/// Seeking forwards unpacks what lies between, and seeking backwards starts again.
pub struct Unpacking<'a> {
    /// It is `None` only while it is being started again.
    decoder: Option<MultiGzDecoder<&'a mut dyn Input>>,
    position: u64,
    /// The first, which the decoder does not repeat.
    failure: Option<String>,
}

impl<'a> Unpacking<'a> {
    pub fn new(file: &'a mut dyn Input) -> Self {
        Self { decoder: Some(MultiGzDecoder::new(file)), position: 0, failure: None }
    }

    /// Reads to the end, where the checksum is.
    pub fn finish(&mut self) -> io::Result<()> {
        self.copy_rest(&mut io::sink())
    }

    pub fn spool(&mut self) -> io::Result<BufReader<File>> {
        let mut file = tempfile::tempfile()?;
        self.copy_rest(&mut file).map(|()| BufReader::new(file))
    }

    fn copy_rest(&mut self, to: &mut impl io::Write) -> io::Result<()> {
        let copied = if self.failure.is_none() { io::copy(self, to).map(drop) } else { Ok(()) };
        match &self.failure {
            // Padding after the last member is harmless.
            Some(failure) if failure.contains("header") => Ok(()),
            Some(failure) => Err(io::Error::other(failure.clone())),
            None => copied,
        }
    }
}

impl Read for Unpacking<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decoder.as_mut().map_or(Ok(0), |decoder| decoder.read(buffer));
        read.inspect(|&length| self.position += length as u64)
            .inspect_err(|error| _ = self.failure.get_or_insert_with(|| error.to_string()))
    }
}

impl Seek for Unpacking<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let target = match to {
            SeekFrom::Start(target) => target,
            SeekFrom::Current(by) => self.position.saturating_add_signed(by),
            SeekFrom::End(_) => return Err(io::ErrorKind::Unsupported.into()),
        };
        if let Some(file) =
            self.decoder.take_if(|_| target < self.position).map(MultiGzDecoder::into_inner)
        {
            file.rewind()?;
            *self = Self::new(file);
        }
        let distance = target - self.position;
        io::copy(&mut self.take(distance), &mut io::sink()).map(|_| self.position)
    }
}
