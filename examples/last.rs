//! The last element of a list, `lastElt` in Sato's paper: the rules look one cell past the active pair.

use inet_core::{Error, Net, net, rules};

rules! {
    enum Lists {
        Word[String],
        Nil,
        Cons(head, tail),
        Last(result),
        #[erase]
        Del,
    }

    Last(r) >< Cons(x, Nil) => r ~ x;
    Last(r) >< Cons(x, Cons(y, ys)) => Del ~ x, Last(r) ~ Cons(y, ys);
}

fn main() -> Result<(), Error> {
    let mut net = Net::<Lists>::new();
    let (last, tail) = net!(net, |r, tail|
        Last(r) ~ Cons(Word["first".into()], Cons(Word["second".into()], tail))
    );

    // The list has no end yet, so the rule waits at its tail. That is no error.
    net.reduce()?;
    assert_eq!(net.show(&last).to_string(), "w0");

    net!(net, tail ~ Cons(Word["third".into()], Nil));
    net.reduce()?;
    println!("the last element is {}", net.show(&last));
    assert!(matches!(net.take(last), Ok(Lists::Word(word)) if word == "third"));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
