//! The names of the host's users and groups. An unknown one is `#` and its number.

use std::sync::OnceLock;

type Table = Vec<(u32, String)>;

fn load(path: &str) -> Table {
    let text = std::fs::read(path).unwrap_or_default();
    let entry = |line: &str| {
        let mut fields = line.split(':');
        let name = fields.next()?;
        Some((fields.nth(1)?.parse().ok()?, name.to_owned()))
    };
    String::from_utf8_lossy(&text).lines().filter_map(entry).collect()
}

fn users() -> &'static Table {
    static USERS: OnceLock<Table> = OnceLock::new();
    USERS.get_or_init(|| {
        let mut users = load("/etc/passwd");
        // The user may come from a directory service instead.
        users.extend(std::env::var("USER").map(|name| (super::calls::user_id(), name)));
        users
    })
}

fn groups() -> &'static Table {
    static GROUPS: OnceLock<Table> = OnceLock::new();
    GROUPS.get_or_init(|| load("/etc/group"))
}

fn name_in(table: &Table, id: u32) -> String {
    table.iter().find(|entry| entry.0 == id).map_or_else(|| format!("#{id}"), |entry| entry.1.clone())
}

pub fn current() -> String {
    static CURRENT: OnceLock<String> = OnceLock::new();
    CURRENT.get_or_init(|| user_name(super::calls::user_id())).clone()
}

pub fn user_name(id: u32) -> String {
    name_in(users(), id)
}

pub fn group_name(id: u32) -> String {
    name_in(groups(), id)
}

pub fn group_id(name: &str) -> Option<u32> {
    groups().iter().find(|entry| entry.1 == name).map(|entry| entry.0).or_else(|| name.strip_prefix('#')?.parse().ok())
}
