//! `Net::trace`, as a page and as a figure. `.ci/pictures` gives the exhibits to Chromium.

use inet_core::{Error, Net, Trace, net, rules};

use crate::gallery::{AWKWARD, Euclid, Unary, exhibit, gcd, notes, numeral, product, tangle};

/// What is between each `open` and the next `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    let rests = text.split(open).skip(1);
    rests.map(|rest| rest.split_once(close).unwrap().0).collect()
}

/// The sorted labels of the nodes of one class in the picture of one step.
fn labels(trace: &Trace, step: usize, class: &str) -> Vec<String> {
    let figure = trace.to_svg(step..=step);
    let nodes = between(&figure, &format!("<g class=\"{class}"), "</text>");
    let label = |node: &str| node.rsplit_once('>').unwrap().1.to_owned();
    let mut labels: Vec<_> = nodes.into_iter().map(label).collect();
    labels.sort();
    labels
}

fn gcd_trace() -> Trace {
    let (mut net, r) = gcd(21, 14);
    net.trace(&[("r", &r)])
}

#[test]
fn each_step_shows_what_its_rule_matches() {
    let trace = gcd_trace();
    let firing = |step| labels(&trace, step, "agent firing");
    assert_eq!(firing(0), ["Gcd", "Int[14]", "Int[21]", "Pair"]);
    assert_eq!(firing(1), ["Gcd", "Int[14]", "Int[7]", "Pair"]);
    assert_eq!(firing(2), ["Gcd", "Int[0]", "Pair"]);
    assert!(firing(3).is_empty());
    assert_eq!(labels(&trace, 3, "agent"), ["Int[7]"]);

    let page = trace.to_html();
    exhibit("gcd.html", &page);
    let next = between(&page, "<p class=\"next\"><code>", "</code>");
    assert_eq!(next.len(), 3);
    assert_eq!(next[2], "Gcd(r) &gt;&lt; Pair(a, Int[0]) =&gt; r ~ a");
    assert_eq!(between(&page, "<p class=\"fired\"><code>", "</code>"), next);
    assert!(page.contains("Normal form") && !page.contains("class=\"cut\""));
}

#[test]
fn the_highlighted_pair_is_that_of_the_rule() {
    let (mut net, r) = product(2, 2);
    let trace = net.trace(&[("r", &r)]);
    let page = trace.to_html();
    exhibit("product.html", &page);
    let rules = between(&page, "<p class=\"next\"><code>", " =&gt;");
    assert_eq!(rules.len(), 16);
    for (step, rule) in rules.into_iter().enumerate() {
        let sides = rule.split(" &gt;&lt; ");
        let mut sides: Vec<_> = sides.map(|side| side.split('(').next().unwrap()).collect();
        sides.sort_unstable();
        assert_eq!(labels(&trace, step, "agent firing"), sides);
    }
}

#[test]
fn the_profile_and_the_result_are_those_of_an_ordinary_run() {
    let ((mut traced, a), (mut profiled, b)) = (product(9, 7), product(9, 7));
    let trace = traced.trace(&[]);
    assert_eq!(*trace.profile(), profiled.profile().unwrap());
    assert_eq!(traced.show(&a).to_string(), profiled.show(&b).to_string());
    let count = product(9, 7).0.reduce().unwrap().interactions;
    assert_eq!(trace.outcome().unwrap().interactions, count);
}

#[test]
fn free_ports_keep_their_names_and_the_first_keeps_its_place() {
    let mut net = Net::<Unary>::new();
    let (r, _, y, _) = net!(net, |r, s, y, z| Add(y, r) ~ S(Z), Add(z, s) ~ Z);
    let trace = net.trace(&[("sum", &r), ("w0", &y)]);
    for step in 0..=3 {
        assert_eq!(labels(&trace, step, "free"), ["sum", "w0", "w1", "w2"]);
    }
    let page = trace.to_html();
    let places = between(&page, "<g class=\"free\"", "</text>");
    let places: Vec<_> = places.iter().filter(|at| at.ends_with(">sum")).collect();
    assert_eq!(places, [places[0]; 4]);
}

