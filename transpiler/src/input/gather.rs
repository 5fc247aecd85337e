//! Checks the named modules, then those that they load, and so on.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use rayon::prelude::*;

use super::includes::Search;
use super::named::read_named;
use super::resolve::{Resolver, Target, clean};
use super::tree::Tree;
use super::{Files, Input};
use crate::check::{self, typed};
use crate::diagnostic::Diagnostic;
use crate::program::{Origin, Program, Unit};
use crate::source::{FileId, Span};

/// How far to follow loads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Everything,
    /// Stops at the first module from the tree or the bundled library: enough to judge the user's code.
    FirstLibrary,
}

/// The program, unless a diagnostic is an error. Fails if the input cannot be read at all.
pub fn gather(input: &Input, files: &Files, reach: Reach) -> Result<(Option<Program>, Vec<Diagnostic>), Vec<String>> {
    let tree = input.root.as_deref().map(Tree::open).transpose().map_err(|fault| vec![fault])?;
    let named = read_named(&input.paths, files)?;
    let folder = input.paths[0].canonicalize().ok().filter(|path| path.is_dir());
    let resolver = Resolver::new(files, tree.as_ref(), &named, folder.as_deref().unwrap_or(named[0].folder()));
    let mut walk =
        Walk { input, files, tree: tree.as_ref(), resolver, reach, nodes: Vec::new(), index: HashMap::new() };
    for module in &named {
        walk.enter(Target::Disk(module.clone()), Origin::Named);
    }
    let mut done = 0;
    while done < walk.nodes.len() {
        let visits: Vec<_> = walk.nodes[done..].par_iter().map(|node| walk.visit(node)).collect();
        for visit in visits {
            walk.record(done, visit);
            done += 1;
        }
    }
    Ok(walk.finish())
}

struct Walk<'a> {
    input: &'a Input,
    files: &'a Files,
    tree: Option<&'a Tree>,
    resolver: Resolver<'a>,
    reach: Reach,
    nodes: Vec<Node>,
    /// One bundled file can declare several built-in modules.
    index: HashMap<(FileId, Option<&'static str>), usize>,
}

struct Node {
    target: Target,
    origin: Origin,
    /// From the tree or the bundled library, so not the user's to mend.
    is_library: bool,
    paths: Vec<String>,
    visit: Visit<usize>,
}

/// What checking a module gave. Its loads lead first to targets, and once those are entered, to nodes.
struct Visit<To> {
    module: Option<typed::Module>,
    diagnostics: Vec<Diagnostic>,
    edges: Vec<Edge<To>>,
}

struct Edge<To> {
    path: String,
    /// The `load`, or none where the path is only a guess at what a computed one may be.
    span: Option<Span>,
    to: Option<To>,
}

