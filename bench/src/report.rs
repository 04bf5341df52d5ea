//! Markdown tables.

use crate::contest::Score;

/// Starts a table whose first `labels` columns are text and whose others are figures.
pub fn table(labels: usize, columns: &str) {
    println!("\n| {columns} |");
    println!("|{}{}", "---|".repeat(labels), "--:|".repeat(columns.split('|').count() - labels));
}

/// A figure to three digits, with the first unit that keeps it under 1000.
fn scaled(mut figure: f64, units: [&str; 4]) -> String {
    let mut unit = 0;
    while figure >= 999.5 && unit + 1 < units.len() {
        figure /= 1000.0;
        unit += 1;
    }
    let is_whole = unit == 0 && figure.fract() == 0.0;
    let decimals =
        if is_whole { 0 } else { usize::from(figure < 99.95) + usize::from(figure < 9.995) };
    format!("{figure:.decimals$} {}", units[unit])
}

pub fn time(seconds: f64) -> String {
    scaled(seconds * 1e9, ["ns", "µs", "ms", "s"])
}

pub fn size(bytes: usize) -> String {
    scaled(bytes as f64, ["B", "kB", "MB", "GB"])
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = ratios.fold((0.0, 0.0), |(sum, count), x| (sum + x.ln(), count + 1.0));
    (sum / count).exp()
}

pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "**missed**" }
}

/// A table cell for a figure that may be no more than `limit`.
pub fn at_most(figure: f64, limit: f64) -> String {
    // A narrow miss must not print as the limit itself.
    let is_narrow = figure > limit && figure - limit < 0.001;
    let decimals = if is_narrow { 6 } else { 3 };
    format!("{figure:.decimals$} (≤ {limit}) {}", verdict(figure <= limit))
}

pub fn scores_table() {
    table(
        2,
        "Workload | Format | Bytes | Size ratio | Encode | Ratio | Decode | Ratio | Encode peak | Decode peak",
    );
}

/// Rows for [`scores_table`], with ratios to the second format.
pub fn score_rows(workload: &str, scores: &[Score]) {
    let baseline = scores.get(1).unwrap_or(&scores[0]);
    for score in scores {
        let Score { format, bytes, .. } = score;
        let size_ratio = score.size_over(baseline);
        let [encode, decode] = score.seconds.map(time);
        let [encode_ratio, decode_ratio] = score.time_over(baseline);
        let [encode_peak, decode_peak] = score.memory.each_ref().map(|usage| size(usage.peak));
        println!(
            "| {workload} | {format} | {bytes} | {size_ratio:.3} | {encode} | {encode_ratio:.2} \
             | {decode} | {decode_ratio:.2} | {encode_peak} | {decode_peak} |"
        );
    }
}
