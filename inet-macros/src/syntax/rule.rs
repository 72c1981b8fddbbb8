//! Rules: their patterns, conditions, guards and `case`s.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, TokenTree};
use syn::Attribute;
use syn::ext::IdentExt;

use super::ast::{Arm, Body, Branches, Condition, Connection, Origin, Pattern, Rule};
use super::cursor::{
    Cursor, Parsed, agent_length, as_group, bars, extent, is_punct, is_word, starts_with,
};
use super::declaration::{misplaced, no_arguments};
use super::{item, limits, rust};
use crate::report::{Diagnostic, Extent, Report};

const RULE: &str = "a rule is written `A(x) >< B(y) => x ~ y;`";
const ARM: &str = "a `case` is written `case port { A(x) => net; B => net; }`";
const CONNECTION: &str = "a connection is written `, port ~ Agent(x)`";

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
        let (docs, symmetric) = annotations(rust::attributes(cursor)?)?;
        if cursor.at_word("use") {
            let help = "a `use` comes before the enum";
            return Err(cursor.expected("a rule", help));
        }
        if ["enum", "pub", "fn", "struct", "impl", "const"]
            .iter()
            .any(|w| cursor.at_word(w))
        {
            let help = "`rules!` holds one enum and its rules; other items go outside it";
            return Err(cursor.expected("a rule", help));
        }
        let start = cursor.position;
        let location = cursor.span().into();
        let left = pattern(cursor, 1)?;
        cursor.expect("><", RULE)?;
        let right = pattern(cursor, 1)?;
        let condition = self.if_condition(cursor)?;
        let mut connections = Vec::new();
        while cursor.eat(",") && !cursor.at("=>") && !cursor.at("|") {
            limits::CONNECTIONS.check(connections.len() + 1, cursor.span())?;
            let port = cursor.name("the name of a port", CONNECTION)?;
            cursor.expect("~", CONNECTION)?;
            connections.push(Connection {
                port,
                pattern: pattern(cursor, 1)?,
                condition: self.if_condition(cursor)?,
            });
        }
        let head = cursor.extent_since(start);
        let branches = self.branches(cursor, 0)?;
        Ok(Rule {
            origin: self.origin,
            docs,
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

    fn if_condition(&self, cursor: &mut Cursor) -> Parsed<Option<Condition>> {
        if !cursor.eat_word("if") {
            return Ok(None);
        }
        let length = condition_length(cursor);
        let (tokens, after) = cursor.rest().split_at(length);
        let bar = bars(tokens).find(|&bar| self.begins_guard(tokens, bar, after));
        if let Some(bar) = bar {
            return Err(Diagnostic::new(
                &tokens[bar],
                "ambiguous `|`: Rust would read it as an operator in the `if` condition",
                "move the condition into each guard with `&&`, \
                 or put it in parentheses if the operator is meant",
            ));
        }
        condition(cursor, length).map(Some)
    }

    /// Whether a bar among the tokens of an `if` condition was meant to begin a guard chain.
    fn begins_guard(&self, tokens: &[TokenTree], bar: usize, after: &[TokenTree]) -> bool {
        let (before, guard) = (&tokens[..bar], &tokens[bar + 1..]);
        let Some(last) = before.last() else {
            return false;
        };
        let near = last.span();
        let another_guard = starts_with(after, "=>")
            && (after[2..].iter())
                .take_while(|token| !is_punct(token, ';') && !is_word(token, "let"))
                .take_while(|token| !is_word(token, "case"))
                .take_while(|token| as_group(token, Delimiter::Brace).is_none())
                .chain(
                    after
                        .get(3)
                        .filter(|_| as_group(&after[2], Delimiter::Brace).is_some()),
                )
                .any(|token| is_punct(token, '|'));
        // An exported system's text has lost its layout.
        let begins_line =
            self.origin == Origin::Local && near.end().line < tokens[bar].span().start().line;
        (another_guard
            || begins_line
            || is_otherwise(before)
            || is_otherwise(guard)
            || rust::expression(tokens, near).is_err())
            && (is_otherwise(before) || rust::expression(before, near).is_ok())
            && (is_otherwise(guard) || rust::expression(guard, near).is_ok())
    }

    /// `depth` counts the enclosing `case`s.
    fn branches(&self, cursor: &mut Cursor, depth: usize) -> Parsed<Branches> {
        if !cursor.at("|") {
            return self.body(cursor, depth).map(Branches::Body);
        }
        let mut guards = Vec::new();
        while cursor.eat("|") {
            let length = condition_length(cursor);
            self.refuse_alternative(&cursor.rest()[..length])?;
            guards.push((condition(cursor, length)?, self.body(cursor, depth)?));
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
            && rest
                .first()
                .is_none_or(|next| is_word(next, "if") || bars(rest).next() == Some(0))
            && let name = name.unraw().to_string()
            && name.starts_with(char::is_uppercase)
            && self.agents.contains(&name)
        {
            return Err(Diagnostic::new(
                at,
                format!("expected a condition after `|`, found the agent `{name}`"),
                "give each agent its own arm or rule, as in `A => net; B => net;`",
            ));
        }
        Ok(())
    }

    /// From `=>` on.
    fn body(&self, cursor: &mut Cursor, depth: usize) -> Parsed<Body> {
        let arrow = cursor.span();
        if !cursor.eat("=>") {
            let help = if cursor.at("->") || cursor.at("=") {
                "write `=>` before the right side"
            } else if depth == 0 {
                RULE
            } else {
                ARM
            };
            return Err(cursor.expected("`=>`", help));
        }
        if let [keyword, TokenTree::Ident(_), ..] = cursor.rest() {
            if is_word(keyword, "match") {
                return Err(cursor.expected("`case`", ARM));
            }
            if is_word(keyword, "case") {
                return self.case(cursor, depth + 1);
            }
        }
        if let Some(braces) = cursor.group(Delimiter::Brace) {
            let mut inside = Cursor::inside(&braces);
            if matches!(inside.rest(), [keyword, TokenTree::Ident(_), ..] if is_word(keyword, "case"))
            {
                let help = "a `case` follows `=>` directly, with no braces around it";
                return Err(inside.expected("a link", help));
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
                refuse_comma_between(comma, cursor.rest(), depth)?;
            }
            items.push(item::item(cursor)?);
            if !cursor.eat(",") {
                break;
            }
        }
        Ok(Body::Net { arrow, items })
    }

    /// From `case` on.
    fn case(&self, cursor: &mut Cursor, depth: usize) -> Parsed<Body> {
        limits::CASE_DEPTH.check(depth, cursor.span())?;
        cursor.advance(1);
        let port = cursor.name("the name of a port", ARM)?;
        let Some(braces) = cursor.group(Delimiter::Brace) else {
            return Err(cursor.expected("`{`", ARM));
        };
        let mut cursor = Cursor::inside(&braces);
        let mut arms = Vec::new();
        loop {
            arms.push(Arm {
                pattern: pattern(&mut cursor, 1)?,
                condition: self.if_condition(&mut cursor)?,
                branches: self.branches(&mut cursor, depth)?,
            });
            terminator(&mut cursor, ARM)?;
            if cursor.is_empty() {
                return Ok(Body::Case { port, arms });
            }
        }
    }
}

/// The docs, and whether the rule is `#[symmetric]`.
fn annotations(attributes: Vec<Attribute>) -> Parsed<(Vec<Attribute>, bool)> {
    let (mut docs, mut symmetric) = (Vec::new(), false);
    for attribute in attributes {
        rust::refuse_cfg(&attribute, "a rule")?;
        if attribute.path().is_ident("doc") {
            docs.push(attribute);
        } else if attribute.path().is_ident("symmetric") {
            no_arguments(&attribute)?;
            symmetric = true;
        } else {
            misplaced(&attribute)?;
            return Err(Diagnostic::new(
                Extent::of(&attribute),
                "unknown attribute on a rule",
                "a rule takes doc comments and `#[symmetric]`; \
                 set lint levels on the enclosing module",
            ));
        }
    }
    Ok((docs, symmetric))
}

fn pattern(cursor: &mut Cursor, depth: usize) -> Parsed<Pattern> {
    let start = cursor.position;
    limits::PATTERN_DEPTH.check(depth, cursor.span())?;
    let help = match cursor.peek() {
        Some(TokenTree::Literal(value)) => {
            &format!("a value is the attribute of an agent, as in `Int[{value}]`")
        }
        _ if !cursor.at_word("_") => "a pattern is written `Agent[attributes](ports)`",
        _ if depth == 1 => "a wildcard names the agent that it takes, as in `other @ _`",
        _ => "no port can be ignored: name it, and link it to an eraser on the right side",
    };
    let name = cursor.name(
        if depth == 1 {
            "an agent"
        } else {
            "a port or an agent"
        },
        help,
    )?;
    if cursor.at("::") {
        return Err(cursor.expected("an agent", "name an agent without a path"));
    }
    if cursor.eat("@") {
        if !cursor.eat_word("_") {
            return Err(cursor.expected("`_`", "only the wildcard `name @ _` names a whole agent"));
        }
        return Ok(Pattern::Wildcard(name));
    }
    let brackets = cursor.group(Delimiter::Bracket);
    let parentheses = cursor.group(Delimiter::Parenthesis);
    if brackets.is_none() && parentheses.is_none() {
        return match cursor.peek() {
            Some(next @ TokenTree::Ident(_)) if name == "int" && !is_word(next, "if") => {
                Err(rust::typed_binding(&name.into(), next))
            }
            _ => Ok(Pattern::Name(name)),
        };
    }
    let attributes = brackets.as_ref().map(rust::patterns).transpose()?;
    let ports = parentheses
        .map(|group| item::ports(Cursor::inside(&group), &name, |c| pattern(c, depth + 1)))
        .transpose()?;
    item::refuse_late_attributes(cursor, &name)?;
    Ok(Pattern::Agent {
        name,
        attributes: attributes.unwrap_or_default(),
        ports: ports.unwrap_or_default(),
        extent: cursor.extent_since(start),
    })
}

/// Up to the arrow or the next connection. Other commas belong to generics and closures.
fn condition_length(cursor: &Cursor) -> usize {
    let length = cursor.distance_to(|rest| {
        starts_with(rest, "=>")
            || starts_with(rest, ";")
            || (is_punct(&rest[0], ',')
                && (starts_with(&rest[1..], "=>")
                    || rest.get(2).is_some_and(|tilde| is_punct(tilde, '~'))))
    });
    let tokens = &cursor.rest()[..length];
    // A mistaken `->` is followed by a link, and the return type of a closure is not.
    match tokens.iter().position(|token| is_punct(token, '~')) {
        Some(tilde) => (0..tilde)
            .rfind(|&index| starts_with(&tokens[index..], "->"))
            .unwrap_or(length),
        None => length,
    }
}

fn is_otherwise(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [word] if is_word(word, "otherwise") || is_word(word, "_"))
}

fn condition(cursor: &mut Cursor, length: usize) -> Parsed<Condition> {
    let span = cursor.span();
    if length == 0 || cursor.at_word("else") {
        return Err(cursor.expected("a condition", "write a Rust expression or `otherwise`"));
    }
    let tokens = cursor.advance(length);
    if is_otherwise(tokens) {
        return Ok(Condition::Otherwise(span));
    }
    rust::expression(tokens, span).map(Condition::Expr)
}

/// A comma that is followed by an arm or a rule, and not by a link.
fn refuse_comma_between(comma: &TokenTree, rest: &[TokenTree], depth: usize) -> Parsed<()> {
    let after = &rest[agent_length(rest)..];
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
fn terminator(cursor: &mut Cursor, help: &str) -> Parsed<()> {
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
    Err(
        if starts_with(after, "~") && after.len() < cursor.rest().len() {
            cursor.expected("`,`", "links are separated by commas")
        } else {
            cursor.expected("`;`", help)
        },
    )
}

fn starts_rule(tokens: &[TokenTree]) -> bool {
    let wildcard = tokens.get(1).is_some_and(|token| is_punct(token, '@'));
    let length = if wildcard { 3 } else { agent_length(tokens) };
    starts_with(tokens, "#")
        || (length > 0
            && tokens
                .get(length..)
                .is_some_and(|rest| starts_with(rest, "><")))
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
