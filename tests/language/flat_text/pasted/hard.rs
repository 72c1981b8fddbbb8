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
    #[__inet_helper = "Min[0](0), Min[1](_)"] MinMin[String, String](r#in),
    #[__inet_helper = "Min[0](_), Min[1](0)"] MinMin2[String, String](r#in),
}

Ask(result) >< Int[n2]
    | ::core::matches!(n2, n if n < 0 || n == 99) => { let n = n2, let n = -n, result ~ Int[n] }
    | ::core::matches!(n2, m @ 1..=9 if m != 5) => { let m @ 1..=9 = __inet_matched!(n2), result ~ Int[m + n()] }
    | otherwise => { let mut k = n2, let () = k += 1, result ~ Int[k] };
Ask(result) >< Maybe[v]
    | __inet_holds!(let Some(mut s) = v && matches!(s.as_str(), "a" | "b")) => result ~ Int[0]
    | __inet_holds!(let Some(mut s) = v && s.chars().any(|s| s == '!')) => { let Some(mut s) = __inet_matched!(v), let () = s.push('!'), result ~ Maybe[Some(s)] }
    | ::core::matches!(v, None) => result ~ Int[-1];
Ask(result) >< Record[v] if __inet_holds!(let Named { name, n: n @ 1.. } = v && format!("{name}{n}").len() == 2) => { let Named { name, n: n @ 1.. } = __inet_matched!(v), result ~ Maybe[Some(name)] };
#[symmetric]
Min[a2](r#in) >< Min[b2](in2)
    | __inet_holds!(let a = a2 && let b = b2 && a < b) => MinMin[a2, b2](r#in) ~ in2
    | __inet_holds!(let a = b2 && let b = a2 && a < b) => MinMin2[a2, b2](in2) ~ r#in;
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
