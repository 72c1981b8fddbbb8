//! The body of a function.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

use super::held::Held;
use super::sites::{self, Site};
use crate::emit::names::{Names, arguments, label, local, number};
use crate::flatten::flat::Call;
use crate::optimise::ir::{
    Arm, Block, Branch, Condition, End, Function, Inlining, Meeting, Operand, Statement, Var, Vars,
    Version,
};

/// A choice among more branches than this is written to compile fast.
const LONG_CHOICE: usize = 8;

pub fn of(names: &Names, function: &Function) -> TokenStream {
    let Names { runtime, firing, .. } = names;
    let Function { parameters, holes, .. } = function;
    let mut may_fail = false;
    function.body.walk(&mut |block| {
        let fails = |it: &_| matches!(it, Statement::Compute { call, .. } if names.failing_rule(call).is_some());
        may_fail |= block.statements.iter().any(fails);
    });
    let mut writer = Writer {
        names,
        function,
        vars: function.vars.clone(),
        loops: BTreeMap::new(),
        is_rare: false,
        held: may_fail.then(|| Held::at_start(function)),
    };
    let mut body = writer.block(&function.body);
    if may_fail {
        let failed = label("failed");
        body = quote!(#failed: { #body });
    }
    if function.body.makes_calls() {
        let (why, hold) = (local("why"), writer.hold(parameters, holes));
        body = quote! {
            if #firing.is_too_deep() {
                let #why = #runtime::Why::Interrupted;
                #hold
            } else {
                #body
            }
        };
    }

    body
}

/// Each block becomes an expression that ends when the function is done. A loop or a choice is
/// always last in its block, so leaving it is returning.
struct Writer<'a> {
    names: &'a Names<'a>,
    function: &'a Function,
    vars: Vars,
    loops: BTreeMap<Var, Vec<Var>>,
    /// Whether this code hardly ever runs, and so had better be small.
    is_rare: bool,
    /// Kept track of only where a rule may fail.
    held: Option<Held>,
}

