//! `#[derive(Agents)]`. It takes an enum or a struct, and exports it as a system without rules.
//!
//! `enum Expr { Num(i64), Neg(Box<Expr>) }` is read as if it were
//! `#[export] enum Expr { Num[i64]: +Expr, Neg(p1: -Expr): +Expr }`. Since the name is taken, that
//! enum gets a hidden one, and importers include it like any library's.

mod conversions;
mod declaration;
mod shape;

use proc_macro2::{Ident, Span, TokenStream};

use self::shape::Shape;
use crate::base::report::Report;
use crate::imports::names_within;
use crate::syntax::Preamble;
use crate::{emit, expand, imports};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut report = Report::default();
    let items = derive(input, &mut report);
    items.into_iter().chain([emit::errors(&report)]).collect()
}

/// After a mistake this still writes all that it can, so that importers stay quiet.
fn derive(input: TokenStream, report: &mut Report) -> Option<TokenStream> {
    let shape = Shape::read(input, report)?;
    let preamble = Preamble::parse(declaration::system(&shape), report)?;
    let mut program = expand::read(preamble, report)?;
    let findings = Default::default();
    let export = imports::export(&program, report.is_empty().then_some(&findings))
        .of_derived_type(&shape.name, parameters_at_ports(&shape));
    let exports = emit::exported_type(&program, &export);

    let agents = Ident::new("__InetAgents", Span::call_site());
    let impls = conversions::impls(&shape, &agents, report.is_empty());
    (program.declaration.name, program.declaration.exported) = (agents, false);
    Some(TokenStream::from_iter([exports, emit::hidden_enum(&program, &impls)]))
}

/// By their positions among the type parameters.
fn parameters_at_ports(shape: &Shape) -> Vec<usize> {
    let names: Vec<_> = shape.parts().flat_map(names_within).collect();
    let parameters = shape.generics.type_params().enumerate();
    parameters.filter(|(_, it)| names.contains(&it.ident)).map(|(position, _)| position).collect()
}
