//! The public API of a net behind one type, so that the comparison is compiled once.

use inet_core::{Error, Net, Port, Profile, Stats, Template, Templates};
use inet_model::AgentId;
use serde::{Serialize, de::DeserializeOwned};

use crate::attributes::Parts;

/// The build script implements this for each system.
pub trait Convert: Templates + Send + 'static {
    fn pack(agent: AgentId, parts: &mut Parts) -> Self;
    fn unpack(self, parts: &mut Parts) -> AgentId;
}

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub threads: usize,
    pub interactions: Option<u64>,
    pub memory: Option<usize>,
    pub until: Option<&'a Port>,
}

impl Options<'_> {
    pub fn threads(threads: usize) -> Self {
        Self { threads, interactions: None, memory: None, until: None }
    }
}

pub trait AnyNet {
    fn add(&mut self, agent: AgentId, parts: &mut Parts) -> Port;
    fn wire(&mut self) -> (Port, Port);
    fn link(&mut self, a: Port, b: Port);
    fn take(&mut self, port: Port, parts: &mut Parts) -> Result<AgentId, Port>;
    fn show(&self, port: &Port) -> String;
    fn to_dot(&self) -> String;
    /// How many rules have matched in part.
    fn waiting(&self) -> usize;
    fn run(&mut self, options: Options) -> Result<Stats, Error>;
    /// Whether a rule fired.
    fn step(&mut self) -> Result<bool, Error>;
    fn profile(&mut self) -> Result<Profile, Error>;
    /// Replaces the net and its ports by what loads from its stored form.
    fn store_and_load(&mut self, ports: &mut Vec<Port>);
}

pub type NewNet = fn() -> Box<dyn AnyNet>;

pub fn new_net<S: Convert>() -> Box<dyn AnyNet>
where
    Net<S>: AnyNet,
{
    Box::new(Net::<S>::new())
}

/// A template of so many wires, with the two ends of each listed in turn.
pub fn wires<S: Templates>(count: usize) -> Template<S> {
    let mut net = Net::new();
    let ends: Vec<_> = (0..count).flat_map(|_| <[Port; 2]>::from(net.wire())).collect();
    net.template(&Vec::from_iter(&ends))
}

impl<S: Convert> AnyNet for Net<S>
where
    Template<S>: Serialize + DeserializeOwned,
{
    fn add(&mut self, agent: AgentId, parts: &mut Parts) -> Port {
        self.add(S::pack(agent, parts))
    }

    fn wire(&mut self) -> (Port, Port) {
        self.wire()
    }

    fn link(&mut self, a: Port, b: Port) {
        self.link(a, b);
    }

    fn take(&mut self, port: Port, parts: &mut Parts) -> Result<AgentId, Port> {
        Ok(self.take(port)?.unpack(parts))
    }

    fn show(&self, port: &Port) -> String {
        self.show(port).to_string()
    }

    fn to_dot(&self) -> String {
        self.to_dot()
    }

    fn waiting(&self) -> usize {
        self.waiting().rules.len()
    }

    fn run(&mut self, options: Options) -> Result<Stats, Error> {
        let mut reducer = self.reducer().threads(options.threads);
        if let Some(limit) = options.interactions {
            reducer = reducer.max_interactions(limit);
        }
        if let Some(limit) = options.memory {
            reducer = reducer.max_memory(limit);
        }
        if let Some(port) = options.until {
            reducer = reducer.until(port);
        }
        reducer.run()
    }

    fn step(&mut self) -> Result<bool, Error> {
        Ok(self.step()?.is_some())
    }

    fn profile(&mut self) -> Result<Profile, Error> {
        self.profile()
    }

    fn store_and_load(&mut self, ports: &mut Vec<Port>) {
        let bytes = postcard::to_stdvec(&self.template(&Vec::from_iter(&*ports))).unwrap();
        *self = Net::new();
        *ports = self.insert(&postcard::from_bytes::<Template<S>>(&bytes).unwrap());
    }
}
