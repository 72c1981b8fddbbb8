//! The solver's verdicts on conditions that stand alone.

use syn::parse::Parser;

use super::*;

/// Variables declared as `"a: i64; b: i64"`, each bound to its own name.
struct Scope {
    logic: Logic<'static>,
    variables: Vec<(String, Variable)>,
    bindings: Bindings,
}

impl Scope {
    fn new(declarations: &str) -> Self {
        let mut logic = Logic::new(&syn::parse_quote!(<T, const N: usize>), &[]);
        let (mut variables, mut bindings) = (Vec::new(), Bindings::default());
        for declaration in declarations.split("; ") {
            let (name, ty) = declaration.split_once(": ").unwrap();
            let variable = logic.variable(&syn::parse_str(ty).unwrap());
            variables.push((name.to_owned(), variable));
            let name = Pat::parse_single.parse_str(name).unwrap();
            logic.pattern(&name, variable, Origin::Local, &mut bindings);
        }
        Self { logic, variables, bindings }
    }

    fn condition(&mut self, text: &str) -> Formula {
        self.condition_in(Origin::Local, text)
    }

    /// Whether rustc has to confirm more than the spelling of a type or of `matches!`.
    fn assumes(&self) -> bool {
        use Obligation::{Matches, Primitive, Variables};
        self.logic
            .obligations()
            .iter()
            .any(|it| !matches!(it, Matches(_) | Primitive(..) | Variables(_)))
    }

    fn condition_in(&mut self, origin: Origin, text: &str) -> Formula {
        self.logic.condition(&syn::parse_str(text).unwrap(), origin, &self.bindings)
    }

    fn value(&mut self, text: &str) -> Term {
        self.logic.value(&syn::parse_str(text).unwrap(), Origin::Local, &self.bindings)
    }

    /// The value with the first two names bound the other way round.
    fn mirrored(&mut self, text: &str) -> Term {
        let mut bindings = self.bindings.clone();
        (bindings.names[0].1, bindings.names[1].1) = (bindings.names[1].1, bindings.names[0].1);
        self.logic.value(&syn::parse_str(text).unwrap(), Origin::Local, &bindings)
    }

    fn swap(&self) -> [(Variable, Variable); 2] {
        let (a, b) = (self.variables[0].1, self.variables[1].1);
        [(a, b), (b, a)]
    }

    fn text(&self, verdict: Verdict) -> String {
        let equation = |(variable, value): &(Variable, String)| {
            format!("{} = {value}", self.variables[variable.0].0)
        };
        match verdict {
            Verdict::Disjoint => "disjoint".into(),
            Verdict::Witness(it) => Vec::from_iter(it.values.iter().map(equation)).join(", "),
            Verdict::Unknown => "unknown".into(),
            Verdict::TooHard => "too hard".into(),
        }
    }
}

