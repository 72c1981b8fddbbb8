//! Mutates the tokens of sound systems and nets, and runs the whole compiler on each result.
//!
//! `INET_FUZZ_ROUNDS` asks for a longer run of random mutations.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::setting;
use crate::base::report::Report;
use crate::logic::TooHard;
use crate::syntax::Preamble;
use crate::syntax::cursor::is_word;

const SYSTEMS: &[&str] = &[
    "/// Docs.
    #[derive(Debug)] #[export]
    pub enum Fuzzed { Int[i64], Pair(left, right), Gcd(result), Min(result), #[erase] Del }
    Gcd(r) >< Pair(p1, p2) => case p2 {
        Int[b] | b == 0 => r ~ p1
               | otherwise => case p1 { Int[a] => Gcd(r) ~ Pair(Int[b], Int[a % b]); }
    }
    Min(r) >< Pair(Int[a], Int[b]) if a < b && a != 3 => let c: i64 = a.abs(), r ~ Int[c];
    Min(r) >< Pair(Int[a], Int[b]) if otherwise => { r ~ Int[b] }",
    "enum Fuzzed<'a, T: Clone> where T: 'a {
        Nil: +List, Cons[Option<&'a T>, u8](tail: -List): +List,
        #[partial] Last(result: +List): -List,
        #[duplicate(Nil, Cons)] for<A> Dup[u8](a: +A, b: +A): -A,
        Keep(x), Tie[u8](x),
    }
    Last(r) >< Cons[Some(x), n @ 1..=9](t), t ~ Nil => r ~ Cons[Some(x), n](Nil);
    Last(r) >< Cons[None, _](t) => Last(r) ~ t;
    Keep(x) >< v @ _ => x ~ v;
    #[symmetric] Tie[m](x) >< Tie[n](y) if m == n => x ~ y;",
    "enum Fuzzed { Int[u8], Add(a, b), Neg(a), Fix[u8](y, r), #[erase] Del }
    #[allow(unused)] Fix[k](y, r) >< e @ _ => match (e, y) {
        (e, y) if k == 0 => r ~ Add(e, y);
        | (Add(Int[n @ 1..], x), y) | (Neg(y), Add(x, Int[n])) if n > k => r ~ x, Del ~ y;
        #[allow(unreachable_patterns)] (Neg(x), v @ _) => case x {
            Neg(z) => match z { Int[_] => r ~ v }
        }
    }",
    "#[template(serde)] #[context(book: Book)] #[export]
    enum Fuzzed { Ref[usize]: +T, App(x, r), Tie[usize](x), #[erase] Del }
    App(x, r) >< Ref[f] => @[&book[f]] ~ App(x, r);
    App(x, r) >< Tie[f](y) if f > 0 => let t = book.get(f)?, r ~ @[t](App(w, x), @[t](w), y);
    Tie[f](x) >< Tie[g](y) => x ~ @[&book[f]], y ~ @[&book[g]];",
];

const NET: &str =
    "net, |a, b| let n: i64 = f(1), a ~ Pair(x, Int[n.abs()]), Dup(b, nil()) ~ S(p), x ~ @[&t](Z)";

const STRAY_TOKENS: &str = "; , ~ | => >< @ _ : + - < > . :: # ! = if let case match use enum for \
    otherwise Self r#type 'a 0 1e9 \"s\" Int Nil x () [] {} (x, x) [_] [erase] \
    { Z => ; } { x | Int[_] => ; }";

/// In bytes. A few mutations cannot make a small system large, unless some stage blows it up.
const LONGEST_OUTPUT: usize = 500_000;

/// How many lists of tokens there are: the stream itself, and the contents of each group.
fn lists(stream: TokenStream) -> usize {
    let inner = stream.into_iter().map(|token| match token {
        TokenTree::Group(group) => lists(group.stream()),
        _ => 0,
    });
    1 + inner.sum::<usize>()
}

/// Applies `edit` to the list of this number, counting from the outside in.
fn edit_list(
    stream: TokenStream,
    number: &mut usize,
    edit: &mut impl FnMut(&mut Vec<TokenTree>),
) -> TokenStream {
    let mut tokens: Vec<_> = stream.into_iter().collect();
    let chosen = *number == 0;
    *number = number.wrapping_sub(1);
    if chosen {
        edit(&mut tokens);
    } else {
        for token in &mut tokens {
            if let TokenTree::Group(group) = token {
                let mut edited =
                    Group::new(group.delimiter(), edit_list(group.stream(), number, edit));
                edited.set_span(group.span());
                *group = edited;
            }
        }
    }
    tokens.into_iter().collect()
}

/// Each way to delete one token, or to swap it with the next.
fn single_mutations(source: &str) -> Vec<TokenStream> {
    let original: TokenStream = source.parse().unwrap();
    let mut mutants = Vec::new();
    for list in 0..lists(original.clone()) {
        let mut length = 0;
        edit_list(original.clone(), &mut { list }, &mut |tokens| length = tokens.len());
        for index in 0..length {
            let next = (index + 1) % length;
            let mut mutate = |edit: &dyn Fn(&mut Vec<TokenTree>)| {
                mutants.push(edit_list(original.clone(), &mut { list }, &mut |t| edit(t)));
            };
            mutate(&|tokens| drop(tokens.remove(index)));
            if next > index {
                mutate(&|tokens| tokens.swap(index, next));
            }
        }
    }
    mutants
}

