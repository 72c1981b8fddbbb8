//! The parallelism profile as a bar chart.

use std::fmt;

/// Beyond this, several rounds share a bar.
const MAX_BARS: usize = 300;
const LEFT: f64 = 46.0;
const TOP: f64 = 10.0;
const WIDTH: f64 = 300.0;
const HEIGHT: f64 = 120.0;

/// The interactions in each round.
pub(super) struct Plot<'a>(pub &'a [u64]);

impl Plot<'_> {
    pub fn rounds_per_bar(&self) -> usize {
        self.0.len().div_ceil(MAX_BARS).max(1)
    }
}

impl fmt::Display for Plot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rounds, widest) = (self.0.len(), self.0.iter().copied().max().unwrap_or(1));
        let (right, bottom) = (LEFT + WIDTH, TOP + HEIGHT);
        writeln!(
            f,
            r#"<svg id="plot" viewBox="0 0 {} {}" role="img" aria-label="Interactions in each round">"#,
            right + 12.0,
            bottom + 32.0
        )?;
        let bars = self.0.chunks(self.rounds_per_bar());
        let pitch = WIDTH / bars.len().max(1) as f64;
        let gap = if pitch > 4.0 { pitch * 0.12 } else { 0.0 };
        for (index, bar) in bars.enumerate() {
            let width = bar.iter().copied().max().unwrap_or(0);
            let height = (HEIGHT * width as f64 / widest as f64).max(1.0);
            let first = index * self.rounds_per_bar() + 1;
            let title = match bar.len() {
                1 => format!("round {first}: {width}"),
                count => format!("rounds {first} to {}: up to {width}", first + count - 1),
            };
            writeln!(
                f,
                r#"<rect x="{:.2}" y="{:.2}" width="{:.2}" height="{height:.2}"><title>{title}</title></rect>"#,
                LEFT + pitch * index as f64 + gap / 2.0,
                bottom - height,
                pitch - gap
            )?;
        }
        writeln!(f, r#"<path d="M{LEFT},{TOP} V{bottom} H{right}"/>"#)?;
        let mut label = |x: f64, y: f64, anchor: &str, text: &dyn fmt::Display| {
            writeln!(f, r#"<text x="{x:.1}" y="{y}" text-anchor="{anchor}">{text}</text>"#)
        };
        label(LEFT - 5.0, TOP + 4.0, "end", &widest)?;
        label(LEFT - 5.0, bottom + 4.0, "end", &0)?;
        if rounds > 0 {
            label(LEFT + pitch / 2.0, bottom + 14.0, "middle", &1)?;
        }
        if rounds > 1 {
            let anchor = if rounds < 1000 { "middle" } else { "end" };
            label(right - pitch / 2.0, bottom + 14.0, anchor, &rounds)?;
        }
        label(LEFT + WIDTH / 2.0, bottom + 28.0, "middle", &"round")?;
        write!(
            f,
            r#"<text transform="translate(14,{}) rotate(-90)" text-anchor="middle">interactions</text></svg>"#,
            TOP + HEIGHT / 2.0
        )
    }
}
