//! What an error says about a system, and whether that is so.

use crate::case::{Case, Colour};
use crate::kinds::OWN_EQUALITY;
use crate::layout::Layout;
use crate::rustc::Diagnostic;
use crate::truth::{Row, Truth};

#[derive(Debug)]
pub struct Claim {
    pub about: About,
    /// A pattern for the attribute, all of whose values must bear the claim out.
    pub witness: Option<String>,
}

#[derive(Debug)]
pub enum About {
    Overlap,
    SameLeftSide,
    /// For this colour, or for some.
    Gap(Option<Colour>),
    AlwaysHolds,
}

/// `None` if the error has no place in a valid program.
pub fn claims(case: &Case, error: &Diagnostic) -> Option<Vec<Claim>> {
    let says = |phrase| error.text.contains(phrase);
    let message = error.text.lines().next().unwrap();
    let bare = |about| Some(vec![Claim { about, witness: None }]);
    if says("cannot be shown") {
        Some(Vec::new())
    } else if let Some((_, sides)) = message.split_once("no rule takes ") {
        Some(sides.split('`').skip(1).step_by(2).map(gap).collect())
    } else if let Some((_, clause)) = message.split_once("hold when ") {
        let quoted = clause.rsplit('`').nth(1)?;
        let witness = quoted.split_once(" = ").map_or(quoted, |(_, value)| value);
        Some(vec![Claim { about: About::Overlap, witness: readable(witness) }])
    } else if says("hold for any attributes") {
        Some(vec![Claim { about: About::Overlap, witness: readable("_") }])
    } else if says("also matches") || says("can both hold") {
        bare(About::Overlap)
    } else if says("have the same left side") {
        bare(About::SameLeftSide)
    } else if says("unreachable `otherwise`") {
        bare(About::AlwaysHolds)
    } else if error.code == "E0004" {
        bare(About::Gap(None))
    } else {
        is_left_to_rustc(case, error).then(Vec::new)
    }
}

/// The refusals that `docs/conditions.md` leaves in rustc's words.
fn is_left_to_rustc(case: &Case, error: &Diagnostic) -> bool {
    let leaf = case.attribute.leaf;
    let is_lower_case = |word: &str| ["add", "sub", "mul", "lower"].contains(&word);
    let has_lower_case =
        case.tests().any(|test| test.arm().split(|c: char| !c.is_alphabetic()).any(is_lower_case));
    let is_integer = leaf.table.contains("wrapping_add");
    match &*error.code {
        _ if error.text.contains("non-structural type") => leaf.name == OWN_EQUALITY.name,
        "E0308" => !is_integer && case.tests().any(|test| test.arm().contains(['<', '>'])),
        "E0530" if error.text.contains("shadow statics") => {
            case.tests().any(|test| test.arm().contains("STATIC"))
        }
        "E0005" | "E0530" => has_lower_case,
        _ => false,
    }
}

/// Reads a left side such as `Ask[7](Red, result) >< Go`.
fn gap(left_side: &str) -> Claim {
    let colour = Colour::ALL.into_iter().find(|it| left_side.contains(&format!("{it:?}")));
    let attribute = left_side.split_once('[').and_then(|(_, rest)| rest.rsplit_once(']'));
    Claim { about: About::Gap(colour), witness: readable(attribute.map_or("_", |it| it.0)) }
}

/// No pattern matches NaN.
fn readable(witness: &str) -> Option<String> {
    (!witness.contains("NaN")).then(|| witness.to_owned())
}

impl Claim {
    /// `truth` has the values that match the witness, or all if there is none.
    pub fn holds(&self, truth: &Truth, layout: &Layout) -> bool {
        let all =
            |holds: &dyn Fn(&Row) -> bool| !truth.rows.is_empty() && truth.rows.iter().all(holds);
        let shown = |holds: &dyn Fn(&Row) -> bool| match self.witness {
            Some(_) => all(holds),
            None => truth.rows.iter().any(holds),
        };
        match self.about {
            About::Overlap => {
                truth.rivals().any(|[a, b]| shown(&|row| row.passes[a] && row.passes[b]))
            }
            About::SameLeftSide => {
                truth.rivals().any(|[a, b]| all(&|row| row.passes[a] == row.passes[b]))
            }
            About::AlwaysHolds => truth.rivals().flatten().any(|rule| all(&|row| row.passes[rule])),
            // Each library must leave no gap among the agents and rules that it has.
            About::Gap(named) => layout.modules().any(|module| {
                let rules = layout.rules_in(module);
                let sees = |home| layout.sees(module, home);
                let is_left_out = |colour| {
                    named.is_none_or(|named| named == colour)
                        && sees(layout.home_of(colour))
                        && shown(&|row| truth.takers(&rules, row, colour).is_empty())
                };
                sees(layout.home_of_ask) && Colour::ALL.into_iter().any(is_left_out)
            }),
        }
    }
}
