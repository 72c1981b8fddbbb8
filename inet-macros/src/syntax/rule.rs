//! Rules: their connections, guards and `case`s. A `match` is in [`super::ordered`].

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Arm, Body, Branches, Connection, Origin, Rule};
use super::condition::{condition, condition_length, if_condition};
use super::cursor::{
    Cursor, Parsed, agent_length, as_group, bars, extent, is_punct, is_word, starts_with,
};
use super::ordered::MATCH;
use super::pattern::pattern;
use super::{annotations, item};
use crate::base::limits;
use crate::base::names::key;
use crate::base::report::{Diagnostic, Report};

const RULE: &str = "a rule is written `A(x) >< B(y) => x ~ y;`";
const ARM: &str = "a `case` is written `case port { A(x) => net; B => net; }`";
const CONNECTION: &str = "a connection is written `, port ~ Agent(x)`";

/// The `case`s and `match`es around a right side.
#[derive(Clone, Copy)]
pub struct Nesting {
    depth: usize,
    /// How the innermost is written.
    help: &'static str,
}

pub struct RuleParser<'a> {
    pub origin: Origin,
    /// The declared names, which tell the Rust habit `A | B =>` from a guard.
    pub agents: &'a BTreeSet<String>,
}

impl RuleParser<'_> {
    /// All that is left. A malformed rule is reported once and left out.
    pub fn rules(&self, cursor: &mut Cursor, report: &mut Report) -> Vec<Rule> {
        let mut rules = Vec::new();
        while !cursor.is_empty() {
            let start = cursor.position;
            match self.rule(cursor) {
                Ok(rule) => {
                    // Where only the `;` is missing, the next rule is still worth reading.
                    let ended = report.accept(terminator(cursor, RULE)).is_some();
                    if ended || starts_rule(cursor.rest()) {
                        rules.push(rule);
                        continue;
                    }
                }
                Err(diagnostic) => report.push(diagnostic),
            }
            skip_rule(cursor, start);
        }
        rules
    }

    fn rule(&self, cursor: &mut Cursor) -> Parsed<Rule> {
        let annotations::Annotations { docs, lints, symmetric } = annotations::of_rule(cursor)?;
        if cursor.at_word("use") {
            let help = "a `use` comes before the enum";
            return Err(cursor.expected("a rule", help));
        }
        if ["enum", "pub", "fn", "struct", "impl", "const"].iter().any(|w| cursor.at_word(w)) {
            let help = "`rules!` holds one enum and its rules; other items go outside it";
            return Err(cursor.expected("a rule", help));
        }
        let start = cursor.position;
        let location = cursor.span().into();
        let left = pattern(cursor, 1)?;
        cursor.expect("><", RULE)?;
        let right = pattern(cursor, 1)?;
        let condition = if_condition(cursor, self.origin)?;
        let mut connections = Vec::new();
        while cursor.eat(",") && !cursor.at("=>") && !cursor.at("|") {
            limits::CONNECTIONS.check(connections.len() + 1, cursor.span())?;
            let port = cursor.name("the name of a port", CONNECTION)?;
            cursor.expect("~", CONNECTION)?;
            connections.push(Connection {
                port,
                pattern: pattern(cursor, 1)?,
                condition: if_condition(cursor, self.origin)?,
            });
        }
        let head = cursor.extent_since(start);
        let branches = self.branches(cursor, Nesting { depth: 0, help: RULE })?;
        Ok(Rule {
            origin: self.origin,
            docs,
            lints,
            symmetric,
            left,
            right,
            condition,
            connections,
            branches,
            head,
            tokens: cursor.since(start).to_vec(),
            location,
        })
    }

    fn branches(&self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Branches> {
        if !cursor.at("|") {
            return self.body(cursor, nesting).map(Branches::Body);
        }
        let mut guards = Vec::new();
        while cursor.eat("|") {
            let length = condition_length(cursor);
            self.refuse_alternative(&cursor.rest()[..length])?;
            guards.push((condition(cursor, length)?, self.body(cursor, nesting)?));
            if starts_with(cursor.rest(), ",") && starts_with(&cursor.rest()[1..], "|") {
                cursor.advance(1);
            }
        }
        Ok(Branches::Guards(guards))
    }

    /// `A | B =>`
    fn refuse_alternative(&self, guard: &[TokenTree]) -> Parsed<()> {
        let (agent, rest) = guard.split_at(agent_length(guard));
        if let ([TokenTree::Ident(name), ..], Some(at)) = (agent, extent(agent))
            && rest.first().is_none_or(|next| is_word(next, "if") || bars(rest).next() == Some(0))
            && let name = key(name)
            && name.starts_with(char::is_uppercase)
            && self.agents.contains(&name)
        {
            return Err(Diagnostic::new(
                at,
                format!("expected a condition after `|`, found the agent `{name}`"),
                "only a `match` has alternatives: write `match port { A | B => net; }`, or give each agent its own arm or rule",
            ));
        }
        Ok(())
    }

    /// From `=>` on.
    pub(super) fn body(&self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Body> {
        let arrow = cursor.span();
        if !cursor.eat("=>") {
            let help = if cursor.at("->") || cursor.at("=") {
                "write `=>` before the right side"
            } else {
                nesting.help
            };
            return Err(cursor.expected("`=>`", help));
        }
        if let Some(keyword) = examination(cursor.rest()) {
            let depth = nesting.depth + 1;
            limits::CASE_DEPTH.check(depth, cursor.span())?;
            return match keyword {
                "match" => self.ordered(cursor, Nesting { depth, help: MATCH }),
                _ => self.case(cursor, Nesting { depth, help: ARM }),
            };
        }
        if let [keyword, _, arms, ..] = cursor.rest()
            && is_word(keyword, "case")
            && as_group(arms, Delimiter::Brace).is_some()
        {
            return Err(cursor.expected(
                "`match`",
                "a `case` examines one port, and `match (a, b) { … }` several",
            ));
        }
        if let Some(braces) = cursor.group(Delimiter::Brace) {
            let mut inside = Cursor::inside(&braces);
            if let Some(keyword) = examination(inside.rest()) {
                let help = format!("a `{keyword}` follows `=>` directly, with no braces around it");
                return Err(inside.expected("a link", &help));
            }
            if let [items @ .., last] = inside.rest()
                && is_punct(last, ';')
            {
                inside = Cursor::new(items.to_vec(), braces.span());
            }
            let items = item::items(inside)?;
            return Ok(Body::Net { arrow, items });
        }
        let mut items = Vec::new();
        while !(cursor.is_empty() || cursor.at(";") || cursor.at("|")) {
            if let (Some(comma), false) = (cursor.previous(), items.is_empty()) {
                refuse_comma_between(comma, cursor.rest(), nesting.depth)?;
            }
            items.push(item::item(cursor)?);
            if !cursor.eat(",") {
                break;
            }
        }
        Ok(Body::Net { arrow, items })
    }

    /// From `case` on.
    fn case(&self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Body> {
        cursor.advance(1);
        let port = cursor.name("the name of a port", ARM)?;
        let Some(braces) = cursor.group(Delimiter::Brace) else {
            return Err(cursor.expected("`{`", ARM));
        };
        let mut cursor = Cursor::inside(&braces);
        let mut arms = Vec::new();
        loop {
            arms.push(Arm {
                lints: annotations::of_arm(&mut cursor)?,
                pattern: pattern(&mut cursor, 1)?,
                condition: if_condition(&mut cursor, self.origin)?,
                branches: self.branches(&mut cursor, nesting)?,
            });
            terminator(&mut cursor, ARM)?;
            if cursor.is_empty() {
                return Ok(Body::Case { port, arms });
            }
        }
    }
}

/// The keyword of the `case` or `match` that the tokens begin with. `case` can also be a name.
fn examination(tokens: &[TokenTree]) -> Option<&'static str> {
    match tokens {
        [keyword, TokenTree::Ident(_), ..] if is_word(keyword, "case") => Some("case"),
        [keyword, ..] if is_word(keyword, "match") => Some("match"),
        _ => None,
    }
}

/// A comma that is followed by an arm or a rule, and not by a link.
fn refuse_comma_between(comma: &TokenTree, rest: &[TokenTree], depth: usize) -> Parsed<()> {
    let is_tuple = rest.first().is_some_and(|it| as_group(it, Delimiter::Parenthesis).is_some());
    let after = &rest[agent_length(rest).max(is_tuple.into())..];
    let is_arm = ["=>", "|", "@"].iter().any(|text| starts_with(after, text))
        || after.first().is_some_and(|token| is_word(token, "if"));
    let help = match depth {
        0 if starts_rule(rest) && has_arrow(rest) => "end each rule with `;`",
        1.. if is_arm => "end each arm with `;`, since commas separate the links of one net",
        _ => return Ok(()),
    };
    Err(Diagnostic::new(comma, "expected `;`, found `,`", help))
}

fn has_arrow(tokens: &[TokenTree]) -> bool {
    (0..tokens.len())
        .take_while(|&index| !is_punct(&tokens[index], ';'))
        .any(|index| starts_with(&tokens[index..], "=>"))
}

/// The `;` of a rule or an arm, which is optional after `}` and at the end.
pub fn terminator(cursor: &mut Cursor, help: &str) -> Parsed<()> {
    let after_braces =
        (cursor.previous()).is_some_and(|token| as_group(token, Delimiter::Brace).is_some());
    if cursor.eat(";") || cursor.is_empty() {
        return Ok(());
    }
    if after_braces {
        cursor.eat(",");
        return Ok(());
    }
    let after = &cursor.rest()[agent_length(cursor.rest())..];
    Err(if starts_with(after, "~") && after.len() < cursor.rest().len() {
        cursor.expected("`,`", "links are separated by commas")
    } else {
        cursor.expected("`;`", help)
    })
}

fn starts_rule(tokens: &[TokenTree]) -> bool {
    let wildcard = tokens.get(1).is_some_and(|token| is_punct(token, '@'));
    let length = if wildcard { 3 } else { agent_length(tokens) };
    starts_with(tokens, "#")
        || (length > 0 && tokens.get(length..).is_some_and(|rest| starts_with(rest, "><")))
}

/// Goes to the next rule that follows a `;` or a `}`. What lies between may be the remains of the
/// malformed one, such as the arms of a `case` without braces.
fn skip_rule(cursor: &mut Cursor, start: usize) {
    let ends_rule =
        |token: &TokenTree| is_punct(token, ';') || as_group(token, Delimiter::Brace).is_some();
    while !cursor.is_empty() {
        let after_end = cursor.position > start && cursor.previous().is_some_and(ends_rule);
        if after_end && starts_rule(cursor.rest()) {
            return;
        }
        cursor.advance(1);
    }
}
