//! The `#[attributes]` of rules and arms.

use syn::{Attribute, Meta};

use super::cursor::{Cursor, Parsed};
use super::declaration::{misplaced, no_arguments};
use super::rust;
use crate::base::report::{Diagnostic, Extent};

#[derive(Default)]
pub struct Annotations {
    pub docs: Vec<Attribute>,
    /// `#[allow]` and its like.
    pub lints: Vec<Attribute>,
    pub symmetric: bool,
}

pub fn of_rule(cursor: &mut Cursor) -> Parsed<Annotations> {
    let mut found = Annotations::default();
    for attribute in rust::attributes(cursor)? {
        rust::refuse_cfg(&attribute, "a rule")?;
        if attribute.path().is_ident("doc") {
            found.docs.push(attribute);
        } else if is_lint_level(&attribute) {
            found.lints.push(attribute);
        } else if attribute.path().is_ident("symmetric") {
            no_arguments(&attribute)?;
            found.symmetric = true;
        } else {
            return Err(unknown(
                &attribute,
                "a rule",
                "doc comments, `#[symmetric]` and lint levels",
            )?);
        }
    }
    Ok(found)
}

/// The lint levels.
pub fn of_arm(cursor: &mut Cursor) -> Parsed<Vec<Attribute>> {
    let mut attributes = rust::attributes(cursor)?;
    attributes.retain(|attribute| !attribute.path().is_ident("doc"));
    if let Some(other) = attributes.iter().find(|attribute| !is_lint_level(attribute)) {
        rust::refuse_cfg(other, "an arm")?;
        return Err(unknown(other, "an arm", "lint levels")?);
    }
    Ok(attributes)
}

fn is_lint_level(attribute: &Attribute) -> bool {
    let levels = ["allow", "expect", "warn", "deny", "forbid"];
    matches!(&attribute.meta, Meta::List(list) if levels.iter().any(|it| list.path.is_ident(it)))
}

fn unknown(attribute: &Attribute, place: &str, known: &str) -> Parsed<Diagnostic> {
    misplaced(attribute)?;
    let (message, help) =
        (format!("unknown attribute on {place}"), format!("{place} takes {known}"));
    Ok(Diagnostic::new(Extent::of(attribute), message, help + " such as `#[allow(…)]`"))
}