impl Writer<'_> {
    fn block(&mut self, block: &Block) -> TokenStream {
        let (mut out, before) = (TokenStream::new(), self.held.clone());
        for statement in &block.statements {
            self.statement(statement, &mut out);
            self.held.iter_mut().for_each(|held| held.pass(statement));
        }
        out.extend(self.end(&block.end));
        self.held = before;
        out
    }

    /// rustc reports unreachable code even in a macro's output, so there must be none.
    fn block_then_leave(&mut self, block: &Block, label: &Lifetime) -> TokenStream {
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
            Operand::Hole(_) => return quote!(#runtime::Word::NONE),
            Operand::Agent(new) => new,
        };
        let ports: Vec<_> = new.ports.iter().map(|port| self.build(port, out)).collect();
        let (word, kind, attributes) =
            (self.vars.fresh(), self.names.kind(new.agent), &new.attributes);
        let fields = quote!((#(#attributes,)*), [#(#ports),*]);
        out.extend(match new.reuses {
            Some(vacant) => quote!(let #word = #kind.remake(#firing, #vacant, #fields);),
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

    fn statement(&mut self, statement: &Statement, out: &mut TokenStream) {
        let Names { runtime, firing, .. } = self.names;
        let tokens = match statement {
            Statement::Open { attributes, ports, .. }
                if attributes.is_empty() && ports.is_empty() =>
            {
                return;
            }
            Statement::Open { word, agent, attributes, ports, vacant } => {
                let kind = self.names.kind(*agent);
                let fields = quote!((#(mut #attributes,)*), [#(#ports),*]);
                match vacant {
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
                    let mut #ports = [#runtime::Word::NONE; #count];
                    let (#(mut #results,)*) = #call;
                    let [#(#copied),*] = #ports;
                }
            }
            Statement::Drop(attribute) => quote!(#runtime::discard(#attribute);),
            Statement::Wire(wire) => quote!(let #wire = #firing.wire();),
            Statement::Build(word, operand) => {
                let built = self.build(operand, out);
                quote!(let #word = #built;)
            }
            Statement::Link(a, b) => {
                let (a, b) = (self.build(a, out), self.build(b, out));
                let link = &self.names.link;
                quote!(#firing.#link(#a, #b);)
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
        let passed = quote!((#firing.machine, #firing.fuel, #(#leaves),*));
        let is_recursive =
            (meeting.agent, version) == (self.function.parameters.agent, self.function.version);
        if is_recursive && self.function.inlining == Inlining::IntoItself {
            let level = format_ident!("{name}_level");
            return quote! {
                if __INET_OUTER { Self::#level::<false> #passed } else { Self::#name #passed }
            };
        }
        quote!(Self::#name #passed)
    }

    fn end(&mut self, end: &End) -> TokenStream {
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
                quote! {
                    (#(#parameters,)*) = (#(#arguments,)*);
                    continue #name;
                }
            }
            End::Jump { .. } => unreachable!("fusion leaves no jumps"),
        }
    }

    fn switch(&mut self, word: Var, arms: &[(Arm, Block)], otherwise: &Block) -> TokenStream {
        let names = self.names;
        let Names { runtime, firing, .. } = names;
        let arms = arms.iter().map(|(arm, block)| {
            let block = self.block(block);
            match *arm {
                Arm::Agent(agent) => {
                    let tag = names.tag(agent);
                    quote!(#tag => { #block })
                }
                Arm::Below(owner) => {
                    let declared =
                        names.roles.by_rank.partition_point(|&it| names.agent(it).helper.is_none());
                    let (tag, limit) =
                        (local("tag"), number(names.roles.tag(owner).min(declared + 1)));
                    quote!(#tag if #tag != 0 && #tag < #limit => { #block })
                }
            }
        });
        let arms: Vec<_> = arms.collect();
        let (why, otherwise) = (local("why"), self.block(otherwise));
        quote! {
            let #word = #firing.arrived(#word);
            match #word.tag() {
                #(#arms)*
                _ => {
                    let #why = #runtime::Why::Unmatched;
                    #otherwise
                }
            }
        }
    }

    /// All the ways not to fire share one copy of `otherwise`.
    fn choose(&mut self, branches: &[Branch], otherwise: Option<&Block>) -> TokenStream {
        let unique = self.vars.fresh().0;
        let (done, held) =
            (label(format_args!("done{unique}")), label(format_args!("held{unique}")));
        let site = sites::of_conditions(self.names, branches);
        let of_rule = |branch| sites::of_rule(self.names, branch).filter(|_| site.is_none());
        let sites: Vec<_> = branches.iter().map(of_rule).collect();
        let tries = if branches.len() > LONG_CHOICE
            && branches.iter().all(|branch| branch.fires.is_some())
        {
            self.pick_then_fire(branches, &sites, &done, &held)
        } else {
            self.try_each(branches, &sites, &done, &held)
        };
        let Some(otherwise) = otherwise else {
            return quote!(#done: { #tries });
        };
        let (why, otherwise) = (local("why"), self.block(otherwise));
        let Names { runtime, firing, .. } = self.names;
        let is_total = branches.last().is_some_and(|last| last.condition.always_holds());
        let must_wait = match site {
            Some(site) => Some(quote!(!#firing.may_begin(#site))),
            // Without a way to it, rustc would report `otherwise` as unreachable.
            None if is_total && branches.iter().all(|it| it.fires.is_none()) => Some(quote!(false)),
            None => None,
        };
        let watch = must_wait.map(|it| quote!(if #it { break #held #runtime::Why::Interrupted; }));
        quote! {
            #done: {
                let #why = #held: { #watch #tries };
                #otherwise
            }
        }
    }

    fn try_each(
        &mut self,
        branches: &[Branch],
        sites: &[Option<Site>],
        done: &Lifetime,
        held: &Lifetime,
    ) -> TokenStream {
        let Names { runtime, firing, .. } = self.names;
        first_that_holds(self.names, branches, quote!(#runtime::Why::Unmatched), |index, branch| {
            let fire = branch.fires.map(|rule| number(rule.0)).into_iter();
            let watch = sites[index]
                .as_ref()
                .map(|Site { number, is_slow }| quote!(#is_slow && !#firing.may_begin(#number) ||));
            let body = self.block_then_leave(&branch.body, done);
            quote! {
                #(if #watch !#firing.fire(#fire) { break #held #runtime::Why::Interrupted; })*
                #body
            }
        })
    }

    /// Takes the fuel in one place. LLVM's time is quadratic in the number of such places.
    fn pick_then_fire(
        &mut self,
        branches: &[Branch],
        sites: &[Option<Site>],
        done: &Lifetime,
        held: &Lifetime,
    ) -> TokenStream {
        let Names { runtime, firing, .. } = self.names;
        let (picked, index) = (label(self.vars.fresh().0), local("branch"));
        let (rule, is_slow) = (local("rule"), local("is_slow"));
        let pick = first_that_holds(
            self.names,
            branches,
            quote!(break #held #runtime::Why::Unmatched;),
            |index, _| {
                let is_slow = sites[index].as_ref().map_or(quote!(false), |it| it.is_slow.clone());
                quote!(break #picked (#index, #is_slow);)
            },
        );
        let rules = branches.iter().filter_map(|branch| branch.fires).map(|rule| number(rule.0));
        let indices = 0..branches.len();
        let bodies = branches.iter().map(|branch| self.block_then_leave(&branch.body, done));
        quote! {
            let (#index, #is_slow) = #picked: { #pick };
            let #rule: ::core::primitive::u32 = (&[#(#rules),*])[#index];
            if #is_slow && !#firing.may_begin(#rule as _) || !#firing.fire(#rule) {
                break #held #runtime::Why::Interrupted;
            }
            match #index {
                #(#indices => { #bodies })*
                _ => ::core::unreachable!(),
            }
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
            if is_output { Some(quote!(#runtime::Word::NONE)) } else { words.next() }
        };
        let fields: Vec<_> = outputs.iter().map(port).collect();
        let (partner, ports, why) = (words.next(), local("ports"), local("why"));
        let indices = (0..outputs.len()).filter(|&port| outputs[port]).map(number);
        let (kind, attributes) = (self.names.kind(meeting.agent), &meeting.attributes);
        quote! {
            #out
            let mut #ports = [#(#fields),*];
            #kind.hold(#firing, #why, (#(#attributes,)*), &mut #ports, #partner);
            #(#holes.fill(#ports[#indices]);)*
        }
    }
}

/// What `taken` writes must leave the block. Only the last branch can be one that always holds.
fn first_that_holds(
    names: &Names,
    branches: &[Branch],
    none: TokenStream,
    mut taken: impl FnMut(usize, &Branch) -> TokenStream,
) -> TokenStream {
    let mut out = TokenStream::new();
    for (index, branch) in branches.iter().enumerate() {
        let taken = taken(index, branch);
        if branch.condition.always_holds() {
            return quote!(#out #taken);
        }
        let condition = test(names, &branch.condition);
        out.extend(quote!(if #condition { #taken }));
    }
    quote!(#out #none)
}

fn test(names: &Names, condition: &Condition) -> TokenStream {
    match condition {
        Condition::Test(call) => {
            let (holds, arguments, call) = (local("holds"), &call.arguments, names.call(call));
            quote!({
                let #holds;
                (#holds, #(#arguments,)*) = #call;
                #holds
            })
        }
        Condition::Not(inner) => {
            let inner = test(names, inner);
            quote!(!#inner)
        }
        Condition::All(parts) => {
            let parts = parts.iter().map(|part| test(names, part));
            quote!((true #(&& #parts)*))
        }
    }
}
