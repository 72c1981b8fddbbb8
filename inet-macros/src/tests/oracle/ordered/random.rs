//! Random rules and their text, in which each alternative has a line of its own.

use fastrand::Rng;

use super::super::text::FIRST_RULE_LINE;
use super::meaning::{Arm, Body, Rules};
use super::terms::{DEPTH, End, Pattern, Values};

pub const UNSORTED: &str = "enum E { Del, Z, S(pred), Int[u8], Ask[u8](x) }\n";
pub const SORTED: &str =
    "enum E { Del, Z: +T, S(pred: -T): +T, Int[u8]: +T, Ask[u8](x: -T): -T }\n";

const S: Pattern = Pattern { depth: 1, end: End::Name };
const Z: Pattern = Pattern { depth: 0, end: End::Z };
const WILDCARD: Pattern = Pattern { depth: 0, end: End::Wildcard };

#[derive(Clone, Copy)]
struct Port {
    depth: usize,
    is_free: bool,
    /// A wildcard took its agent, so no `case` may examine it.
    is_whole: bool,
}

const ROOT: Port = Port { depth: 0, is_free: true, is_whole: false };

#[derive(Clone)]
struct Scope {
    ports: Vec<Port>,
    variables: usize,
    nesting: u8,
}

pub struct Writer<'a> {
    rng: &'a mut Rng,
    pub text: String,
    /// With no tests on attributes, and nothing nested in an arm.
    is_plain: bool,
}

impl<'a> Writer<'a> {
    pub fn new(rng: &'a mut Rng) -> Self {
        Self { rng, text: String::new(), is_plain: false }
    }

    pub fn rules(&mut self) -> Rules {
        let (has_wildcard, int) = (self.rng.u8(..4) > 0, self.int());
        let rule = |writer: &mut Self, pattern| {
            writer.text += "Ask[a0](p0) >< ";
            let scope = Scope { ports: vec![ROOT], variables: 1, nesting: 0 };
            writer.arm(scope, &[ROOT], vec![vec![pattern]], 15)
        };
        let mut heads = vec![S, Z, int];
        heads.retain(|_| !has_wildcard || self.rng.bool());
        let written = heads.into_iter().map(|head| rule(self, head)).collect();
        let wildcard = has_wildcard.then(|| rule(self, WILDCARD));
        let rival = [S, self.int()].get(self.rng.usize(..8)).copied();
        if let Some(rival) = rival {
            let port = if rival.is_open() { ", Del ~ n" } else { "" };
            self.text += &format!("{} >< w @ _ => Del ~ w{port};\n", rival.text(Some("n")));
        }
        Rules { written, wildcard, rival }
    }

    /// One rule for `Ask(p0) >< S(p1)`, which is a plain `match`.
    pub fn plain_match(&mut self) -> Body {
        self.is_plain = true;
        self.text += "Ask[_](p0) >< S(p1) => ";
        self.ordered(Scope { ports: vec![ROOT; 2], variables: 0, nesting: 1 }, vec![0, 1])
    }

    fn int(&mut self) -> Pattern {
        let is_tested = !self.is_plain && self.rng.u8(..3) == 0;
        let values = if is_tested { Values::random(self.rng) } else { Values::ALL };
        Pattern { depth: 0, end: End::Int(values) }
    }

    fn pattern(&mut self, at: Port) -> Pattern {
        let depth = self.rng.choice([0, 0, 0, 1, 1, 2]).unwrap().min(DEPTH - at.depth);
        let end = match self.rng.u8(..10) {
            _ if at.depth + depth == DEPTH => End::Name,
            0..4 => End::Name,
            4 => End::Wildcard,
            5..7 => End::Z,
            _ => self.int().end,
        };
        Pattern { depth, end }
    }

