//! The solver for conditions. It takes patterns and guards, and says whether they can hold together.
//! For gcd it finds that the pattern `0` and the guard `b != 0` are disjoint, and that with `b < 9`
//! both would hold when `b = 0`.
//!
//! | Step | Modules |
//! | --- | --- |
//! | Read Rust into formulas over `<`, `==` and "matches this constant" | `pattern`, `expression`, `calls`, `compare`, `opaque` |
//! | Search for an assignment of the atoms | `search`, `outline` |
//! | Test it against the theories of integers and of partial orders | `bounds`, `order` |
//! | Assume what only rustc can see, such as the value of a constant, and hand that back as data | `assume`, `obligations` |
//! | Find values, and run the formula on them | `witness`, `evaluate` |

mod assume;
mod bindings;
mod bounds;
mod calls;
mod compare;
mod constant;
mod evaluate;
mod expression;
mod formula;
mod integer;
mod obligations;
mod opaque;
mod order;
mod outline;
mod pattern;
mod rename;
mod rivals;
mod search;
mod term;
mod types;
mod witness;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::rc::Rc;

use proc_macro2::Span;
use syn::{Expr, Generics, Pat, Type};

use self::assume::Trust;
pub use self::bindings::Bindings;
use self::constant::{Constant, ConstantData, Fields};
use self::expression::Reader;
pub use self::formula::Formula;
use self::formula::Node;
use self::obligations::Assumption;
pub use self::obligations::{Named, Obligation, Subject};
use self::outline::Outline;
use self::rivals::Rivals;
use self::search::{Fact, Outcome, Search};
pub use self::term::{Container, Position, Term};
use self::term::{Operator, TermData, TermNode};
pub use self::types::Kind;
pub use self::witness::Witness;
use crate::base::limits::SOLVER_STEPS;
use crate::base::names::parameter_names;
use crate::base::text;
use crate::syntax::ast::Origin;

/// An attribute of a left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(usize);

/// A question took more than [`SOLVER_STEPS`] steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooHard;

impl fmt::Display for TooHard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "deciding the conditions takes more than the limit of {SOLVER_STEPS} steps")
    }
}

/// Whether some conditions can hold together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They cannot.
    Disjoint,
    /// They do, for these values.
    Witness(Witness),
    /// Neither can be shown.
    Unknown,
    TooHard,
}

/// The variables, terms and formulas of one invocation.
///
/// Each question answers `true` only with a proof. If the proof took something for granted, that
/// is among the [`Logic::obligations`] from then on.
pub struct Logic {
    /// The names of the system's generic parameters.
    parameters: Vec<String>,
    /// For each library, those that it imports.
    imports: Vec<Vec<usize>>,
    /// The name and the value of each.
    variables: Vec<(String, Term)>,
    constants: Vec<ConstantData>,
    constant_ids: HashMap<(String, Option<Origin>, Fields), Constant>,
    mentions: HashMap<(Term, Constant), Span>,
    terms: Vec<TermData>,
    term_ids: HashMap<TermNode, Term>,
    formulas: Vec<Node>,
    formula_ids: HashMap<Node, Formula>,
    outlines: Vec<Option<Rc<Outline>>>,
    assumed: BTreeSet<Assumption>,
    /// Each [`Assumption::Differ`] is kept here instead.
    rivals: BTreeMap<Term, Rivals>,
}

impl Logic {
    pub fn new(generics: &Generics) -> Self {
        let mut logic = Self {
            parameters: parameter_names(generics),
            imports: Vec::new(),
            variables: Vec::new(),
            constants: Vec::new(),
            constant_ids: HashMap::new(),
            mentions: HashMap::new(),
            terms: Vec::new(),
            term_ids: HashMap::new(),
            formulas: Vec::new(),
            formula_ids: HashMap::new(),
            outlines: Vec::new(),
            assumed: BTreeSet::new(),
            rivals: BTreeMap::new(),
        };
        // In this order they are `Formula::TRUE` and `Formula::FALSE`.
        logic.formula(Node::All(Rc::new([])));
        logic.formula(Node::Any(Rc::new([])));
        logic
    }

    /// Tells, for each library, which others it imports, directly or not.
    pub fn set_imports(&mut self, imports: Vec<Vec<usize>>) {
        self.imports = imports;
    }

    /// Whether none of the formula was written here.
    pub fn is_imported(&self, formula: Formula) -> bool {
        self.authors(formula).is_some()
    }

    /// A new variable, which witnesses call `name`.
    pub fn variable(&mut self, name: &str, ty: &Type) -> Variable {
        let variable = Variable(self.variables.len());
        let parameter = self.mentions_generics(types::peel(ty));
        let kind = match Kind::of(ty) {
            Kind::Integer(_) | Kind::Float(_) if parameter => Kind::Other,
            kind => kind,
        };
        let value = self.intern(TermNode::Variable(variable), kind, Some(ty.clone()));
        self.variables.push((name.to_owned(), value));
        variable
    }

    pub fn variable_value(&self, variable: Variable) -> Term {
        self.variables[variable.0].1
    }

    /// When the variable matches the pattern. The names that it binds are added to `bindings`.
    pub fn pattern(
        &mut self,
        pattern: &Pat,
        variable: Variable,
        origin: Origin,
        bindings: &mut Bindings,
    ) -> Formula {
        let subject = self.variable_value(variable);
        let formula = Reader::new(self, origin).pattern(pattern, subject, bindings);
        self.written_in(origin, formula)
    }

    pub fn condition(&mut self, condition: &Expr, origin: Origin, bindings: &Bindings) -> Formula {
        let formula = Reader::new(self, origin).guard(condition, bindings);
        self.written_in(origin, formula)
    }

