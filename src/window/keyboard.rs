//! From winit's keys to ours.

use std::collections::HashMap;

use winit::keyboard::{self, KeyCode, ModifiersState, NamedKey, PhysicalKey};

use super::input::{Input, Key};

#[derive(Default)]
pub struct Keyboard {
    pub modifiers: ModifiersState,
    /// What each held key meant when it went down. Shift may change what it types before it comes up.
    held: HashMap<PhysicalKey, Vec<Key>>,
}

impl Keyboard {
    /// The input for a key that goes down, or repeats.
    pub fn press(&mut self, place: PhysicalKey, typed: &keyboard::Key) -> Vec<Input> {
        let keys = keys_of(place, typed);
        let before = self.held.insert(place, keys.clone()).unwrap_or_default();
        let mut inputs = self.releases(before);
        inputs.extend(keys.into_iter().map(|key| self.input_of(key)));
        inputs
    }

    pub fn release(&mut self, place: PhysicalKey) -> Vec<Input> {
        let keys = self.held.remove(&place).unwrap_or_default();
        self.releases(keys)
    }

    /// A window without the focus is not told when keys come up.
    pub fn release_all(&mut self) -> Vec<Input> {
        self.held.drain().flat_map(|(_, keys)| keys).map(Input::Release).collect()
    }

    pub fn is_held(&self, key: Key) -> bool {
        self.held.values().flatten().any(|held| *held == key)
    }

    /// Releases those of `keys` that no other key holds, as the second Shift may.
    fn releases(&self, keys: Vec<Key>) -> Vec<Input> {
        keys.into_iter().filter(|key| !self.is_held(*key)).map(Input::Release).collect()
    }

    fn input_of(&self, key: Key) -> Input {
        let modifiers = self.modifiers;
        // Some layouts need Alt to type a sign, such as a bracket.
        let is_sign = matches!(key, Key::Character(sign) if sign.is_ascii_punctuation());
        if cfg!(target_os = "macos") && modifiers.super_key() && key == Key::Character('q') {
            Input::Close
        } else if modifiers.control_key()
            || modifiers.super_key()
            || (modifiers.alt_key() && !is_sign)
        {
            Input::Shortcut(key)
        } else {
            Input::Press(key)
        }
    }
}

/// The key that is `typed`, and if that is no character of ASCII, also the one in its `place`.
fn keys_of(place: PhysicalKey, typed: &keyboard::Key) -> Vec<Key> {
    if let keyboard::Key::Named(name) = typed {
        return named_key(*name).into_iter().collect();
    }
    let character = typed.to_text().and_then(|text| text.chars().next());
    let by_place = us_character(place).filter(|_| character.is_some_and(|it| !it.is_ascii()));
    character.into_iter().chain(by_place).map(Key::from).collect()
}

fn named_key(name: NamedKey) -> Option<Key> {
    Some(match name {
        NamedKey::Space => ' '.into(),
        NamedKey::ArrowLeft => Key::Left,
        NamedKey::ArrowRight => Key::Right,
        NamedKey::ArrowUp => Key::Up,
        NamedKey::ArrowDown => Key::Down,
        NamedKey::PageUp => Key::PageUp,
        NamedKey::PageDown => Key::PageDown,
        NamedKey::Home => Key::Home,
        NamedKey::End => Key::End,
        NamedKey::Enter => Key::Enter,
        NamedKey::Tab => Key::Tab,
        NamedKey::Backspace => Key::Backspace,
        NamedKey::Escape => Key::Escape,
        NamedKey::Shift => Key::Shift,
        NamedKey::Control => Key::Control,
        _ => return None,
    })
}

/// What the key in this `place` types on a US keyboard.
fn us_character(place: PhysicalKey) -> Option<char> {
    #[allow(clippy::enum_glob_use, reason = "the table is easier to check without prefixes")]
    use KeyCode::*;
    #[rustfmt::skip]
    const ROWS: [(&str, &[KeyCode]); 4] = [
        ("`1234567890-=", &[Backquote, Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0, Minus, Equal]),
        ("qwertyuiop[]\\", &[KeyQ, KeyW, KeyE, KeyR, KeyT, KeyY, KeyU, KeyI, KeyO, KeyP, BracketLeft, BracketRight, Backslash]),
        ("asdfghjkl;'", &[KeyA, KeyS, KeyD, KeyF, KeyG, KeyH, KeyJ, KeyK, KeyL, Semicolon, Quote]),
        ("zxcvbnm,./", &[KeyZ, KeyX, KeyC, KeyV, KeyB, KeyN, KeyM, Comma, Period, Slash]),
    ];
    let mut keys = ROWS.iter().flat_map(|(characters, codes)| characters.chars().zip(*codes));
    keys.find(|(_, code)| place == **code).map(|(character, _)| character)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn press(keyboard: &mut Keyboard, code: KeyCode, text: &str) -> Vec<Input> {
        keyboard.press(code.into(), &keyboard::Key::Character(text.into()))
    }

    #[test]
    fn a_key_goes_by_its_letter_and_failing_ascii_also_by_its_place() {
        let keyboard = &mut Keyboard::default();
        let pressed =
            |keys: &str| keys.chars().map(|key| Input::Press(key.into())).collect::<Vec<_>>();
        assert_eq!(press(keyboard, KeyCode::KeyQ, "A"), pressed("a"));
        assert_eq!(press(keyboard, KeyCode::KeyF, "а"), pressed("аf"));
        assert_eq!(press(keyboard, KeyCode::Period, "ю"), pressed("ю."));
        assert_eq!(
            keyboard.release(KeyCode::KeyF.into()),
            ['а', 'f'].map(|key| Input::Release(key.into()))
        );
    }

    #[test]
    fn a_modifier_makes_a_shortcut_unless_it_types_a_sign() {
        for (modifiers, text, is_shortcut) in [
            (ModifiersState::CONTROL, "c", true),
            (ModifiersState::SUPER, "+", true),
            (ModifiersState::ALT, "f", true),
            (ModifiersState::ALT, "[", false),
            (ModifiersState::SHIFT, "C", false),
        ] {
            let inputs =
                press(&mut Keyboard { modifiers, ..Keyboard::default() }, KeyCode::KeyC, text);
            assert_eq!(matches!(inputs[..], [Input::Shortcut(_)]), is_shortcut, "{text}");
        }
    }
}
