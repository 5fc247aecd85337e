//! Making and taking calls. It all goes through files, so a `/net` that is mounted from elsewhere serves as well.

use super::bytes;
use super::error::{Error, Result};
use super::file::File;
use super::mode::Mode;
use super::namespace::Namespace;
use std::io::SeekFrom;
use std::rc::Rc;

pub struct Line {
    pub control: Rc<File>,
    pub data: Option<Rc<File>>,
    pub directory: String,
}

/// A clone file, and the address to use there.
type Route = (String, String);

pub fn dial(namespace: &Namespace, address: &str, local: &str) -> Result<Line> {
    first_success(routes(namespace, address)?, |(clone, remote)| {
        let mut line = open_line(namespace, &clone, parent(&clone))?;
        tell(&line.control, format!("connect {remote} {local}").trim_end())?;
        line.data = Some(namespace.open(&format!("{}/data", line.directory), Mode::READ_WRITE)?);
        Ok(line)
    })
}

pub fn announce(namespace: &Namespace, address: &str) -> Result<Line> {
    if !address.contains('!') {
        return Err(Error::new(format!("bad dial string: {address}")));
    }
    first_success(routes(namespace, address)?.into_iter().take(1), |(clone, local)| {
        let line = open_line(namespace, &clone, parent(&clone))?;
        tell(&line.control, &format!("announce {local}")).map(|()| line)
    })
}

pub fn listen(namespace: &Namespace, directory: &str) -> Result<Line> {
    open_line(namespace, &format!("{directory}/listen"), parent(directory))
}

/// If all fail, the first failure is the one to report: that route was the best.
fn first_success(routes: impl IntoIterator<Item = Route>, attempt: impl Fn(Route) -> Result<Line>) -> Result<Line> {
    let mut failure = None;
    for route in routes {
        match attempt(route) {
            Ok(line) => return Ok(line),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    Err(failure.unwrap_or(Error::new("cs: no translation")))
}

/// Translates `[/net/]network!host!service`, by the connection server if there is one.
fn routes(namespace: &Namespace, address: &str) -> Result<Vec<Route>> {
    let (network, rest) = address.split_once('!').unwrap_or(("net", address));
    let rooted = network.rsplit_once('/').filter(|_| network.starts_with(['/', '#']));
    let (root, network) = rooted.unwrap_or(("/net", network));
    let Ok(translator) = namespace.open(&format!("{root}/cs"), Mode::READ_WRITE) else {
        return Ok(vec![(format!("{root}/{network}/clone"), rest.into())]);
    };
    tell(&translator, &format!("{network}!{rest}"))?;
    translator.seek(SeekFrom::Start(0))?;
    let mut routes = Vec::new();
    while let Some((clone, address)) = hear(&translator)?.split_once(' ') {
        // The server names the clone file as it sees it, under its own /net.
        let within = clone.strip_prefix('/').and_then(|path| path.split_once('/')).map_or(clone, |parts| parts.1);
        routes.push((format!("{root}/{within}"), address.into()));
    }
    Ok(routes)
}

/// Opens a file that gives a new conversation, and reads which one it is.
fn open_line(namespace: &Namespace, path: &str, protocol_directory: &str) -> Result<Line> {
    let control = namespace.open(path, Mode::READ_WRITE)?;
    Ok(Line { directory: format!("{protocol_directory}/{}", hear(&control)?.trim()), control, data: None })
}

fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or(".", |parts| parts.0)
}

fn tell(file: &File, message: &str) -> Result<()> {
    let written = file.write(bytes::shared(&mut message.as_bytes().to_vec()));
    written.map(drop).map_err(|error| Error::new(format!("{error} ({message})")))
}

fn hear(file: &File) -> Result<String> {
    let mut buffer = [0; 256];
    let count = file.read(bytes::shared(&mut buffer))?;
    Ok(String::from_utf8_lossy(&buffer[..count]).into_owned())
}
