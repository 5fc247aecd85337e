//! A bar chart of ratios, as SVG.

const WIDTH: f64 = 640.0;
const ROW: f64 = 22.0;
const TOP: f64 = 44.0;
const LEFT: f64 = 96.0;
const LONGEST_BAR: f64 = 480.0;

/// The scale is logarithmic and starts at 1, so a bar's length is what was gained.
pub fn bars(mut ratios: Vec<(String, f64)>) -> String {
    ratios.sort_by(|a, b| b.1.total_cmp(&a.1));
    let greatest = ratios.first().map_or(1.0, |&(_, ratio)| ratio).max(10.0);
    let x = |ratio: f64| LEFT + LONGEST_BAR * ratio.max(1.0).ln() / greatest.ln();
    let bottom = TOP + ROW * ratios.len() as f64;
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{text}</text>"#)
    };

    let mut parts = vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {}" font-family="sans-serif" font-size="13" fill="#222">"##,
            bottom + 30.0
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text(LEFT, 24.0, "start", "Times as fast as the peer (logarithmic scale)"),
    ];
    for mark in [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0].into_iter().filter(|&mark| mark <= greatest) {
        parts.push(format!(r##"<path d="M{:.0} {TOP}V{bottom}" stroke="#ddd"/>"##, x(mark)));
        parts.push(text(x(mark), bottom + 18.0, "middle", &format!("{mark}×")));
    }
    for (row, (name, ratio)) in ratios.iter().enumerate() {
        let y = TOP + ROW * row as f64;
        parts.push(format!(
            r##"<rect x="{LEFT}" y="{}" width="{:.0}" height="14" fill="#3b6ea5"/>"##,
            y + 4.0,
            x(*ratio) - LEFT
        ));
        parts.push(text(LEFT - 8.0, y + 16.0, "end", name));
        parts.push(text(x(*ratio) + 6.0, y + 16.0, "start", &format!("{ratio:.1}")));
    }
    parts.join("\n") + "\n</svg>\n"
}
