//! What the rules mean, given which tests each value passes in plain Rust.

use crate::case::{Case, Colour};

pub struct Truth<'a> {
    case: &'a Case,
    pub rows: Vec<Row<'a>>,
}

pub struct Row<'a> {
    pub value: &'a str,
    /// For each rule. No value passes an `otherwise`.
    pub passes: Vec<bool>,
}

impl<'a> Truth<'a> {
    pub fn read(case: &'a Case, printed: &'a str) -> Self {
        let row = |line: &'a str| {
            let (digits, value) = line.split_once(' ').unwrap();
            Row { value, passes: digits.chars().map(|digit| digit == '1').collect() }
        };
        Self { case, rows: printed.lines().map(row).collect() }
    }

    fn share_a_step(&self, a: usize, b: usize) -> bool {
        self.case.tests_first() || self.case.rules[a].colour == self.case.rules[b].colour
    }

    /// The pairs of rules with tests that the checker compares.
    pub fn rivals(&self) -> impl Iterator<Item = [usize; 2]> {
        let pairs = (0..self.case.rules.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
        pairs.filter(|&[a, b]| self.share_a_step(a, b))
    }

    /// Those of `rules` that take the value and the colour. A wildcard takes what the others leave.
    pub fn takers(&self, rules: &[usize], row: &Row, colour: Colour) -> Vec<usize> {
        let holds = |rule: usize| match self.case.rules[rule].test {
            Some(_) => row.passes[rule],
            None => !rules.iter().any(|&other| row.passes[other] && self.share_a_step(rule, other)),
        };
        let [named, wild] = [Some(colour), None].map(|colour| {
            let takes = |&rule: &usize| self.case.rules[rule].colour == colour && holds(rule);
            Vec::from_iter(rules.iter().copied().filter(takes))
        });
        if named.is_empty() { wild } else { named }
    }

    /// For each value, the rules of the whole system that take it with each colour.
    pub fn answers(&self) -> impl Iterator<Item = (&'a str, [Vec<usize>; 3])> {
        let all = Vec::from_iter(0..self.case.rules.len());
        let answer =
            move |row: &Row<'a>| (row.value, Colour::ALL.map(|it| self.takers(&all, row, it)));
        self.rows.iter().map(answer)
    }

    /// A value with the rules that take it, if they are several, or none in a sorted system.
    pub fn flaw(&self) -> Option<(&'a str, Vec<usize>)> {
        let is_flaw =
            |takers: &Vec<_>| takers.len() > 1 || takers.is_empty() && self.case.is_sorted;
        self.answers().find_map(|(value, takers)| Some((value, takers.into_iter().find(is_flaw)?)))
    }
}
