//! The body of a function.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

use super::choices::Exits;
use super::held::Held;
use crate::base::ids::AgentId;
use crate::emit::names::{Names, arguments, label, local, number};
use crate::flatten::flat::{Call, RuleId};
use crate::optimise::ir::{
    Block, End, Function, Inlining, Meeting, Operand, Statement, Var, Vars, Version,
};

pub fn of(names: &Names, function: &Function) -> TokenStream {
    let Names { runtime, firing, .. } = names;
    let Function { parameters, holes, .. } = function;
    let mut may_fail = false;
    function.body.walk(&mut |block| {
        let fails = |it: &_| matches!(it, Statement::Compute { call, .. } if names.failing_rule(call).is_some());
        may_fail |= block.statements.iter().any(fails);
    });
    let held = may_fail.then(|| Held::at_start(function));
    let mut writer = Writer { held, ..Writer::new(names, function) };
    // A function that starts with a choice holds its parameters there anyway.
    let first = match &function.body.end {
        End::Loop { body, .. } if function.body.statements.is_empty() => body,
        _ => &function.body,
    };
    let starts_with_choice = first.statements.is_empty()
        && matches!(first.end, End::Switch { .. } | End::Choose { otherwise: Some(_), .. });
    writer.must_check_depth = function.body.makes_calls() && starts_with_choice;
    let mut body = writer.block(&function.body);
    if may_fail {
        let failed = label("failed");
        body = quote!(#failed: { #body });
    }
    if function.body.makes_calls() {
        let (why, is_too_deep) = (local("why"), local("is_too_deep"));
        if !starts_with_choice {
            let hold = writer.hold(parameters, holes);
            body = quote! {
                if #is_too_deep {
                    let #why = #runtime::Why::Interrupted;
                    #hold
                } else {
                    #body
                }
            };
        }
        body = quote!(let #is_too_deep = #firing.is_too_deep(); #body);
    }
    body
}

/// Each block becomes an expression that ends when the function is done. A loop or a choice is
/// always last in its block, so leaving it is returning.
pub struct Writer<'a> {
    pub names: &'a Names<'a>,
    pub function: &'a Function,
    pub vars: Vars,
    loops: BTreeMap<Var, Vec<Var>>,
    /// Whether this code hardly ever runs, and so had better be small.
    is_rare: bool,
    /// Kept track of only where a rule may fail.
    held: Option<Held>,
    /// Within an arm for agents that are alike: the word that it is for, and its agents with their rules.
    pub alike: Option<(Var, &'a [(AgentId, RuleId)])>,
    /// Set until the function's first choice has been written.
    must_check_depth: bool,
}

impl<'a> Writer<'a> {
    pub fn new(names: &'a Names, function: &'a Function) -> Self {
        let (vars, loops) = (function.vars.clone(), BTreeMap::new());
        Self {
            names,
            function,
            vars,
            loops,
            is_rare: false,
            held: None,
            alike: None,
            must_check_depth: false,
        }
    }

    pub fn rare(names: &'a Names, function: &'a Function) -> Self {
        Self { is_rare: true, ..Self::new(names, function) }
    }

    /// Has the function's first choice hold if the stack has run out.
    pub fn check_depth(&mut self, exits: &Exits) -> Option<TokenStream> {
        std::mem::take(&mut self.must_check_depth).then(|| {
            let (is_too_deep, leave) = (local("is_too_deep"), self.interrupt(exits));
            quote!(if #is_too_deep #leave)
        })
    }

    /// The kind to build or open.
    fn kind(&self, agent: AgentId) -> TokenStream {
        let kind = self.names.kind(agent);
        match self.alike {
            Some((word, [(first, _), ..])) if *first == agent => quote!(#kind.like(#word)),
            _ => kind,
        }
    }

    pub fn block(&mut self, block: &'a Block) -> TokenStream {
        self.after(&block.statements, |writer| writer.end(&block.end))
    }

    pub fn after(
        &mut self,
        statements: &[Statement],
        rest: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let (mut out, before) = (TokenStream::new(), self.held.clone());
        for statement in statements {
            self.statement(statement, &mut out);
            self.held.iter_mut().for_each(|held| held.pass(statement));
        }
        out.extend(rest(self));
        self.held = before;
        out
    }

    /// rustc reports unreachable code even in a macro's output, so there must be none.
    pub fn block_then_leave(&mut self, block: &'a Block, label: &Lifetime) -> TokenStream {
        let mut returns = false;
        block.walk(&mut |block| returns |= matches!(block.end, End::Return | End::Hold { .. }));
        let mut out = self.block(block);
        out.extend(returns.then(|| quote!(break #label;)));
        out
    }

    /// Adds the statements that build the operand to `out`, and returns its word.
    fn build(&mut self, operand: &Operand, out: &mut TokenStream) -> TokenStream {
        let Names { runtime, firing, .. } = self.names;
        let new = match operand {
            Operand::Word(word) => return word.to_token_stream(),
            Operand::Hole(_) => return quote!(#runtime::NONE),
            Operand::Agent(new) => new,
        };
        let ports: Vec<_> = new.ports.iter().map(|port| self.build(port, out)).collect();
        let (word, kind, attributes) = (self.vars.fresh(), self.kind(new.agent), &new.attributes);
        let fields = quote!((#(#attributes,)*), [#(#ports),*]);
        out.extend(match new.reuses {
            Some(leaf) if ports.is_empty() => quote!(let #word = #leaf.close((#(#attributes,)*));),
            Some(vacant) => {
                let is_hole = |port| matches!(port, &Operand::Hole(_));
                let holes = new
                    .ports
                    .iter()
                    .take(16)
                    .rfold(0, |bits, it| bits << 1 | usize::from(is_hole(it)));
                let holes = number(holes);
                quote!(let #word = #kind.remake(#firing, (#vacant, #holes), #fields);)
            }
            None if self.is_rare => quote!(let #word = #kind.make_rarely(#firing, #fields);),
            None => quote!(let #word = #kind.make(#firing, #fields);),
        });
        for (index, port) in new.ports.iter().enumerate() {
            if let Operand::Hole(hole) = port {
                let index = number(index);
                out.extend(quote!(let #hole = #word.hole(#index);));
            }
        }
        word.to_token_stream()
    }

    pub fn statement(&mut self, statement: &Statement, out: &mut TokenStream) {
        let Names { runtime, firing, .. } = self.names;
        let tokens = match statement {
            Statement::Open { attributes, ports, .. }
                if attributes.is_empty() && ports.is_empty() =>
            {
                return;
            }
            Statement::Open { word, agent, attributes, ports, vacant } => {
                let kind = self.kind(*agent);
                let fields = quote!((#(mut #attributes,)*), [#(#ports),*]);
                match vacant {
                    Some(leaf) if ports.is_empty() => {
                        quote!(let ((#(mut #attributes,)*), #leaf) = #kind.open_leaf(#word);)
                    }
                    Some(vacant) => quote!(let (#fields, #vacant) = #kind.open(#word);),
                    None => quote!(let (#fields) = #kind.take(#firing, #word);),
                }
            }
            Statement::Release(vacant) => quote!(#vacant.release(#firing);),
            Statement::Compute { call, results, copied } if copied.is_empty() => {
                let call = self.computation(call, self.names.call(call), &[]);
                quote!(let (#(mut #results,)*) = #call;)
            }
            Statement::Compute { call, results, copied } => {
                let (ports, count) = (local("copied"), number(copied.len()));
                let made: Vec<_> =
                    (0..copied.len()).map(number).map(|it| quote!(#ports[#it])).collect();
                let call = self.computation(call, self.names.copying_call(call, &ports), &made);
                quote! {
                    let mut #ports = [#runtime::NONE; #count];
                    let (#(mut #results,)*) = #call;
                    let [#(#copied),*] = #ports;
                }
            }
            Statement::ComputeEither { flag, calls, results } => {
                let [own, twin] = calls.each_ref().map(|call| self.names.call(call));
                quote!(let (#(mut #results,)*) = if #flag { #twin } else { #own };)
            }
            Statement::Swap { flag, pair: [a, b] } => {
                quote!(let (mut #a, mut #b) = #runtime::swap_if(#flag, #a, #b);)
            }
            Statement::Drop(attribute) => quote!(#runtime::discard(#attribute);),
            Statement::Wire(wire) => quote!(let #wire = #firing.wire();),
            Statement::Build(word, operand) => {
                let built = self.build(operand, out);
                quote!(let #word = #built;)
            }
            Statement::Link(a, b) => {
                let (a, b) = (self.build(a, out), self.build(b, out));
                quote!(#firing.link(#a, #b, 0);)
            }
            Statement::Fill(hole, operand) => {
                let word = self.build(operand, out);
                quote!(#hole.fill(#word);)
            }
            Statement::Call { meeting, version, results } => {
                let (call, fuel) = (self.call(meeting, *version), local("fuel"));
                quote! {
                    let (#fuel, #(#results,)*) = #call;
                    #firing.fuel = #fuel;
                }
            }
        };
        out.extend(tokens);
    }

    /// The results of a right side's expressions. If those fail, so does the function, which may
    /// then hold the `copied` words too.
    fn computation(
        &self,
        call: &Call<Var>,
        outcome: TokenStream,
        copied: &[TokenStream],
    ) -> TokenStream {
        let firing = &self.names.firing;
        let (Some(rule), Some(Held { words, holes, vacant })) =
            (self.names.failing_rule(call), &self.held)
        else {
            return outcome;
        };
        let (value, rule, words, failed) =
            (local("value"), number(rule.0), words.keys(), label("failed"));
        quote! {
            match #outcome {
                ::core::result::Result::Ok(#value) => #value,
                ::core::result::Result::Err(#value) => {
                    #(#vacant.release(#firing);)*
                    #firing.fail(#rule, #value, &[#(#words,)* #(#copied),*], &[#(#holes),*]);
                    break #failed;
                }
            }
        }
    }

    fn call(&self, meeting: &Meeting, version: Version) -> TokenStream {
        let (firing, leaves) = (&self.names.firing, arguments(meeting.leaves()));
        let name = self.names.function(meeting.agent, version);
        let fastest = if self.function.is_hot && !self.is_rare {
            self.names.fastest(meeting.agent, version)
        } else {
            name.clone()
        };
        let passed = quote!((#firing.machine, #firing.fuel, #(#leaves),*));
        let is_recursive =
            (meeting.agent, version) == (self.function.parameters.agent, self.function.version);
        if is_recursive && self.function.inlining == Inlining::IntoItself {
            let level = format_ident!("{name}_level");
            return quote! {
                if __INET_OUTER { Self::#level::<false> #passed } else { Self::#fastest #passed }
            };
        }
        quote!(Self::#fastest #passed)
    }

    fn end(&mut self, end: &'a End) -> TokenStream {
        match end {
            End::Return => TokenStream::new(),
            End::Switch { word, arms, otherwise } => self.switch(*word, arms, otherwise),
            End::Choose { branches, otherwise } => self.choose(branches, otherwise.as_deref()),
            End::Hold { meeting, holes } => self.hold(meeting, holes),
            End::Loop { label: name, parameters, body } => {
                // The body may shadow a parameter, so the next round's value has its own variable.
                let carried = self.vars.several(parameters.len());
                self.loops.insert(*name, carried.clone());
                let name = label(name.0);
                let body = self.block_then_leave(body, &name);
                quote! {
                    #(let mut #carried = #parameters;)*
                    #name: loop {
                        #(let mut #parameters = #carried;)*
                        #body
                    }
                }
            }
            End::Continue { label: name, arguments } => {
                let (parameters, name) = (&self.loops[name], label(name.0));
                quote!(#(#parameters = #arguments;)* continue #name;)
            }
            End::Jump { .. } => unreachable!("fusion leaves no jumps"),
        }
    }

    fn hold(&mut self, meeting: &Meeting, holes: &[Var]) -> TokenStream {
        let Names { runtime, firing, .. } = self.names;
        let mut out = TokenStream::new();
        self.is_rare = true;
        let words: Vec<_> =
            meeting.operands().map(|operand| self.build(operand, &mut out)).collect();
        self.is_rare = false;
        let (mut words, outputs) = (words.into_iter(), self.names.roles.outputs(meeting.agent));
        let port = |&is_output: &bool| {
            if is_output { Some(quote!(#runtime::NONE)) } else { words.next() }
        };
        let fields: Vec<_> = outputs.iter().map(port).collect();
        let (partner, why) = (words.next(), local("why"));
        let wires = self.vars.several(holes.len());
        let mut named = wires.iter();
        let pattern =
            |&is_output: &bool| if is_output { named.next().to_token_stream() } else { quote!(_) };
        let patterns = outputs.iter().map(pattern);
        let (kind, attributes) = (self.names.kind(meeting.agent), &meeting.attributes);
        quote! {
            #out
            let [#(#patterns),*] = #kind.hold(#firing, #why, (#(#attributes,)*), [#(#fields),*], #partner);
            #(#holes.fill(#wires);)*
        }
    }
}
