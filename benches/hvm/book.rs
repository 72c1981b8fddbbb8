//! Reads definitions in HVM2's text form, and makes a template of each.

use std::collections::HashMap;

use inet_core::{Net, Port, Template};

use crate::Result;
use crate::system::{BARE, Hvm, OPERATORS, number};

/// The templates, and which of them is `@main`.
pub fn read(source: &str) -> Result<(Vec<Template<Hvm>>, usize)> {
    let lines = source.lines().map(|line| line.split("//").next().unwrap_or_default());
    let mut spaced = lines.collect::<Vec<_>>().join(" ").replace("&!", "&");
    for mark in ["(", ")", "{", "}", "$", "?", "=", "&", "~"] {
        spaced = spaced.replace(mark, &format!(" {mark} "));
    }
    let words: Vec<_> = spaced.split_whitespace().collect();
    let names: Vec<_> = words.windows(2).filter(|it| it[1] == "=").map(|it| it[0]).collect();
    let (mut rest, mut book) = (&words[..], Vec::new());
    while let [_, "=", body @ ..] = rest {
        let net = Net::with_context(Vec::new());
        let mut reader = Reader { words: body, names: &names, net, wires: HashMap::new() };
        book.push(reader.definition()?);
        rest = reader.words;
    }
    if let [word, ..] = rest {
        return Err(format!("expected a definition, found `{word}`").into());
    }
    Ok((book, names.iter().position(|&name| name == "@main").ok_or("there is no `@main`")?))
}

struct Reader<'a> {
    words: &'a [&'a str],
    names: &'a [&'a str],
    net: Net<Hvm>,
    /// The second end of each wire that has been named once.
    wires: HashMap<&'a str, Port>,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Result<&'a str> {
        Ok(self.words.split_off_first().ok_or("the text ends within a definition")?)
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        let word = self.next()?;
        if word == mark { Ok(()) } else { Err(format!("expected `{mark}`, found `{word}`").into()) }
    }

    fn definition(&mut self) -> Result<Template<Hvm>> {
        let root = self.tree()?;
        while self.words.first() == Some(&"&") {
            let (_, a, _, b) = (self.next()?, self.tree()?, self.expect("~")?, self.tree()?);
            self.net.link(a, b);
        }
        match self.wires.keys().next() {
            Some(name) => Err(format!("the wire `{name}` has one end").into()),
            None => Ok(self.net.template(&[&root])),
        }
    }

    fn node(&mut self, agent: fn(Port, Port) -> Hvm, close: &str) -> Result<Hvm> {
        let (a, b) = (self.tree()?, self.tree()?);
        self.expect(close).map(|()| agent(a, b))
    }

    fn tree(&mut self) -> Result<Port> {
        let agent = match self.next()? {
            "*" => Hvm::Era,
            "(" => self.node(Hvm::Con, ")")?,
            "{" => self.node(Hvm::Dup, "}")?,
            "$" => self.expect("(").and_then(|()| self.node(Hvm::Opr, ")"))?,
            "?" => self.expect("(").and_then(|()| self.node(Hvm::Swi, ")"))?,
            word if word.starts_with('@') => {
                let known = self.names.iter().position(|&name| name == word);
                Hvm::Ref(known.ok_or(format!("`{word}` is not defined"))?)
            }
            word if word.starts_with('[') => {
                Hvm::Num(operator(word).ok_or(format!("unknown operator {word}"))?)
            }
            word if word.starts_with(char::is_numeric) => Hvm::Num(number(word.parse()?)),
            name => {
                return Ok(self.wires.remove(name).unwrap_or_else(|| {
                    let (first, second) = self.net.wire();
                    self.wires.insert(name, second);
                    first
                }));
            }
        };
        Ok(self.net.add(agent))
    }
}

/// `[+]` or `[+1]`.
fn operator(word: &str) -> Option<u32> {
    let inside = word.strip_prefix('[')?.strip_suffix(']')?;
    let sign = inside.chars().next().filter(|&sign| OPERATORS.contains(sign))?;
    let operand = if inside.len() == 1 { BARE } else { number(inside[1..].parse().ok()?) };
    Some(operand | sign as u32)
}
