//! `#[context]`, and `?` on a right side.

#![deny(warnings)]

use std::borrow::Borrow;
use std::collections::HashMap;
use std::error::Error as _;
use std::num::ParseIntError;
use std::sync::Arc;

use inet_core::{Error, Net, net, rules};

macro_rules! result {
    ($net:expr, $($items:tt)*) => {{
        let mut net = $net;
        let r = net!(net, $($items)*);
        net.reduce().map(|_| net.show(&r).to_string())
    }};
}

rules! {
    #[context(prices: &'a HashMap<String, u64>)]
    #[derive(Debug, PartialEq)]
    enum Orders<'a> { Line[String, String], Int[u64], Cost(result) }

    Cost(r) >< Line[item, count] if prices.contains_key(&item) => r ~ Int[prices[&item] * count.parse::<u64>()?];
}

#[test]
fn conditions_and_expressions_see_the_context() {
    let prices = HashMap::from([("tea".to_owned(), 3)]);
    let orders = || Net::<Orders>::with_context(&prices);
    assert_eq!(orders().context()["tea"], 3);
    assert_eq!(result!(orders(), |r| Cost(r) ~ Line["tea".into(), "4".into()]).unwrap(), "Int[12]");
    let unknown = result!(orders(), |r| Cost(r) ~ Line["ink".into(), "4".into()]);
    assert!(matches!(unknown, Err(Error::NoRule { .. })));
}

#[test]
fn a_failure_names_its_rule_keeps_its_error_and_poisons_the_net() {
    let prices = HashMap::from([("tea".to_owned(), 3)]);
    type Run = fn(&mut Net<Orders>) -> Option<Error>;
    let runs: [Run; 5] = [
        |net| net.reduce().err(),
        |net| net.reducer().threads(2).max_interactions(1).run().err(),
        |net| net.step().err(),
        |net| net.profile().err(),
        |net| {
            Some(net.trace(&[]))
                .filter(|it| it.to_html().contains("invalid digit"))?
                .outcome()
                .err()
        },
    ];
    for run in runs {
        let mut net = Net::<Orders>::with_context(&prices);
        let r = net!(net, |r| Cost(r) ~ Line["tea".into(), "four".into()]);
        let error = run(&mut net).unwrap();
        let Error::Failed { rule, stats, .. } = &error else { panic!("{error:?}") };
        assert!(
            rule.starts_with("Cost(r) >< Line[item, count] if") && rule.ends_with("context.rs:26")
        );
        assert_eq!(stats.interactions, 1);
        assert_eq!(
            error.to_string(),
            format!("invalid digit found in string\n  in the rule {rule}")
        );
        assert!(error.source().unwrap().is::<ParseIntError>());
        assert_eq!(error.clone(), error);
        assert_eq!(net.reduce(), Err(Error::Poisoned));
        assert_eq!(net.show(&r).to_string(), "w0");
    }
}

