//! Embeds the sources of limbo-rt in the command, which has to supply them wherever it is installed.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "cli")]
    runtime::embed().expect("the sources of limbo-rt should be readable");
}

#[cfg(feature = "cli")]
mod runtime {
    use std::error::Error;
    use std::path::Path;
    use std::{env, fs};

    use toml_edit::DocumentMut;

    pub fn embed() -> Result<(), Box<dyn Error>> {
        let root = env::var("DEP_LIMBO_RT_SOURCE")?;
        println!("cargo::rerun-if-changed={root}/src\ncargo::rerun-if-changed={root}/Cargo.toml");
        let root = Path::new(&root);
        let mut files = vec![
            ("Cargo.toml".to_owned(), plain_manifest(&fs::read_to_string(root.join("Cargo.toml"))?)?),
            ("LICENSE".to_owned(), fs::read_to_string(root.join("LICENSE"))?),
        ];
        for entry in walkdir::WalkDir::new(root.join("src")).sort_by_file_name() {
            let entry = entry?;
            if entry.path().extension().is_some_and(|end| end == "rs" || end == "md") {
                let name = entry.path().strip_prefix(root)?.to_string_lossy().into_owned();
                files.push((name, fs::read_to_string(entry.path())?));
            }
        }
        Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("runtime.rs"), format!("&{files:?}"))?)
    }

    /// Only what building the library needs, and in one form, whether or not `cargo package` has rewritten it.
    fn plain_manifest(text: &str) -> Result<String, toml_edit::TomlError> {
        let manifest: DocumentMut = text.parse()?;
        let mut plain = "[package]\n".to_owned();
        for key in ["name", "version", "description", "edition", "rust-version", "license"] {
            plain += &format!("{key} = {}\n", value(&manifest["package"][key]));
        }
        plain += "\n[lib]\ntest = false\ndoctest = false\n";
        let mut tables = vec![("dependencies".to_owned(), manifest.get("dependencies"))];
        for (target, table) in manifest.get("target").map(entries).unwrap_or_default() {
            tables.push((format!("target.{target:?}.dependencies"), table.get("dependencies")));
        }
        tables.push(("features".to_owned(), manifest.get("features")));
        for (header, table) in tables.into_iter().filter_map(|(header, table)| Some((header, table?))) {
            plain += &format!("\n[{header}]\n");
            plain.extend(entries(table).into_iter().map(|(key, item)| format!("{key} = {}\n", value(item))));
        }
        Ok(plain)
    }

    fn entries(table: &toml_edit::Item) -> Vec<(&str, &toml_edit::Item)> {
        let mut entries: Vec<_> = table.as_table_like().into_iter().flat_map(|table| table.iter()).collect();
        entries.sort_by_key(|&(key, _)| key);
        entries
    }

    fn value(item: &toml_edit::Item) -> String {
        if let Some(list) = item.as_array() {
            return format!("{:?}", list.iter().filter_map(|item| item.as_str()).collect::<Vec<_>>());
        }
        match &entries(item)[..] {
            [] => {
                item.as_str().map_or_else(|| item.as_bool().unwrap_or_default().to_string(), |text| format!("{text:?}"))
            }
            [("version", version)] => value(version),
            all => format!(
                "{{ {} }}",
                all.iter().map(|(key, item)| format!("{key} = {}", value(item))).collect::<Vec<_>>().join(", ")
            ),
        }
    }
}
