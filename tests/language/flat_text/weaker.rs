//! A `match`, falling back, rival wildcards, and a duplicator that may lack `Clone`.

use inet_core::rules;

#[derive(Debug)]
pub struct Token;

rules! {
    pub enum Weaker {
        #[erase(Z, Text)] Del,
        #[duplicate(Z, Text, Held)] Dup(a, b),
        Z,
        Text[String](rest),
        Held[Token](rest),
        Fix(result),
        Pass(result),
    }

    Dup(a, b) >< Text[_](Z) => a ~ Z, b ~ Z;
    Dup(a, b) >< Held[_](Z) => a ~ Z, b ~ Z;
    Pass(r) >< any @ _ => r ~ any;
    Fix(r) >< e @ _ => match e {
        Text[s](Z) | Held[_](Text[s](Z)) if s.is_empty() => r ~ Z;
        Held[_](rest) => case rest { Z => r ~ Z }
        other => r ~ other;
    }
}

same_when_pasted! {
    "weaker", Weaker, [Token],
    { |r| Fix(r) ~ Held[Token](Text[String::new()](Z)) } => "Z",
    { |r| Fix(r) ~ Text["a".into()](Z) } => "Text[\"a\"](Z)",
    { |r| Fix(r) ~ Held[Token](Text["a".into()](Z)) } => "stuck",
    { |r| Fix(r) ~ Pass(Z) } => "stuck",
    { |r| Dup(r, Del) ~ Text["a".into()](Text["b".into()](Z)) } => "Text[\"a\"](Z)",
    { |r| Dup(r, Del) ~ Held[Token](Text["b".into()](Z)) } => "stuck",
}
