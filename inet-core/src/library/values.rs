//! Erasing, copying, booleans, pairs and options.

crate::rules! {
    /// The eraser and the duplicator. They cover every agent of an importer too, so the attributes
    /// of its values, and of its agents without a sort, must be `Clone`, unless the agent is
    /// marked `#[no_duplicate]`.
    #[export]
    #[derive(Debug)]
    pub enum Sharing {
        /// Erases a value.
        #[erase]
        for<A> Del: -A,
        /// Copies a value. Two duplicators annihilate if their labels are equal, and copy each
        /// other if not. They meet only where something binds a variable, as a λ does.
        #[duplicate]
        for<A> Dup[u32](first: +A, second: +A): -A,
    }
}

crate::rules! {
    use Sharing;

    /// Truth values and a choice between two values.
    ///
    /// ```
    /// use inet_core::{Net, library::Booleans, net};
    ///
    /// let mut net = Net::<Booleans>::new();
    /// let r = net!(net, |r| Not(no) ~ True, Or(True, r) ~ no);
    /// net.reduce()?;
    /// assert!(matches!(net.take(r), Ok(Booleans::True)));
    /// # Ok::<(), inet_core::Error>(())
    /// ```
    #[export]
    #[derive(Debug)]
    pub enum Booleans {
        /// Truth.
        True: +Bool,
        /// Falsehood.
        False: +Bool,
        /// Negation.
        Not(result: +Bool): -Bool,
        /// Conjunction. `False` answers without waiting for `other`.
        And(other: -Bool, result: +Bool): -Bool,
        /// Disjunction. `True` answers without waiting for `other`.
        Or(other: -Bool, result: +Bool): -Bool,
        /// Passes one value on and erases the other. Both are computed, so a recursion must end in
        /// a rule of your own against `True` or `False`, or in a guard.
        for<A> If(yes: -A, no: -A, result: +A): -Bool,
    }

    Not(r) >< True => r ~ False;
    Not(r) >< False => r ~ True;

    And(other, r) >< True => r ~ other;
    And(other, r) >< False => r ~ False, Del ~ other;

    Or(other, r) >< True => r ~ True, Del ~ other;
    Or(other, r) >< False => r ~ other;

    If(yes, no, r) >< True => r ~ yes, Del ~ no;
    If(yes, no, r) >< False => r ~ no, Del ~ yes;
}

crate::rules! {
    use Sharing;

    /// Pairs of values.
    ///
    /// ```
    /// use inet_core::{Net, library::Pairs, net};
    ///
    /// let mut net = Net::<Pairs>::new();
    /// let (given, taken) = net!(net, |given, taken| Unpair(taken, Del) ~ Pair(given, Del));
    /// net.reduce()?;
    /// let both = net!(net, |both| both ~ Pair(given, taken));
    /// assert_eq!(net.show(&both).to_string(), "Pair(w0, w0)");
    /// # Ok::<(), inet_core::Error>(())
    /// ```
    #[export]
    #[derive(Debug)]
    pub enum Pairs {
        /// Two values.
        for<A, B> Pair(first: -A, second: -B): +Pair<A, B>,
        /// Takes a pair apart. `Unpair(r, Del)` keeps the first half only.
        for<A, B> Unpair(first: +A, second: +B): -Pair<A, B>,
    }

    Unpair(first, second) >< Pair(a, b) => first ~ a, second ~ b;
}

crate::rules! {
    use Sharing;

    /// A value or none.
    ///
    /// ```
    /// use inet_core::{Net, library::Options, net};
    ///
    /// let mut net = Net::<Options>::new();
    /// let r = net!(net, |r| UnwrapOr(None, r) ~ Some(Some(None)));
    /// net.reduce()?;
    /// assert_eq!(net.show(&r).to_string(), "Some(None)");
    /// # Ok::<(), inet_core::Error>(())
    /// ```
    #[export]
    #[derive(Debug)]
    pub enum Options {
        /// No value.
        for<A> None: +Option<A>,
        /// One value.
        for<A> Some(value: -A): +Option<A>,
        /// The value if there is one, and otherwise `default`.
        for<A> UnwrapOr(default: -A, result: +A): -Option<A>,
    }

    UnwrapOr(default, r) >< None => r ~ default;
    UnwrapOr(default, r) >< Some(value) => r ~ value, Del ~ default;
}
