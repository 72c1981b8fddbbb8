//! Each branch's own patterns and names, restated against one shared left side.

use inet_core::rules;

#[derive(Clone, Debug)]
struct Named {
    name: String,
    n: i32,
}

/// Shares its name with a variable of another rule for the same pair.
fn n() -> i32 {
    7
}

rules! {
    enum Hard<T: Clone + PartialEq> {
        #[erase(Int, Item)] Del,
        #[duplicate(Dup, Item)] Dup[String](a, b),
        Int[i32], Item[T], Maybe[Option<String>], Record[Named], Min[String](r#in), Ask(result), Wrap(result),
    }

    Ask(r) >< Int[n] if n < 0 || n == 99 => let n = -n, r ~ Int[n];
    Ask(r) >< Int[m @ 1..=9] if m != 5 => r ~ Int[m + n()];
    Ask(r) >< Int[mut k] if otherwise => let () = k += 1, r ~ Int[k];

    Ask(r) >< Maybe[Some(mut s)]
        | matches!(s.as_str(), "a" | "b") => r ~ Int[0]
        | s.chars().any(|s| s == '!') => let () = s.push('!'), r ~ Maybe[Some(s)];
    Ask(r) >< Maybe[None] => r ~ Int[-1];
    Ask(r) >< Record[Named { name, n: n @ 1.. }] if format!("{name}{n}").len() == 2 => r ~ Maybe[Some(name)];

    Min[a](x) >< Min[b](y) if a < b, y ~ Item[_] => x ~ Maybe[Some(a)];

    Wrap(r) >< v @ _ => r ~ v;
}

fn s(text: &str) -> String {
    text.to_owned()
}

same_when_pasted! { "hard", Hard<u8>, [Named, n, s],
    { |r| Ask(r) ~ Maybe[None] } => "Int[-1]",
    { |r| Ask(r) ~ Maybe[Some(s("a"))] } => "Int[0]",
    { |r| Ask(r) ~ Maybe[Some(s("!"))] } => r#"Maybe[Some("!!")]"#,
    { |r| Ask(r) ~ Maybe[Some(s("c"))] } => "stuck",
    { |r| Ask(r) ~ Record[Named { name: s("x"), n: 1 }] } => r#"Maybe[Some("x")]"#,
    { |r| Min[s("a")](r) ~ Min[s("b")](Item[1]) } => r#"Maybe[Some("a")]"#,
    { |r| Min[s("b")](Item[1]) ~ Min[s("a")](r) } => r#"Maybe[Some("a")]"#,
    { |r| Dup[s("a")](r, Del) ~ Item[4] } => "Item[_]",
    { |r| Dup[s("a")](r, Del) ~ Dup[s("a")](Item[1], Item[2]) } => "Item[_]",
    { |r| Wrap(r) ~ Min[s("a")](Int[1]) } => r#"Min["a"](Int[1])"#,
    { |r| Ask(r) ~ Int[-2] } => "Int[2]",
    { |r| Ask(r) ~ Int[0] } => "Int[1]",
    { |r| Ask(r) ~ Int[2] } => "Int[9]",
    { |r| Ask(r) ~ Int[5] } => "Int[6]",
    { |r| Ask(r) ~ Int[99] } => "Int[-99]",
}
