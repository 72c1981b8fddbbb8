//! The user's tokens as text, spaced the same way inside the compiler and in tests.

use proc_macro2::{Delimiter, LineColumn, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Expr, ExprLit, Lit, Meta};

/// Text that reads back as the same tokens.
pub fn tokens(tree: &impl ToTokens) -> String {
    let mut text = String::new();
    write_stream(tree.to_token_stream(), &mut text);
    text
}

/// A token, with the characters of one operator taken together.
enum Word {
    Name(String),
    Literal(String),
    Operator(String),
    Group(Delimiter, TokenStream),
}

fn words(stream: TokenStream) -> Vec<Word> {
    let mut words = Vec::new();
    let mut is_joined = false;
    for tree in stream {
        let joins = matches!(&tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        match (tree, words.last_mut()) {
            (TokenTree::Punct(punct), Some(Word::Operator(operator)))
                if is_joined && punct.as_char() != '\'' =>
            {
                operator.push(punct.as_char());
            }
            (TokenTree::Punct(punct), _) => words.push(Word::Operator(punct.as_char().to_string())),
            (TokenTree::Ident(name), Some(Word::Operator(quote))) if quote == "'" => {
                words.pop();
                words.push(Word::Literal(format!("'{name}")));
            }
            (TokenTree::Ident(name), _) => words.push(Word::Name(name.to_string())),
            (TokenTree::Literal(literal), _) => words.push(Word::Literal(literal.to_string())),
            (TokenTree::Group(group), _) => {
                words.push(Word::Group(group.delimiter(), group.stream()))
            }
        }
        is_joined = joins;
    }
    words
}

fn write_stream(stream: TokenStream, text: &mut String) {
    const KEYWORDS: [&str; 14] = [
        "as", "async", "break", "const", "else", "for", "if", "in", "let", "match", "move", "mut",
        "return", "while",
    ];
    // Whether the last word ended an operand, and whether it wants the next one close.
    let (mut after_operand, mut is_tight) = (false, true);
    let (mut after_operator, mut after_type_name) = (false, false);
    let (mut angles, mut in_bars) = (0usize, false);
    let mut words = words(stream).into_iter().peekable();
    while let Some(word) = words.next() {
        let mut is_operand = true;
        let (tight_before, tight_after) = match &word {
            Word::Name(name) => {
                is_operand = !KEYWORDS.contains(&name.as_str());
                (false, false)
            }
            Word::Literal(_) | Word::Group(Delimiter::Brace | Delimiter::None, _) => (false, false),
            Word::Group(..) => (after_operand, false),
            Word::Operator(operator) => {
                is_operand = false;
                match operator.as_str() {
                    "," | ";" | ":" => (true, false),
                    "." | "::" | ".." | "..=" => (after_operand, true),
                    "!" if after_operand => (true, true),
                    postfix if after_operand && postfix.starts_with('?') => {
                        is_operand = postfix.ends_with('?');
                        (true, postfix.ends_with('.'))
                    }
                    "<" if after_type_name || !after_operand => {
                        angles += 1;
                        (after_type_name, true)
                    }
                    ">" if angles > 0 => {
                        (angles, is_operand) = (angles - 1, true);
                        (true, false)
                    }
                    "|" if in_bars || !after_operand => {
                        in_bars = !in_bars;
                        (!in_bars, in_bars)
                    }
                    "!" | "-" | "*" | "&" | "?" | "#" => (false, !after_operand),
                    _ => (false, false),
                }
            }
        };
        let is_operator = matches!(word, Word::Operator(_));
        let would_fuse = match &word {
            // syn gives the bars of a closure as two tokens, even if there is nothing between them.
            Word::Operator(bar) if bar == "|" && tight_before && text.ends_with('|') => false,
            Word::Operator(next) if after_operator => fuses(text, next),
            Word::Operator(next) => next.starts_with('.') && text.ends_with('.'),
            _ => false,
        };
        if would_fuse || !(is_tight || tight_before) {
            text.push(' ');
        }
        after_type_name = matches!(&word, Word::Name(name) if is_type_name(name));
        match word {
            Word::Name(word) | Word::Literal(word) | Word::Operator(word) => text.push_str(&word),
            Word::Group(delimiter, inner) => write_group(delimiter, inner, text),
        }
        (after_operand, after_operator) = (is_operand, is_operator);
        is_tight = tight_after || words.peek().is_none();
    }
}

/// A guess that affects spacing only: constants are all capitals, and types are not.
fn is_type_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// Whether two operators with no space between them would read as something else.
fn fuses(text: &str, next: &str) -> bool {
    let is_safe = next == ","
        || text.ends_with('?')
        || text.ends_with('>') && matches!(next, ">" | "::" | ";")
        || text.ends_with("::") && next == "<"
        || text.ends_with(['<', '.', '=', '!', '&', '*']) && matches!(next, "*" | "!")
        || text.ends_with(['.', '=']) && next == "-"
        || text.ends_with('<') && next == "&";
    !is_safe
}

fn write_group(delimiter: Delimiter, inner: TokenStream, text: &mut String) {
    let [open, close] = match delimiter {
        Delimiter::Brace if !inner.is_empty() => ["{ ", " }"],
        Delimiter::None if !has_operator(&inner) => ["", ""],
        _ => delimiters(delimiter),
    };
    text.push_str(open);
    write_stream(inner, text);
    text.push_str(close);
}

fn delimiters(delimiter: Delimiter) -> [&'static str; 2] {
    match delimiter {
        Delimiter::Brace => ["{", "}"],
        Delimiter::Bracket => ["[", "]"],
        Delimiter::Parenthesis | Delimiter::None => ["(", ")"],
    }
}

/// Whether a fragment from `macro_rules!` needs parentheses to stay in one piece.
fn has_operator(fragment: &TokenStream) -> bool {
    let expr = syn::parse2::<Expr>(fragment.clone());
    matches!(expr, Ok(Expr::Binary(_) | Expr::Unary(_) | Expr::Cast(_) | Expr::Range(_)))
}

/// The tokens as their author laid them out, or on one line where a macro has pieced them together.
pub fn as_laid_out(trees: &[TokenTree]) -> String {
    let start = trees.first().map_or_else(Span::call_site, TokenTree::span).start();
    let mut layout = Layout { text: String::new(), margin: start.column, at: start };
    match layout.tokens(trees.iter().cloned()) {
        Some(()) => layout.text,
        None => tokens(&trees.iter().cloned().collect::<TokenStream>()),
    }
}

struct Layout {
    text: String,
    margin: usize,
    at: LineColumn,
}

impl Layout {
    fn tokens(&mut self, tokens: impl IntoIterator<Item = TokenTree>) -> Option<()> {
        tokens.into_iter().try_for_each(|token| {
            let TokenTree::Group(group) = token else {
                return self.put(&token.to_string(), token.span());
            };
            let [open, close] = delimiters(group.delimiter());
            self.put(open, group.span_open())?;
            self.tokens(group.stream())?;
            self.put(close, group.span_close())
        })
    }

    /// `None` if the token does not come after the one before.
    fn put(&mut self, text: &str, span: Span) -> Option<()> {
        let start = span.start();
        if start >= self.at {
            if start.line > self.at.line {
                self.text.push('\n');
                self.at.column = self.margin;
            }
            let gap = start.column.saturating_sub(self.at.column);
            self.text.push_str(&" ".repeat(gap));
            self.at = start;
        } else if !self.text.ends_with('\'') {
            // The exception is the name of a lifetime, which has the span of its apostrophe.
            return None;
        }
        self.text.push_str(text);
        // Counting is much cheaper than asking the compiler where the span ends.
        for character in text.chars() {
            self.at = match character {
                '\n' => LineColumn { line: self.at.line + 1, column: 0 },
                _ => LineColumn { column: self.at.column + 1, ..self.at },
            };
        }
        Some(())
    }
}

/// The lines of doc comments.
pub fn doc_lines(attributes: &[Attribute]) -> Vec<String> {
    let mut lines = Vec::new();
    for attribute in attributes {
        if let Meta::NameValue(doc) = &attribute.meta
            && doc.path.is_ident("doc")
            && let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = &doc.value
        {
            lines.extend(text.value().split('\n').map(str::to_owned));
        }
    }
    lines
}
