//! The library's messages in the command's terms, where advice is a flag.

use crate::formats::ReadError;
use crate::message::{Message, Phrase};
use crate::pictures::PictureError;

pub fn spelled(message: &Message) -> String {
    message.spelled(|phrase| {
        let Phrase::Advice(advice) = phrase else { return None };
        Some(advice.flag().join(" "))
    })
}

/// An error and its causes, in one line.
pub fn spelled_error(error: &anyhow::Error) -> String {
    let causes = error.chain().map(|cause| {
        let of_reading = cause.downcast_ref().map(ReadError::message);
        let message = of_reading.as_ref().or(cause.downcast_ref().map(PictureError::message));
        message.map_or_else(|| cause.to_string(), spelled)
    });
    causes.collect::<Vec<_>>().join(": ")
}
