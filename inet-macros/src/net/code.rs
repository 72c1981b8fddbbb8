//! The code of a `net!`. It runs all of the user's expressions first and only then borrows the
//! net, so that they may use the net, and so that leaving early adds nothing to it.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Expr;

use super::Invocation;
use super::names::{Meaning, Names};
use crate::base::hash;
use crate::base::names::{identifiers, key};
use crate::base::report::Extent;
use crate::syntax::ast::{Item, Runtime, Term};

pub fn expression(invocation: &Invocation, names: &Names) -> TokenStream {
    let mut emitter = Emitter {
        runtime: &invocation.runtime,
        names,
        agents: local("agents", 0),
        net: local("net", 0),
        constructors: Bindings::default(),
        constructor_names: BTreeMap::new(),
        evaluation: TokenStream::new(),
        evaluated: Vec::new(),
        values: Bindings::default(),
        variables: Vec::new(),
        wires: Bindings::default(),
        second_ends: BTreeMap::new(),
        results: vec![TokenStream::new(); invocation.listed.len()],
        links: TokenStream::new(),
    };
    for item in &invocation.items {
        emitter.item(item);
    }
    emitter.finish(&invocation.net)
}

fn local(role: &str, index: usize) -> Ident {
    format_ident!("__inet_{role}_{index}", span = Span::mixed_site())
}

/// Many variables in one `let`. Each `let` nests a scope, and deep scopes are slow to compile.
#[derive(Default)]
struct Bindings {
    patterns: Vec<TokenStream>,
    values: Vec<TokenStream>,
}

impl Bindings {
    fn push(&mut self, pattern: impl ToTokens, value: TokenStream) {
        self.patterns.push(pattern.into_token_stream());
        self.values.push(value);
    }
}

