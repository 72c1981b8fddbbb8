//! How deep a piece of Rust syntax can be, judged from its tokens before syn recurses into it.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{as_group, is_punct, is_word, starts_with};
use crate::base::report::{Diagnostic, Extent};

const OPERATORS: usize = 512;
const BRACKETS: usize = 64;

// What each construct costs in stack, where an operator costs 1.
const BRACKET: usize = 9;
const TYPE_OR_CLOSURE: usize = 4;

/// This leaves the longest chain some room for brackets.
const DEPTH: usize = BRACKETS * BRACKET;

/// Longest first.
const COMPOUND_OPERATORS: [&str; 24] = [
    "<<=", ">>=", "..=", "...", "::", "->", "=>", "..", "&&", "||", "<<", ">>", "==", "!=", "<=",
    ">=", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=",
];

/// All that follows one of these may lie inside it.
const PREFIX_KEYWORDS: [&str; 15] = [
    "async", "become", "box", "break", "dyn", "fn", "for", "if", "impl", "let", "match", "move",
    "return", "while", "yield",
];

/// Types can stand anywhere in what these begin.
const ITEM_KEYWORDS: [&str; 9] =
    ["const", "enum", "fn", "impl", "static", "struct", "trait", "type", "union"];

/// What the tokens will be parsed as. That decides whether `a << b << c` is a chain or a nest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// An expression or a pattern.
    Value,
    /// Anything else.
    Type,
}

/// Refuses Rust syntax whose tree could be too deep to parse or walk by recursion.
pub fn check(tokens: &[TokenTree], reading: Reading) -> Result<(), Diagnostic> {
    let outermost = Chain { colon_begins_type: true, ..Chain::default() };
    match (tokens.first(), tokens.last()) {
        (Some(first), Some(last)) if depth(tokens, reading, outermost, DEPTH).is_none() => {
            Err(Diagnostic::new(
                Extent::from(first).to(last),
                format!(
                    "limit exceeded: Rust syntax more than {OPERATORS} operators or {BRACKETS} brackets deep"
                ),
                "move part of it into a function or a type alias",
            ))
        }
        _ => Ok(()),
    }
}

/// An upper bound on the depth of the tree, or `None` if that is over `budget`. A chain of
/// operators is as deep as it is long, while the members of a list lie side by side.
fn depth(
    tokens: &[TokenTree],
    mut reading: Reading,
    mut chain: Chain,
    budget: usize,
) -> Option<usize> {
    let (mut deepest, mut index) = (0, 0);
    while let Some(token) = tokens.get(index) {
        let before = &tokens[..index];
        let in_type = reading == Reading::Type || chain.in_type || chain.angles > 0;
        index += 1;
        match token {
            TokenTree::Group(group) => {
                let contents: Vec<_> = group.stream().into_iter().collect();
                let reading = if in_type { Reading::Type } else { Reading::Value };
                let inner =
                    depth(&contents, reading, Chain::default(), budget.checked_sub(BRACKET)?)?;
                chain.brackets(inner, before);
            }
            TokenTree::Punct(punct) => {
                let (single, rest) = (punct.as_char().to_string(), &tokens[before.len()..]);
                let compound = COMPOUND_OPERATORS.into_iter().find(|it| starts_with(rest, it));
                let operator = compound.filter(|it| !chain.splits(it, in_type)).unwrap_or(&single);
                index += operator.len() - 1;
                chain.operator(operator, in_type, before.last());
            }
            TokenTree::Ident(word) => {
                let word = word.to_string();
                if ITEM_KEYWORDS.contains(&word.as_str()) {
                    reading = Reading::Type;
                }
                chain.word(&word, before.last());
            }
            TokenTree::Literal(_) => chain.after_operand = true,
        }
        deepest = deepest.max(chain.depth());
        if deepest > budget || chain.operators.max(chain.operand) > OPERATORS {
            return None;
        }
    }
    Some(deepest)
}

/// One member of a list, or one statement, as far as it has been read.
#[derive(Default)]
struct Chain {
    /// The binary operators.
    operators: usize,
    /// The cost of closures, keywords and whatever else reaches to the end of the chain.
    enclosing: usize,
    /// The cost of the current operand's prefixes and suffixes.
    operand: usize,
    /// The depth of the current operand's brackets.
    inner: usize,
    deepest_operand: usize,
    after_operand: bool,
    /// Commas between `<` and `>`, or between a closure's bars, do not end a chain.
    angles: usize,
    in_parameters: bool,
    in_type: bool,
    /// It does after `let`, but not in a struct's braces.
    colon_begins_type: bool,
}

