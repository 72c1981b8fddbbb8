//! A random system, in which `Ask` meets one of three colours and an attribute decides the rule.

use inet_model::Rng;
use inet_model::random::{percent, pick};

use crate::attribute::{Attribute, Test};
use crate::kinds::{LEAVES, PARAMETER, WRAPPERS};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Colour {
    Red,
    Green,
    /// In a split system it may be new to the library that has `Ask`.
    Blue,
}

impl Colour {
    pub const ALL: [Self; 3] = [Self::Red, Self::Green, Self::Blue];
}

/// Where the rules look for the colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Pair,
    Inline,
    Connection,
}

#[derive(Clone)]
pub struct Rule {
    /// `None` for a wildcard.
    pub colour: Option<Colour>,
    /// `None` for `if otherwise`.
    pub test: Option<Test>,
}

#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub seed: u64,
    pub attribute: Attribute,
    /// Whether the colours have the attribute. Otherwise `Ask` has it.
    pub colours_have_it: bool,
    pub notation: Notation,
    pub is_sorted: bool,
    pub rules: Vec<Rule>,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: &'static str,
    pub declaration: String,
    pub argument: &'static str,
    /// Gives the name the argument's meaning, for code that is not generic.
    pub item: String,
}

impl Parameter {
    fn ty(argument: &'static str) -> Self {
        let declaration = "T: Copy + PartialOrd + std::fmt::Debug".to_owned();
        Self { name: "T", declaration, argument, item: format!("pub type T = {argument};") }
    }

    fn constant(name: &'static str, ty: &str, argument: &'static str) -> Self {
        let declaration = format!("const {name}: {ty}");
        Self { name, argument, item: format!("pub {declaration} = {argument};"), declaration }
    }
}

/// The system with this seed, once for each list of generic arguments.
pub fn cases(seed: u64) -> Vec<Case> {
    let rng = &mut Rng::with_seed(seed);
    let mut case = Case {
        name: String::new(),
        seed,
        attribute: Attribute::new(LEAVES[seed as usize % LEAVES.len()], rng),
        colours_have_it: percent(rng, 30),
        notation: pick(rng, &[Notation::Pair, Notation::Inline, Notation::Connection]),
        is_sorted: rng.bool(),
        rules: Vec::new(),
        parameters: Vec::new(),
    };
    case.add_rules(rng);
    let (leaf, [first, second, _]) = (case.attribute.leaf, case.attribute.literals());
    let lists = if case.attribute.has_const_parameters {
        let list = |n| [("M", first), ("N", n)].map(|it| Parameter::constant(it.0, leaf.ty, it.1));
        vec![list(second).into(), list(first).into()]
    } else if leaf.name == PARAMETER.name {
        vec![vec![Parameter::ty("i64")], vec![Parameter::ty("f32")]]
    } else {
        vec![Vec::from_iter(percent(rng, 20).then(|| Parameter::ty("i64")))]
    };
    let at = |(parameters, letter)| Case {
        name: format!("seed{seed}{letter}"),
        parameters,
        ..case.clone()
    };
    lists.into_iter().zip('a'..).map(at).collect()
}

impl Case {
    /// Whether the attribute is tested in a step of its own, before the colour is known.
    pub fn tests_first(&self) -> bool {
        self.notation == Notation::Connection && !self.colours_have_it
    }

    fn add_rules(&mut self, rng: &mut Rng) {
        let [red, green, blue] = Colour::ALL.map(Some);
        let colours: [&[_]; 7] = [
            &[red, green, blue],
            &[red, green, blue],
            &[red, green],
            &[red, green],
            &[red, None],
            &[red, green, None],
            &[red, None, blue],
        ];
        let gaps = pick(rng, if self.is_sorted { &[0, 0, 0, 15] } else { &[0, 25, 50, 70] });
        let (first, has_otherwise) = (self.split(rng), percent(rng, 35));
        for &colour in pick(rng, &colours) {
            let is_bare = colour.is_none() && self.colours_have_it;
            let tests = match rng.u8(..10) {
                _ if colour == red || self.tests_first() => first.clone(),
                0..5 if !is_bare => first.clone(),
                5..7 if !is_bare => self.split(rng),
                _ => {
                    self.rules.push(Rule { colour, test: Some(Test::parse("_")) });
                    continue;
                }
            };
            for test in tests.iter().map(Some).chain(has_otherwise.then_some(None)) {
                if self.rules.is_empty() || !percent(rng, gaps) {
                    let test = test.map(|test| self.attribute.spell(test, rng));
                    self.rules.push(Rule { colour, test });
                }
            }
        }
        rng.shuffle(&mut self.rules);
    }

    /// Now and then with a test from another split, which is likely to overlap.
    fn split(&self, rng: &mut Rng) -> Vec<Test> {
        let mut tests = self.attribute.split(rng);
        if percent(rng, 20) {
            let strays = self.attribute.split(rng);
            tests.extend(rng.choice(strays));
        }
        tests
    }

    pub fn tests(&self) -> impl Iterator<Item = &Test> {
        self.rules.iter().flat_map(|rule| &rule.test)
    }

    fn mentions(&self, text: &str) -> bool {
        self.tests().any(|test| test.arm().contains(text))
    }

    /// What the tally counts it under.
    pub fn kinds(&self) -> Vec<&'static str> {
        let features = FEATURES.into_iter().filter(|(_, has)| has(self)).map(|(name, _)| name);
        let wrappers = self.attribute.wrappers.iter().map(|wrapper| wrapper.name);
        features.chain(wrappers).chain([self.attribute.leaf.name]).collect()
    }
}

type Has = fn(&Case) -> bool;

const FEATURES: [(&str, Has); 14] = [
    ("any", |_| true),
    ("inline patterns", |case| case.notation == Notation::Inline),
    ("connections", |case| case.notation == Notation::Connection),
    ("sorts", |case| case.is_sorted),
    ("a box", |case| case.attribute.is_boxed),
    ("const parameters", |case| case.attribute.has_const_parameters),
    ("wildcards", |case| case.rules.iter().any(|rule| rule.colour.is_none())),
    ("otherwise", |case| case.rules.iter().any(|rule| rule.test.is_none())),
    ("constants", |case| case.mentions("CONST_")),
    ("constants of a wrapper", |case| case.mentions("WHOLE_")),
    ("statics", |case| case.mentions("STATIC_")),
    ("remainders", |case| case.mentions("%")),
    ("opaque tests", |case| case.mentions("coin")),
    ("shadowing", |case| case.mentions("let ")),
];

pub fn all_kinds() -> impl Iterator<Item = &'static str> {
    let types = LEAVES.map(|leaf| leaf.name).into_iter().chain(WRAPPERS.map(|it| it.name));
    types.chain(FEATURES.map(|(name, _)| name))
}