impl ToTokens for Bindings {
    fn to_tokens(&self, output: &mut TokenStream) {
        let Self { patterns, values } = self;
        if !patterns.is_empty() {
            output.extend(quote!(let (#(#patterns,)*) = (#(#values,)*);));
        }
    }
}

struct Emitter<'a> {
    runtime: &'a Runtime,
    names: &'a Names,
    agents: Ident,
    net: Ident,
    constructors: Bindings,
    /// By name, attributes and ports, so that a mistake that is repeated is one error.
    constructor_names: BTreeMap<(String, usize, usize), Ident>,
    /// The user's `let`s, and between them the variables in `evaluated`.
    evaluation: TokenStream,
    evaluated: Vec<Ident>,
    /// The attributes since the last `let`.
    values: Bindings,
    /// The user's ports that are yet to be moved, each with its new name.
    variables: Vec<(&'a Ident, Ident)>,
    wires: Bindings,
    second_ends: BTreeMap<String, Ident>,
    results: Vec<TokenStream>,
    links: TokenStream,
}

impl<'a> Emitter<'a> {
    fn item(&mut self, item: &'a Item) {
        match item {
            Item::Let { pattern, ty, value } => {
                // Ports move as late as they can, but before a `let` could shadow them.
                let shadowed = identifiers(pattern);
                self.evaluate(|name| shadowed.contains(&key(name)));
                let ty = ty.iter();
                self.evaluation.extend(quote!(let #pattern #(: #ty)* = #value;));
            }
            Item::Link(left, right) => self.link(left, right),
        }
    }

    fn link(&mut self, left: &'a Term, right: &'a Term) {
        for (free, other) in [(left, right), (right, left)] {
            if let Term::Name(name) = free
                && let Meaning::Listed(index) = self.names.meaning(name)
            {
                // The other side's port is the result, with no wire between.
                self.results[index] = self.term(other);
                return;
            }
        }
        let (left, right) = (self.term(left), self.term(right));
        let (runtime, net) = (self.runtime, &self.net);
        (self.links).extend(quote!(#runtime::__private::link(#left, #right, #net);));
    }

    /// An expression for the term's port.
    fn term(&mut self, term: &'a Term) -> TokenStream {
        let (name, attributes, ports) = match term {
            Term::Name(name) => return self.name(name),
            Term::Agent { name, attributes, ports, .. } => (name, attributes, ports),
            Term::Copy { template, ports, extent } => return self.copy(template, ports, *extent),
        };
        let constructor = self.constructor(name, attributes.len(), ports.len());
        let attributes = self.attributes(&constructor, attributes);
        let ports: Vec<_> = ports.iter().map(|port| self.term(port)).collect();
        let net = &self.net;
        quote!(#constructor.add(#attributes, [#(#ports),*], #net))
    }

    fn copy(&mut self, template: &Expr, ports: &'a [Term], extent: Extent) -> TokenStream {
        let (runtime, name, count) = (self.runtime, self.value_name(), ports.len());
        // The span is where a panic or a template of the wrong system is reported.
        let at = Span::call_site().located_at(extent.first);
        let fit = quote_spanned!(at=> #runtime::__private::Fitted::<_, #count>::new(#template));
        self.values.push(&name, quote!({ #fit }));
        let ports: Vec<_> = ports.iter().map(|port| self.term(port)).collect();
        let mut net = self.net.clone();
        net.set_span(net.span().located_at(Extent::of(template).first));
        quote_spanned!(at=> #name.add([#(#ports),*], #net))
    }

    fn name(&mut self, name: &'a Ident) -> TokenStream {
        let (agents, net) = (self.agents.clone(), self.net.clone());
        let [first, second] = ["first", "second"].map(|end| local(end, self.wires.values.len()));
        match self.names.meaning(name) {
            Meaning::Listed(index) => {
                self.wires.push(quote!((#first, #second)), quote!(#net.wire()));
                self.results[index] = second.into_token_stream();
                first.into_token_stream()
            }
            Meaning::WireOrAgent => {
                if let Some(second) = self.second_ends.remove(&key(name)) {
                    return second.into_token_stream();
                }
                let hash = hash::agent(name);
                (self.wires).push(quote!((#first, #second)), quote!(#agents.ends::<#hash>(#net)));
                self.second_ends.insert(key(name), second);
                first.into_token_stream()
            }
            Meaning::Variable => {
                let moved = self.value_name();
                self.variables.push((name, moved.clone()));
                moved.into_token_stream()
            }
            Meaning::RepeatedAgent | Meaning::Agent => {
                let constructor = self.constructor(name, 0, 0);
                quote!(#constructor.add((), [], #net))
            }
        }
    }

    fn constructor(&mut self, name: &Ident, attributes: usize, ports: usize) -> Ident {
        let shape = (key(name), attributes, ports);
        if let Some(constructor) = self.constructor_names.get(&shape) {
            return constructor.clone();
        }
        let constructor = local("constructor", self.constructor_names.len());
        let (mut agents, hash) = (self.agents.clone(), hash::agent(name));
        agents.set_span(agents.span().located_at(name.span()));
        // All of the lookup is spanned on the name, so that its errors are too.
        let at = name.span();
        let [attribute_count, port_count] = [attributes, ports].map(|count| {
            let mut count = proc_macro2::Literal::usize_unsuffixed(count);
            count.set_span(at);
            count
        });
        let lookup = match (self.names.meaning(name), attributes, ports) {
            (Meaning::RepeatedAgent, 0, 0) => quote_spanned!(at=> (#agents).bare::<#hash>()),
            _ => quote_spanned! {at=>
                (#agents).name::<#hash>().declared().given::<_, #attribute_count, #port_count>()
            },
        };
        self.constructors.push(&constructor, lookup);
        self.constructor_names.insert(shape, constructor.clone());
        constructor
    }

    fn attributes(&mut self, constructor: &Ident, attributes: &[Expr]) -> TokenStream {
        if attributes.is_empty() {
            return quote!(());
        }
        let name = self.value_name();
        // The braces end each expression's temporaries, such as the guard of a lock.
        let value = quote!(#constructor.attributes((#({ (#attributes) },)*)));
        self.values.push(&name, value);
        name.into_token_stream()
    }

    fn value_name(&mut self) -> Ident {
        let name = local("value", self.evaluated.len());
        self.evaluated.push(name.clone());
        name
    }

    /// Emits the pending attributes, and then the moves of the chosen ports.
    fn evaluate(&mut self, chosen: impl Fn(&Ident) -> bool) {
        let mut values = std::mem::take(&mut self.values);
        let runtime = self.runtime;
        for (name, moved) in self.variables.extract_if(.., |(name, _)| chosen(name)) {
            values.push(&moved, quote!({ let #moved: #runtime::Port = #name; #moved }));
        }
        values.to_tokens(&mut self.evaluation);
    }

    fn finish(mut self, place: &Expr) -> TokenStream {
        self.evaluate(|_| true);
        let Self {
            runtime,
            agents,
            net,
            constructors,
            evaluation,
            evaluated,
            wires,
            results,
            links,
            ..
        } = self;
        let at = Extent::of(place).last;
        let borrow = quote_spanned!(at=> __inet_net());
        // The user's `let`s end with this block, so that they cannot shadow the net.
        let evaluation = match &evaluated[..] {
            [] => quote!({ #evaluation }),
            _ => quote!(let (#(#evaluated,)*) = { #evaluation (#(#evaluated,)*) };),
        };
        let result = match &results[..] {
            [] => TokenStream::new(),
            [result] => result.clone(),
            _ => quote!((#(#results),*)),
        };
        quote!({
            let #agents = #runtime::__private::Agents::INFERRED;
            if false {
                #agents.of((#place).#borrow)
            }
            #constructors
            #evaluation
            match (#place).#borrow {
                #net => { #wires #links #result }
            }
        })
    }
}
