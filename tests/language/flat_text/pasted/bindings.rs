inet_core::rules! {
#[allow(unreachable_patterns, clippy::redundant_closure_call)]
enum Bindings<'a> {
    Int[u32],
    Text[String],
    Maybe[Option<u32>],
    Borrowed[Option<&'a Point>],
    Owned[Point],
    Unique[&'a mut Option<String>],
    Both[(String, String)],
    Slice[&'a[u8]],
    Tie[String](result),
    Out[usize],
    Ask(result),
    #[__inet_helper = "Ask(_), Int[0]"] AskInt[u32],
}

Ask(result) >< Int[m]
    | m == 0 => result ~ Out[0]
    | ::core::matches!(m, n if n != 0) && __inet_holds!(let n = m && { let mut sum = 0; for n in 0..n { sum += n * n } sum == 5 }) => result ~ Out[1]
    | otherwise => AskInt[m] ~ result;
AskInt[m] >< Int[j]
    | j == 0 && __inet_holds!(let mut k = m && (|k: u32| k > 0)(1)) => {}
    | __inet_holds!(let mut k = m && format!("{k}{j}") == "77") => {};
Ask(result) >< Text[empty]
    | empty.is_empty() => result ~ Out[0]
    | __inet_holds!(let t = empty && !t.is_empty()) && __inet_holds!(let t = empty && { let mut rest = t.as_str(); while let Some(t) = rest.strip_prefix('a') { rest = t } rest.is_empty() }) => { let t = empty, result ~ Out[t.len()] }
    | otherwise => { let mut unchanged = empty, let unchanged = unchanged.len(), result ~ Out[unchanged + 100] };
Ask(result) >< Maybe[x2]
    | ::core::matches!(x2, None) => result ~ Out[0]
    | __inet_holds!(let x @ Some(_) = x2 && if let Some(x) = x { x == 1 } else { false }) => result ~ Out[1]
    | __inet_holds!(let x @ Some(_) = x2 && (matches!(x, Some(x) if x == 2) || x == Some(3))) => result ~ Out[2];
Ask(result) >< Borrowed[v] if __inet_holds!(let Some(Point { x, label }) = v && *x > 0) && __inet_holds!(let Some(Point { x, label }) = v && label.len() == 1) => { let Some(Point { x, label }) = __inet_matched!(v), result ~ Out[*x as usize] };
Ask(result) >< Owned[v] if __inet_holds!(let Point { x: x @ 1.., ref mut label } = v && !label.is_empty()) => { let Point { x: x @ 1.., ref mut label } = __inet_matched!(v), let () = label.push('!'), result ~ Text[format!("{label}{x}")] };
Ask(result) >< Unique[v] if __inet_holds!(let Some(text) = v && text.len() == 1) => { let Some(text) = __inet_matched!(v), let () = text.push('?'), result ~ Out[text.len()] };
Ask(result) >< Slice[v] if __inet_holds!(let [first, rest @ ..] | [first @ 0, _, rest @ ..] = v && rest.len() == 1) => { let ([first, rest @ ..] | [first @ 0, _, rest @ ..]) = __inet_matched!(v), result ~ Out[usize::from(*first)] };
Ask(result) >< Both[v]
    | __inet_holds!(let (a, _) | (_, a) = v && a == "yes") => { let ((a, _) | (_, a)) = __inet_matched!(v), result ~ Text[a] }
    | otherwise => { let ((a, _) | (_, a)) = __inet_matched!(v), result ~ Out[a.len()] };
#[symmetric]
Tie[a2](result) >< Tie[b2](result2)
    | __inet_holds!(let a = a2 && let b = b2 && a < b) => result ~ Text[a2], result2 ~ Text[b2]
    | __inet_holds!(let a = b2 && let b = a2 && a < b) => result2 ~ Text[b2], result ~ Text[a2];
}
