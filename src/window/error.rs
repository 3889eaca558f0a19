//! Why a window did not open, or did not stay open.

use crate::error::Error;

/// Why a window did not open, or stopped.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WindowError {
    /// There is no window system to talk to.
    #[error("cannot open a display: {0}")]
    Display(String),
    /// There is no window, or no GPU that can draw to it.
    #[error("cannot open a window: {0}")]
    Window(String),
    /// The window system went away while the window was open.
    #[error("the connection to the display was lost")]
    Disconnected,
    /// A frame could not be drawn. [`Error::gpu_cause`] tells whether the device was lost.
    #[error(transparent)]
    Drawing(#[from] Error),
}

impl WindowError {
    pub(crate) fn window(cause: impl std::fmt::Display) -> Self {
        Self::Window(cause.to_string())
    }
}