impl Chain {
    fn depth(&self) -> usize {
        self.operators + self.enclosing + self.deepest_operand.max(self.operand + self.inner)
    }

    /// Whether the first character of a compound operator is a delimiter of its own here.
    fn splits(&self, operator: &str, in_type: bool) -> bool {
        match operator {
            "<<" => in_type || !self.after_operand,
            "&&" => !self.after_operand,
            _ if operator.starts_with('>') => self.angles > 0,
            _ => operator.starts_with('|') && self.in_parameters,
        }
    }

    fn operator(&mut self, operator: &str, in_type: bool, previous: Option<&TokenTree>) {
        let after_operand = std::mem::take(&mut self.after_operand);
        let after_literal = matches!(previous, Some(TokenTree::Literal(_)));
        match operator {
            ";" | "=>" => *self = Self::default(),
            "," if self.angles == 0 && !self.in_parameters => *self = Self::default(),
            "," | "::" | "#" | "'" => {}
            ":" => self.in_type |= self.colon_begins_type || self.in_parameters,
            "->" => {
                self.enclose(TYPE_OR_CLOSURE);
                self.in_type = true;
            }
            "<" if !after_operand || (in_type && !after_literal) => {
                self.angles += 1;
                self.operand += TYPE_OR_CLOSURE;
            }
            ">" if self.angles > 0 => self.angles -= 1,
            "+" | "=" if self.angles > 0 => self.operand += 1,
            "|" if self.in_parameters => (self.in_parameters, self.in_type) = (false, false),
            "|" | "||" if !after_operand => {
                self.enclose(TYPE_OR_CLOSURE);
                self.in_parameters = operator == "|";
            }
            ".." | "..=" if !after_operand => self.enclose(1),
            "@" => self.enclose(1),
            "?" => (self.operand, self.after_operand) = (self.operand + 1, after_operand),
            "." | "!" => self.operand += 1,
            "*" | "&" if !after_operand && in_type => self.operand += TYPE_OR_CLOSURE,
            "-" | "*" | "&" if !after_operand => self.operand += 1,
            _ => {
                // Of the binary operators, a type has only `+`.
                self.in_type &= operator == "+";
                self.binary();
            }
        }
    }

    fn word(&mut self, word: &str, previous: Option<&TokenTree>) {
        let after_block = previous.is_some_and(|it| as_group(it, Delimiter::Brace).is_some());
        if after_block && !matches!(word, "as" | "else" | "in") {
            *self = Self::default();
        }
        self.after_operand = false;
        match word {
            "as" if self.angles > 0 => self.operand += 1,
            "as" | "else" => {
                self.binary();
                self.in_type = word == "as";
            }
            "if" if previous.is_some_and(|it| is_word(it, "else")) => {}
            _ if PREFIX_KEYWORDS.contains(&word) => {
                self.enclose(TYPE_OR_CLOSURE);
                self.colon_begins_type |= word == "let";
            }
            "const" | "in" | "mut" | "static" => {}
            _ => self.after_operand = !previous.is_some_and(|it| is_punct(it, '\'')),
        }
    }

    fn brackets(&mut self, inner: usize, before: &[TokenTree]) {
        // A method call has been counted at its dot.
        let is_method = matches!(before, [.., dot, TokenTree::Ident(_)] if is_punct(dot, '.'));
        self.operand += usize::from(!is_method);
        self.inner = self.inner.max(inner + BRACKET - 1);
        self.after_operand = !before.last().is_some_and(|it| is_punct(it, '#'));
    }

    fn binary(&mut self) {
        // Any `<` that is still open was a comparison.
        self.operators += 1 + std::mem::take(&mut self.angles);
        self.deepest_operand = self.deepest_operand.max(self.operand + self.inner);
        (self.operand, self.inner) = (0, 0);
    }

    fn enclose(&mut self, cost: usize) {
        self.enclosing += cost + std::mem::take(&mut self.operand);
    }
}
