//! Lafont's interaction combinators: three agents and six rules that can simulate any other system.

use inet_core::{Error, Net, net, rules};

rules! {
    enum Combinators {
        /// γ
        Con(left, right),
        /// δ
        Dup(left, right),
        /// ε
        Era,
    }

    // Annihilation. An agent that meets itself must not care which of the two is on the left.
    Con(a, b) >< Con(c, d) => a ~ d, b ~ c;
    Dup(a, b) >< Dup(c, d) => a ~ c, b ~ d;
    Era >< Era => {}

    // Commutation.
    Con(a, b) >< Dup(c, d) => a ~ Dup(w, x), b ~ Dup(y, z), c ~ Con(w, y), d ~ Con(x, z);
    Con(a, b) >< Era => a ~ Era, b ~ Era;
    Dup(a, b) >< Era => a ~ Era, b ~ Era;
}

fn main() -> Result<(), Error> {
    // `Con(x, x)` is λx.x, and `Con(result, argument)` applies what it meets. This is (λf.f f) (λx.x).
    let mut net = Net::<Combinators>::new();
    let result = net!(net, |r| Con(Dup(Con(body, f), f), body) ~ Con(r, Con(x, x)));
    let stats = net.reduce()?;
    println!("(λf.f f) (λx.x) is {}", net.show(&result));
    assert_eq!(net.show(&result).to_string(), "Con(w0, w0)");
    assert_eq!(stats.interactions, 4);

    // This net is itself again after four steps, so it has no normal form.
    net!(net, Con(Era, x) ~ Dup(x, Era));
    let error = net.reducer().max_interactions(100_000).run().unwrap_err();
    println!("Con(Era, x) ~ Dup(x, Era): {error}");
    assert!(matches!(error, Error::InteractionLimit { .. }));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