impl Walk<'_> {
    fn enter(&mut self, target: Target, origin: Origin) -> usize {
        let (origin, built_in) = match target {
            Target::Native(native, _) => (Origin::Native(native), Some(native.path)),
            _ => (origin, None),
        };
        *self.index.entry((target.file().source.id, built_in)).or_insert_with(|| {
            let is_library = match &target {
                Target::Disk(module) => matches!(origin, Origin::Loaded) && self.resolver.in_tree(module),
                _ => true,
            };
            let paths = self.resolver.paths(&target);
            let visit = Visit { module: None, diagnostics: Vec::new(), edges: Vec::new() };
            self.nodes.push(Node { target, origin, is_library, paths, visit });
            self.nodes.len() - 1
        })
    }

    fn visit(&self, node: &Node) -> Visit<Target> {
        let (module, diagnostics) = self.check(&node.target);
        let followed = module.as_ref().filter(|_| self.reach == Reach::Everything || !node.is_library);
        let edges = followed.map(|module| self.edges(module, &node.target)).unwrap_or_default();
        Visit { module, diagnostics, edges }
    }

    fn check(&self, target: &Target) -> (Option<typed::Module>, Vec<Diagnostic>) {
        let file = target.file();
        let mut diagnostics = file.diagnostics.clone();
        if diagnostics.iter().any(Diagnostic::is_error) {
            return (None, diagnostics);
        }
        let search = match target {
            Target::Disk(module) => Search::on_disk(self.files, module.folder(), &self.input.includes, self.tree),
            _ => Search::bundled(self.files),
        };
        let (module, found) = match target {
            Target::Native(native, _) => check::check_interface(file, native.interface, &search),
            _ => check::check(file, &search, check::Options { dynamic_case: self.input.dynamic_case }),
        };
        diagnostics.extend(found);
        (module.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)), diagnostics)
    }

    fn edges(&self, module: &typed::Module, loader: &Target) -> Vec<Edge<Target>> {
        let mut seen = HashSet::new();
        let mut edges = Vec::new();
        for load in &module.loads {
            let span = load.path.as_ref().map(|_| load.span);
            let paths = load.path.as_deref().map_or_else(|| likely_paths(module, load.interface), |path| vec![path]);
            for path in paths.into_iter().filter(|&path| path != "$self" && seen.insert((path, span.is_some()))) {
                let to = self.resolver.resolve(path, &module.interfaces[load.interface.0].name.text, loader);
                edges.push(Edge { path: path.to_owned(), span, to });
            }
        }
        edges
    }

    fn record(&mut self, node: usize, visit: Visit<Target>) {
        let mut edges = Vec::new();
        for Edge { path, span, to } in visit.edges {
            let to = to.map(|target| self.enter(target, Origin::Loaded));
            if let Some(paths) = to.map(|to| &mut self.nodes[to].paths) {
                let known = clean(&path);
                // A relative path also matches every longer one, so a module gains one only where it must.
                if (Path::new(&known).is_absolute() || span.is_none()) && !paths.contains(&known) {
                    paths.push(known);
                }
            }
            edges.push(Edge { path, span, to });
        }
        self.nodes[node].visit = Visit { module: visit.module, diagnostics: visit.diagnostics, edges };
    }

    fn finish(self) -> (Option<Program>, Vec<Diagnostic>) {
        let diagnostics: Vec<_> = self.nodes.iter().flat_map(|node| self.diagnostics(node)).collect();
        if diagnostics.iter().any(Diagnostic::is_error) {
            return (None, diagnostics);
        }
        let checked = self.nodes.iter().enumerate().filter(|(_, node)| node.visit.module.is_some());
        let unit_of: HashMap<usize, usize> = checked.enumerate().map(|(unit, (node, _))| (node, unit)).collect();
        let unit = |node: Node| {
            let constant = node.visit.edges.into_iter().filter(|edge| edge.span.is_some());
            let loads: BTreeMap<_, _> =
                constant.filter_map(|edge| Some((edge.path, *unit_of.get(&edge.to?)?))).collect();
            Some(Unit { module: node.visit.module?, origin: node.origin, paths: node.paths, loads })
        };
        let units = self.nodes.into_iter().filter_map(unit).collect();
        (Some(Program { units, files: self.files.parsed() }), diagnostics)
    }

    fn diagnostics(&self, node: &Node) -> Vec<Diagnostic> {
        // As on Inferno, a loader does not depend on what it loads: errors there are a warning at the `load`.
        let is_optional = matches!((node.origin, &node.target), (Origin::Loaded, Target::Disk(_)));
        let shown = |diagnostic: &&Diagnostic| if diagnostic.is_error() { !is_optional } else { !node.is_library };
        let own = node.visit.diagnostics.iter().filter(shown).cloned();
        own.chain(node.visit.edges.iter().filter_map(|edge| self.failed_load(edge))).collect()
    }

    fn failed_load(&self, edge: &Edge<usize>) -> Option<Diagnostic> {
        let path = edge.path.escape_debug();
        let warning = |why: String| Some(Diagnostic::warning(edge.span?, format!("{why}, so this `load` gives nil")));
        match edge.to.map(|to| &self.nodes[to]) {
            Some(node) => {
                let is_named = matches!(node.origin, Origin::Named);
                let error = node.visit.diagnostics.iter().find(|found| !is_named && found.is_error())?;
                if edge.span.is_none() && !node.is_library {
                    let message = format!("a computed `load` cannot find `{path}`, because of this: {}", error.message);
                    return Some(Diagnostic::warning(error.span, message));
                }
                let warning = warning(format!("the source of `{path}` has errors"))?;
                Some(warning.with_related(error.span, &error.message))
            }
            None if edge.path.starts_with('$') => {
                warning(format!("the built-in module `{path}` has no native version"))
            }
            None => Some(warning(format!("no source was found for `{path}`"))?.with_help(match self.tree {
                Some(_) => "name its `.b` file too",
                None => "name its `.b` file too, or an Inferno tree with `--root`",
            })),
        }
    }
}

/// The constants of an interface that look like paths, such as `PATH`.
fn likely_paths(module: &typed::Module, interface: typed::InterfaceId) -> Vec<&str> {
    let own = module.constants.iter().filter(|constant| constant.owner == typed::Owner::Interface(interface));
    own.filter_map(|constant| match &constant.value.value {
        Some(typed::Value::String(text)) if text.ends_with(".dis") || text.starts_with('$') => Some(&**text),
        _ => None,
    })
    .collect()
}
