//! What the reducer knows of a system: layouts, names, rule texts, and the way to and from the enum.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Ident;

use crate::base::ids::AgentId;
use crate::base::names::key;
use crate::emit::names::{Names, local, number};
use crate::flatten::flat::{Part, Source};
use crate::optimise::Plan;
use crate::optimise::ir::Vars;
use crate::resolve::graph::{Graph, Node};
use crate::syntax::ast::Program;

pub fn constants(program: &Program, names: &Names, plan: &Plan) -> TokenStream {
    let runtime = &names.runtime;
    let kinds = plan.roles.by_rank.iter().map(|&id| {
        let (constant, ty, tag) = (names.kind_constant(id), names.kind_type(id), names.tag(id));
        quote!(const #constant: #ty = #runtime::Kind::new(#tag);)
    });
    let agents = plan.roles.by_rank.iter().map(|&agent| agent_info(names, plan, agent));
    let deferred = program
        .copies()
        .then(|| quote!(#runtime::DEFERRED_END, #runtime::DEFERRED_PORT, #runtime::DEFERRED_COPY));
    let rules = rule_infos(names);
    quote! {
        #(#kinds)*
        const __INET_AGENTS: &'static [#runtime::AgentInfo] = &[#(#agents,)* #deferred];
        const __INET_RULES: &'static [#runtime::RuleInfo] = &[#(#rules),*];
    }
}

fn agent_info(names: &Names, plan: &Plan, id: AgentId) -> TokenStream {
    let (runtime, agent, kind) = (&names.runtime, names.agent(id), names.kind(id));
    let (name, ports) = (agent.name.to_string(), agent.ports.iter().map(|port| &port.name));
    let mut info = quote!(#kind.describe(#name, &[#(#ports),*]));
    if plan.roles.is_owner(id) {
        let (entry, generates) = (names.entry(id), plan.generates[id.0]);
        info.extend(quote!(.interacting(Self::#entry, #generates)));
    }
    if !agent.attributes.is_empty() {
        let (word, look, attributes) = (local("word"), local("look"), local("attributes"));
        let indices = (0..agent.attributes.len()).map(number);
        info.extend(quote!(.showing(|#word, #look| unsafe {
            use #runtime::WithoutDebug as _;
            #kind.peek(#word, &mut |#attributes| {
                #(#look(#runtime::Attribute(&#attributes.#indices).__inet_shown());)*
            })
        })));
    }
    if let Some(helper) = &agent.helper {
        let mut numbers = Vec::new();
        helper.matched.iter().for_each(|side| encode(names, side, &mut numbers));
        let bytes: Vec<_> = numbers.into_iter().flat_map(|it| (it as u16).to_le_bytes()).collect();
        let matched = Literal::byte_string(&bytes);
        let rules = helper.rules.iter().map(|rule| number(rule.0));
        info.extend(
            quote!(.helping(&#runtime::HelperInfo { matched: #matched, rules: &[#(#rules),*] })),
        );
    }
    info
}

/// Appends the numbers that `inet-core` reads in `raw::parts`.
fn encode(names: &Names, piece: &Part, numbers: &mut Vec<usize>) {
    let start = numbers.len();
    numbers.push(0);
    match piece {
        Part::Agent { agent, attributes, ports } => {
            numbers.extend([names.roles.tag(*agent), attributes.len()].iter().chain(attributes));
            ports.iter().for_each(|port| encode(names, port, numbers));
        }
        Part::Port(port) => numbers.push(*port),
        Part::Awaited => {}
    }
    numbers[start] = numbers.len() - start - 1;
}

fn rule_infos(names: &Names) -> Vec<TokenStream> {
    let (runtime, system) = (&names.runtime, names.system);
    let info = |(index, rule): (usize, &Source)| {
        let (text, file, line) = (&rule.text, &rule.location.file, rule.location.line);
        let pair = system.active_pairs.get(index).copied().unwrap_or_default();
        let [left, right] = pair.map(|side| side.map_or(number(0), |agent| names.tag(agent)));
        quote!(#runtime::RuleInfo { text: #text, file: #file, line: #line, pair: [#left, #right] })
    };
    system.rules.iter().enumerate().map(info).collect()
}

/// The most nodes, cells and pairs that one rule makes, or leaves behind when it is interrupted.
fn widest_rule(names: &Names) -> usize {
    let branches = names.system.pairs.iter().flat_map(|pair| &pair.branches);
    // A copy stops when memory runs out, and then takes a cell and a node for each port, and a few more.
    let size = |node: &Node<_>| if node.agent.is_some() { 1 } else { 2 * node.ports + 5 };
    let width = |graph: Graph<_, _>| {
        graph.nodes.iter().map(size).sum::<usize>() + graph.connections().count()
    };
    branches.map(|branch| width(Graph::of(&branch.links))).max().unwrap_or(0)
}

pub fn rules_impl(names: &Names, plan: &Plan, name: &Ident) -> TokenStream {
    let runtime = &names.runtime;
    let (store, word) = (local("store"), local("word"));
    let (mut inserts, mut extracts) = (Vec::new(), Vec::new());
    for &id in plan.roles.by_rank.iter().filter(|&&id| names.agent(id).helper.is_none()) {
        let (agent, kind, tag, mut vars) =
            (names.agent(id), names.kind(id), names.tag(id), Vars::default());
        let (attributes, ports) =
            (vars.several(agent.attributes.len()), vars.several(agent.ports.len()));
        let mut variant = agent.name.clone();
        variant.set_span(Span::call_site());
        let fields = (!attributes.is_empty() || !ports.is_empty())
            .then(|| quote!((#(#attributes,)* #(#ports),*)));
        let parts = quote!((#(#attributes,)*), [#(#ports),*]);
        inserts.push(quote!(Self::#variant #fields => #store.make(#kind, #parts),));
        extracts.push(quote! {
            #tag => {
                let (#parts) = #store.take(#kind, #word);
                Self::#variant #fields
            }
        });
    }
    let (name, widest) = (key(name), number(widest_rule(names)));
    quote! {
        const TABLE: &'static #runtime::Table =
            &#runtime::Table::new(#name, Self::__INET_AGENTS, Self::__INET_RULES, #widest);

        #[track_caller]
        unsafe fn __inet_insert(self, #store: &mut #runtime::Store) -> #runtime::Word {
            unsafe { match self { #(#inserts)* } }
        }

        unsafe fn __inet_extract(#store: &mut #runtime::Store, #word: #runtime::Word) -> Self {
            unsafe {
                match #word.tag() {
                    #(#extracts)*
                    _ => ::core::unreachable!(),
                }
            }
        }
    }
}
