//! The grammar of a DS9 region file: statements, their arguments and their properties.

/// Shapes that DS9 hides from other programs behind a `#`.
const HIDDEN_SHAPES: [&str; 7] =
    ["text", "vector", "ruler", "compass", "projection", "segment", "composite"];

/// `-ellipse(248,529,40,20,45) # color=red`, `image` or `global width=2`.
pub struct Statement<'a> {
    pub is_excluded: bool,
    /// In lower case.
    pub keyword: String,
    /// Everything after the keyword.
    pub rest: &'a str,
}

impl<'a> Statement<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.trim();
        let unsigned = text.trim_start_matches(['+', '-', '!']).trim_start();
        let end = unsigned.find(|it: char| !it.is_alphanumeric()).unwrap_or(unsigned.len());
        Self {
            is_excluded: text.starts_with(['-', '!']),
            keyword: unsigned[..end].to_lowercase(),
            rest: &unsigned[end..],
        }
    }

    pub fn arguments(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let list = self.rest.split('#').next().unwrap_or_default();
        list.split(|it: char| it.is_whitespace() || "(),|".contains(it))
            .filter(|word| !word.is_empty())
    }

    pub fn properties(&self) -> impl Iterator<Item = (String, &'a str)> + use<'a> {
        properties(self.rest.split_once('#').map_or("", |(_, properties)| properties))
    }
}

/// The statements of a line, which semicolons separate.
pub fn statements(line: &str) -> impl Iterator<Item = Statement<'_>> {
    let line = match line.trim_start().strip_prefix('#') {
        Some(comment) if is_hidden_shape(comment) => comment,
        Some(_) => "",
        None => line,
    };
    let pieces = split_outside_values(line, |it| it == ';');
    let code = pieces.take_while(|piece| !piece.trim_start().starts_with('#'));
    code.filter(|piece| !piece.trim().is_empty()).map(Statement::new)
}

fn is_hidden_shape(comment: &str) -> bool {
    let statement = Statement::new(comment);
    HIDDEN_SHAPES.contains(&statement.keyword.as_str()) && statement.rest.starts_with('(')
}

/// The `key=value` pairs of `text`, with keys in lower case and values unquoted.
pub fn properties(text: &str) -> impl Iterator<Item = (String, &str)> {
    let mut words =
        split_outside_values(text, char::is_whitespace).filter(|word| !word.is_empty()).peekable();
    std::iter::from_fn(move || {
        loop {
            let word = words.next()?;
            // Spaces may stand on either side of the `=`.
            let (key, value) = match word.split_once('=') {
                Some(pair) => pair,
                None => match words.next_if(|next| next.starts_with('=')) {
                    Some(next) => (word, &next[1..]),
                    None => continue,
                },
            };
            let value = if value.is_empty() { words.next().unwrap_or_default() } else { value };
            return Some((key.to_lowercase(), value.trim_matches(['{', '}', '"', '\'', ','])));
        }
    })
}

/// Splits at each separator that is not within a value's braces or quotes. Those only
/// open after a `=`, since `20"` is twenty arcseconds.
fn split_outside_values(
    text: &str,
    is_separator: impl Fn(char) -> bool,
) -> impl Iterator<Item = &str> {
    let (mut closing, mut follows_equals) = (None, false);
    text.split(move |character: char| {
        if closing.is_some() {
            closing = closing.filter(|&it| it != character);
            return false;
        }
        match character {
            '{' => closing = Some('}'),
            '"' | '\'' if follows_equals => closing = Some(character),
            _ => {}
        }
        follows_equals = character == '=' || follows_equals && character.is_whitespace();
        is_separator(character)
    })
}
