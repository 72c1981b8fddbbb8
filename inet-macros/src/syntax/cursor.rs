//! A position in a list of tokens. Unlike syn's, it can look any way ahead and skip a mistake.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use crate::base::report::{Diagnostic, Extent};

pub type Parsed<T> = Result<T, Diagnostic>;

pub struct Cursor {
    tokens: Vec<TokenTree>,
    pub position: usize,
    /// What an error at the end marks when there are no tokens at all.
    enclosing: Span,
}

impl Cursor {
    pub fn new(tokens: Vec<TokenTree>, enclosing: Span) -> Self {
        Self { tokens, position: 0, enclosing }
    }

    pub fn over(stream: TokenStream, enclosing: Span) -> Self {
        Self::new(stream.into_iter().collect(), enclosing)
    }

    pub fn inside(group: &Group) -> Self {
        Self::over(group.stream(), group.span())
    }

    pub fn rest(&self) -> &[TokenTree] {
        &self.tokens[self.position..]
    }

    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.tokens[start..self.position]
    }

    pub fn is_empty(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn peek(&self) -> Option<&TokenTree> {
        self.rest().first()
    }

    pub fn previous(&self) -> Option<&TokenTree> {
        self.since(0).last()
    }

    /// Passes `count` tokens, or as many as are left, and returns them.
    pub fn advance(&mut self, count: usize) -> &[TokenTree] {
        let start = self.position;
        self.position = (start + count).min(self.tokens.len());
        self.since(start)
    }

    /// Of the next token, or at the end of the last one.
    pub fn span(&self) -> Span {
        let token = self.peek().or(self.previous());
        token.map_or(self.enclosing, TokenTree::span)
    }

    pub fn extent_since(&self, start: usize) -> Extent {
        extent(self.since(start)).unwrap_or_else(|| self.span().into())
    }

    /// How many tokens lie before the first place where `stop` holds, or before the end.
    pub fn distance_to(&self, stop: impl Fn(&[TokenTree]) -> bool) -> usize {
        let rest = self.rest();
        (0..rest.len()).find(|&index| stop(&rest[index..])).unwrap_or(rest.len())
    }

    pub fn at(&self, operator: &str) -> bool {
        starts_with(self.rest(), operator)
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.at(operator);
        if found {
            self.position += operator.len();
        }
        found
    }

    pub fn expect(&mut self, operator: &str, help: &str) -> Parsed<()> {
        if self.eat(operator) {
            return Ok(());
        }
        Err(self.expected(&format!("`{operator}`"), help))
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.peek().is_some_and(|token| is_word(token, word))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.at_word(word);
        self.position += usize::from(found);
        found
    }

    pub fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = as_group(self.peek()?, delimiter)?.clone();
        self.position += 1;
        Some(group)
    }

    /// An identifier that is not a keyword.
    pub fn name(&mut self, what: &str, help: &str) -> Parsed<Ident> {
        let Some(TokenTree::Ident(name)) = self.peek() else {
            return Err(self.expected(what, help));
        };
        match name.to_string().as_str() {
            "_" | "$crate" | "crate" | "self" | "Self" | "super" | "if" | "let" | "true"
            | "false" => Err(self.expected(what, help)),
            word if KEYWORDS.binary_search(&word).is_ok() => Err(self.expected(
                what,
                &format!("`{word}` is a Rust keyword; as a name, write `r#{word}`"),
            )),
            _ => {
                let name = name.clone();
                self.position += 1;
                Ok(name)
            }
        }
    }

    /// All that is left, as elements with commas between them.
    pub fn list<T>(
        mut self,
        help: &str,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !self.is_empty() {
            elements.push(element(&mut self)?);
            if !self.is_empty() {
                self.expect(",", help)?;
            }
        }
        Ok(elements)
    }

    pub fn expected(&self, what: &str, help: &str) -> Diagnostic {
        let mut at = Extent::from(self.span());
        let message = match (self.rest(), self.previous()) {
            ([], None) => format!("expected {what}"),
            ([], Some(_)) => format!("expected {what} after this"),
            (rest @ [first, ..], _) => {
                let operators = ["=>", "->", "><", "==", "<>", "::", "||"];
                match operators.iter().find(|text| starts_with(rest, text)) {
                    Some(operator) => {
                        at = at.to(&rest[1]);
                        format!("expected {what}, found `{operator}`")
                    }
                    None => format!("expected {what}, found `{}`", abridged(first)),
                }
            }
        };
        Diagnostic::new(at, message, help)
    }
}

/// Sorted.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "final", "fn", "for", "impl", "in", "loop", "macro", "match", "mod",
    "move", "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait", "try",
    "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

fn abridged(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Parenthesis => "(…)",
            Delimiter::Bracket => "[…]",
            Delimiter::Brace => "{…}",
            Delimiter::None => "…",
        }
        .to_owned(),
        other => other.to_string(),
    }
}

pub fn extent(tokens: &[TokenTree]) -> Option<Extent> {
    Some(Extent::from(tokens.first()?).to(tokens.last()?))
}

pub fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

pub fn as_group(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// Whether the tokens begin with the operator. `><` is two tokens to Rust, so that a macro may
/// have passed it on with a space inside.
pub fn starts_with(tokens: &[TokenTree], operator: &str) -> bool {
    let (mut tokens, mut characters) = (tokens, operator.as_bytes());
    while let [character, later @ ..] = characters {
        let [TokenTree::Punct(punct), rest @ ..] = tokens else {
            return false;
        };
        if punct.as_char() != *character as char
            || !(later.is_empty() || punct.spacing() == Spacing::Joint || operator == "><")
        {
            return false;
        }
        (tokens, characters) = (rest, later);
    }
    true
}

/// The places of each `|` that is not part of `||` or `|=`.
pub fn bars(tokens: &[TokenTree]) -> impl Iterator<Item = usize> {
    (0..tokens.len()).filter(|&index| {
        let in_operator = starts_with(&tokens[index..], "||")
            || starts_with(&tokens[index..], "|=")
            || starts_with(&tokens[index.saturating_sub(1)..], "||");
        is_punct(&tokens[index], '|') && !in_operator
    })
}

/// The length of the `Name[…](…)` or `@[…](…)` that the tokens begin with, or 0.
pub fn agent_length(tokens: &[TokenTree]) -> usize {
    let is_copy = matches!(tokens, [at, next, ..] if is_punct(at, '@') && as_group(next, Delimiter::Bracket).is_some());
    if !is_copy && !matches!(tokens.first(), Some(TokenTree::Ident(_))) {
        return 0;
    }
    let mut length = 1;
    for delimiter in [Delimiter::Bracket, Delimiter::Parenthesis] {
        let next = tokens.get(length);
        length += usize::from(next.is_some_and(|token| as_group(token, delimiter).is_some()));
    }
    length
}
