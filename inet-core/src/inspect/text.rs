//! Terms as text, in the syntax of the rules.

use std::collections::HashMap;
use std::fmt::{self, Write};

use crate::raw::{Agent, Facing, Match, WireId};

impl fmt::Display for Facing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer::new(f, usize::MAX, usize::MAX).term(*self)
    }
}

/// The most agents shown of each side of a pair, besides those that a rule has matched.
const AGENTS_IN_A_MESSAGE: usize = 8;
/// The most characters shown of one attribute.
pub(super) const ATTRIBUTE_IN_A_MESSAGE: usize = 60;

/// A pair for a message, cut short with `…` where it is large.
pub(crate) fn brief(pair: &Match) -> String {
    let [a, b] = pair.sides();
    let text = brief_sides([a, b]);
    // Which agent of a self pair is on the left may depend on the schedule.
    if a.name() == b.name() { text.min(brief_sides([b, a])) } else { text }
}

/// The agent at a port for a message, cut short likewise.
pub(crate) fn brief_agent(term: Facing) -> Option<String> {
    if let Facing::Wire(_, None) = term {
        return None;
    }
    let mut text = String::new();
    _ = Printer::new(&mut text, AGENTS_IN_A_MESSAGE, ATTRIBUTE_IN_A_MESSAGE).term(term);
    Some(text)
}

fn brief_sides(sides: [Agent; 2]) -> String {
    let mut text = String::new();
    let mut printer = Printer::new(&mut text, 0, ATTRIBUTE_IN_A_MESSAGE);
    for (side, before) in sides.into_iter().zip(["", " >< "]) {
        printer.agents_left = AGENTS_IN_A_MESSAGE;
        // Only a user's `Debug` can fail here, and the text up to it is still of use.
        _ = printer.out.write_str(before).and_then(|()| printer.term(Facing::Agent(side)));
    }
    text
}

/// An agent's name with its attributes, on one line of visible text. It is cut short after about
/// `limit` characters of attributes.
pub(crate) fn caption(agent: Agent, limit: usize) -> String {
    let mut text = String::new();
    let mut whole = Cut {
        out: &mut text,
        left: agent.name().chars().count() + limit + "[…]".chars().count(),
        is_cut: false,
    };
    if label(agent, limit, &mut whole).is_err() {
        text.push_str("…]");
    }
    visible(&text)
}

/// Spells out, as Rust does, the characters that would break a line, reorder it or be refused by XML.
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let is_layout = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || is_layout || matches!(c, '\u{fffe}' | '\u{ffff}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// An agent's name with its attributes, each cut to at most `limit` characters.
fn label(agent: Agent, limit: usize, out: &mut dyn Write) -> fmt::Result {
    let mut result = out.write_str(agent.name());
    let mut before = "[";
    agent.attributes(&mut |attribute| {
        result = result.and_then(|()| {
            out.write_str(std::mem::replace(&mut before, ", "))?;
            let mut cut = Cut { out, left: limit, is_cut: false };
            write!(cut, "{attribute:?}")
                .or_else(|error| if cut.is_cut { cut.out.write_char('…') } else { Err(error) })
        });
    });
    if before == "[" { result } else { result.and_then(|()| out.write_char(']')) }
}

/// Fails once it is full, which also stops the formatting of a huge value.
struct Cut<'a> {
    out: &'a mut dyn Write,
    left: usize,
    is_cut: bool,
}

impl Write for Cut<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let kept = text.char_indices().nth(self.left).map_or(text, |(end, _)| &text[..end]);
        self.out.write_str(kept)?;
        self.left -= kept.chars().count();
        self.is_cut |= kept.len() < text.len();
        if self.is_cut { Err(fmt::Error) } else { Ok(()) }
    }
}

struct Printer<'a> {
    out: &'a mut dyn Write,
    /// Numbered as they first appear.
    wires: HashMap<WireId, usize>,
    agents_left: usize,
    attribute_limit: usize,
}

impl<'a> Printer<'a> {
    fn new(out: &'a mut dyn Write, agents_left: usize, attribute_limit: usize) -> Self {
        Self { out, wires: HashMap::new(), agents_left, attribute_limit }
    }

    fn term(&mut self, term: Facing) -> fmt::Result {
        let mut open: Vec<(Agent, usize)> = Vec::new();
        open.extend(self.head(term)?.map(|agent| (agent, 0)));
        while let Some((agent, port)) = open.pop() {
            if port == agent.port_names().len() {
                self.out.write_char(')')?;
                continue;
            }
            self.out.write_str(if port == 0 { "(" } else { ", " })?;
            open.push((agent, port + 1));
            open.extend(self.head(agent.port(port))?.map(|agent| (agent, 0)));
        }
        Ok(())
    }

    /// Prints all but the ports, and returns the agent if it has any.
    fn head<'net>(&mut self, term: Facing<'net>) -> Result<Option<Agent<'net>>, fmt::Error> {
        let agent = match term {
            Facing::Agent(agent) | Facing::Wire(_, Some(agent)) => agent,
            Facing::Wire(wire, None) => {
                let next = self.wires.len();
                let number = *self.wires.entry(wire).or_insert(next);
                return write!(self.out, "w{number}").map(|()| None);
            }
        };
        if !agent.is_matched() {
            if self.agents_left == 0 {
                return self.out.write_char('…').map(|()| None);
            }
            self.agents_left -= 1;
        }
        label(agent, self.attribute_limit, self.out)?;
        Ok((!agent.port_names().is_empty()).then_some(agent))
    }
}
