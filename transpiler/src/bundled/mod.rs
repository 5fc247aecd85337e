//! The interfaces and libraries that ship with the transpiler, and what limbo-rt has built in.

mod natives;

pub use natives::{NATIVES, NOT_NATIVE, Native, NativeType, Shape};

/// The text of the bundled interface file `name`, such as `sys.m`.
pub fn interface(name: &str) -> Option<&'static str> {
    INTERFACES.iter().find(|(file, _)| *file == name).map(|(_, text)| *text)
}

/// The file name and text of the library that loads from `dis_path`.
///
/// `/dis/lib/encoding/base64.dis` is `encoding/base64.b`.
pub fn library(dis_path: &str) -> Option<(&'static str, &'static str)> {
    let stem = dis_path.strip_prefix("/dis/lib/")?.strip_suffix(".dis")?;
    LIBRARIES.iter().copied().find(|(file, _)| file.strip_suffix(".b") == Some(stem))
}

macro_rules! embed {
    ($folder:literal: $($file:literal,)*) => {
        &[$(($file, include_str!(concat!("../../bundled/", $folder, "/", $file)))),*]
    };
}

/// Every file of `bundled/module`, with its text.
pub static INTERFACES: &[(&str, &str)] = embed! { "module":
    "arg.m",
    "bufio.m",
    "crypt.m",
    "daytime.m",
    "dial.m",
    "draw.m",
    "encoding.m",
    "env.m",
    "filepat.m",
    "hash.m",
    "ipints.m",
    "keyring.m",
    "lists.m",
    "lock.m",
    "math.m",
    "names.m",
    "rand.m",
    "readdir.m",
    "regex.m",
    "sets.m",
    "sh.m",
    "string.m",
    "sys.m",
    "tables.m",
    "timers.m",
    "tk.m",
    "workdir.m",
};

/// Every file of `bundled/lib`, with its text.
pub static LIBRARIES: &[(&str, &str)] = embed! { "lib":
    "arg.b",
    "bufio.b",
    "chanfill.b",
    "daytime.b",
    "dial.b",
    "encoding/base16.b",
    "encoding/base32.b",
    "encoding/base32a.b",
    "encoding/base64.b",
    "env.b",
    "filepat.b",
    "hash.b",
    "lists.b",
    "lock.b",
    "names.b",
    "rand.b",
    "readdir.b",
    "regex.b",
    "sets.b",
    "string.b",
    "tables.b",
    "timers.b",
    "workdir.b",
};

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::Path;

    fn files_under(folder: &Path) -> Vec<String> {
        let mut files = Vec::new();
        for entry in folder.read_dir().unwrap() {
            let entry = entry.unwrap();
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                files.extend(files_under(&entry.path()).iter().map(|file| format!("{name}/{file}")));
            } else {
                files.push(name);
            }
        }
        files.sort();
        files
    }

    #[test]
    fn the_tables_list_every_bundled_file_in_order() {
        let bundled = Path::new(env!("CARGO_MANIFEST_DIR")).join("bundled");
        for (folder, table) in [("module", INTERFACES), ("lib", LIBRARIES)] {
            let listed: Vec<_> = table.iter().map(|(file, _)| *file).collect();
            assert_eq!(listed, files_under(&bundled.join(folder)));
        }
    }

    #[test]
    fn files_are_found_by_the_names_that_programs_use() {
        assert!(interface("sys.m").unwrap().contains("Sys: module"));
        assert_eq!(interface("sys"), None);
        assert_eq!(library("/dis/lib/encoding/base64.dis").unwrap().0, "encoding/base64.b");
        assert_eq!(library("/dis/bufio.dis"), None);
    }
}