#[test]
fn a_term_is_drawn_downwards_with_its_ports_from_left_to_right() {
    let figure = gcd_trace().to_svg(0..1);
    let place = |label: &str| -> Vec<f64> {
        let node = figure.lines().find(|line| line.contains(label)).unwrap();
        let place = between(node, "translate(", ")").pop().unwrap();
        place.split(',').map(|n| n.parse().unwrap()).collect()
    };
    let [r, gcd, pair, a, b] = [">r<", "Gcd", "Pair", "Int[21]", "Int[14]"].map(place);
    assert!(r[1] < gcd[1] && gcd[1] < pair[1] && pair[1] < a[1]);
    assert!(a[0] < pair[0] && pair[0] < b[0]);
    assert_eq!(figure.matches("class=\"principal\"").count(), 4);
    assert_eq!(figure.matches("class=\"port\"").count(), 2);
}

#[test]
fn the_same_run_gives_the_same_page() {
    let page = || crate::gallery::twice_identity().0.trace(&[]).to_html();
    let first = page();
    exhibit("lambda.html", &first);
    assert!((0..10).all(|_| page() == first));
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let committed = include_str!("../../docs/gcd.svg").replace("\r\n", "\n");
    let is_current = gcd_trace().to_svg(..) == committed;
    assert!(is_current, "run `cargo run --features trace --example trace docs/gcd.svg`");
}

#[test]
fn a_stuck_net_is_recorded_with_its_reasons() {
    let trace = tangle().trace(&[]);
    assert!(matches!(trace.outcome(), Err(Error::NoRule { .. })));
    assert_eq!(labels(&trace, 0, "agent stuck"), ["Gcd", "Nil", "Pair"]);
    let page = trace.to_html();
    exhibit("tangle.html", &page);
    for text in ["no rule for", "waits on Pair.right", "vicious circle"] {
        assert!(page.contains(text), "{text}");
    }
    assert!(!page.contains("Normal form") && !page.contains("NaN"));
}

#[test]
fn an_empty_net_and_an_empty_range_are_blank() {
    let trace = Net::<Euclid>::new().trace(&[]);
    exhibit("empty.html", &trace.to_html());
    assert!(trace.to_html().contains("0 interactions in 0 rounds"));
    assert!(!gcd_trace().to_svg(4..).contains("<g"));
}

#[test]
fn the_users_text_stays_text() {
    let (mut net, r) = notes(AWKWARD.map(|(text, _)| text));
    let trace = net.trace(&[("</script>\n", &r)]);
    let (page, figure) = (trace.to_html(), trace.to_svg(0..2));
    exhibit("awkward.html", &page);
    exhibit("awkward.svg", &figure);
    assert_eq!(page.matches("</script>").count(), 1);
    for text in [&page, &figure] {
        assert!(!text.contains(|c: char| c.is_control() && !"\r\n".contains(c)));
        for markup in ["<b>", "<img", "<!--", "]]>", "\u{ffff}"] {
            assert!(!text.contains(markup), "{markup}");
        }
    }
    let shown = labels(&trace, 0, "agent");
    let unescape = |text: &String| {
        let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
        entities.iter().fold(text.clone(), |text, (from, to)| text.replace(from, to))
    };
    let shown: Vec<_> = shown.iter().map(unescape).collect();
    for (_, text) in AWKWARD {
        assert!(shown.contains(&format!("Note[{text}]")), "{text}");
    }
}

rules! {
    enum Loop { Int[u32], Count }
    Count >< Int[n] | n == 0 => {} | otherwise => Count ~ Int[n - 1];
}

fn countdown(steps: u32) -> (Net<Loop>, Trace) {
    let mut net = Net::<Loop>::new();
    net!(net, Count ~ Int[steps - 1]);
    let trace = net.trace(&[]);
    (net, trace)
}

