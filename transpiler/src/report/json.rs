//! Messages for tools: one JSON object on each line.

use serde_json::{Value, json};

use super::{Message, Place};

impl Message {
    pub fn json(&self) -> String {
        let mut object = describe(self.place.as_ref(), &self.text);
        object["severity"] = self.kind().into();
        object["related"] = self.related.iter().map(|(place, text)| describe(Some(place), text)).collect();
        object["help"] = self.help.as_deref().into();
        format!("{object}\n")
    }
}

fn describe(place: Option<&Place>, text: &str) -> Value {
    let (line, column) = place.map(|place| place.file.position(place.range.start)).unzip();
    let (end_line, end_column) = place.map(|place| place.file.position(place.range.end)).unzip();
    json!({
        "message": text,
        "file": place.map(|place| &place.file.path),
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    })
}
