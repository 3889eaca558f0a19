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
    /// Whether `||` follows its arguments, so that the next shape is in the same composite.
    pub is_continued: bool,
}

impl<'a> Statement<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.trim();
        let unsigned = text.trim_start_matches(['+', '-', '!']).trim_start();
        let end = unsigned.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(unsigned.len());
        Self {
            is_excluded: text.starts_with(['-', '!']),
            keyword: unsigned[..end].to_lowercase(),
            rest: &unsigned[end..],
            is_continued: unsigned.split('#').next().is_some_and(|code| code.contains("||")),
        }
    }

    pub fn arguments(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let list = self.rest.split('#').next().unwrap_or_default();
        list.split(|letter: char| letter.is_whitespace() || "(),|".contains(letter))
            .filter(|word| !word.is_empty())
    }

    /// What joins a further shape to it, such as `&`, in the syntax of Funtools and CIAO.
    pub fn operator(&self) -> Option<char> {
        let code = self.rest.split('#').next().unwrap_or_default();
        let after = code
            .split_once(')')
            .map(|(_, after)| after.trim_start())
            .filter(|after| after.contains('('));
        after
            .and_then(|after| after.chars().next())
            .filter(|sign| "&|^*+-".contains(*sign))
            .or(code.chars().find(|sign| "&^".contains(*sign)))
    }

    pub fn properties(&self) -> impl Iterator<Item = (String, &'a str)> + use<'a> {
        // A shape that is itself behind a `#` has no second one before its properties.
        let after = |mark| self.rest.split_once(mark).map(|(_, properties)| properties);
        properties(
            if self.keyword == "composite" { after(')') } else { after('#') }.unwrap_or_default(),
        )
    }
}

/// The statements of a line, which semicolons or `||` separate.
pub fn statements(line: &str) -> impl Iterator<Item = Statement<'_>> {
    let line = match line.trim_start().strip_prefix('#') {
        Some(comment) if is_hidden_shape(comment) => comment,
        Some(_) => "",
        None => line,
    };
    let pieces = split_outside_values(line, |letter| letter == ';');
    let code = pieces.take_while(|piece| !piece.trim_start().starts_with('#'));
    code.filter(|piece| !piece.trim().is_empty()).flat_map(split_composite).map(Statement::new)
}

/// Splits after each `||` that another shape follows.
fn split_composite(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = text
            .find(['#', '|'])
            .filter(|&at| text[at..].starts_with("||"))
            .map(|at| at + 2)
            .filter(|&end| {
                let word = text[end..].trim_start_matches([' ', '\t', '+', '-', '!']);
                let after = word.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
                after.len() < word.len()
                    && after
                        .trim_start()
                        .starts_with(|letter: char| letter == '(' || letter.is_ascii_digit())
            });
        let first;
        (first, text) = text.split_at(end.unwrap_or(text.len()));
        Some(first).filter(|first| !first.is_empty())
    })
}

/// The number of a mosaic's tile is hidden too.
fn is_hidden_shape(comment: &str) -> bool {
    let statement = Statement::new(comment);
    let is_tile = statement.keyword == "tile" && statement.rest.trim().parse::<u32>().is_ok();
    is_tile
        || (HIDDEN_SHAPES.contains(&statement.keyword.as_str()) && statement.rest.starts_with('('))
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
            closing = closing.filter(|&awaited| awaited != character);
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