#[test]
fn two_hundred_steps_are_drawn_and_the_page_says_if_there_are_more() {
    for (steps, is_cut) in [(200, false), (201, true)] {
        let page = countdown(steps).1.to_html();
        assert_eq!(page.matches("<section").count(), 201);
        assert_eq!(page.contains("The trace is cut after step 200"), is_cut);
        assert!(page.contains(&format!("{steps} interactions in {steps} rounds")));
    }
}

#[test]
fn a_run_that_is_too_long_ends_and_leaves_the_net_whole() {
    let (mut net, trace) = countdown(100_005);
    let limit = trace.outcome().unwrap_err();
    assert!(matches!(limit, Error::InteractionLimit { limit: 100_000, .. }));
    assert_eq!(net.reduce().unwrap().interactions, 5);
    let page = trace.to_html();
    exhibit("long.html", &page);
    assert!(page.contains("The run and its profile are cut") && !page.contains("Normal form"));
    assert!(page.contains("A bar is the widest of 334 rounds") && page.len() < 500_000);
}

#[test]
fn a_large_net_is_cut_to_what_is_around_the_pair() {
    let mut net = Net::<Unary>::new();
    let big = numeral(&mut net, 500);
    let r = net!(net, |r| Add(big, r) ~ S(Z));
    let trace = net.trace(&[("r", &r)]);
    assert_eq!(labels(&trace, 0, "agent").len(), 60);
    assert_eq!(labels(&trace, 0, "agent firing"), ["Add", "S"]);
    assert_eq!(labels(&trace, 0, "rest"), ["…"]);
    assert_eq!(labels(&trace, 2, "free"), ["r"]);
    let page = trace.to_html();
    exhibit("large.html", &page);
    assert!(page.contains("it shows 60 of 504 agents"));
}

#[test]
fn a_huge_net_is_drawn_once() {
    let mut net = Net::<Unary>::new();
    let huge = numeral(&mut net, 50_000);
    net!(net, ε() ~ huge);
    let trace = net.trace(&[]);
    assert_eq!(trace.outcome().unwrap().interactions, 50_001);
    let page = trace.to_html();
    assert_eq!(page.matches("<section").count(), 1);
    assert!(page.contains("cut after step 0: the net has more than 5000 agents"));
}

#[test]
fn nets_wired_at_random_are_drawn_whole() {
    rules! {
        enum Soup { #[erase] Del, Dup(a, b), Con(a, b), Wide(a, b, c, d, e) }
        Con(a, b) >< Con(c, d) => a ~ c, b ~ d;
        Con(a, b) >< Dup(c, d) => a ~ d, b ~ c;
    }
    let mut rng = fastrand::Rng::with_seed(1);
    // The same numbers on every target, which `Rng::usize` would not give.
    let mut below = |bound: usize| rng.u32(..bound as u32) as usize;
    for number in 0..40 {
        let (mut net, mut ports) = (Net::<Soup>::new(), Vec::new());
        let agents = 1 + below(7);
        for _ in 0..agents {
            match below(4) {
                0 => ports.push(net!(net, |p| p ~ Del)),
                1 => ports.extend(<[_; 3]>::from(net!(net, |p, a, b| p ~ Dup(a, b)))),
                2 => ports.extend(<[_; 3]>::from(net!(net, |p, a, b| p ~ Con(a, b)))),
                _ => ports.extend(<[_; 4]>::from(net!(net, |p, a, b, c| p ~ Wide(x, a, x, b, c)))),
            }
        }
        while ports.len() > 2 {
            let [a, b] = [(); 2].map(|()| ports.swap_remove(below(ports.len())));
            net.link(a, b);
        }
        exhibit(&format!("random-{number}.dot"), &net.to_dot());
        let trace = net.trace(&[]);
        let first = trace.to_svg(0..1);
        assert_eq!(first.matches("class=\"principal\"").count(), agents);
        assert!(!trace.to_svg(1..3).contains("NaN") && !first.contains("NaN"));
        for step in 0..3.min(trace.profile().widths().len()) {
            assert_eq!(labels(&trace, step, "free").len(), ports.len());
        }
    }
}