fn mutate(rng: &mut Rng, stream: TokenStream, strays: &[TokenTree]) -> TokenStream {
    // The outermost list is by far the longest.
    let mut list = rng.usize(..2) * rng.usize(..lists(stream.clone()));
    edit_list(stream, &mut list, &mut |tokens| {
        let stray = strays[rng.usize(..strays.len())].clone();
        if tokens.is_empty() {
            return tokens.push(stray);
        }
        let (a, b) = (rng.usize(..tokens.len()), rng.usize(..tokens.len()));
        match rng.usize(..6) {
            0 => drop(tokens.remove(a)),
            1 => tokens.swap(a, b),
            2 => tokens.insert(a, stray),
            3 => tokens[a] = tokens[b].clone(),
            4 => tokens.extend_from_within(a.min(b)..a.max(b)),
            _ => {
                let span = tokens[a.min(b)].span();
                let contents = tokens.drain(a.min(b)..a.max(b)).collect();
                let mut fragment = Group::new(Delimiter::None, contents);
                fragment.set_span(span);
                tokens.insert(a.min(b), fragment.into());
            }
        }
    })
}

/// Whether each error in the output is at a token that was lexed from text.
fn errors(output: TokenStream, located: &mut Vec<bool>) {
    let mut tokens = output.into_iter();
    while let Some(token) = tokens.next() {
        match token {
            // The error in this call is only for a build that lacks the feature.
            word if is_word(&word, "__inet_with_serde") => _ = tokens.nth(1),
            TokenTree::Group(group) => errors(group.stream(), located),
            word if is_word(&word, "compile_error") => {
                located.push(word.span().source_text().is_some_and(|text| !text.is_empty()));
            }
            _ => {}
        }
    }
}

type Expand = fn(&TokenStream) -> TokenStream;

fn expand_system(system: &TokenStream) -> TokenStream {
    // Each `use` asks a library, which answers here that it is not exported.
    let input = |answers: TokenStream| quote!([::inet_core] [] @[#answers] #system);
    let preamble = Preamble::parse(input(quote!()), &mut Report::default()).unwrap();
    crate::expand::rules(input(preamble.imports.iter().map(|_| quote!([])).collect()))
}

fn expand_net(net: &TokenStream) -> TokenStream {
    crate::net::expand(quote!([::inet_core] #net))
}

/// The output and the number of errors in it.
fn check(input: &TokenStream, expand: Expand) -> (TokenStream, usize) {
    let output = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| expand(input)))
        .unwrap_or_else(|_| panic!("the macro panicked on\n{input}"));
    let text = output.to_string();
    assert!(text.len() < LONGEST_OUTPUT, "{} bytes of output for\n{input}", text.len());
    assert!(!text.contains(&TooHard.to_string()), "the solver ran out of steps on\n{input}");
    let mut located = Vec::new();
    errors(output.clone(), &mut located);
    assert!(!located.contains(&false), "an error has no place in\n{input}");
    (output, located.len())
}

fn check_system(system: &TokenStream) -> usize {
    let (output, errors) = check(system, expand_system);
    let file: syn::File = syn::parse2(output)
        .unwrap_or_else(|error| panic!("the output is not Rust ({error}) for\n{system}"));
    if system.to_string().contains("enum Fuzzed") {
        let emitted = file.items.iter().any(|item| matches!(item, syn::Item::Enum(_)));
        assert!(emitted, "no enum for\n{system}");
    }
    errors
}

fn check_net(net: &TokenStream) -> usize {
    let (output, errors) = check(net, expand_net);
    assert!(syn::parse2::<syn::Expr>(output).is_ok(), "the output is not Rust for\n{net}");
    errors
}

type Check = fn(&TokenStream) -> usize;

fn sources() -> impl Iterator<Item = (&'static str, Check)> {
    (SYSTEMS.iter().map(|system| (*system, check_system as Check)))
        .chain([(NET, check_net as Check)])
}

#[test]
fn any_one_token_deleted_or_swapped() {
    for (source, check) in sources() {
        assert_eq!(check(&source.parse().unwrap()), 0, "{source}");
        let errors: Vec<_> = single_mutations(source).iter().map(check).collect();
        let count = |wanted: fn(usize) -> bool| errors.iter().filter(|&&n| wanted(n)).count();
        assert!(count(|n| n > 0) * 2 > errors.len(), "most mutations are mistakes");
        assert!(count(|n| n > 1) * 4 < count(|n| n == 1), "most mistakes are one error");
    }
}

#[test]
fn random_mutations() {
    let rounds = setting("INET_FUZZ_ROUNDS", 400);
    let strays: Vec<_> = STRAY_TOKENS.parse::<TokenStream>().unwrap().into_iter().collect();
    let rng = &mut Rng::with_seed(0);
    for (source, check) in sources() {
        for round in 0..rounds {
            let import =
                if source != NET && round % 4 == 0 { "use lists::Lists<u8> as L;" } else { "" };
            let mut mutant: TokenStream = format!("{import} {source}").parse().unwrap();
            for _ in 0..=rng.usize(..3) {
                mutant = mutate(rng, mutant, &strays);
            }
            check(&mutant);
        }
    }
}

#[test]
fn the_same_input_gives_the_same_output() {
    let expanders = SYSTEMS.iter().map(|system| (*system, expand_system as Expand));
    for (source, expand) in expanders.chain([(NET, expand_net as Expand)]) {
        let input = source.parse().unwrap();
        let first = expand(&input).to_string();
        assert!((1..20).all(|_| expand(&input).to_string() == first), "{source}");
    }
}
