//! Unary multiplication, from section 2 of Sato's paper. A number that is needed twice is copied by
//! δ, and one that is not needed is erased by ε.

use inet_core::{Error, Net, Port, net, rules};

rules! {
    enum Unary {
        Z,
        S(predecessor),
        Add(sum, other),
        Mult(product, other),
        /// δ
        #[duplicate(Z, S)]
        Dup(first, second),
        /// ε
        #[erase(Z, S)]
        Del,
    }

    Add(r, y) >< Z => r ~ y;
    Add(r, y) >< S(x) => r ~ S(rest), Add(rest, y) ~ x;

    Mult(r, y) >< Z => r ~ Z, Del ~ y;
    Mult(r, y) >< S(x) => Dup(a, b) ~ y, Add(r, rest) ~ a, Mult(rest, b) ~ x;
}

fn number(net: &mut Net<Unary>, value: u32) -> Port {
    let zero = net.add(Unary::Z);
    (0..value).fold(zero, |predecessor, _| net.add(Unary::S(predecessor)))
}

fn main() -> Result<(), Error> {
    let mut net = Net::<Unary>::new();
    let (two, three) = (number(&mut net, 2), number(&mut net, 3));
    let product = net!(net, |r| Mult(r, three) ~ two);
    let stats = net.reduce()?;

    println!("2 × 3 = {}, in {} interactions", net.show(&product), stats.interactions);
    assert_eq!(net.show(&product).to_string(), "S(S(S(S(S(S(Z))))))");
    // Three for Mult, and four for each of two copies, two sums and one erasure.
    assert_eq!(stats.interactions, 3 + 4 * 5);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