    /// The canonical form of an expression: the same for any names of the variables, and for either
    /// order of the operands of a commutative operator on integers.
    pub fn value(&mut self, expression: &Expr, origin: Origin, bindings: &Bindings) -> Term {
        Reader::new(self, origin).term(expression, bindings)
    }

    /// Adds the names of `let pattern: ty = value` to `bindings`.
    pub fn bind_let(
        &mut self,
        pattern: &Pat,
        ty: Option<&Type>,
        value: &Expr,
        origin: Origin,
        bindings: &mut Bindings,
    ) {
        let mut reader = Reader::new(self, origin);
        let mut value = reader.term(value, bindings);
        if let Some(ty) = ty {
            value = match Kind::of(ty) {
                kind if kind != Kind::Other && kind == reader.logic.kind(value) => value,
                Kind::Integer(ty) => reader.logic.operation(Operator::Inferred(ty), vec![value]),
                _ => reader.opaque(format!(": {}", text::tokens(ty)), vec![value]),
            };
        }
        reader.pattern(pattern, value, bindings);
    }

    /// Whether the two never hold together.
    pub fn disjoint(&mut self, a: Formula, b: Formula) -> Result<bool, TooHard> {
        Ok(self.common_ground(a, b)?.is_none())
    }

    /// As [`Logic::disjoint`], and slower, but with a witness where one can be found.
    pub fn overlap(&mut self, a: Formula, b: Formula) -> Verdict {
        let (facts, both) = (self.common_ground(a, b), self.and([a, b]));
        self.verdict(both, facts, false)
    }

    /// Whether the two hold for the same values. Two that never hold need not count as the same.
    pub fn equivalent(&mut self, a: Formula, b: Formula) -> Result<bool, TooHard> {
        if a == b {
            return Ok(true);
        }
        let (first, second) = (self.outline(a), self.outline(b));
        let trust = self.trust_between(&first, &second, false);
        if first.excludes(&second) || self.rival_claims(&first, &second, &trust).is_some() {
            return Ok(false);
        }
        let differ = self.differ(a, b);
        Ok(self.satisfy(differ, trust)?.is_none())
    }

    /// Whether it holds whatever the attributes and the named constants are.
    pub fn always_holds(&mut self, formula: Formula) -> Result<bool, TooHard> {
        let fails = self.not(formula);
        self.never_holds(fails)
    }

    /// Whether it fails whatever the attributes and the named constants are.
    pub fn never_holds(&mut self, formula: Formula) -> Result<bool, TooHard> {
        Ok(self.satisfy(formula, Trust::Nothing)?.is_none())
    }

    /// Whether `gap`, the case that no rule takes, can arise. Rustc is left to confirm that the
    /// variants which it denies are all that their enum has.
    pub fn uncovered(&mut self, gap: Formula) -> Verdict {
        let facts = self.satisfy(gap, Trust::Coverage);
        self.verdict(gap, facts, true)
    }

    fn verdict(
        &mut self,
        formula: Formula,
        facts: Result<Option<Vec<Fact>>, TooHard>,
        variants_differ: bool,
    ) -> Verdict {
        match facts {
            Ok(None) => Verdict::Disjoint,
            Ok(Some(facts)) => {
                let witness = self.witness(formula, &facts, variants_differ);
                witness.map_or(Verdict::Unknown, Verdict::Witness)
            }
            Err(TooHard) => Verdict::TooHard,
        }
    }

    /// Facts under which both hold, unless there are none.
    fn common_ground(&mut self, a: Formula, b: Formula) -> Result<Option<Vec<Fact>>, TooHard> {
        let (first, second) = (self.outline(a), self.outline(b));
        if first.excludes(&second) {
            return Ok(None);
        }
        // A constant that both name may well be in a range that both name.
        let shared = first.claims.iter().any(|claim| second.claims.contains(claim));
        let trust = self.trust_between(&first, &second, a != b && !shared);
        if !(first.partial || second.partial)
            && let Some(assumptions) = self.rival_claims(&first, &second, &trust)
        {
            self.assume(assumptions);
            return Ok(None);
        }
        let both = self.and([a, b]);
        self.satisfy(both, trust)
    }

    fn rival_claims(
        &self,
        first: &Outline,
        second: &Outline,
        trust: &Trust,
    ) -> Option<Vec<Assumption>> {
        let mut rivals = None;
        for &a in &first.claims {
            for &b in &second.claims {
                if let Some(assumptions) = self.claims_clash(a, b, trust) {
                    if [a, b].iter().all(|it| self.constant_data(it.constant).origin.is_none()) {
                        return Some(Vec::new());
                    }
                    rivals.get_or_insert(assumptions);
                }
            }
        }
        rivals
    }

    /// Facts under which it holds, unless there are none.
    fn satisfy(&mut self, formula: Formula, trust: Trust) -> Result<Option<Vec<Fact>>, TooHard> {
        match Search::new(self, formula, trust).run()? {
            Outcome::Possible(facts) => Ok(Some(facts)),
            Outcome::Unsatisfiable(mut assumptions) => {
                // A library's `None` may be of its own `Option`, and it has checked that itself.
                if self.is_imported(formula) {
                    assumptions.retain(|it| !matches!(it, Assumption::Exhaustive(..)));
                }
                let terms = self.atoms(formula).into_iter().flat_map(|atom| atom.terms());
                assumptions.extend(terms.filter_map(|term| self.primitive(term)));
                self.assume(assumptions);
                Ok(None)
            }
        }
    }
}

#[cfg(test)]
pub mod tests;
