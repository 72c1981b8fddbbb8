//! The sum of the numbers up to `n`, from section 2 of Sato's paper: attributes and conditions.

use inet_core::{Error, Net, net, rules};

rules! {
    enum Sums {
        Int[u64],
        Sumup(result),
        Plus[u64](result),
    }

    // Separate rules have no order. The compiler proves that only one of these two can hold.
    Sumup(r) >< Int[n] if n == 0 => r ~ Int[0];
    Sumup(r) >< Int[n] if n > 0 => Plus[n](r) ~ rest, Sumup(rest) ~ Int[n - 1];

    Plus[m](r) >< Int[n] => r ~ Int[m + n];
}

fn main() -> Result<(), Error> {
    // This recursion is far deeper than a thread's stack, which is no trouble to a net.
    let n = 200_000;
    let mut net = Net::<Sums>::new();
    let sum = net!(net, |r| Sumup(r) ~ Int[n]);
    let stats = net.reduce()?;

    println!("1 + … + {n} = {}", net.show(&sum));
    assert!(matches!(net.take(sum), Ok(Sums::Int(sum)) if sum == n * (n + 1) / 2));
    assert_eq!(stats.interactions, 2 * n + 1);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
