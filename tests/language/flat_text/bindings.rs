//! Code that binds the names of attributes again, and patterns that bind in every mode.

use inet_core::rules;

#[derive(Debug)]
struct Point {
    x: i32,
    label: String,
}

rules! {
    #[allow(unreachable_patterns, clippy::redundant_closure_call)]
    enum Bindings<'a> {
        Int[u32], Text[String], Maybe[Option<u32>], Borrowed[Option<&'a Point>], Owned[Point],
        Unique[&'a mut Option<String>], Both[(String, String)], Slice[&'a [u8]], Tie[String](result),
        Out[usize], Ask(result),
    }

    Ask(r) >< Int[m] if m == 0 => r ~ Out[0];
    Ask(r) >< Int[n] if n != 0 && { let mut sum = 0; for n in 0..n { sum += n * n } sum == 5 } => r ~ Out[1];
    Ask(r) >< Int[mut k] if otherwise => case r {
        Int[0] if (|k: u32| k > 0)(1) => {}
        Int[j] if format!("{k}{j}") == "77" => {}
    }

    Ask(r) >< Text[empty] if empty.is_empty() => r ~ Out[0];
    Ask(r) >< Text[t] if !t.is_empty() && { let mut rest = t.as_str(); while let Some(t) = rest.strip_prefix('a') { rest = t } rest.is_empty() }
        => r ~ Out[t.len()];
    Ask(r) >< Text[mut unchanged] if otherwise => let unchanged = unchanged.len(), r ~ Out[unchanged + 100];

    Ask(r) >< Maybe[None] => r ~ Out[0];
    Ask(r) >< Maybe[x @ Some(_)]
        | if let Some(x) = x { x == 1 } else { false } => r ~ Out[1]
        | matches!(x, Some(x) if x == 2) || x == Some(3) => r ~ Out[2];

    Ask(r) >< Borrowed[Some(Point { x, label })] if *x > 0 && label.len() == 1 => r ~ Out[*x as usize];
    Ask(r) >< Owned[Point { x: x @ 1.., ref mut label }] if !label.is_empty()
        => let () = label.push('!'), r ~ Text[format!("{label}{x}")];
    Ask(r) >< Unique[Some(text)] if text.len() == 1 => let () = text.push('?'), r ~ Out[text.len()];
    Ask(r) >< Slice[[first, rest @ ..] | [first @ 0, _, rest @ ..]] if rest.len() == 1 => r ~ Out[usize::from(*first)];

    // Only the first alternative binds.
    Ask(r) >< Both[(a, _) | (_, a)] | a == "yes" => r ~ Text[a] | otherwise => r ~ Out[a.len()];

    Tie[a](x) >< Tie[b](y) if a < b => x ~ Text[a], y ~ Text[b];
}

fn point(x: i32) -> Point {
    Point { x, label: "p".into() }
}

/// The address is kept, so that valgrind can tell this from what a net loses.
fn leak<T>(value: T) -> &'static mut T {
    static KEPT: std::sync::Mutex<Vec<usize>> = std::sync::Mutex::new(Vec::new());
    let value = Box::leak(Box::new(value));
    KEPT.lock().unwrap().push(std::ptr::from_mut(value).addr());
    value
}

same_when_pasted! { "bindings", Bindings<'static>, [Point, point, leak],
    { |r| Ask(r) ~ Int[3] } => "Out[1]",
    { |r| Ask(r) ~ Int[4] } => "waits",
    { |r| Ask(Int[7]) ~ Int[7], r ~ Out[0] } => "Out[0]",
    { |r| Ask(Int[8]) ~ Int[7], r ~ Out[0] } => "stuck",
    { |r| Ask(r) ~ Text["aaa".into()] } => "Out[3]",
    { |r| Ask(r) ~ Text["ab".into()] } => "Out[102]",
    { |r| Ask(r) ~ Maybe[Some(1)] } => "Out[1]",
    { |r| Ask(r) ~ Maybe[Some(3)] } => "Out[2]",
    { |r| Ask(r) ~ Maybe[Some(4)] } => "stuck",
    { |r| Ask(r) ~ Borrowed[Some(&*leak(point(4)))] } => "Out[4]",
    { |r| Ask(r) ~ Owned[point(2)] } => r#"Text["p!2"]"#,
    { |r| Ask(r) ~ Unique[leak(Some("a".into()))] } => "Out[2]",
    { |r| Ask(r) ~ Slice[&[9, 1][..]] } => "Out[9]",
    { |r| Ask(r) ~ Slice[&[0, 1, 2][..]] } => "stuck",
    { |r| Ask(r) ~ Both[("yes".into(), "no".into())] } => r#"Text["yes"]"#,
    { |r| Ask(r) ~ Both[("no".into(), "yes".into())] } => "Out[2]",
    { |r| Tie["b".into()](r) ~ Tie["a".into()](Text["x".into()]) } => "stuck",
}
