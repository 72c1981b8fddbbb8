//! Takes a batch of cases through rustc, and finds where the outcome differs from plain Rust's.

use std::collections::BTreeMap;
use std::path::Path;

use crate::case::Case;
use crate::claims::{About, Claim, claims};
use crate::layout::Layout;
use crate::rustc::{Diagnostic, Fate, Rustc};
use crate::source;
use crate::truth::Truth;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    OverlapAccepted,
    GapAccepted,
    WrongRule,
    RunPanics,
    FalseOverlap,
    FalseWitness,
    FalseGap,
    FalseUnreachable,
    WitnessIsNoValue,
    /// An error that neither makes a claim nor says that something cannot be shown.
    OtherWords,
    ImportRefused,
    ImportChangesOutcome,
    FlatFails,
    FlatChangesOutcome,
    OracleWroteBadRust,
}

impl Fault {
    /// The checks that would fall silent if, say, a message were reworded.
    pub const OFTEN_SOUGHT: [Self; 5] = [
        Self::WrongRule,
        Self::FalseWitness,
        Self::FalseGap,
        Self::ImportChangesOutcome,
        Self::FlatChangesOutcome,
    ];
}

#[derive(Default)]
pub struct Findings {
    /// The fault that each check looked for, and if it found one, the file and what is wrong there.
    pub checks: Vec<(Fault, Option<String>)>,
    /// For each sound system, each of its kinds, and whether it was accepted.
    pub verdicts: Vec<(&'static str, bool)>,
}

/// A check that needs another program, which can only be written after the first round.
enum Sequel<'a> {
    Witness { case: &'a Case, layout: Layout, claim: Claim, error: String },
    Flat { original: &'a str },
}

struct Trial<'a> {
    folder: &'a Path,
    fates: &'a BTreeMap<String, Fate>,
    findings: Findings,
    /// By name, with the program's text.
    sequels: BTreeMap<String, (String, Sequel<'a>)>,
}

pub fn trial(rustc: &Rustc, folder: &Path, cases: &[Case]) -> Findings {
    let mut programs = BTreeMap::new();
    for case in cases {
        programs.insert(format!("{}_plain", case.name), source::plain(case, "_"));
        for layout in Layout::all(case) {
            programs.insert(name(case, &layout), source::compiled(case, &layout, None));
        }
    }
    let fates = &rustc.run(folder, &programs);
    let mut trial =
        Trial { folder, fates, findings: Findings::default(), sequels: BTreeMap::new() };
    cases.iter().for_each(|case| trial.judge(case));

    let sequels = std::mem::take(&mut trial.sequels);
    let programs = sequels.iter().map(|(name, (text, _))| (name.clone(), text.clone())).collect();
    for (name, fate) in rustc.run(folder, &programs) {
        trial.conclude(&name, &sequels[&name].1, &fate);
    }
    trial.findings
}

fn name(case: &Case, layout: &Layout) -> String {
    format!("{}_{}", case.name, layout.name)
}

/// For each value, the outcome of each net.
fn outcomes(printed: &str) -> Vec<Vec<&str>> {
    let lines = printed.lines().take_while(|line| !line.is_empty());
    lines.map(|line| line.split_whitespace().collect()).collect()
}

fn without_count(outcome: &str) -> &str {
    outcome.split(':').next().unwrap()
}

/// Where two programs differ in this `part` of an outcome.
fn difference(printed: &str, wanted: &str, part: fn(&str) -> &str) -> Option<String> {
    let [found, wanted] = [printed, wanted].map(|it| outcomes(it).concat());
    assert_eq!(found.len(), wanted.len());
    let (found, wanted) = found.into_iter().zip(wanted).find(|(a, b)| part(a) != part(b))?;
    Some(format!("{found}, not {wanted}"))
}

fn describe(fate: &Fate) -> String {
    match fate {
        Fate::Refused(errors) => format!("{} {}", errors[0].code, errors[0].text),
        Fate::Panicked => "it panics".to_owned(),
        Fate::Printed(_) => "it runs".to_owned(),
    }
}

impl<'a> Trial<'a> {
    fn check(&mut self, fault: Fault, program: &str, failure: Option<String>) {
        let file = self.folder.join(program).with_extension("rs");
        self.findings.checks.push((fault, failure.map(|it| format!("{}: {it}", file.display()))));
    }

    fn judge(&mut self, case: &'a Case) {
        let plain = format!("{}_plain", case.name);
        let truth = match &self.fates[&plain] {
            Fate::Printed(printed) => Truth::read(case, printed),
            // Rust has no pattern for an empty range.
            Fate::Refused(errors) if ["E0030", "E0579"].contains(&&*errors[0].code) => return,
            other => return self.check(Fault::OracleWroteBadRust, &plain, Some(describe(other))),
        };
        let layouts = Layout::all(case);
        let [whole, _, imported, _] = layouts.each_ref().map(|it| &self.fates[&name(case, it)]);
        if let Fate::Printed(library) = whole {
            let name = name(case, &layouts[2]);
            if let Fate::Printed(printed) = imported {
                self.check(
                    Fault::ImportChangesOutcome,
                    &name,
                    difference(printed, library, |all| all),
                );
            } else {
                self.check(Fault::ImportRefused, &name, Some(describe(imported)));
            }
        }
        let mut accepted = Vec::new();
        for layout in &layouts {
            let name = name(case, layout);
            let fate = &self.fates[&name];
            match fate {
                Fate::Refused(_) if layout.name == "imported" => {}
                Fate::Refused(errors) => self.refused(case, layout, &truth, errors),
                Fate::Panicked => self.check(Fault::RunPanics, &name, Some(describe(fate))),
                Fate::Printed(printed) => {
                    self.accepted(&name, &truth, printed);
                    accepted.push((layout, printed));
                }
            }
            if truth.flaw().is_none() {
                let kinds = if layout.name == "whole" { case.kinds() } else { vec![layout.name] };
                let is_accepted = matches!(fate, Fate::Printed(_));
                self.findings.verdicts.extend(kinds.into_iter().map(|kind| (kind, is_accepted)));
            }
        }
        if !accepted.is_empty() {
            let (layout, original) = accepted[case.seed as usize % accepted.len()];
            let flat = original.split_once("\n\n").unwrap().1;
            let sequel = (source::compiled(case, layout, Some(flat)), Sequel::Flat { original });
            self.sequels.insert(name(case, layout) + "_flat", sequel);
        }
    }

    fn accepted(&mut self, name: &str, truth: &Truth, printed: &str) {
        if let Some((value, takers)) = truth.flaw() {
            let fault = if takers.is_empty() { Fault::GapAccepted } else { Fault::OverlapAccepted };
            return self.check(fault, name, Some(format!("the rules {takers:?} take {value}")));
        }
        let outcomes = outcomes(printed);
        assert_eq!(outcomes.len(), truth.rows.len(), "{name}");
        let wrong = truth.answers().zip(outcomes).find_map(|((value, takers), found)| {
            let wanted = takers.map(|it| {
                it.first().map_or("NoRule:0".to_owned(), |rule| format!("Out[{rule}]:1"))
            });
            (wanted != found[..3]).then(|| format!("{value} gives {found:?}, not {wanted:?}"))
        });
        self.check(Fault::WrongRule, name, wrong);
    }

    fn refused(&mut self, case: &'a Case, layout: &Layout, truth: &Truth, errors: &[Diagnostic]) {
        let name = name(case, layout);
        // The macro reads such a name as a variable, and what it then says may be false.
        let is_misread = errors.iter().any(|it| {
            it.code == "E0530" && !it.text.contains("statics") && claims(case, it).is_some()
        });
        for error in errors.iter().filter(|it| !(is_misread && it.code.is_empty())) {
            let (claims, error) = (claims(case, error), format!("{} {}", error.code, error.text));
            self.check(Fault::OtherWords, &name, claims.is_none().then(|| error.clone()));
            for mut claim in claims.into_iter().flatten() {
                // Modules disagree on what the twins' names mean.
                let is_ambiguous =
                    |it: &mut String| layout.last() > 0 && (it.contains("_0") || it.contains("_1"));
                claim.witness.take_if(is_ambiguous);
                match claim.witness.as_deref() {
                    None | Some("_") => {
                        self.claim(&name, &claim, claim.holds(truth, layout), &error)
                    }
                    Some(witness) => {
                        let (text, layout) = (source::plain(case, witness), layout.clone());
                        let sequel = Sequel::Witness { case, layout, claim, error: error.clone() };
                        self.sequels.insert(
                            format!("{name}_witness{}", self.sequels.len()),
                            (text, sequel),
                        );
                    }
                }
            }
        }
    }

    fn claim(&mut self, name: &str, claim: &Claim, holds: bool, error: &str) {
        let fault = match (&claim.about, &claim.witness) {
            (About::Overlap, Some(_)) => Fault::FalseWitness,
            (About::Gap(_), _) => Fault::FalseGap,
            (About::AlwaysHolds, _) => Fault::FalseUnreachable,
            _ => Fault::FalseOverlap,
        };
        self.check(fault, name, (!holds).then(|| error.to_owned()));
    }

    fn conclude(&mut self, name: &str, sequel: &Sequel, fate: &Fate) {
        match (sequel, fate) {
            (Sequel::Witness { case, layout, claim, error }, Fate::Printed(printed)) => {
                self.claim(name, claim, claim.holds(&Truth::read(case, printed), layout), error);
            }
            (Sequel::Witness { error, .. }, _) => {
                self.check(
                    Fault::WitnessIsNoValue,
                    name,
                    Some(format!("{error}\n{}", describe(fate))),
                );
            }
            (Sequel::Flat { original }, Fate::Printed(printed)) => {
                let difference = difference(printed, original, without_count);
                self.check(Fault::FlatChangesOutcome, name, difference);
            }
            (Sequel::Flat { .. }, _) => self.check(Fault::FlatFails, name, Some(describe(fate))),
        }
    }
}
