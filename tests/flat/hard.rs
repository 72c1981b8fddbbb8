inet_core::rules! {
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

