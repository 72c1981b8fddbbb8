//! Arithmetic and comparison.

use super::Booleans;

crate::rules! {
    use Booleans;

    /// 64-bit integers.
    ///
    /// Overflow wraps, in every build. Division by zero has no rule: the run ends in
    /// [`Error::NoRule`](crate::Error::NoRule) once all else is reduced, unless an importer adds a
    /// rule for `Div(Int[0], r) >< Int[n]`.
    ///
    /// ```
    /// use inet_core::{Error, Net, library::Integers, net};
    ///
    /// let mut net = Net::<Integers>::new();
    /// let r = net!(net, |r| Sub(Int[2], three) ~ Int[5], Lt(Int[4], r) ~ three);
    /// net.reduce()?;
    /// assert!(matches!(net.take(r), Ok(Integers::True)));
    ///
    /// net!(net, Div(Int[0], Del) ~ Int[1]);
    /// assert!(matches!(net.reduce(), Err(Error::NoRule { .. })));
    /// # Ok::<(), Error>(())
    /// ```
    #[export]
    #[derive(Debug)]
    pub enum Integers {
        /// A number.
        Int[i64]: +Int,
        /// The sum.
        Add(right: -Int, result: +Int): -Int,
        /// The number that it meets, less `right`.
        Sub(right: -Int, result: +Int): -Int,
        /// The product.
        Mul(right: -Int, result: +Int): -Int,
        /// The quotient, rounded towards zero.
        #[partial]
        Div(right: -Int, result: +Int): -Int,
        /// The remainder, which has the sign of the dividend.
        #[partial]
        Rem(right: -Int, result: +Int): -Int,
        /// `== right`
        Eq(right: -Int, result: +Bool): -Int,
        /// `!= right`
        Ne(right: -Int, result: +Bool): -Int,
        /// `< right`
        Lt(right: -Int, result: +Bool): -Int,
        /// `<= right`
        Le(right: -Int, result: +Bool): -Int,
        /// `> right`
        Gt(right: -Int, result: +Bool): -Int,
        /// `>= right`
        Ge(right: -Int, result: +Bool): -Int,
    }

    Add(Int[b], r) >< Int[a] => r ~ Int[a.wrapping_add(b)];
    Sub(Int[b], r) >< Int[a] => r ~ Int[a.wrapping_sub(b)];
    Mul(Int[b], r) >< Int[a] => r ~ Int[a.wrapping_mul(b)];
    Div(Int[b], r) >< Int[a] if b != 0 => r ~ Int[a.wrapping_div(b)];
    Rem(Int[b], r) >< Int[a] if b != 0 => r ~ Int[a.wrapping_rem(b)];

    Eq(Int[b], r) >< Int[a] | a == b => r ~ True | otherwise => r ~ False;
    Ne(Int[b], r) >< Int[a] | a != b => r ~ True | otherwise => r ~ False;
    Lt(Int[b], r) >< Int[a] | a < b => r ~ True | otherwise => r ~ False;
    Le(Int[b], r) >< Int[a] | a <= b => r ~ True | otherwise => r ~ False;
    Gt(Int[b], r) >< Int[a] | a > b => r ~ True | otherwise => r ~ False;
    Ge(Int[b], r) >< Int[a] | a >= b => r ~ True | otherwise => r ~ False;
}