#[test]
fn the_checker_reasons_about_a_context_as_about_an_attribute() {
    rules! {
        #[context(limit: i64)]
        enum Clamps { Int[i64]: +Int, Clamp(result: +Int): -Int, Hide(result: +Int): -Int }

        Clamp(r) >< Int[n] if n < *limit => r ~ Int[n];
        Clamp(r) >< Int[m] if *limit <= m => r ~ Int[*limit];
        Hide(r) >< Int[limit] => r ~ Int[limit + 1];
    }
    assert_eq!(result!(Net::<Clamps>::with_context(5), |r| Clamp(r) ~ Int[9]).unwrap(), "Int[5]");
    assert_eq!(result!(Net::<Clamps>::with_context(5), |r| Hide(r) ~ Int[9]).unwrap(), "Int[10]");

    struct Settings {
        name: Option<String>,
        text: String,
    }
    rules! {
        #[context(settings: Settings)]
        enum Names { Ask: +Ask, Name(result): -Ask, Size(result): -Ask, Text[String] }

        Name(r) >< Ask if settings.name.is_none() => r ~ Text[String::new()];
        Name(r) >< Ask if settings.name.is_some() => r ~ Text[format!("{:?}", settings.name)];
        Size(r) >< Ask | settings.text.is_empty() => r ~ Ask | otherwise => r ~ Text[settings.text.clone()];
    }
    let names = || Net::<Names>::with_context(Settings { name: None, text: "t".into() });
    assert_eq!(result!(names(), |r| Name(r) ~ Ask).unwrap(), r#"Text[""]"#);
    assert_eq!(result!(names(), |r| Size(r) ~ Ask).unwrap(), r#"Text["t"]"#);
}

#[test]
fn a_question_mark_works_wherever_a_body_has_an_expression() {
    rules! {
        #[context(base: u32)]
        enum Parsing<T: std::str::FromStr<Err: std::error::Error + Send + Sync + 'static>> {
            Text[&'static str], Value[T], Pair(a, b), Wide[u8, u8, u8, u8, u8, u8, u8],
            Parse(result), Check(result), Either(result), Quiet(result),
        }

        Parse(r) >< Text[text] => r ~ Value[text.parse()?];
        Parse(r) >< Wide[a, b, c, d, e, f, g] =>
            r ~ Value[format!("{base}{}", a.checked_sub(b + c + d + e + f + g).ok_or("small")?).parse().ok().unwrap()];
        Check(r) >< Text[text] => let _ = u32::from_str_radix(text, *base)?, r ~ Text[text];
        Either(r) >< pair @ _ => match pair {
            Pair(Text[t], Value[_]) | Pair(Value[_], Text[t]) => r ~ Value[format!("{base}{t}").parse()?];
        }
        Quiet(r) >< Text[text] => r ~ Text[Some(text).and_then(|it| it.get(9..)?.get(1..)).unwrap_or("")];
    }
    let net = || Net::<Parsing<u16>>::with_context(2);
    let cause = |outcome: Result<_, Error>| outcome.unwrap_err().source().unwrap().to_string();
    assert_eq!(result!(net(), |r| Parse(r) ~ Text["7"]).unwrap(), "Value[_]");
    assert_eq!(cause(result!(net(), |r| Parse(r) ~ Wide[0, 1, 0, 0, 0, 0, 0])), "small");
    assert_eq!(result!(net(), |r| Check(r) ~ Text["10"]).unwrap(), r#"Text["10"]"#);
    assert!(cause(result!(net(), |r| Check(r) ~ Text["12"])).contains("invalid digit"));
    assert!(result!(net(), |r| Either(r) ~ Pair(Text["1"], Value[0])).is_ok());
    assert!(cause(result!(net(), |r| Either(r) ~ Pair(Value[0], Text["99999"]))).contains("large"));
    assert_eq!(result!(net(), |r| Quiet(r) ~ Text["a"]).unwrap(), r#"Text[""]"#);
}

mod scaling {
    pub struct Factor(pub u8);

    inet_core::rules! {
        #[export]
        #[context(factor: Factor)]
        pub enum Scaling { Int[u8], Scale(result) }

        Scale(r) >< Int[n] if factor.0 > 0 => r ~ Int[n.checked_mul(factor.0).ok_or("overflow")?];
    }
}

pub struct Both {
    factor: scaling::Factor,
    offset: u8,
}

impl Borrow<scaling::Factor> for Both {
    fn borrow(&self) -> &scaling::Factor {
        &self.factor
    }
}

#[test]
fn an_importer_inherits_a_context_or_lends_it() {
    rules! { use scaling::Scaling; enum Heir {} }
    let heir = || Net::<Heir>::with_context(scaling::Factor(3));
    assert_eq!(result!(heir(), |r| Scale(r) ~ Int[2]).unwrap(), "Int[6]");
    let error = result!(heir(), |r| Scale(r) ~ Int[99]).unwrap_err();
    assert!(error.to_string().starts_with("overflow\n  in the rule Scale(r) >< Int[n]"));

    rules! {
        #[prefix(Byte)] use scaling::Scaling;

        #[export]
        #[context(both: Both)]
        enum Affine { Map(result) }

        Map(r) >< ByteInt[n] => ByteScale(r) ~ ByteInt[n + both.offset];
    }
    rules! { use Affine; #[context(shared: Arc<Both>)] enum Outer {} }
    let outer =
        Net::<Outer>::with_context(Arc::new(Both { factor: scaling::Factor(3), offset: 1 }));
    assert_eq!(result!(outer, |r| Map(r) ~ ByteInt[2]).unwrap(), "ByteInt[9]");
}

#[test]
fn a_context_a_term_and_a_failure_cross_crates() {
    rules! { use right::Reading<'static>; enum Reader {} }
    let read = |text| {
        let mut net = Net::<Reader>::with_context(16);
        let digits = net.put(right::Digits::Digit { text, rest: right::Digits::End.into() });
        result!(net, |r| Read[1](r) ~ digits)
    };
    assert_eq!(read("f").unwrap(), "ShelfInt[31]");
    assert!(read("g").unwrap_err().source().unwrap().is::<ParseIntError>());
}
