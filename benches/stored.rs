//! What it costs for each agent to freeze, store, load and copy a net, at one and ten million agents.
//!
//! `cargo bench --features serde --bench stored`

use std::env;
use std::error::Error;
use std::process::Command;
use std::time::Instant;

use inet_core::{Net, Template, rules};
use wait4::Wait4;

rules! {
    #[template(serde)]
    enum Data { Nil, Int[i64], Cons(head, tail), Pair(a, b) }
}

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(agents) = env::args().nth(1).and_then(|it| it.parse().ok()) {
        return measure(agents);
    }
    println!(
        "| Agents | `template` | `insert` | To postcard | From it | To JSON | From it | Peak memory |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    for agents in [1_000_000_u64, 10_000_000] {
        // A process of its own has a peak of its own.
        let child = Command::new(env::current_exe()?).arg(agents.to_string()).spawn()?.wait4()?;
        assert!(child.status.success());
        println!(" {} bytes |", child.rusage.maxrss / agents);
    }
    Ok(())
}

/// The net is one list. Each second element is a number, and the others have a wire that loops back.
fn measure(agents: u32) -> Result<(), Box<dyn Error>> {
    fn timed<T>(agents: u32, job: impl FnOnce() -> T) -> T {
        let (start, result) = (Instant::now(), job());
        print!(" {} ns |", (start.elapsed() / agents).as_nanos());
        result
    }

    let mut net = Net::<Data>::new();
    let mut list = net.add(Data::Nil);
    for index in 0..agents / 4 {
        let (a, b) = net.wire();
        for element in [Data::Int(index.into()), Data::Pair(a, b)] {
            let head = net.add(element);
            list = net.add(Data::Cons(head, list));
        }
    }
    print!("| {agents} |");
    let template = timed(agents, || net.template(&[&list]));
    drop(net);
    timed(agents, || Net::<Data>::new().insert(&template));
    let bytes = timed(agents, || postcard::to_stdvec(&template))?;
    timed(agents, || postcard::from_bytes::<Template<Data>>(&bytes))?;
    let text = timed(agents, || serde_json::to_string(&template))?;
    let loaded = timed(agents, || serde_json::from_str::<Template<Data>>(&text))?;
    assert!(postcard::to_stdvec(&loaded)? == bytes);
    Ok(())
}
