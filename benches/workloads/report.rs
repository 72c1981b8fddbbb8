//! The results as Markdown tables and as a chart.

use crate::Contender::{
    self, AllCores, Inpla, InplaThreaded, LargeSystem, OneThread, PlainRust, Respelled,
};
use crate::Row;

const MIB: f64 = (1 << 20) as f64;

type Column<'a> = (String, Box<dyn Fn(&Row) -> Option<f64> + 'a>);

fn column<'a>(title: impl Into<String>, cell: impl Fn(&Row) -> Option<f64> + 'a) -> Column<'a> {
    (title.into(), Box::new(cell))
}

impl Row {
    fn seconds(&self, contender: Contender) -> Option<f64> {
        Some(self.best.get(&contender)?.seconds)
    }

    /// How many times as fast `fast` is as `slow`.
    fn ratio(&self, fast: Contender, slow: Contender) -> Option<f64> {
        Some(self.seconds(slow)? / self.seconds(fast)?)
    }
}

pub fn tables(rows: &[Row], cores: usize, runs: u32) -> String {
    let many = format!("{cores} threads");
    let seconds = |title: &str, contender| column(title, move |row| row.seconds(contender));
    let ratio = |title: &str, fast, slow| column(title, move |row| row.ratio(fast, slow));
    let figure = |title: &str, contender, index, unit: f64| {
        column(title, move |row| Some(row.best.get(&contender)?.figure(index)? as f64 / unit))
    };
    let resident = |title: &str, contender| {
        column(title, move |row| Some(row.best.get(&contender)?.resident_bytes as f64 / MIB))
    };
    let times = [
        figure("M interactions", OneThread, 1, 1e6),
        seconds("1 thread", OneThread),
        seconds(&many, AllCores),
        seconds("large system", LargeSystem),
        figure("respelled, M", Respelled, 1, 1e6),
        seconds("respelled", Respelled),
        seconds("plain Rust", PlainRust),
        seconds("Inpla", Inpla),
        seconds(&format!("Inpla, {many}"), InplaThreaded),
    ];
    let ratios = [
        ratio("1 thread / plain Rust", OneThread, PlainRust),
        ratio("respelled / plain Rust", Respelled, PlainRust),
        ratio("1 thread / Inpla", OneThread, Inpla),
        ratio("respelled / Inpla", Respelled, Inpla),
        ratio("large system / Inpla", LargeSystem, Inpla),
        ratio(&format!("{many} / Inpla's {cores}"), AllCores, InplaThreaded),
        ratio(&format!("{many} / 1 thread"), AllCores, OneThread),
    ];
    let memory = [
        figure("net, 1 thread", OneThread, 2, MIB),
        figure(&format!("net, {many}"), AllCores, 2, MIB),
        resident("process, 1 thread", OneThread),
        resident("plain Rust", PlainRust),
        resident("Inpla", Inpla),
    ];
    format!(
        "\nWall seconds, best of {runs}\n\n{}\nTimes as fast\n\n{}\nPeak MiB\n\n{}",
        table(rows, &times, 3, false),
        table(rows, &ratios, 2, true),
        table(rows, &memory, 2, false),
    )
}

/// Columns with nothing in them are left out.
fn table(rows: &[Row], columns: &[Column], decimals: usize, with_mean: bool) -> String {
    let columns: Vec<_> =
        columns.iter().filter(|(_, cell)| rows.iter().any(|row| cell(row).is_some())).collect();
    let line = |name: &str, text: &dyn Fn(&Column) -> String| {
        let cells = columns.iter().map(|it| format!(" {:>1$} |", text(it), it.0.len().max(7)));
        format!("| {name:<17} |{}\n", cells.collect::<String>())
    };
    let number =
        |value: Option<f64>| value.map_or(String::new(), |value| format!("{value:.decimals$}"));
    let mut text = line("", &|(title, _)| title.clone()) + &line("---", &|_| "---:".into());
    for is_classic in [true, false] {
        let group: Vec<_> =
            rows.iter().filter(|row| row.workload.classic.is_some() == is_classic).collect();
        for row in &group {
            text += &line(row.workload.name, &|(_, cell)| number(cell(row)));
        }
        if with_mean && group.len() > 1 {
            let mean = |(_, cell): &Column| {
                let logs: Option<f64> = group.iter().map(|row| cell(row).map(f64::ln)).sum();
                number(logs.map(|logs| (logs / group.len() as f64).exp()))
            };
            text += &line(&format!("geomean of {}", group.len()), &mean);
        }
    }
    text
}

/// Bars for how many times as fast as Inpla's one thread each contender is.
pub fn chart(rows: &[Row]) -> String {
    const SERIES: [(Contender, &str, &str); 3] = [
        (InplaThreaded, "Inpla, all cores", "#b8b8b8"),
        (OneThread, "inet, one thread", "#6ea8d9"),
        (AllCores, "inet, all cores", "#17508a"),
    ];
    let (left, top, width, bar) = (80.0, 64.0, 540.0, 12.0);
    let ratios = |row: &Row| SERIES.map(|(contender, ..)| row.ratio(contender, Inpla));
    let longest = rows.iter().flat_map(ratios).flatten().fold(1.0, f64::max);
    let height = top + 4.0 * bar * rows.len() as f64;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 680 {height}' font-family='sans-serif' font-size='11'>\n\
         <rect width='680' height='{height}' fill='white'/>\n\
         <text x='{left}' y='22' font-size='14'>Times as fast as Inpla on one thread</text>\n"
    );
    for (index, (_, name, colour)) in SERIES.iter().enumerate() {
        let x = left + 140.0 * index as f64;
        svg += &format!(
            "<rect x='{x}' y='36' width='11' height='11' fill='{colour}'/><text x='{}' y='46'>{name}</text>\n",
            x + 16.0
        );
    }
    for (index, row) in rows.iter().enumerate() {
        let y = top + 4.0 * bar * index as f64;
        svg += &format!(
            "<text x='{}' y='{}' text-anchor='end' font-size='13'>{}</text>\n",
            left - 8.0,
            y + 22.0,
            row.workload.name
        );
        for (index, (ratio, (.., colour))) in ratios(row).into_iter().zip(SERIES).enumerate() {
            let Some(ratio) = ratio else { continue };
            let (y, length) = (y + bar * index as f64, (width * ratio / longest).round());
            svg += &format!(
                "<rect x='{left}' y='{y}' width='{length}' height='11' fill='{colour}'/><text x='{}' y='{}'>{ratio:.1}</text>\n",
                left + length + 4.0,
                y + 10.0
            );
        }
    }
    svg + "</svg>\n"
}
