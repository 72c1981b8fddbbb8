//! What the parser makes of well-formed, malformed and very deep input.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{ToTokens, quote};

use super::ast::{
    Body, Branches, Condition, DerivationKind, Item, Pattern, Polarity, Program, Rule, Term,
};
use crate::base::report::Report;

const AGENTS: &str = "enum E { Z, S(p), Int[i64], F(r), Pair(a, b) }";

fn parse_tokens(system: TokenStream) -> (Option<Program>, Vec<String>) {
    let mut report = Report::default();
    let preamble = super::Preamble::parse(quote!([::inet_core] [] #system), &mut report).unwrap();
    let parser = super::Parser::begin(preamble, &mut report);
    let program = parser.map(|parser| parser.finish(super::Imported::default(), &mut report));
    (program, report.diagnostics.iter().map(|d| d.text()).collect())
}

fn parse(system: &str) -> (Option<Program>, Vec<String>) {
    parse_tokens(system.parse().unwrap())
}

fn accepted(system: &str) -> Program {
    let (program, errors) = parse(system);
    assert_eq!(errors, [""; 0], "{system}");
    program.unwrap()
}

fn rust(tree: &impl ToTokens) -> String {
    tree.to_token_stream().to_string().replace(' ', "")
}

fn joined<T>(list: &[T], show: impl Fn(&T) -> String) -> String {
    list.iter().map(show).collect::<Vec<_>>().join(",")
}

fn pattern(tree: &Pattern) -> String {
    match tree {
        Pattern::Name(name) => name.to_string(),
        Pattern::Wildcard(name) => format!("{name}@_"),
        Pattern::Agent { name, attributes, ports, .. } => {
            format!("{name}[{}]({})", joined(attributes, rust), joined(ports, pattern))
        }
    }
}

fn term(tree: &Term) -> String {
    match tree {
        Term::Name(name) => name.to_string(),
        Term::Agent { name, attributes, ports, .. } => {
            format!("{name}[{}]({})", joined(attributes, rust), joined(ports, term))
        }
        Term::Copy { template, ports, .. } => {
            format!("@[{}]({})", rust(&**template), joined(ports, term))
        }
    }
}

fn condition(tree: Option<&Condition>) -> String {
    match tree {
        None => String::new(),
        Some(Condition::Otherwise(_)) => " if else".to_owned(),
        Some(Condition::Expr(expr)) => format!(" if {}", rust(expr)),
    }
}

fn body(tree: &Body) -> String {
    match tree {
        Body::Net { items, .. } => {
            let items = joined(items, |item| match item {
                Item::Link(left, right) => format!("{}~{}", term(left), term(right)),
                Item::Let { pattern, value, .. } => {
                    format!("let {}={}", rust(pattern), rust(value))
                }
            });
            format!(" {{{items}}}")
        }
        Body::Case { port, arms } => {
            let arms = joined(arms, |arm| {
                pattern(&arm.pattern)
                    + &condition(arm.condition.as_ref())
                    + &branches(&arm.branches)
            });
            format!(" case {port} <{arms}>")
        }
        Body::Match { ports, arms, .. } => {
            let arms = joined(arms, |arm| {
                joined(&arm.alternatives, |it| format!("({})", joined(&it.patterns, pattern)))
                    + &condition(arm.condition.as_ref())
                    + &body(&arm.body)
            });
            format!(" match {} <{arms}>", joined(ports, ToString::to_string))
        }
    }
}

fn branches(tree: &Branches) -> String {
    match tree {
        Branches::Body(only) => body(only),
        Branches::Guards(guards) => {
            joined(guards, |(guard, then)| condition(Some(guard)) + &body(then))
        }
    }
}

/// The tree's structure, in a notation that has one spelling for each.
fn outline(rule: &Rule) -> String {
    let mut text = format!("{} {}", pattern(&rule.left), pattern(&rule.right));
    text += &condition(rule.condition.as_ref());
    for connection in &rule.connections {
        text += &format!(" & {}~{}", connection.port, pattern(&connection.pattern));
        text += &condition(connection.condition.as_ref());
    }
    text + &branches(&rule.branches)
}

fn outlines(rules: &str) -> Vec<String> {
    accepted(&format!("{AGENTS} {rules}")).rules.iter().map(outline).collect()
}

#[track_caller]
fn assert_one_error(system: &str, parts: &[&str]) -> Program {
    let (program, errors) = parse(system);
    assert_eq!(errors.len(), 1, "{system}\n{errors:#?}");
    assert!(errors[0].starts_with(parts[0]), "{system}\n{}", errors[0]);
    assert!(parts.iter().all(|part| errors[0].contains(part)), "{system}\n{}", errors[0]);
    let program = program.unwrap();
    assert!(program.incomplete);
    program
}

#[test]
fn declarations() {
    let program = accepted(
        "/// Docs.
        #[export] #[derive(Debug)]
        pub(crate) enum L<'a, T: Fn(u8) -> Vec<u8>, const N: usize = { 1 + 2 }> where T: 'a, {
            Nil(): +List<A>,
            /// Docs.
            #[duplicate(Nil, Cons,)] #[partial]
            for<A, B> Dup[&'a T, [u8; N],](a: +Map<A, B>, r#type,): -A,
            #[erase] ε
        }",
    );
    let declaration = &program.declaration;
    assert!(declaration.exported && declaration.generics.where_clause.is_some());
    assert_eq!((declaration.attrs.len(), declaration.generics.params.len()), (2, 3));

    let [nil, dup, eraser] = &program.agents[..] else { panic!("three agents") };
    assert!(nil.ports.is_empty() && nil.sort.as_ref().unwrap().polarity == Polarity::Gives);
    assert_eq!(joined(&dup.attributes, rust), "&'aT,[u8;N]");
    assert_eq!(joined(&dup.sort_variables, rust), "A,B");
    assert_eq!(
        joined(&dup.ports[0].sort.as_ref().unwrap().term.arguments, ToString::to_string),
        "A,B"
    );
    assert_eq!(dup.ports[1].name, "r#type");
    assert_eq!(dup.sort.as_ref().unwrap().polarity, Polarity::Takes);
    assert_eq!(joined(dup.derives.as_ref().unwrap().against.as_ref().unwrap(), rust), "Nil,Cons");
    assert!(dup.partial && dup.attrs.len() == 1 && dup.location.line == 7);
    assert_eq!(eraser.derives.as_ref().unwrap().kind, DerivationKind::Erase);
}

#[test]
fn rules_of_every_form() {
    for (rule, expected) in [
        ("F(r) >< Z => r ~ Z;", "F[](r) Z {r~Z}"),
        ("Z > < Z() => ;", "Z Z[]() {}"),
        ("Z >< v @ _ => {}", "Z v@_ {}"),
        ("Z >< Z => { a ~ b, c ~ d, };", "Z Z {a~b,c~d}"),
        ("Z >< Z => case ~ x, ", "Z Z {case~x}"),
        ("Z >< Pair(Int[1 | 2], S(Z)) => ;", "Z Pair[](Int[1|2](),S[](Z)) {}"),
        (
            "F(r) >< Pair(a, b) if f::<A, B>(), b ~ Int[n @ 1..] if otherwise, a ~ Z, => ;",
            "F[](r) Pair[](a,b) if f::<A,B>() & b~Int[n@1..]() if else & a~Z {}",
        ),
        (
            "Z >< Int[n] | n | 1 == 3 || p => a ~ b, | -n > 0 => | _ => { }",
            "Z Int[n]() if n|1==3||p {a~b}, if -n>0 {}, if else {}",
        ),
        ("Z >< Int[n] if n | 1 == 3 => ;", "Z Int[n]() if n|1==3 {}"),
        ("Z >< Int[n] if p == P { x: 1 } => ;", "Z Int[n]() if p==P{x:1} {}"),
        (
            "Z >< Z => let f = |a, b| a | b, let (x, y): (A<B, C>, D) = g::<A, B>(), r ~ Int[m![1; 2]];",
            "Z Z {let f=|a,b|a|b,let (x,y)=g::<A,B>(),r~Int[m![1;2]]()}",
        ),
        ("Z >< Z | a => let _ = f() | b => ;", "Z Z if a {let _=f()}, if b {}"),
        (
            "Z >< S(p) => case p { Int[n] | a => x ~ y | b => case q { Z => } Z if c => {}, v @ _ => ; }",
            "Z S[](p) case p <Int[n]() if a {x~y}, if b case q <Z {}>,Z if c {},v@_ {}>",
        ),
    ] {
        assert_eq!(outlines(rule), [expected], "{rule}");
    }
    assert_eq!(outlines("Z >< Z => {} Z >< Z => case p { Z => } Z >< Z => a ~ b").len(), 3);
}

#[test]
fn habits_get_one_error_with_our_spelling() {
    for (rule, parts) in [
        ("F(r) >< S(z) => case z of Z => r ~ Z; S(x) => r ~ x;", ["expected `{`", "case port {"]),
        ("F(r) >< S(z) => match z { Z => r ~ Z, S(y) => r ~ y }", ["expected `;`", "end each arm"]),
        ("F(r) >< Z -> r ~ Z;", ["expected `=>`, found `->`", "write `=>`"]),
        ("F(r) >< Int[n] | n > 0 -> r ~ Z | _ -> r ~ Z;", ["expected `=>`", "write `=>`"]),
        ("F(r) >< S(z), z - Int[n] => r ~ Z;", ["expected `~`", "port ~ Agent"]),
        ("F(r) >< Z => r - Z;", ["expected `~`", "with `~`"]),
        ("F(r) >< Z => r ~ Int(3);", ["expected a port", "`Int[3]`"]),
        ("F(r) >< Z => r ~ Int(a + 1);", ["expected a port", "`Int[…]`"]),
        ("F(r) >< Z => r ~ 3;", ["expected an agent or a wire", "`Int[3]`"]),
        ("F(r) >< Int(0) => r ~ Z;", ["expected a port", "`Int[0]`"]),
        ("F(r) >< Int(int x) => r ~ Z;", ["expected one name", "`Int[x]`"]),
        ("F(r) >< Int[int x] => r ~ Z;", ["expected one name", "`Int[x]`"]),
        ("F(r) >< Int[n] if n > 0 and n < 9 => r ~ Z;", ["expected a Rust operator", "`&&`"]),
        ("F(r) >< Int[n] if not p(n) => r ~ Z;", ["expected a Rust operator", "`!`"]),
        ("F(r) >< Int[n] => r ~ Int[(n mod 2)];", ["expected a Rust operator", "`%`"]),
        ("F(r) >< Int[n] => let m = n mod 2, r ~ Z;", ["expected a Rust operator", "`%`"]),
        ("F(r) >< S(z) => case z { Z => r ~ Z, S(x) => r ~ x }", ["expected `;`", "each arm"]),
        ("F(r) >< Z => r ~ Z, F(r) >< S(x) => r ~ x;", ["expected `;`", "each rule"]),
        ("F(r) >< S(z) => case z { Z | Int[_] => r ~ Z }", ["expected a condition", "own arm"]),
        ("F(r) >< S(z) => case z { _ => r ~ Z }", ["expected an agent", "other @ _"]),
        ("F(r) >< S(_) => r ~ Z;", ["expected a port", "eraser"]),
        ("F(r) >< Int[n] | else => r ~ Z;", ["expected a condition", "otherwise"]),
        ("F(type) >< Z => ;", ["expected a port", "r#type"]),
        ("F(r) >< Int[n] if n. => r ~ Z;", ["expected a field or a method", "finish"]),
        ("Z >< Int[n] if n > 0 | n == 1 => ;", ["ambiguous `|`", "`&&`"]),
        ("Z >< Int[n] if p(n) | q(n) => a ~ b | _ => ;", ["ambiguous `|`", "`&&`"]),
        ("Z >< Int[n] if p(n) | q(n) => {} | _ => ;", ["ambiguous `|`", "`&&`"]),
        ("Z >< Int[n] if p(n) | otherwise => ;", ["ambiguous `|`", "`&&`"]),
        ("Z >< Int[n] if p(n) \n | q(n) => ;", ["ambiguous `|`", "parentheses"]),
        ("Z >< Z | a => let _ = b | c | d => ;", ["ambiguous `|`", "braces"]),
        ("#[cfg(test)] Z >< Z => ;", ["unsupported `#[cfg]`", "cfg!"]),
        ("#[inline] Z >< Z => ;", ["unknown attribute", "#[symmetric]"]),
        ("#[erase] Z >< Z => ;", ["misplaced attribute", "an agent"]),
    ] {
        let program = assert_one_error(&format!("{AGENTS} {rule} Z >< F(r) => r ~ Z;"), &parts);
        assert_eq!(joined(&program.rules, outline), "Z F[](r) {r~Z}", "{rule}");
    }
}

#[test]
fn independent_mistakes_come_together() {
    let (program, errors) = parse(
        "enum E { A(1), B[Vec<], C D, for<X, Y> 3, #[cfg(x)] G, H(x: Nat), Z, S(p) }
        Z >< => ;
        Z >< Z => a ~ b
        Z >< S(x) => x ~ ;
        Z >< A(x) => ;
        S(x) >< S(y) => x ~ y;",
    );
    assert_eq!(errors.len(), 9, "{errors:#?}");
    let program = program.unwrap();
    assert_eq!(joined(&program.agents, |agent| rust(&agent.name)), "A,B,C,D,G,H,Z,S");
    assert_eq!(joined(&program.rules, outline), "Z Z {a~b},S[](x) S[](y) {x~y}");
}

#[test]
fn a_damaged_head_still_gives_an_enum() {
    for system in ["pub E { Z }", "struct E { Z }", "enum E<T { Z }", "#[export(x)] enum E { Z }"] {
        let program = assert_one_error(system, &[""]);
        assert_eq!((rust(&program.declaration.name), program.agents.len()), ("E".to_owned(), 1));
    }
    assert!(matches!(parse(""), (None, errors) if errors.len() == 1));
}

#[test]
fn fragments_keep_their_grouping() {
    let fragment = |text: &str| Group::new(Delimiter::None, text.parse().unwrap());
    let [name, sum, or, low, path, agent, whole, empty, ty] =
        ["Z", "1 + 2", "1 | 2", "-1", "Vec<u8>", "S(x)", "Z >< Z => ;", "", "dyn A + B"]
            .map(fragment);
    let (program, errors) = parse_tokens(quote! {
        #empty enum E { #name, T[&#ty, #path] }
        #whole
        #name >< T[n @ #or, #low..=1] if #sum * 2 == m!(#sum * 2, #sum) =>
            #agent ~ T[#sum, #low.abs(), #path::new()];
    });
    assert_eq!(errors, [""; 0]);
    let program = program.unwrap();
    assert_eq!(joined(&program.agents[1].attributes, rust), "&(dynA+B),Vec<u8>");
    assert_eq!(
        joined(&program.rules, outline),
        "Z Z {},Z T[n@(1|2),-1..=1]() if (1+2)*2==m!((1+2)*2,1+2) \
         {S[](x)~T[1+2,(-1).abs(),Vec::<u8>::new()]()}"
    );
}

/// Runs with the stack that rustc gives a macro.
fn on_compiler_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(8 << 20);
    thread.spawn(test).unwrap().join().unwrap();
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn limits_are_exact() {
    on_compiler_stack(|| {
        let list = |element: &str, count| -> String {
            (0..count).map(|index| element.replace('#', &index.to_string())).collect()
        };
        let rule = |text: String| format!("{AGENTS} {text}");
        let systems: [(usize, &dyn Fn(usize) -> String); 7] = [
            (4096, &|n| format!("enum E {{ {} }}", list("A#,", n))),
            (255, &|n| format!("enum E {{ A({}) }}", list("p#,", n))),
            (255, &|n| format!("enum E {{ A[{}] }}", list("u8,", n))),
            (255, &|n| rule(format!("Z >< Z {} => ;", list(", p# ~ Z", n)))),
            (64, &|n| rule(format!("Z >< {} => ;", nested("S(", "Z", ")", n - 1)))),
            (64, &|n| rule(format!("Z >< Z => {}", nested("case p { Z => ", "", "}", n)))),
            (512, &|n| rule(format!("Z >< Z => r ~ {};", nested("S(", "Z", ")", n - 1)))),
        ];
        for (most, system) in systems {
            accepted(&system(most));
            assert_one_error(&system(most + 1), &[&format!("limit exceeded: more than {most} ")]);
        }
    });
}

#[test]
fn deep_rust_is_parsed_or_refused_but_never_overflows() {
    on_compiler_stack(|| {
        for (open, core, close) in [
            ("(", "1", ")"),
            ("{", "1", "}"),
            ("[1, ", "1", "]"),
            ("!", "x", ""),
            ("&", "x", ""),
            ("", "x", " + 1"),
            ("", "x", ".f()"),
            ("", "x", " as u8"),
            ("x = ", "x", ""),
            (".. ", "x", ""),
            ("|a, b| ", "x", ""),
            ("|| ", "x", ""),
            ("return ", "x", ""),
            ("if a {} else ", "{}", ""),
            ("if ", "a", " {}"),
            ("f::<A, ", "A", ">"),
            ("<", "A", ">::B"),
            ("!|x| a + ", "x", ""),
            ("#[a] |x| ", "x", ""),
            ("for S {} in ", "x", " {}"),
            ("f::<&'a &'a A, ", "A", ">"),
        ] {
            let system = |depth| {
                format!("{AGENTS} Z >< Z => r ~ Int[{}];", nested(open, core, close, depth))
            };
            accepted(&system(40));
            for depth in [56, 63, 100, 127, 143, 170, 255, 287, 511, 575] {
                let (_, errors) = parse(&system(depth));
                assert!(errors.iter().all(|error| error.starts_with("limit exceeded")));
            }
            assert_one_error(&system(2000), &["limit exceeded: Rust syntax"]);
        }
        for open in ["&", "&mut ", "a @ ", "-"] {
            for depth in [127, 255, 511, 575, 2000] {
                parse(&format!("{AGENTS} Z >< Int[{}] => ;", nested(open, "1", "", depth)));
            }
        }
        let table = "-1, 1 << 2, a | b, ".repeat(1000);
        accepted(&format!("{AGENTS} Z >< Z => r ~ Int[[{table}][0]];"));
    });
}

#[test]
fn deep_types_are_refused_wherever_they_stand() {
    on_compiler_stack(|| {
        for place in [
            "x as #",
            "x as (u8, #)",
            "f::<#>()",
            "<#>::f()",
            "|x: u8, y: #| x",
            "|| -> # { x }",
            "{ let x: # = y; }",
            "{ type X = #; }",
            "{ struct X(u8, #); }",
            "{ static X: # = y; }",
        ] {
            for open in ["A<", "A << ", "A<B, ", "A<B = ", "A<&'a &&", "Fn() -> ", "&mut "] {
                let system = |depth| {
                    let expression = place.replace('#', &nested(open, "A", "", depth));
                    format!("{AGENTS} Z >< Z => r ~ Int[{expression}];")
                };
                for depth in [31, 63, 102, 115, 127, 143, 255, 511] {
                    parse(&system(depth));
                }
                assert_one_error(&system(600), &["limit exceeded: Rust syntax"]);
            }
        }
    });
}

#[test]
fn every_operator_counts_once() {
    on_compiler_stack(|| {
        let chain = |operand: &str, operator: &str, operators: usize| {
            vec![operand; operators + 1].join(&format!(" {operator} "))
        };
        let condition = |chain| format!("{AGENTS} Z >< Int[n] if {chain} => ;");
        let pattern = |chain| format!("{AGENTS} Z >< Int[{chain}] => ;");
        let value = |chain| format!("{AGENTS} Z >< Int[n] => r ~ Int[S {{ field: {chain} }}];");
        let limit = ["limit exceeded: Rust syntax"];
        for operator in "+ - * / % ^ & | && || << >> = += <<= >>=".split(' ') {
            for operand in ["n", "-1", "!n", "&n", "(n)", "n.f(1)?", "f::<A, B>(n)", "m![n]"] {
                accepted(&value(chain(operand, operator, 512)));
                assert_one_error(&value(chain(operand, operator, 513)), &limit);
            }
        }
        for operand in ["n < 1", "n <= m", "n > -1", "n != m", "n as u8"] {
            accepted(&condition(chain(operand, "||", 255) + " || b"));
            assert_one_error(&condition(chain(operand, "||", 256)), &limit);
        }
        for (operand, most) in [("-1", 512), ("Some(1)", 512), ("-2..=-1", 255), ("0..1", 255)] {
            accepted(&pattern(chain(operand, "|", most)));
            assert_one_error(&pattern(chain(operand, "|", most + 1)), &limit);
        }
        accepted(&condition(format!("n{}", ".f()".repeat(512))));
        assert_one_error(&condition(format!("n{}", ".f()".repeat(513))), &limit);
    });
}

#[test]
fn unfinished_paths_are_finished_for_the_editor() {
    let fill = |text: &str| super::completion::finished(&text.parse().unwrap()).as_ref().map(rust);
    assert_eq!(fill("if x. => A[B::]").unwrap(), "ifx.__inet_unfinished=>A[B::__inet_unfinished]");
    assert_eq!(fill("x.raCompletionMarker").unwrap(), "x.raCompletionMarker");
    assert_eq!(fill("A[x.0, x.y, 1.., ..=2, f::<u8>(), m!(x.), { use a::{b::*}; }]"), None);
}
