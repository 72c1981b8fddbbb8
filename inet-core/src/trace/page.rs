//! The HTML page. All text of the user's is in elements, and none is in the script.

use std::fmt;

use super::layout::Layout;
use super::markup::{Text, counted};
use super::plot::Plot;
use super::{MAX_AGENTS_DRAWN, MAX_AGENTS_FOLLOWED, MAX_INTERACTIONS};
use super::{MAX_PORTS_DRAWN, MAX_STEPS, Trace};
use crate::error::Error;
use crate::inspect::step::Step;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

pub(super) struct Page<'a> {
    trace: &'a Trace,
    nets: Vec<Layout<'a>>,
    interactions: u64,
}

impl<'a> Page<'a> {
    pub fn of(trace: &'a Trace) -> Self {
        let interactions = trace.profile.widths().iter().sum();
        Self { trace, nets: trace.layouts(..), interactions }
    }

    /// All pictures share one frame, so that nothing moves but what the rule changed.
    fn stage(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let most = |of: fn(&Layout) -> f64| self.nets.iter().map(of).fold(0.0, f64::max).ceil();
        let (left, height) = (most(|net| -net.left), most(|net| net.height));
        let width = left + most(|net| net.right);
        writeln!(
            f,
            r#"<div id="stage"><svg id="nets" width="{width}" height="{height}" viewBox="-{left} 0 {width} {height}" role="img" aria-label="The net">"#
        )?;
        for (step, net) in self.nets.iter().enumerate() {
            writeln!(f, r#"<g class="{}">{net}</g>"#, class("net", step))?;
        }
        f.write_str("</svg></div>\n")
    }

    fn captions(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Trace { steps, profile, .. } = self.trace;
        let widths = profile.widths().iter().enumerate();
        let mut rounds = widths.flat_map(|(round, &width)| (0..width).map(move |_| round));
        let rounds_per_bar = Plot(profile.widths()).rounds_per_bar();
        for (step, scene) in self.trace.scenes.iter().enumerate() {
            let round = rounds.next();
            write!(f, r#"<section class="{}""#, class("caption", step))?;
            if let Some(round) = round {
                write!(f, r#" data-bar="{}""#, round / rounds_per_bar)?;
            }
            write!(f, "><h2>Step {step} of {}", self.interactions)?;
            writeln!(f, " <small>{}</small></h2>", counted(scene.agents, "agent"))?;
            match steps.get(step).zip(round) {
                Some((next, round)) => {
                    rule(f, "next", &format!("Fires next, in round {}", round + 1), next)?;
                }
                None => self.ending(f)?,
            }
            if let Some(before) = step.checked_sub(1) {
                rule(f, "fired", "Just fired", &steps[before])?;
            }
            if scene.is_cut {
                let shown = format!(
                    "This picture is cut: it shows {} of {}. The limits are {MAX_AGENTS_DRAWN} \
                     agents and {MAX_PORTS_DRAWN} ports.",
                    scene.agents_drawn,
                    counted(scene.agents, "agent")
                );
                notice(f, &shown)?;
            }
            f.write_str("</section>\n")?;
        }
        Ok(())
    }

    fn ending(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.trace.outcome {
            Ok(_) => f.write_str("<h3>Normal form</h3>\n")?,
            Err(error) => message(f, "The run ended with an error", error)?,
        }
        if !self.trace.waiting.is_empty() {
            message(f, "Left waiting", &self.trace.waiting)?;
        }
        Ok(())
    }

    /// What the page leaves out, whichever step is shown.
    fn cuts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last = self.nets.len() - 1;
        let is_short = (last as u64) < self.interactions;
        if is_short {
            let limit = if last == MAX_STEPS {
                format!("at most {MAX_STEPS} steps are drawn")
            } else {
                format!("the net has more than {MAX_AGENTS_FOLLOWED} agents")
            };
            notice(f, &format!("The trace is cut after step {last}: {limit}."))?;
        }
        match &self.trace.outcome {
            Err(Error::InteractionLimit { .. }) => notice(
                f,
                &format!(
                    "The run and its profile are cut short of a normal form: no round begins \
                     after {MAX_INTERACTIONS} interactions."
                ),
            ),
            _ if is_short => {
                writeln!(f, "<h2>After step {}</h2>", self.interactions)?;
                self.ending(f)
            }
            _ => Ok(()),
        }
    }

    fn profile(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths = self.trace.profile.widths();
        let plot = Plot(widths);
        write!(
            f,
            "<h2>Parallelism profile</h2>\n{plot}\n<p id=\"totals\">{} in {}, at most {} at once.",
            counted(self.interactions, "interaction"),
            counted(widths.len(), "round"),
            widths.iter().max().unwrap_or(&0)
        )?;
        if plot.rounds_per_bar() > 1 {
            write!(f, " A bar is the widest of {} rounds.", plot.rounds_per_bar())?;
        }
        f.write_str("</p>\n")
    }
}

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (system, last) = (Text(self.trace.system), self.nets.len() - 1);
        write!(
            f,
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{system}: a reduction</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<h1>{system}</h1>
<button id="first" title="Home">First</button>
<button id="back" title="Left arrow">← Back</button>
<button id="forward" title="Right arrow">Forward →</button>
<button id="last" title="End">Last</button>
<input id="slider" type="range" min="0" max="{last}" value="0" aria-label="Step">
</header>
"#
        )?;
        self.stage(f)?;
        f.write_str("<aside>\n<div id=\"captions\" aria-live=\"polite\">\n")?;
        self.captions(f)?;
        f.write_str("</div>\n")?;
        self.cuts(f)?;
        self.profile(f)?;
        write!(
            f,
            r#"<p id="legend">An arrow is a principal port, and numbers tell auxiliary ports apart: point at an agent for their names. Active pairs are <span class="active">red</span>, what the next rule matches is <span class="firing">filled</span>, and a pair with no rule is <span class="stuck">amber</span>.</p>
</aside>
<script>
{SCRIPT}</script>
</body>
</html>
"#
        )
    }
}

/// The first step is shown even where scripts do not run.
fn class(name: &str, step: usize) -> String {
    format!("{name}{}", if step == 0 { " current" } else { "" })
}

fn rule(f: &mut fmt::Formatter<'_>, class: &str, heading: &str, step: &Step) -> fmt::Result {
    writeln!(
        f,
        r#"<h3>{heading}</h3><p class="{class}"><code>{}</code><cite>{}:{}</cite></p>"#,
        Text(step.rule()),
        Text(step.file()),
        step.line()
    )
}

fn message(f: &mut fmt::Formatter<'_>, heading: &str, text: &dyn fmt::Display) -> fmt::Result {
    write!(f, "<h3>{heading}</h3><pre>")?;
    for line in text.to_string().lines() {
        writeln!(f, "{}", Text(line))?;
    }
    f.write_str("</pre>\n")
}

fn notice(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    writeln!(f, r#"<p class="cut">{text}</p>"#)
}
