//! The sieve of Eratosthenes as an endless stream. The net has no normal form, so it is reduced
//! only `until` the next prime arrives.

use inet_core::{Error, Net, net, rules};

rules! {
    enum Primes {
        Cons[u64](tail),
        /// The numbers from this one on. Each is made when something meets it.
        From[u64],
        /// Passes on the first number, and strikes its multiples from the rest.
        Sieve(primes),
        Strike[u64](survivors),
    }

    Sieve(r) >< From[n] => Sieve(r) ~ Cons[n](From[n + 1]);
    Sieve(r) >< Cons[p](rest) => r ~ Cons[p](primes), Strike[p](Sieve(primes)) ~ rest;

    Strike[p](r) >< From[n] => Strike[p](r) ~ Cons[n](From[n + 1]);
    Strike[p](r) >< Cons[n](rest)
        | n.is_multiple_of(p) => Strike[p](r) ~ rest
        | otherwise => r ~ Cons[n](survivors), Strike[p](survivors) ~ rest;
}

fn first_primes(count: usize) -> Result<Vec<u64>, Error> {
    let mut net = Net::<Primes>::new();
    let mut stream = net!(net, |r| Sieve(r) ~ From[2]);
    let mut primes = Vec::new();
    while primes.len() < count {
        net.reducer().until(&stream).run()?;
        let Ok(Primes::Cons(prime, tail)) = net.take(stream) else {
            unreachable!("the stream has no end");
        };
        primes.push(prime);
        stream = tail;
    }
    Ok(primes)
}

fn main() -> Result<(), Error> {
    let primes = first_primes(100)?;
    assert_eq!(primes[..8], [2, 3, 5, 7, 11, 13, 17, 19]);
    assert_eq!(primes[99], 541);
    println!("{primes:?}");
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
