//! Generated code against a naive interpreter, on random systems and nets. See `docs/oracles.md`.

mod any_net;
mod attributes;
mod schedule;
mod subject;

#[allow(unused, unused_comparisons, clippy::all, reason = "the rules are random")]
mod systems {
    use crate::any_net::{Convert, NewNet, new_net, wires};
    use crate::attributes::*;

    include!(concat!(env!("OUT_DIR"), "/systems.rs"));
}

use std::collections::BTreeSet;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use inet_core::Error;
use inet_model::{
    Event, Graph, Interpreter, NormalForm, Order, Picture, Rng, System, Tally, print, random,
};

use any_net::{NewNet, Options};
use attributes::Owned;
use schedule::{Ending, Schedule};
use subject::{Subject, as_one_term};

/// The sizes of a system's nets, in turn.
const SIZES: [usize; 12] = [2, 3, 4, 6, 8, 10, 14, 20, 30, 100, 400, 2000];
/// A net is reduced and read back this many times, and extended in between.
const PHASES: usize = 3;
const MOST_AGENTS_DRAWN: usize = 600;
const TIME_FOR_A_NET: Duration = Duration::from_secs(120);
const LONG_RUN: u64 = 10_000;
/// Each kind of case must occur in one of so many systems. A shorter run only compares.
const RAREST: usize = 25;

/// One test, because the count of owned attributes is global.
#[test]
fn compiled_systems_agree_with_the_interpreter() {
    let nets = inet_model::setting("INET_ORACLE_NETS", SIZES.len() as u64) as usize;
    let (mut tally, mut failures) = (Tally::new(), Vec::new());
    for &(seed, new_net) in systems::ALL {
        let (system, text) = random::system(seed);
        let forms = [
            (Event::Sorted, "+Value"),
            (Event::Generic, "<Owned>"),
            (Event::Split, "#[export]"),
            (Event::Copies, "@["),
            (Event::Unoptimised, "[unoptimised]"),
            (Event::Reflattened, "[reflatten]"),
            (Event::Rebound, print::REBOUND),
        ];
        let mut events: BTreeSet<_> =
            forms.iter().filter(|it| text.contains(it.1)).map(|it| it.0).collect();
        let mut sizes = SIZES.into_iter().cycle().take(nets).enumerate();
        let failure = sizes.find_map(|(index, size)| {
            let _deadline = deadline(format!("seed {seed}, net {index}"));
            let rng = &mut Rng::with_seed(seed << 20 | index as u64);
            let phases = interpret(&system, size, rng, &mut events);
            let schedule = first_disagreement(&system, new_net, &phases, rng)?;
            Some(format!("seed {seed}, net {index}, {schedule:?}"))
        });
        failures.extend(failure.inspect(|failure| println!("{failure}:\n{text}")));
        for event in events {
            *tally.entry(event).or_default() += 1;
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    println!("systems in which each case occurred: {tally:#?}");
    for event in Event::ALL {
        let (count, wanted) = (tally.get(event).unwrap_or(&0), systems::ALL.len() / RAREST);
        assert!(*count >= wanted as u64, "{event:?} occurred in only {count} systems");
    }
}

/// Ends the process, naming the case, unless the result is dropped in time. A fault can make a run
/// endless, and nothing else would stop it.
fn deadline(case: String) -> mpsc::Sender<()> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        if receiver.recv_timeout(TIME_FOR_A_NET) == Err(mpsc::RecvTimeoutError::Timeout) {
            // The test harness would hold back what `eprintln!` writes.
            _ = writeln!(std::io::stderr(), "{case}: no end in {TIME_FOR_A_NET:?}");
            std::process::exit(1);
        }
    });
    sender
}

/// A graph that is added to the net, and what the interpreter makes of it.
struct Phase {
    graph: Graph,
    limit: u64,
    /// `None` if there is no normal form within the limit.
    expected: Option<Expected>,
}

struct Expected {
    form: NormalForm,
    widths: Vec<u64>,
    term: String,
    /// The whole net, if it is small enough to draw.
    picture: Option<Vec<String>>,
}

