//! What a user can do to a window, whether that comes from a window system or from a script.

use crate::scene::View;

/// In the window's own pixels, from its top left corner.
pub(crate) type Position = (f64, f64);

/// A key of the keyboard, or a button of the pointer. A `char` or a [`Button`] converts to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its key")]
pub enum Key {
    /// A key that types this character, in lower case. The space bar is `' '`. A key that types
    /// something other than ASCII, as in a Russian layout, is also the key in its place on a US keyboard.
    Character(char),
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Enter,
    Tab,
    Backspace,
    Escape,
    Shift,
    Control,
    /// A button of the pointer.
    Button(Button),
}

/// A button of the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Button {
    /// The main button. A finger on the screen holds it too.
    Left,
    /// The button for menus.
    Right,
    /// The button under the wheel.
    Middle,
}

impl From<char> for Key {
    fn from(character: char) -> Self {
        Self::Character(character.to_lowercase().next().unwrap_or(character))
    }
}

impl From<Button> for Key {
    fn from(button: Button) -> Self {
        Self::Button(button)
    }
}

/// One change to a window's [`Controls`](super::controls::Controls).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    target_family = "wasm",
    expect(dead_code, reason = "a page has no program of the user's")
)]
pub(crate) enum Input {
    /// The pointer moves to a position, or leaves the window.
    Pointer(Option<Position>),
    /// The finger with this number moves to a position, or leaves the screen.
    Finger(u64, Option<Position>),
    /// A key or a button goes down, or repeats.
    Press(Key),
    /// A key goes down with a modifier such as Control. The window's own keys leave it alone.
    Shortcut(Key),
    Release(Key),
    /// The wheel turns by so many notches, away from the user.
    Wheel(f64),
    /// The wheel turns with Control held.
    ControlWheel(f64),
    /// A pinch spreads by this factor.
    Pinch(f64),
    /// The window has this size in its own pixels, with so many of those for each logical one.
    Resize {
        size: (u32, u32),
        scale_factor: f64,
    },
    Close,
    /// The program sets the view.
    View(View),
    /// The program takes the drag in progress from the camera.
    CaptureDrag,
    /// The program takes the wheel from the camera, for the rest of the frame.
    CaptureWheel,
}

/// The keys and buttons that are held, and those that have moved since the last frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    pub down: Vec<Key>,
    pub pressed: Vec<Key>,
    pub released: Vec<Key>,
}

impl Keys {
    pub fn press(&mut self, key: Key) {
        if !self.down.contains(&key) {
            self.down.push(key);
        }
        self.pressed.push(key);
    }

    /// Returns whether `key` was down.
    pub fn release(&mut self, key: Key) -> bool {
        let was_down = self.down.contains(&key);
        if was_down {
            self.down.retain(|down| *down != key);
            self.released.push(key);
        }
        was_down
    }

    pub fn is_down(&self, key: impl Into<Key>) -> bool {
        self.down.contains(&key.into())
    }

    pub fn is_any_button_down(&self) -> bool {
        self.down.iter().any(|key| matches!(key, Key::Button(_)))
    }
}
