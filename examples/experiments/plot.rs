//! Figures as SVG text: a grid of panels, each of lines or of coloured cells.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::Result;

const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which readers with any kind of colour vision can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(90, 90, 90),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// A name for the legend, if it needs one, and the points in order.
pub type Line = (&'static str, Vec<(f64, f64)>);

pub enum Panel {
    Lines {
        title: String,
        x_label: &'static str,
        lines: Vec<Line>,
    },
    /// A square table, darker where a cell has more bits.
    Table {
        title: String,
        rows: Vec<Vec<u64>>,
    },
}

pub fn figure(panels: &[Panel], columns: usize, (width, height): (u32, u32)) -> Result<String> {
    let (rows, mut svg) = (panels.len().div_ceil(columns), String::new());
    let size = (width * columns as u32, height * rows as u32);
    let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    root.fill(&WHITE)?;
    for (panel, area) in panels.iter().zip(root.split_evenly((rows, columns))) {
        match panel {
            Panel::Lines { title, x_label, lines } => draw_lines(&area, title, x_label, lines)?,
            Panel::Table { title, rows } => draw_table(&area, title, rows)?,
        }
    }
    root.present()?;
    drop(root);
    Ok(svg)
}

fn frame<'a, 'b, 'c>(area: &'a Area<'c>, title: &str) -> ChartBuilder<'a, 'b, SVGBackend<'c>> {
    let mut frame = ChartBuilder::on(area);
    frame.caption(title, (FONT, 18)).margin(12).x_label_area_size(36).y_label_area_size(40);
    frame
}

fn draw_lines(area: &Area, title: &str, x_label: &str, lines: &[Line]) -> Result<()> {
    let points = || lines.iter().flat_map(|(_, points)| points);
    let (xs, mut ys) = (span(points().map(|point| point.0)), span(points().map(|point| point.1)));
    let has_legend = lines.len() > 1;
    if has_legend {
        // Room for it above the lines.
        ys.end += (ys.end - ys.start) * 0.08 * lines.len() as f64;
    }
    let mut chart = frame(area, title).build_cartesian_2d(xs, ys)?;
    let label = |value: &f64| format!("{}", (value * 100.0).round() / 100.0);
    (chart.configure_mesh().x_desc(x_label).label_style((FONT, 14)))
        .x_labels(6)
        .y_labels(6)
        .x_label_formatter(&label)
        .y_label_formatter(&label)
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.08))
        .draw()?;
    for ((name, points), colour) in lines.iter().zip(COLOURS) {
        let sample = move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(3));
        chart.draw_series([PathElement::new(&points[..], colour)])?.label(*name).legend(sample);
    }
    if has_legend {
        (chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft))
            .label_font((FONT, 14))
            .draw()?;
    }
    Ok(())
}

/// The range of the values and 0, with a little to spare.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values.fold((0f64, 0f64), |(low, high), x| (low.min(x), high.max(x)));
    let spare = (high - low) * 0.03;
    low - spare..high + spare
}

fn draw_table(area: &Area, title: &str, rows: &[Vec<u64>]) -> Result<()> {
    let greatest = rows.iter().flatten().copied().max().unwrap_or(0);
    let mut chart = frame(area, title).build_cartesian_2d(0..rows.len(), 0..rows.len())?;
    let scale = format!("white is 0 and the darkest is {greatest}, on a log scale");
    chart.configure_mesh().disable_mesh().x_desc(scale).label_style((FONT, 14)).draw()?;
    for (y, row) in rows.iter().enumerate() {
        chart.draw_series(row.iter().enumerate().map(|(x, &cell)| {
            let depth = (cell as f64).ln_1p() / (greatest as f64).ln_1p();
            let shade = HSLColor(0.17 + 0.5 * depth, 0.7, 1.0 - 0.8 * depth);
            Rectangle::new([(x, y), (x + 1, y + 1)], shade.filled())
        }))?;
    }
    Ok(())
}
