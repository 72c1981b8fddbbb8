inet_core::rules! {
enum Hard<T: Clone + PartialEq> {
    Del,
    Dup[String](a, b),
    Int[i32],
    Item[T],
    Maybe[Option<String>],
    Record[Named],
    Min[String](r#in),
    Ask(result),
    Wrap(result),
    MinMin[String, String](r#in),
    MinMin2[String, String](r#in),
}

Ask(result) >< Int[n2]
    | n2 < 0 || n2 == 99 => { let n = n2, let n = -n, result ~ Int[n] }
    | ::core::matches!(n2, m @ 1..=9 if m != 5) => { let (m,) = match n2 { m @ 1..=9 if true => (m,), _ => ::core::unreachable!() }, result ~ Int[m + n()] }
    | otherwise => { let mut k = n2, let () = k += 1, result ~ Int[k] };
Ask(result) >< Maybe[v]
    | ::core::matches!(v, Some(ref s) if matches!((*s).as_str(), "a" | "b")) => result ~ Int[0]
    | ::core::matches!(v, Some(ref s) if (*s).chars().any(|s| s == '!')) => { let (mut s,) = match v { Some(s) if true => (s,), _ => ::core::unreachable!() }, let () = s.push('!'), result ~ Maybe[Some(s)] }
    | ::core::matches!(v, None) => result ~ Int[-1];
Ask(result) >< Record[v] if ::core::matches!(v, Named { ref name, n: ref n @ 1.. } if format!("{name}{n}").len() == 2) => { let (name,) = match v { Named { name, n: 1.. } if true => (name,), _ => ::core::unreachable!() }, result ~ Maybe[Some(name)] };
#[symmetric]
Min[a2](r#in) >< Min[b2](in2)
    | a2 < b2 => MinMin[a2, b2](r#in) ~ in2
    | b2 < a2 => MinMin2[a2, b2](in2) ~ r#in;
MinMin2[_, b](r#in) >< Item[_] => { let a = b, r#in ~ Maybe[Some(a)] };
MinMin[a, _](r#in) >< Item[_] => r#in ~ Maybe[Some(a)];
Del >< Int[_] => {};
Del >< Item[_] => {};
#[symmetric]
Dup[v](a, b) >< Dup[v2](a2, b2)
    | v == v2 => a ~ a2, b ~ b2
    | otherwise => a ~ Dup[::core::clone::Clone::clone(&v2)](w0, w1), b ~ Dup[v2](w2, w3), a2 ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), b2 ~ Dup[v](w1, w3);
Dup[_](a, b) >< Item[v2] => a ~ Item[::core::clone::Clone::clone(&v2)], b ~ Item[v2];
Wrap(result) >< Del => result ~ Del;
Wrap(result) >< Dup[u](p, p2) => result ~ Dup[u](p, p2);
Wrap(result) >< Int[u] => result ~ Int[u];
Wrap(result) >< Item[u] => result ~ Item[u];
Wrap(result) >< Maybe[u] => result ~ Maybe[u];
Wrap(result) >< Record[u] => result ~ Record[u];
Wrap(result) >< Min[u](p) => result ~ Min[u](p);
Wrap(result) >< Ask(p) => result ~ Ask(p);
}
