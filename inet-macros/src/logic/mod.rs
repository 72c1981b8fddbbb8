//! The solver for conditions. It takes patterns and guards, and says whether they can hold together.
//! For gcd it finds that the pattern `0` and the guard `b != 0` are disjoint, and that with `b < 9`
//! both would hold when `b = 0`.
//!
//! | Step | Modules |
//! | --- | --- |
//! | Read Rust into formulas over `<`, `==` and "matches this constant" | `pattern`, `expression`, `calls`, `compare`, `opaque` |
//! | Ask, and search for an assignment of the atoms | `questions`, `outline`, `search` |
//! | Test it against the theories of integers, partial orders and arithmetic | `bounds`, `order`, `arithmetic` |
//! | Assume what only rustc can see, such as the value of a constant | `assume`, `clashes`, `regions`, `exhaust` |
//! | Hand the assumptions back as data | `obligations`, `subject`, `rivals` |
//! | Find values, and run the formula on them | `witness`, `evaluate` |

mod arithmetic;
mod assume;
mod bindings;
mod bounds;
mod calls;
mod clashes;
mod compare;
mod constant;
mod evaluate;
mod exhaust;
mod expression;
mod formula;
mod integer;
mod obligations;
mod opaque;
mod order;
mod outline;
mod pattern;
mod questions;
mod regions;
mod rename;
mod rivals;
mod search;
mod subject;
mod term;
#[cfg(test)]
mod tests;
mod types;
mod witness;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use syn::{Expr, ExprPath, Pat, Type, parse_quote};

use self::assume::Assumption;
pub use self::assume::{Family, Trust};
pub use self::bindings::{Bindings, Scrutinee};
use self::constant::{Constant, ConstantData, Fields, Mention};
use self::expression::Reader;
pub use self::formula::Formula;
use self::formula::Node;
pub use self::obligations::{Column, Entry, Limit, Named, Obligation, Operation, Reading, Source};
use self::outline::Outline;
pub use self::questions::{Mark, TooHard, Verdict};
use self::regions::Regions;
use self::subject::Site;
pub use self::subject::Subject;
pub use self::term::{Container, Literal, Position, Term};
use self::term::{Operator, TermData, TermNode};
use self::types::Kind;
pub use self::witness::Witness;
use crate::base::names::{key, parameter_names};
use crate::base::text;
use crate::syntax::ast::{Context, Library, Origin};

/// An attribute of a left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(usize);

/// The variables, terms and formulas of one invocation.
///
/// Each question is answered `true` only with a proof. If the proof took something for granted,
/// that is among the [`Logic::obligations`] from then on.
pub struct Logic<'a> {
    /// The names of the system's generic parameters.
    parameters: Vec<String>,
    libraries: &'a [Library],
    /// The value of each.
    variables: Vec<Term>,
    /// The variable for the context that each origin sees, and its name there.
    contexts: HashMap<Origin, (Variable, String)>,
    constants: Vec<ConstantData>,
    constant_ids: HashMap<(String, Option<Origin>, Fields), Constant>,
    mentions: BTreeMap<(Term, Constant), Mention>,
    /// Where the user wrote each term that has no type to go by.
    sites: HashMap<Term, Site>,
    /// The terms on which a standard method was taken to mean what it says.
    receivers: HashMap<Term, Family>,
    terms: Vec<TermData>,
    term_ids: HashMap<TermNode, Term>,
    formulas: Vec<Node>,
    formula_ids: HashMap<Node, Formula>,
    sorted: HashMap<Formula, Formula>,
    outlines: Vec<Option<Rc<Outline>>>,
    regions: Regions,
    /// What the formulas themselves rest on.
    given: BTreeSet<Assumption>,
    /// The formulas whose types have been added to `given`.
    confirmed: HashSet<Formula>,
    /// Names that were taken for variables, and paths that were taken for the standard library's.
    variable_names: Vec<syn::Ident>,
    standard_paths: Vec<(ExprPath, ExprPath)>,
    matches_macros: Vec<syn::Path>,
    /// What the proofs rest on, in order, so that an attempt can be taken back.
    assumed: Vec<Assumption>,
    /// How many of those offer rustc several ways to confirm them.
    choices: usize,
}

impl<'a> Logic<'a> {
    pub fn new(generics: &syn::Generics, libraries: &'a [Library]) -> Self {
        let mut logic = Self {
            parameters: parameter_names(generics),
            libraries,
            variables: Vec::new(),
            contexts: HashMap::new(),
            constants: Vec::new(),
            constant_ids: HashMap::new(),
            mentions: BTreeMap::new(),
            sites: HashMap::new(),
            receivers: HashMap::new(),
            terms: Vec::new(),
            term_ids: HashMap::new(),
            formulas: Vec::new(),
            formula_ids: HashMap::new(),
            sorted: HashMap::new(),
            outlines: Vec::new(),
            regions: Regions::default(),
            given: BTreeSet::new(),
            confirmed: HashSet::new(),
            variable_names: Vec::new(),
            standard_paths: Vec::new(),
            matches_macros: Vec::new(),
            assumed: Vec::new(),
            choices: 0,
        };
        // In this order they are `Formula::TRUE` and `Formula::FALSE`.
        logic.formula(Node::All(Rc::new([])));
        logic.formula(Node::Any(Rc::new([])));
        logic
    }

    /// A new variable.
    pub fn variable(&mut self, ty: &Type) -> Variable {
        let variable = Variable(self.variables.len());
        let parameter = self.mentions_generics(types::peel(ty));
        let kind = match Kind::of(ty) {
            Kind::Integer(_) | Kind::Float(_) if parameter => Kind::Other,
            kind => kind,
        };
        let value = self.intern(TermNode::Variable(variable), kind, Some(ty.clone()));
        self.variables.push(value);
        variable
    }

    /// The names that every rule of `origin` has: that of its context, which is like an attribute
    /// that all left sides share.
    pub fn outer_bindings(&mut self, context: Option<&Context>, origin: Origin) -> Bindings {
        let mut bindings = Bindings::default();
        if let Some(Context { name, ty }) = context {
            let known = self.contexts.get(&origin).map(|(variable, _)| *variable);
            let variable = known.unwrap_or_else(|| self.variable(&parse_quote!(&#ty)));
            self.contexts.insert(origin, (variable, key(name)));
            self.pattern(&parse_quote!(#name), variable, origin, &mut bindings);
        }
        bindings
    }

    pub fn name_if_context(&self, variable: Variable) -> Option<&str> {
        self.contexts.values().find(|(known, _)| *known == variable).map(|(_, name)| &**name)
    }

    pub fn variable_value(&self, variable: Variable) -> Term {
        self.variables[variable.0]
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
        if let Some(ty) = self.type_of(subject) {
            bindings.scope.push(Rc::new((Scrutinee::Attribute(ty.clone()), pattern.clone())));
        }
        Reader::new(self, origin).pattern(pattern, subject, bindings)
    }

    pub fn condition(&mut self, condition: &Expr, origin: Origin, bindings: &Bindings) -> Formula {
        Reader::new(self, origin).guard(condition, bindings)
    }

    /// Has rustc confirm that an attribute cannot be changed unless it is bound with `mut`.
    pub fn assume_unchanging(&mut self, variable: Variable) {
        self.assumed.push(Assumption::Unchanging(self.variable_value(variable)));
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
}
