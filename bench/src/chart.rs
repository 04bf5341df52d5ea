//! Size against time, as an SVG. It has no background, and its colours suit light and dark pages.

use crate::contest::Score;
use crate::report::geometric_mean;

const INK: &str = "#7b838c";
const COLOURS: [(&str, &str); 11] = [
    ("godel", "#e5533d"),
    ("postcard", INK),
    ("bitcode-serde", "#3585e0"),
    ("bitcode-derive", "#1a9e77"),
    ("bincode", "#b8860b"),
    ("bcs", "#a968d6"),
    ("godel packed", "#f0932b"),
    ("peer + zstd -3", "#1a9e77"),
    ("peer + zstd -19", "#3585e0"),
    ("peer + xz -6", "#a968d6"),
    ("peer + brotli -11", "#22b8cf"),
];

const LEFT: f64 = 64.0;
const RIGHT: f64 = 590.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 400.0;

/// A logarithmic axis, on which a ratio and its inverse are equally far from 1.
struct Axis {
    logs: [f64; 2],
    pixels: [f64; 2],
}

impl Axis {
    fn new(ratios: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let widen = |[low, high]: [f64; 2], log: f64| [low.min(log), high.max(log)];
        let [low, high] = ratios.map(f64::ln).fold([-0.1, 0.1], widen);
        let margin = (high - low) * 0.05;
        Self { logs: [low - margin, high + margin], pixels }
    }

    fn place(&self, ratio: f64) -> f64 {
        let Self { logs: [low, high], pixels: [from, to] } = self;
        from + (ratio.ln() - low) / (high - low) * (to - from)
    }

    /// Those of the ratios that are on the axis, with their places.
    fn ticks(&self, ratios: &[f64]) -> Vec<(f64, f64)> {
        let shown =
            ratios.iter().filter(|ratio| (self.logs[0]..self.logs[1]).contains(&ratio.ln()));
        shown.map(|&ratio| (ratio, self.place(ratio))).collect()
    }
}

/// A format's size and time over postcard's, on each workload that it can encode.
fn points(results: &[Vec<Score>], format: &str) -> Vec<[f64; 2]> {
    let total = |score: &Score| score.seconds.iter().sum::<f64>();
    let point = |scores: &Vec<Score>| {
        let score = scores.iter().find(|score| score.format == format)?;
        Some([score.size_over(&scores[1]), total(score) / total(&scores[1])])
    };
    results.iter().filter_map(point).collect()
}

fn text([x, y]: [f64; 2], anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}

fn grid_line(ratio: f64, path: String) -> String {
    let opacity = if ratio == 1.0 { 0.8 } else { 0.2 };
    format!(r#"<path d="{path}" stroke="{INK}" stroke-opacity="{opacity}"/>"#)
}

fn mark([x, y]: [f64; 2], colour: &str, is_mean: bool) -> String {
    let (radius, opacity) = if is_mean { (8, 1.0) } else { (3, 0.55) };
    format!(
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{colour}" fill-opacity="{opacity}"/>"#
    )
}

pub fn draw(results: &[Vec<Score>]) -> String {
    let series = COLOURS.map(|(format, colour)| (format, colour, points(results, format)));
    let all = || series.iter().flat_map(|(_, _, points)| points);
    let sizes = Axis::new(all().map(|point| point[0]), [LEFT, RIGHT]);
    let times = Axis::new(all().map(|point| point[1]), [BOTTOM, TOP]);
    let place = |[size, time]: [f64; 2]| [sizes.place(size), times.place(time)];

    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 456" width="780" height="456" font-family="sans-serif" font-size="13" fill="{INK}">"#
        ),
        "<title>Size against time, as ratios to postcard</title>".into(),
        text([16.0, 24.0], "start", "Time to encode and decode, over postcard's (lower is faster)"),
        text([(LEFT + RIGHT) / 2.0, 444.0], "middle", "Bytes, over postcard's (left is smaller)"),
    ];
    for (ratio, x) in
        sizes.ticks(&[0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.2, 1.5, 2.0, 3.0])
    {
        parts.push(grid_line(ratio, format!("M{x:.1} {TOP}V{BOTTOM}")));
        parts.push(text([x, BOTTOM + 18.0], "middle", &ratio.to_string()));
    }
    for (ratio, y) in
        times.ticks(&[0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1e3, 3e3, 1e4])
    {
        parts.push(grid_line(ratio, format!("M{LEFT} {y:.1}H{RIGHT}")));
        parts.push(text([LEFT - 8.0, y + 4.0], "end", &ratio.to_string()));
    }

    let mut means = Vec::new();
    let mut legend_y = TOP + 12.0;
    let mut legend = |colour, is_mean, words: &str| {
        let y = legend_y;
        legend_y += 26.0;
        mark([RIGHT + 24.0, y], colour, is_mean) + &text([RIGHT + 40.0, y + 4.0], "start", words)
    };
    for (format, colour, points) in series.iter().filter(|(_, _, points)| !points.is_empty()) {
        parts.extend(points.iter().map(|&point| mark(place(point), colour, false)));
        let mean = [0, 1].map(|axis| geometric_mean(points.iter().map(|point| point[axis])));
        means.push(mark(place(mean), colour, true));
        let label = match points.len() == results.len() {
            true => format.to_string(),
            false => format!("{format} ({}/{})", points.len(), results.len()),
        };
        parts.push(legend(colour, true, &label));
    }
    parts.extend(means.into_iter().rev());
    parts.push(text([RIGHT + 16.0, BOTTOM - 22.0], "start", "Large: geometric mean"));
    parts.push(text([RIGHT + 16.0, BOTTOM - 2.0], "start", "Small: one workload"));
    parts.push("</svg>\n".into());
    parts.join("\n")
}