fn interpret(
    system: &System,
    size: usize,
    rng: &mut Rng,
    events: &mut BTreeSet<Event>,
) -> Vec<Phase> {
    let limit = (1000 + 100 * size as u64).min(50_000);
    let mut net = Interpreter::new(system);
    let mut phases = Vec::new();
    let mut graph = random::net(system, rng, size);
    loop {
        net.extend(&graph);
        let mut in_rounds = net.clone();
        let expected = net.run(Order::Random(rng), limit).map(|form| {
            let picture = net.picture(MOST_AGENTS_DRAWN).map(|it| it.canonical());
            let terms = net.read_back();
            let confluent = "the interpreter's result depends on the order";
            assert_eq!(in_rounds.run(Order::Rounds, limit).as_ref(), Some(&form), "{confluent}");
            assert!(in_rounds.read_back() == terms, "{confluent}");
            events.extend((form.interactions >= LONG_RUN).then_some(Event::LongRun));
            Expected { form, widths: in_rounds.widths, term: as_one_term(system, &terms), picture }
        });
        let is_unfinished = expected.is_none();
        events.extend(is_unfinished.then_some(Event::Unfinished));
        phases.push(Phase { graph, limit, expected });
        if is_unfinished || net.free_ports() == 0 || phases.len() == PHASES {
            events.append(&mut net.events);
            return phases;
        }
        graph = random::extension(system, rng, net.free_ports());
    }
}

/// The first schedule that does not do as the interpreter did. Its panic has said how.
fn first_disagreement(
    system: &System,
    new_net: NewNet,
    phases: &[Phase],
    rng: &mut Rng,
) -> Option<Schedule> {
    let mut errors = Vec::new();
    Schedule::ALL.into_iter().find(|&schedule| {
        let compare = || {
            Owned::start_counting();
            errors.push(compare(Subject::new(system, new_net), phases, schedule, rng));
            assert_eq!(errors.first(), errors.last(), "errors on two schedules");
            assert_eq!(Owned::alive(), 0, "owned attributes after the net's drop");
        };
        catch_unwind(AssertUnwindSafe(compare)).is_err()
    })
}

/// Returns the errors, which must be the same for every schedule.
fn compare(
    mut subject: Subject,
    phases: &[Phase],
    schedule: Schedule,
    rng: &mut Rng,
) -> Vec<Option<(String, usize)>> {
    let mut errors = Vec::new();
    for phase in phases {
        subject.extend(&phase.graph);
        let Some(expected) = &phase.expected else {
            if let Schedule::Threads(threads) = schedule {
                let mut options = Options::threads(threads);
                options.interactions = Some(phase.limit);
                match subject.net.run(options) {
                    Err(Error::InteractionLimit { stats, .. }) => {
                        assert_eq!(stats.interactions, phase.limit);
                    }
                    other => panic!("the interpreter goes on, but the run ended with {other:?}"),
                }
            }
            break;
        };
        let ending = schedule.reduce(&mut subject, expected.form.interactions, rng);
        compare_ending(&ending, expected);
        let unfired = subject.net.waiting() + ending.stuck.as_ref().map_or(0, |it| it.1);
        assert_eq!(unfired, expected.form.unfired, "pairs that wait or are stuck");
        // Drawing is slow in a debug build.
        if let (Some(wanted), Schedule::Threads(1) | Schedule::Mixed | Schedule::Stored) =
            (&expected.picture, schedule)
        {
            let picture = Picture::from_dot(&subject.net.to_dot()).canonical();
            assert_eq!(picture, *wanted, "the whole net");
        }
        let (term, wanted) = (subject.read_back(), &expected.term);
        assert!(term == *wanted, "the normal form is\n{term:.2000}\nand not\n{wanted:.2000}");
        errors.push(ending.stuck);
    }
    errors
}

fn compare_ending(ending: &Ending, Expected { form, widths, .. }: &Expected) {
    assert_eq!(ending.interactions, form.interactions, "interactions");
    assert_eq!(Owned::alive(), form.owned as isize, "owned attributes");
    if let Some(profile) = &ending.widths {
        assert_eq!(profile, widths, "interactions in each round");
    }
    let count = ending.stuck.as_ref().map_or(0, |(_, count)| *count);
    let wanted = &form.stuck_count;
    assert!(wanted.contains(&count), "not {wanted:?} stuck pairs: {:?}", ending.stuck);
    if let Some((pair, _)) = &ending.stuck {
        let label = |side: &str| side.split('(').next().unwrap().to_owned();
        let (left, right) = pair.split_once(" >< ").expect("a pair");
        assert!(form.stuck.contains(&[label(left), label(right)]), "{pair} is not stuck");
    }
}
