//! The identifiers of generated code. Items have no hygiene, so even locals carry a prefix: a
//! constant of the same name would turn their binding into a pattern.

use std::collections::BTreeSet;

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, format_ident, quote};
use syn::{Ident, Lifetime};

use crate::base::ids::AgentId;
use crate::flatten::flat::{Agent, Call, Code, RuleId, System};
use crate::optimise::Plan;
use crate::optimise::ir::{Var, Version};
use crate::optimise::roles::Roles;
use crate::resolve::{Body, CodeName, Resolved};
use crate::syntax::ast::Origin;

pub fn local(name: impl std::fmt::Display) -> Ident {
    Ident::new(&format!("__inet_{name}"), Span::mixed_site())
}

pub fn label(name: impl std::fmt::Display) -> Lifetime {
    Lifetime::new(&format!("'inet_{name}"), Span::mixed_site())
}

/// The alias of the hidden module of `inet-core`.
pub fn runtime() -> Ident {
    format_ident!("__inet")
}

/// The first parameter of a right side that copies templates.
pub fn copier() -> Ident {
    local("copier")
}

pub fn number(value: usize) -> TokenTree {
    Literal::usize_unsuffixed(value).into()
}

/// Those that no register is left for go in one tuple, since clippy counts generated parameters too.
pub fn arguments(all: impl IntoIterator<Item: ToTokens>) -> Vec<TokenStream> {
    const MOST: usize = 5;
    let mut all: Vec<_> = all.into_iter().map(|it| it.to_token_stream()).collect();
    if all.len() > MOST {
        let rest = all.split_off(MOST - 1);
        all.push(quote!((#(#rest),*)));
    }
    all
}

/// The function of the enum that runs `code`.
pub fn code(resolved: &Resolved, code: &Code) -> Ident {
    let written = |name: CodeName| match name.origin {
        Origin::Local => name.to_string(),
        Origin::Library(library) => format!("{name}_from_{library}"),
    };
    let name = match code {
        Code::CanRun(inner) => format!("{}_can_run", self::code(resolved, inner)),
        Code::Unbounded(inner) => format!("{}_unbounded", self::code(resolved, inner)),
        Code::Test(test) => written(resolved.test(*test).name),
        Code::Body(body) => written(resolved.body(*body).name),
        Code::SameLabels(agent) => format!("__inet_same_labels{}", agent.0),
        Code::Copies(agents) => {
            let counts = agents.iter().map(|(agent, copies)| format!("_{}x{copies}", agent.0));
            format!("__inet_copy{}", counts.collect::<String>())
        }
    };
    Ident::new(&name, Span::call_site())
}

impl ToTokens for Var {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append(local(self.0));
    }
}

pub struct Names<'a> {
    pub resolved: &'a Resolved<'a>,
    /// Of each right side.
    may_fail: Vec<bool>,
    pub system: &'a System,
    pub roles: &'a Roles,
    with_shortcut: BTreeSet<(AgentId, Version)>,
    pub runtime: Ident,
    pub firing: Ident,
}

impl<'a> Names<'a> {
    pub fn new(resolved: &'a Resolved, system: &'a System, plan: &'a Plan) -> Self {
        let may_fail = resolved.bodies.iter().map(Body::may_fail).collect();
        let with_shortcut =
            plan.functions.iter().filter(|it| it.shortcut.is_some() || it.numeric.is_some());
        let with_shortcut = with_shortcut.map(|it| (it.parameters.agent, it.version)).collect();
        Self {
            resolved,
            may_fail,
            system,
            roles: &plan.roles,
            with_shortcut,
            runtime: runtime(),
            firing: local("firing"),
        }
    }

    pub fn agent(&self, agent: AgentId) -> &'a Agent {
        &self.system.agents[agent.0]
    }

    pub fn tag(&self, agent: AgentId) -> TokenTree {
        number(self.roles.tag(agent))
    }

    pub fn kind_constant(&self, agent: AgentId) -> Ident {
        format_ident!("__INET_KIND_{}", agent.0)
    }

    pub fn kind(&self, agent: AgentId) -> TokenStream {
        let constant = self.kind_constant(agent);
        quote!(Self::#constant)
    }

    pub fn kind_type(&self, agent: AgentId) -> TokenStream {
        let (runtime, agent) = (&self.runtime, self.agent(agent));
        let (attributes, ports) = (&agent.attributes, number(agent.ports.len()));
        quote!(#runtime::Kind<(#(#attributes,)*), #ports>)
    }

    /// The agent's name is there for profiles and backtraces.
    pub fn function(&self, agent: AgentId, version: Version) -> Ident {
        let name = self.agent(agent).name.to_string().to_ascii_lowercase();
        let name: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        format_ident!("__inet_run{}_{}{}", agent.0, version.0, format!("x{name}"))
    }

    /// What a caller that wants speed calls: the function's shortcut, if it has one.
    pub fn fastest(&self, agent: AgentId, version: Version) -> Ident {
        let name = self.function(agent, version);
        if self.with_shortcut.contains(&(agent, version)) {
            format_ident!("{name}_shortcut")
        } else {
            name
        }
    }

    pub fn call(&self, call: &Call<Var>) -> TokenStream {
        let (function, arguments) = (code(self.resolved, &call.code), &call.arguments);
        let context = self.context(call).into_iter();
        quote!(Self::#function(#(#context,)* #(#arguments),*))
    }

    /// The same for a right side that copies templates, whose ports go in the array `ports`.
    pub fn copying_call(&self, call: &Call<Var>, ports: &Ident) -> TokenStream {
        let (function, arguments) = (code(self.resolved, &call.code), &call.arguments);
        let import = number(self.origin(call).map_or(0, |it| self.resolved.program.import_of(it)));
        let (firing, copier, values) = (&self.firing, copier(), Vec::from_iter(self.context(call)));
        let context: Vec<_> = values.iter().map(|_| local("context")).collect();
        quote!(({
            #(let #context = #values;)*
            #firing.copying::<Self, _, _, #import>(&mut #ports, |#copier| {
                Self::#function(#copier, #(#context,)* #(#arguments),*)
            })
        }))
    }

    fn origin(&self, call: &Call<Var>) -> Option<Origin> {
        match call.code {
            Code::Test(test) => Some(self.resolved.test(test).name.origin),
            Code::Body(body) => Some(self.resolved.body(body).name.origin),
            _ => None,
        }
    }

    fn context(&self, call: &Call<Var>) -> Option<TokenStream> {
        let (context, firing) =
            (self.resolved.program.context_of(self.origin(call)?), &self.firing);
        context.map(|_| quote!(#firing.context::<Self>()))
    }

    /// The rule that the call belongs to, if the call returns a `Result`.
    pub fn failing_rule(&self, call: &Call<Var>) -> Option<RuleId> {
        match call.code {
            Code::Body(body) if self.may_fail[body.0] => {
                Some(RuleId(self.resolved.body(body).original.0))
            }
            _ => None,
        }
    }

    pub fn entry(&self, agent: AgentId) -> Ident {
        format_ident!("__inet_enter{}", agent.0)
    }
}