/// Each line is `declarations ¦ condition ¦ condition ¦ verdict`.
#[track_caller]
fn verdicts(table: &str) {
    let mut wrong = Vec::new();
    for line in table.trim().lines() {
        let cells: Vec<_> = line.split('¦').map(str::trim).collect();
        let mut scope = Scope::new(cells[0]);
        let (a, b) = (scope.condition(cells[1]), scope.condition(cells[2]));
        let verdict = scope.logic.overlap(a, b, Trust::Constants);
        let found = scope.text(verdict);
        if found != cells[3] {
            wrong.push(format!("{} gave {found}", line.trim()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn integers() {
    verdicts(
        r"
        n: i64 ¦ n > 0 ¦ n < 1 ¦ disjoint
        n: i64 ¦ n > 2 ¦ n < 9 ¦ n = 3
        n: i64 ¦ n < -5 ¦ n != -6 ¦ n = -7
        n: i64 ¦ n > i64::MAX - 1 ¦ n != i64::MAX ¦ disjoint
        n: i8 ¦ n < -127 ¦ true ¦ n = -128
        n: u8 ¦ n != 0 ¦ !(n > 0) ¦ disjoint
        n: u8 ¦ n == b'a' ¦ n != 97 ¦ disjoint
        n: u128 ¦ n >= u128::MAX ¦ n > 0 ¦ n = 340282366920938463463374607431768211455
        n: i128 ¦ n <= i128::MIN ¦ n != -170141183460469231731687303715884105728 ¦ disjoint
        n: &'static u8 ¦ *n > 254 ¦ n != &255 ¦ disjoint
        a: i64; b: i64; c: i64 ¦ a < b && b < c ¦ c <= a ¦ disjoint
        a: i64; b: i64 ¦ a <= b ¦ b <= a ¦ a = 0, b = 0
        a: u8; b: u8; c: u8 ¦ a != b && b != c && a != c ¦ a < 2 && b < 2 && c < 2 ¦ disjoint
        a: bool; b: bool ¦ a != b ¦ a == false ¦ a = false, b = true
        a: bool; b: bool ¦ a ^ b ¦ a & b ¦ disjoint
        c: char ¦ c > '\u{d7ff}' ¦ c < '\u{e000}' ¦ disjoint
        c: char ¦ c != 'a' ¦ c != 'b' ¦ c = 'c'
        a: u8; b: u16 ¦ a == !0 && b == !0 ¦ true ¦ a = 255, b = 65535
        n: i32 ¦ (1..=9).contains(&n) ¦ n < 1 || n > 9 ¦ disjoint
    ",
    );
}

#[test]
fn pointer_width_is_not_assumed() {
    verdicts(
        "
        n: usize ¦ n > 4294967295 ¦ true ¦ n = 4294967296
        n: usize ¦ n == usize::MAX ¦ n <= 4294967295 ¦ unknown
        n: usize ¦ n == usize::MAX ¦ n < 1000 ¦ disjoint
        n: usize ¦ n > usize::MAX ¦ true ¦ disjoint
        n: usize ¦ n == !0 ¦ n == 4294967295 ¦ unknown
    ",
    );
}

#[test]
fn opaque_terms() {
    verdicts(
        "
        n: i64 ¦ n % 2 == 0 ¦ n % 2 == 1 ¦ disjoint
        n: i64 ¦ n % 3 < 1 ¦ (n % 3) >= 1 ¦ disjoint
        n: i64 ¦ n % 2 == 0 ¦ n % 3 == 1 ¦ n = 4
        n: i64 ¦ p(n) ¦ !p(n) ¦ disjoint
        n: i64 ¦ p(n) ¦ n > 0 ¦ unknown
        n: i64 ¦ n == 7 || p(n) ¦ n > 0 ¦ n = 7
        n: u8 ¦ n + 1 < n ¦ true ¦ unknown
        n: i64 ¦ 10 / n > 10 || n == 0 ¦ true ¦ unknown
        s: String ¦ s.len() > 0 ¦ s.len() == 0 ¦ disjoint
        s: Vec<T> ¦ s.len() > 0 ¦ s.is_empty() ¦ disjoint
        s: Bag ¦ s.len() > 0 ¦ s.len() == 0 ¦ disjoint
        s: Bag ¦ s.share() > 0 ¦ s.share() < 1 ¦ unknown
        s: Json ¦ s != true ¦ s != false ¦ unknown
    ",
    );
}

#[test]
fn arithmetic_and_standard_methods() {
    verdicts(
        r#"
        n: u64 ¦ n == 1 ¦ n % 2 == 0 ¦ disjoint
        n: u64 ¦ n == 2 ¦ n % 2 == 0 ¦ n = 2
        n: i64 ¦ n % 2 == 0 ¦ n % 4 == 1 ¦ disjoint
        n: i64 ¦ n % 15 == 0 ¦ n % 3 == 0 && n % 5 != 0 ¦ disjoint
        n: u64 ¦ n % 2 != 0 ¦ n % 2 != 1 ¦ disjoint
        n: i64 ¦ n % 2 != 0 ¦ n % 2 != 1 ¦ n = -1
        n: i64 ¦ n % 2 != 0 && n >= 0 ¦ n % 2 != 1 ¦ disjoint
        n: i64 ¦ n % -3 == 2 ¦ n < 0 ¦ disjoint
        n: i64 ¦ n.rem_euclid(3) < 0 ¦ true ¦ disjoint
        a: u8; b: u8 ¦ b > 0 && a % b >= b ¦ true ¦ disjoint
        n: i32 ¦ n & 3 > 3 ¦ true ¦ disjoint
        n: u8 ¦ n * 2 == 7 ¦ n < 100 ¦ disjoint
        n: u8 ¦ n + 1 == 0 ¦ n == 255 ¦ unknown
        n: usize ¦ n.wrapping_add(1) == 0 ¦ n == 4294967295 ¦ unknown
        n: u32 ¦ n.is_power_of_two() ¦ n == 0 ¦ disjoint
        n: i32 ¦ n.is_negative() ¦ n >= 0 ¦ disjoint
        c: char ¦ c == '+' ¦ c.is_ascii_digit() ¦ disjoint
        c: char ¦ c.is_alphabetic() ¦ c.is_ascii_digit() || c.is_whitespace() ¦ disjoint
        c: char ¦ c.is_alphabetic() ¦ c.is_ascii_hexdigit() ¦ c = 'A'
        c: u8 ¦ c.is_ascii_uppercase() ¦ c > 90 ¦ disjoint
        x: f64 ¦ x.is_nan() ¦ x < 1.0 ¦ disjoint
        s: &'static str ¦ s == "" ¦ !s.is_empty() ¦ disjoint
        s: String ¦ s == "if" ¦ s.starts_with('#') || s.len() > 2 ¦ disjoint
        s: String ¦ s == "if" ¦ s.ends_with("f") ¦ s = "if"
    "#,
    );
}

#[test]
fn no_witness_gets_past_what_may_panic() {
    verdicts(
        "
        n: i64 ¦ p(n) || n == 7 ¦ n > 0 ¦ unknown
        n: i64 ¦ p(n) || true ¦ n > 0 ¦ unknown
        n: i64 ¦ !(p(n) && n != 7) ¦ n == 7 ¦ unknown
        n: i64 ¦ matches!(f(n), _) ¦ true ¦ unknown
        n: i64 ¦ (n == 0) | (1 / n > 5) ¦ true ¦ unknown
        n: i64 ¦ (n, 1 / n).0 == 0 ¦ true ¦ unknown
        n: i64 ¦ n == 0 || 1 / n > 5 ¦ true ¦ n = 0
        p: (i32, i32) ¦ matches!(p, m::ORIGIN) ¦ p.0 > 0 ¦ unknown
        op: Op ¦ op == Op::Add ¦ matches!(op, Op::Add) ¦ unknown
    ",
    );
}

#[test]
fn one_thing_under_two_spellings() {
    verdicts(
        r#"
        t: Tok ¦ matches!(t, Tok::Num(_)) ¦ matches!(t, Num(0)) ¦ unknown
        t: Tok ¦ matches!(t, Tok::Num(1)) ¦ matches!(t, Num(0)) ¦ disjoint
        p: PathBuf ¦ &p == "src" ¦ &p == "src/" ¦ unknown
        p: &'static Path ¦ p == "a/./b" ¦ p == "a//b" ¦ unknown
        p: PathBuf ¦ &p == "src" ¦ &p == "docs" ¦ disjoint
    "#,
    );
}

#[test]
fn partial_orders() {
    verdicts(
        r#"
        a: f64; b: f64 ¦ a < b ¦ a >= b ¦ disjoint
        a: f64; b: f64 ¦ !(a < b) ¦ !(a >= b) ¦ a = NaN, b = 0.0
        a: f64 ¦ a == 0.0 ¦ a == -0.0 ¦ a = 0.0
        a: f64 ¦ a > 0.0 ¦ a < 1.0 ¦ a = 0.5
        a: f64 ¦ a <= -1.0 ¦ a >= -1.0 ¦ a = -1.0
        a: f64 ¦ a <= -1.0 ¦ a > -1.0 ¦ disjoint
        a: f64 ¦ a < -1.0 ¦ a > -2.0 ¦ a = -1.5
        a: f64 ¦ a != a ¦ a < 1.0 ¦ disjoint
        a: f64 ¦ a == 0.1 ¦ a == 0.100000001 ¦ disjoint
        a: f32 ¦ a == 0.1 ¦ a == 0.100000001 ¦ a = 0.1
        a: Real ¦ a == 0.1 ¦ a == 0.100000001 ¦ unknown
        a: T; b: T ¦ a <= b ¦ a > b ¦ disjoint
        a: T; b: T ¦ a == b ¦ a < b ¦ disjoint
        a: T; b: T ¦ !(a <= b) ¦ !(a > b) ¦ unknown
        a: T ¦ a > 0 ¦ a < 1 ¦ unknown
        s: &'static str ¦ s == "a" ¦ matches!(s, "b" | "c") ¦ disjoint
        s: String ¦ s != "" ¦ s == "x" ¦ s = "x"
    "#,
    );
}

#[test]
fn patterns() {
    verdicts(
        r#"
        n: i64 ¦ matches!(n, 1..=9) ¦ matches!(n, ..1 | 10..) ¦ disjoint
        n: i64 ¦ matches!(n, m @ 1.. if m < 5) ¦ matches!(n, 4 | 7) ¦ n = 4
        p: (u8, bool) ¦ matches!(p, (0, _)) ¦ matches!(p, (.., true)) ¦ p = (0, true)
        p: (u8, bool) ¦ p == (0, true) ¦ !p.1 ¦ disjoint
        o: Option<u8> ¦ matches!(o, Some(x) if x > 3) ¦ o != None ¦ o = Some(4)
        o: Option<u8> ¦ o == Some(1) ¦ matches!(o, None | Some(2..)) ¦ disjoint
        o: Option<u8> ¦ !o.is_some() ¦ !o.is_none() ¦ disjoint
        o: Option<u8> ¦ !o.is_some() ¦ true ¦ o = None
        p: Point ¦ matches!(p, Point { x: 0, .. }) ¦ matches!(p, Point { y: 1, .. }) ¦ p = Point { x: 0, y: 1, .. }
        s: &'static [u8] ¦ matches!(s, []) ¦ matches!(s, [_, ..]) ¦ disjoint
        s: &'static [u8] ¦ matches!(s, b"ab") ¦ matches!(s, [97, ..]) ¦ s = [97, 98]
        s: &'static [u8] ¦ matches!(s, [1]) ¦ matches!(s, [.., 2]) ¦ unknown
        p: (u8, u8) ¦ matches!(p, (x, 0) | (1, x @ 1..) if x > 5) ¦ p.1 == 3 ¦ disjoint
        p: (u8, u8) ¦ matches!(p, (x, _) | (_, x) if x > 5) ¦ matches!(p, (x, _) | (_, x) if x <= 5) ¦ unknown
    "#,
    );
}

#[test]
fn constants_differ_only_under_an_obligation() {
    for (declarations, a, b) in [
        ("n: i64", "matches!(n, m::A)", "matches!(n, m::B)"),
        ("n: i64", "n == A", "n == 0"),
        ("n: i64", "n == A", "n > 5"),
        ("n: Alias", "n > 0", "n < 1"),
        ("s: &'static str", "s == A", "s == \"a\""),
        ("op: Op", "op == Op::Add", "matches!(op, Op::Neg(_))"),
        ("op: Op", "op != Op::Add", "matches!(op, Op::Add)"),
    ] {
        let mut scope = Scope::new(declarations);
        let (first, second) = (scope.condition(a), scope.condition(b));
        let both = scope.logic.and([first, second]);
        assert_eq!(scope.logic.never_holds(both, Trust::Arithmetic), Ok(false), "{a}, {b}");
        assert!(!scope.assumes(), "{a}, {b}");
        assert_eq!(scope.logic.disjoint(first, second, Trust::Constants), Ok(true), "{a}, {b}");
        assert!(scope.assumes(), "{a}, {b}");
    }
    verdicts(
        "
        n: usize ¦ n == N ¦ n == 0 ¦ unknown
        n: i64 ¦ n < A ¦ n > B ¦ unknown
        op: Op ¦ op != Op::Add ¦ op != Op::Sub ¦ unknown
        op: Op ¦ matches!(op, Op::Add) ¦ matches!(op, Op::Sub | Op::Add) ¦ op = Op::Add
    ",
    );
}

#[test]
fn constants_may_be_equal_where_the_proof_does_not_need_them() {
    let mut scope = Scope::new("n: i64; m: i64");
    let (a, b) = (scope.condition("n == A && m < n"), scope.condition("n == B && m > n"));
    assert_eq!(scope.logic.disjoint(a, b, Trust::Constants), Ok(true));
    assert!(!scope.assumes());
}

#[test]
fn names_mean_different_things_in_different_libraries() {
    let library = || Library {
        import_prefixes: Vec::new(),
        prefix: String::new(),
        derived: None,
        is_direct: true,
        context: None,
        has_templates: false,
        sorts: Default::default(),
        name: String::new(),
        system: syn::parse_quote!(Lib),
        imported_at: proc_macro2::Span::call_site().into(),
        imports: Vec::new(),
        identity: String::new(),
        source: String::new(),
        findings: Default::default(),
        arguments: syn::parse_quote!(()),
        other_spellings: Vec::new(),
    };
    let libraries = &*Vec::leak(vec![library(), library()]);
    let (one, other) = (Origin::Library(0), Origin::Library(1));
    let disjoint = |origin, a, b| {
        let mut scope = Scope::new("n: i64");
        scope.logic.libraries = libraries;
        let (a, b) = (scope.condition_in(one, a), scope.condition_in(origin, b));
        scope.logic.disjoint(a, b, Trust::Anything).unwrap()
    };
    for (a, b) in [("p(n)", "!p(n)"), ("n == A", "n != A")] {
        assert!(disjoint(one, a, b) && !disjoint(other, a, b) && !disjoint(Origin::Local, a, b));
    }
    for origin in [one, other, Origin::Local] {
        assert!(disjoint(origin, "n == 0", "n > 0"));
        // Nothing is assumed of a constant that its library does not export.
        assert!(!disjoint(origin, "n == A", "n == B") && !disjoint(origin, "n == A", "n == 0"));
    }
}

#[test]
fn equivalent_spellings() {
    let mut scope = Scope::new("a: i64; b: i64");
    let positive = scope.condition("a > 0");
    for (text, same) in
        [("0 < a", true), ("a >= 1", true), ("matches!(a, 1..)", true), ("a >= 0", false)]
    {
        let other = scope.condition(text);
        assert_eq!(scope.logic.equivalent(positive, other, Trust::Constants), Ok(same), "{text}");
    }
    let (less, greater) = (scope.condition("a < b"), scope.condition("a > b"));
    assert_eq!(scope.logic.rename(less, &scope.swap()), greater);
}

#[test]
fn mirror_images_of_values() {
    for (ty, text, symmetric) in [
        ("i64", "a + b", true),
        ("i64", "f(a * b + 1, a.max(b), a == b)", true),
        ("i64", "a - b", false),
        ("i64", "f(a, b)", false),
        ("bool", "a && b", true),
        ("String", "a + b", false),
        ("f64", "a.max(b)", false),
        ("i64", r#"format!("{a}{b}")"#, false),
        ("i64", r#"format!("{:0a$}", 1)"#, false),
        ("i64", "Point { a, b }", false),
        ("i64", "{ let a = a; a }", false),
    ] {
        let mut scope = Scope::new(&format!("a: {ty}; b: {ty}"));
        let value = scope.value(text);
        assert_eq!(scope.mirrored(text) == value, symmetric, "{text}");
    }
    let mut scope = Scope::new("a: i64; b: i64");
    for (text, mirror, same) in
        [("any(|x| x > a)", "any(|x| x > b)", true), ("any(|a| a > b)", "any(|a| a > a)", false)]
    {
        let mirror = scope.value(mirror);
        assert_eq!(scope.mirrored(text) == mirror, same, "{text}");
    }
}

#[test]
fn gaps_in_coverage() {
    for (declarations, covered, gap) in [
        ("n: u8", "n == 0 || n > 1", "n = 1"),
        ("o: Option<bool>", "matches!(o, None | Some(true))", "o = Some(false)"),
        ("op: Op", "matches!(op, Op::Add | Op::Sub)", "disjoint"),
        ("op: Op; n: u8", "matches!((op, n), (Op::Add, 0) | (Op::Sub, _))", "op = Op::Add, n = 1"),
        ("n: i64", "n < LIMIT || n >= LIMIT", "disjoint"),
    ] {
        let mut scope = Scope::new(declarations);
        let formula = scope.condition(&format!("!({covered})"));
        let verdict = scope.logic.uncovered(formula);
        assert_eq!(scope.text(verdict), gap, "{covered}");
    }
}

#[test]
fn a_table_of_literals_needs_no_search() {
    let mut scope = Scope::new("n: u8");
    let rows: Vec<_> = (0..=255).map(|n| scope.condition(&format!("n == {n}"))).collect();
    let formulas = scope.logic.formulas.len();
    for (index, &a) in rows.iter().enumerate() {
        for &b in &rows[..index] {
            assert_eq!(scope.logic.disjoint(a, b, Trust::Constants), Ok(true));
            assert_eq!(scope.logic.equivalent(a, b, Trust::Constants), Ok(false));
        }
    }
    assert_eq!(scope.logic.formulas.len(), formulas);
    let any = scope.logic.or(rows);
    let none = scope.logic.not(any);
    assert_eq!(scope.logic.never_holds(none, Trust::Arithmetic), Ok(true));
}

#[test]
fn a_hard_question_ends_at_the_limit() {
    let names: Vec<_> = (0..14).map(|index| format!("v{index}")).collect();
    let mut scope = Scope::new(&(names.join(": u8; ") + ": u8"));
    let mut pigeons = Vec::new();
    for (index, name) in names.iter().enumerate() {
        pigeons.push(format!("{name} < 13"));
        pigeons.extend(names[..index].iter().map(|other| format!("{name} != {other}")));
    }
    let formula = scope.condition(&pigeons.join(" && "));
    assert_eq!(scope.logic.never_holds(formula, Trust::Arithmetic), Err(TooHard));
}
