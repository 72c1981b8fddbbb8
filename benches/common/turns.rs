//! Figures from contenders that take turns.

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// How many times as fast a contender is, from the seconds of its baseline and its own in each turn.
/// Runs that are compared follow each other, so a machine that changes its speed treats them alike.
pub fn median_gain(turns: impl IntoIterator<Item = (f64, f64)>) -> Option<f64> {
    median(turns.into_iter().map(|(baseline, own)| baseline / own))
}
