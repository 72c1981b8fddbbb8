//! Lists, and the functions that they are mapped and folded with.

use super::{Pairs, Sharing};

crate::rules! {
    use Sharing;

    /// The convention for functions as values.
    ///
    /// A function is any agent that has a rule against `Apply`, or against `Apply2` if it takes two
    /// arguments. What it captures goes in its attributes and ports, and `Dup` and `Del` copy and
    /// erase it like any other value.
    ///
    /// ```
    /// use inet_core::{Net, net, rules};
    ///
    /// rules! {
    ///     use inet_core::library::Functions;
    ///     use inet_core::library::Integers;
    ///
    ///     enum Closures {
    ///         Times(factor: -Int): +Fn<Int, Int>,
    ///         for<A, B, C> Then(first: -Fn<A, B>, second: -Fn<B, C>): +Fn<A, C>,
    ///     }
    ///
    ///     Apply(x, r) >< Times(factor) => Mul(factor, r) ~ x;
    ///     Apply(x, r) >< Then(f, g) => Apply(x, y) ~ f, Apply(y, r) ~ g;
    /// }
    ///
    /// let mut net = Net::<Closures>::new();
    /// let r = net!(net, |r| Apply(Int[7], r) ~ Then(Times(Int[2]), Times(Int[3])));
    /// net.reduce()?;
    /// assert!(matches!(net.take(r), Ok(Closures::Int(42))));
    /// # Ok::<(), inet_core::Error>(())
    /// ```
    #[export]
    #[derive(Debug)]
    pub enum Functions {
        /// Calls the function that it meets.
        for<A, B> Apply(argument: -A, result: +B): -Fn<A, B>,
        /// Calls the function of two arguments that it meets.
        for<A, B, C> Apply2(first: -A, second: -B, result: +C): -Fn2<A, B, C>,
    }
}

crate::rules! {
    use Functions;
    use Pairs;

    /// Lists of any values. Each operation passes a cell on as soon as it has it.
    ///
    /// A function is copied for each element by a `Dup` with the label `u32::MAX`.
    ///
    /// ```
    /// use inet_core::library::integer_list;
    /// use inet_core::{Net, net, rules};
    ///
    /// rules! {
    ///     use inet_core::library::Integers;
    ///     use inet_core::library::Lists;
    ///
    ///     enum Sums {
    ///         Plus: +Fn2<Int, Int, Int>,
    ///     }
    ///
    ///     Apply2(sum, x, r) >< Plus => Add(x, r) ~ sum;
    /// }
    ///
    /// let mut net = Net::<Sums>::new();
    /// let numbers = integer_list(&mut net, 1..=100);
    /// let r = net!(net, |r| Fold(Plus, Int[0], r) ~ numbers);
    /// net.reduce()?;
    /// assert!(matches!(net.take(r), Ok(Sums::Int(5050))));
    /// # Ok::<(), inet_core::Error>(())
    /// ```
    #[export]
    #[derive(Debug)]
    pub enum Lists {
        /// The empty list.
        for<A> Nil: +List<A>,
        /// An element, and the list after it.
        for<A> Cons(head: -A, tail: -List<A>): +List<A>,
        /// The list that it meets, followed by `back`.
        for<A> Append(back: -List<A>, result: +List<A>): -List<A>,
        /// Applies a function to each element.
        for<A, B> Map(function: -Fn<A, B>, result: +List<B>): -List<A>,
        /// Folds from the left: the function gets the value so far, and then an element.
        for<A, B> Fold(function: -Fn2<B, A, B>, start: -B, result: +B): -List<A>,
        /// Pairs the elements of two lists, and erases the rest of the longer one. `result` is a
        /// `List<Pair<A, B>>`, which is not checked.
        for<A, B> Zip(other: -List<B>, result): -List<A>,
        /// As `Zip`, with a function in place of `Pair`.
        for<A, B, C> ZipWith(function: -Fn2<A, B, C>, other: -List<B>, result: +List<C>): -List<A>,
    }

    Append(back, r) >< Nil => r ~ back;
    Append(back, r) >< Cons(x, xs) => r ~ Cons(x, rest), Append(back, rest) ~ xs;

    Map(f, r) >< Nil => r ~ Nil, Del ~ f;
    Map(f, r) >< Cons(x, xs) =>
        Dup[u32::MAX](Apply(x, y), g) ~ f, r ~ Cons(y, rest), Map(g, rest) ~ xs;

    Fold(f, start, r) >< Nil => r ~ start, Del ~ f;
    Fold(f, start, r) >< Cons(x, xs) =>
        Dup[u32::MAX](Apply2(start, x, next), g) ~ f, Fold(g, next, r) ~ xs;

    Zip(other, r) >< Nil => r ~ Nil, Del ~ other;
    Zip(Nil, r) >< Cons(x, xs) => r ~ Nil, Del ~ x, Del ~ xs;
    Zip(Cons(y, ys), r) >< Cons(x, xs) => r ~ Cons(Pair(x, y), rest), Zip(ys, rest) ~ xs;

    ZipWith(f, other, r) >< Nil => r ~ Nil, Del ~ f, Del ~ other;
    ZipWith(f, Nil, r) >< Cons(x, xs) => r ~ Nil, Del ~ f, Del ~ x, Del ~ xs;
    ZipWith(f, Cons(y, ys), r) >< Cons(x, xs) =>
        Dup[u32::MAX](Apply2(x, y, z), g) ~ f, r ~ Cons(z, rest), ZipWith(g, ys, rest) ~ xs;
}
