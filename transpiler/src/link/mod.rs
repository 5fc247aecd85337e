//! Checked modules to a whole program: which types are one, what each `load` reaches, what is mutable.

mod classes;
mod compare;
mod dispatch;
pub mod graph;
mod layout;
mod resources;
mod shapes;
mod survey;
pub mod walk;

use rayon::prelude::*;

pub use classes::{AdtClass, Classes, HandleClass};
pub use compare::member_key;
pub use dispatch::{Dispatch, Handle, Implementation, LoadPlan, Target};
pub use layout::{Layout, fields};
pub use survey::{CallTarget, Survey};

use crate::check::typed::Module;
use crate::diagnostic::Diagnostic;
use crate::program::Program;

pub struct Linked<'p> {
    pub program: &'p Program,
    pub classes: Classes,
    pub dispatch: Dispatch,
    pub layout: Layout,
    pub resources: resources::Resources,
    /// Indexed by unit, then by function.
    pub surveys: Vec<Vec<Survey>>,
}

impl<'p> Linked<'p> {
    pub fn module(&self, unit: usize) -> &'p Module {
        &self.program.units[unit].module
    }
}

pub fn link(program: &Program) -> (Linked<'_>, Vec<Diagnostic>) {
    let surveys: Vec<Vec<Survey>> =
        program.units.par_iter().map(|unit| unit.module.functions.iter().map(Survey::of).collect()).collect();
    let mut classes = Classes::new(program);
    compare::join_shared_declarations(program, &mut classes);
    let dispatch = Dispatch::new(program, &surveys, &mut classes);
    let layout = Layout::new(program, &surveys, &classes, &dispatch);
    let resources = resources::Resources::new(program, &classes, &dispatch, &layout);
    let mut diagnostics = dispatch.warnings(program, &classes);
    diagnostics.extend(layout.errors());
    (Linked { program, classes, dispatch, layout, resources, surveys }, diagnostics)
}