    /// `conditions` is the chance of an `if`, in a hundred.
    fn arm(
        &mut self,
        mut scope: Scope,
        roots: &[Port],
        choices: Vec<Vec<Pattern>>,
        conditions: u8,
    ) -> Arm {
        let is_int = |pattern: &Pattern| matches!(pattern.end, End::Int(_));
        let has_variable = choices.iter().all(|patterns| patterns.iter().any(is_int));
        let (first_port, mut alternatives) = (scope.ports.len(), Vec::new());
        scope.ports.extend(choices[0].iter().filter(|it| it.is_open()).map(|_| ROOT));
        for patterns in choices {
            let (mut ports, mut texts) = (first_port.., Vec::new());
            let mut variable = has_variable.then(|| format!("a{}", scope.variables));
            for (pattern, root) in patterns.iter().zip(roots) {
                let Some(number) = pattern.is_open().then(|| ports.next().unwrap()) else {
                    texts.push(pattern.text(variable.take_if(|_| is_int(pattern)).as_deref()));
                    continue;
                };
                let port = &mut scope.ports[number];
                port.depth = port.depth.max(root.depth + pattern.depth);
                port.is_whole |=
                    pattern.end == End::Wildcard || root.is_whole && pattern.depth == 0;
                texts.push(pattern.text(Some(&format!("p{number}"))));
            }
            self.text += if alternatives.is_empty() { "" } else { "\n| " };
            alternatives.push((FIRST_RULE_LINE + self.text.matches('\n').count(), patterns));
            self.text += &tuple(&texts);
        }
        scope.variables += usize::from(has_variable);
        let condition = (!self.is_plain && self.rng.u8(..100) < conditions).then(|| {
            let (variable, values) = (self.rng.usize(..scope.variables), Values::random(self.rng));
            self.text += &format!(" if a{variable} {}", values.comparison());
            (variable, values)
        });
        self.text += " => ";
        let body = self.body(scope);
        self.text += ";\n";
        Arm { alternatives, has_variable, condition, body }
    }

    fn body(&mut self, mut scope: Scope) -> Body {
        let mut free: Vec<_> = (0..scope.ports.len()).filter(|&n| scope.ports[n].is_free).collect();
        let nesting = if self.is_plain { 0 } else { [70, 20, 10, 0][scope.nesting as usize] };
        if free.is_empty() || self.rng.u8(..100) >= nesting {
            let links: Vec<_> = free.iter().map(|port| format!("Del ~ p{port}")).collect();
            self.text += &format!("{{ {} }}", links.join(", "));
            return Body::Net;
        }
        scope.nesting += 1;
        self.rng.shuffle(&mut free);
        let root = scope.ports[free[0]];
        if root.is_whole || root.depth == DEPTH || self.rng.u8(..3) > 0 {
            return self.ordered(scope, free);
        }
        scope.ports[free[0]].is_free = false;
        self.text += &format!("case p{} {{\n", free[0]);
        let mut heads = vec![S, Z, self.int(), WILDCARD];
        let kept = self.rng.usize(..heads.len());
        let mut index = 0..;
        heads.retain(|_| index.next() == Some(kept) || self.rng.u8(..3) > 0);
        let arm = |head| self.arm(scope.clone(), &[root], vec![vec![head]], 15);
        let arms = heads.into_iter().map(arm).collect();
        self.text += "}";
        Body::Case(free[0], arms)
    }

    fn ordered(&mut self, mut scope: Scope, mut ports: Vec<usize>) -> Body {
        self.rng.shuffle(&mut ports);
        ports.truncate(self.rng.usize(1..4));
        let roots: Vec<_> = ports.iter().map(|&port| scope.ports[port]).collect();
        ports.iter().for_each(|&port| scope.ports[port].is_free = false);
        let names: Vec<_> = ports.iter().map(|port| format!("p{port}")).collect();
        self.text += &format!("match {} {{\n", tuple(&names));
        let open = |patterns: &Vec<Pattern>| patterns.iter().filter(|it| it.is_open()).count();
        let mut arms = Vec::new();
        for _ in 0..self.rng.usize(1..5) {
            let count = self.rng.usize(1..4);
            let choice = |_| roots.iter().map(|&root| self.pattern(root)).collect();
            let mut choices: Vec<_> = (0..count).map(choice).collect();
            let names = open(&choices[0]);
            choices.retain(|patterns| open(patterns) == names);
            arms.push(self.arm(scope.clone(), &roots, choices, 25));
        }
        if self.rng.u8(..3) == 0 {
            let names = vec![Pattern { depth: 0, end: End::Name }; roots.len()];
            arms.push(self.arm(scope, &roots, vec![names], 0));
        }
        self.text += "}";
        Body::Match(ports, arms)
    }
}

fn tuple(items: &[String]) -> String {
    match items {
        [only] => only.clone(),
        _ => format!("({})", items.join(", ")),
    }
}
