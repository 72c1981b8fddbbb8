//! Lafont's interaction combinators: three agents and six rules that can simulate any other system.

use inet_core::{Error, Net, net, rules};

rules! {
    enum Combinators {
        γ(left, right),
        δ(left, right),
        ε,
    }

    // Annihilation. An agent that meets itself must not care which of the two is on the left.
    γ(a, b) >< γ(c, d) => a ~ d, b ~ c;
    δ(a, b) >< δ(c, d) => a ~ c, b ~ d;
    ε >< ε => {}

    // Commutation.
    γ(a, b) >< δ(c, d) => a ~ δ(w, x), b ~ δ(y, z), c ~ γ(w, y), d ~ γ(x, z);
    γ(a, b) >< ε => a ~ ε, b ~ ε;
    δ(a, b) >< ε => a ~ ε, b ~ ε;
}

fn main() -> Result<(), Error> {
    // `γ(x, x)` is λx.x, and `γ(result, argument)` applies what it meets. This is (λf.f f) (λx.x).
    let mut net = Net::<Combinators>::new();
    let result = net!(net, |r| γ(δ(γ(body, f), f), body) ~ γ(r, γ(x, x)));
    let stats = net.reduce()?;
    println!("(λf.f f) (λx.x) is {}", net.show(&result));
    assert_eq!(net.show(&result).to_string(), "γ(w0, w0)");
    assert_eq!(stats.interactions, 4);

    // This net is itself again after four steps, so it has no normal form.
    net!(net, γ(ε(), x) ~ δ(x, ε()));
    let error = net.reducer().max_interactions(100_000).run().unwrap_err();
    println!("γ(ε, x) ~ δ(x, ε): {error}");
    assert!(matches!(error, Error::InteractionLimit { .. }));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
