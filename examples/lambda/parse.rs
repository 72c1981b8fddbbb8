//! Reads a term straight into a net, with a stack in place of recursion.
//!
//! ```text
//! term = atom+ [lambda] | lambda
//! atom = name | "(" term ")"
//! lambda = ("λ" | "\") name+ "." term
//! ```

use std::collections::HashMap;

use inet_core::{Net, Port, net};

use super::{Lambda, Name};

pub struct Malformed {
    offset: usize,
    message: String,
}

impl Malformed {
    fn at<T>(offset: usize, message: impl Into<String>) -> Result<T, Self> {
        let message = message.into();
        Err(Self { offset, message })
    }

    /// The position and the message, then the text around it with a mark.
    pub fn show(&self, source: &str) -> String {
        let (before, after) = source.split_at(self.offset);
        let line = before.matches('\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let column = before.chars().count();
        let indent = column.min(40);
        let after = after.chars().take_while(|&it| it != '\n').take(40);
        let excerpt: String = before.chars().skip(column - indent).chain(after).collect();
        let position = format!("line {line}, column {}", column + 1);
        format!("{position}: {}\n  {excerpt}\n  {:indent$}^", self.message, "")
    }
}

enum Opener<'a> {
    Parenthesis(usize),
    Lambda(&'a str),
}

struct Parser<'a> {
    net: &'a mut Net<Lambda>,
    /// What is still open, each with the application that it interrupted.
    open: Vec<(Opener<'a>, Option<Port>)>,
    /// The application so far.
    current: Option<Port>,
    /// For each name, the open λs that bind it, each with the wires of its uses.
    uses: HashMap<&'a str, Vec<Vec<Port>>>,
    free: Vec<String>,
    labels: u32,
}

/// Adds the term to the net, and returns its port and the names that [`Name::Free`] counts.
pub fn term(net: &mut Net<Lambda>, source: &str) -> Result<(Port, Vec<String>), Malformed> {
    let mut parser = Parser {
        net,
        open: Vec::new(),
        current: None,
        uses: HashMap::new(),
        free: Vec::new(),
        labels: 0,
    };
    let mut tokens = tokens(source);
    while let Some((offset, token)) = tokens.next() {
        match token {
            "(" => parser.open(Opener::Parenthesis(offset)),
            ")" => {
                let (term, Some(_)) = parser.close(offset)? else {
                    return Malformed::at(offset, "this `)` closes nothing");
                };
                parser.apply_to(term);
            }
            "λ" | "\\" => {
                let mut expected = "expected a name";
                loop {
                    match tokens.next().unwrap_or((source.len(), "")) {
                        (_, ".") if expected.contains('.') => break,
                        (_, name) if name.starts_with(is_in_name) => {
                            parser.open(Opener::Lambda(name))
                        }
                        (offset, _) => return Malformed::at(offset, expected),
                    }
                    expected = "expected a name or `.`";
                }
            }
            name if name.starts_with(is_in_name) => parser.variable(name),
            other => return Malformed::at(offset, format!("unexpected `{other}`")),
        }
    }
    match parser.close(source.len())? {
        (term, None) => Ok((term, parser.free)),
        (_, Some(offset)) => Malformed::at(offset, "this `(` is never closed"),
    }
}

fn is_in_name(character: char) -> bool {
    character != 'λ' && (character.is_alphanumeric() || "_'".contains(character))
}

/// Names and single characters, with their offsets.
fn tokens(source: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = source;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let (offset, first) = (source.len() - rest.len(), rest.chars().next()?);
        let name = rest.find(|it| !is_in_name(it)).unwrap_or(rest.len());
        let token;
        (token, rest) = rest.split_at(name.max(first.len_utf8()));
        Some((offset, token))
    })
}

impl<'a> Parser<'a> {
    fn open(&mut self, opener: Opener<'a>) {
        if let Opener::Lambda(name) = opener {
            self.uses.entry(name).or_default().push(Vec::new());
        }
        self.open.push((opener, self.current.take()));
    }

    /// Ends the λs back to the last `(`, and returns the term since then and where that `(` is.
    fn close(&mut self, offset: usize) -> Result<(Port, Option<usize>), Malformed> {
        loop {
            let Some(body) = self.current.take() else {
                return Malformed::at(offset, "expected a term");
            };
            let Some((opener, interrupted)) = self.open.pop() else {
                return Ok((body, None));
            };
            self.current = interrupted;
            match opener {
                Opener::Parenthesis(offset) => return Ok((body, Some(offset))),
                Opener::Lambda(name) => {
                    let uses = self.uses.get_mut(name).and_then(Vec::pop);
                    let variable = self.share(uses.unwrap_or_default());
                    let lambda = self.net.add(Lambda::Lam(variable, body));
                    self.apply_to(lambda);
                }
            }
        }
    }

    /// One port that feeds all the uses.
    fn share(&mut self, uses: Vec<Port>) -> Port {
        let shared = uses.into_iter().reduce(|first, second| {
            self.labels += 1;
            self.net.add(Lambda::Dup(self.labels, first, second))
        });
        shared.unwrap_or_else(|| self.net.add(Lambda::Del))
    }

    fn variable(&mut self, name: &str) {
        let term = if let Some(uses) = self.uses.get_mut(name).and_then(|it| it.last_mut()) {
            let (here, at_binder) = self.net.wire();
            uses.push(at_binder);
            here
        } else {
            self.free.push(name.to_owned());
            self.net.add(Lambda::Var(Name::Free(self.free.len() - 1)))
        };
        self.apply_to(term);
    }

    fn apply_to(&mut self, argument: Port) {
        self.current = Some(match self.current.take() {
            Some(function) => net!(self.net, |result| Apply(argument, result) ~ function),
            None => argument,
        });
    }
}
