//! What a process has of the system. A child shares each part with its parent until `pctl` parts them.

use super::descriptors::Descriptors;
use super::devices::env::Environment;
use super::devices::standard::standard;
use super::file::File;
use super::host::users;
use super::mode::Mode;
use super::namespace::Namespace;
use crate::process;
use std::cell::OnceCell;
use std::rc::Rc;

/// Made on first use: a program that only prints neither runs nor links the code for it.
type Lazy<T> = Rc<OnceCell<Rc<T>>>;

#[derive(Clone)]
pub struct Context {
    pub descriptors: Rc<Descriptors>,
    namespace: Lazy<Namespace>,
    environment: Lazy<Environment>,
    /// What was written to `/dev/user`.
    pub user: Option<String>,
}

pub fn current() -> Rc<Context> {
    process::context(Context::initial)
}

/// Changes the caller's context, and nobody else's.
pub fn update(change: impl FnOnce(&mut Context)) {
    let mut context = Context::clone(&current());
    change(&mut context);
    process::set_context(Rc::new(context));
}

impl Context {
    pub fn empty() -> Self {
        Self { descriptors: Rc::default(), namespace: Lazy::default(), environment: Lazy::default(), user: None }
    }

    fn initial() -> Self {
        let files = (0..3).map(|number| {
            let (stream, mode) = (standard(number), if number == 0 { Mode::READ } else { Mode::WRITE });
            (number, File::new(stream.clone(), mode, stream.path().into()))
        });
        Self { descriptors: Rc::new(files.collect()), ..Self::empty() }
    }

    pub fn namespace(&self) -> Rc<Namespace> {
        self.namespace.get_or_init(|| Rc::new(Namespace::initial())).clone()
    }

    pub fn set_namespace(&mut self, namespace: Namespace) {
        self.namespace = Rc::new(Rc::new(namespace).into());
    }

    pub fn environment(&self) -> Rc<Environment> {
        self.environment.get_or_init(|| Rc::new(Environment::from_host())).clone()
    }

    pub fn set_environment(&mut self, environment: Environment) {
        self.environment = Rc::new(Rc::new(environment).into());
    }

    pub fn user(&self) -> String {
        self.user.clone().unwrap_or_else(users::current)
    }
}
