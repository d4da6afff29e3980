//! Files and folders that must not outlive a run that fails or is ended.
//!
//! One lock covers creating, keeping and removing them. [`remove_leftovers`] never gives it back, so once a
//! process is ending, nothing appears and nothing is moved into place.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    File,
    /// A folder with all that is in it.
    Tree,
    /// A folder, which goes only if it is empty.
    Folder,
}

struct Registry {
    next: u64,
    entries: BTreeMap<u64, (PathBuf, Kind)>,
}

static REGISTRY: Mutex<Registry> = Mutex::new(Registry { next: 0, entries: BTreeMap::new() });

fn registry() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

fn remove(path: &Path, kind: Kind) {
    // Whatever cannot be removed is past help.
    _ = match kind {
        Kind::File => fs::remove_file(path),
        Kind::Tree => fs::remove_dir_all(path).or_else(|_| fs::remove_dir_all(path)),
        Kind::Folder => fs::remove_dir(path),
    };
}

/// Removes every leftover, the latest first. The process must end after this.
pub(crate) fn remove_leftovers() {
    let registry = registry();
    for (path, kind) in registry.entries.values().rev() {
        remove(path, *kind);
    }
    std::mem::forget(registry);
}

/// It is removed when it is dropped, unless it has been kept.
pub(crate) struct Leftover {
    id: u64,
    path: PathBuf,
}

impl Leftover {
    /// Lets `create` make something at the path that it returns.
    pub(crate) fn create<T>(
        kind: Kind,
        create: impl FnOnce() -> io::Result<(T, PathBuf)>,
    ) -> io::Result<(T, Leftover)> {
        let mut registry = registry();
        let (made, path) = create()?;
        let id = registry.next;
        registry.next += 1;
        registry.entries.insert(id, (path.clone(), kind));
        Ok((made, Leftover { id, path }))
    }

    /// A new file in `folder`, with a random name between `prefix` and `suffix`.
    pub(crate) fn file(folder: &Path, prefix: &str, suffix: &str) -> io::Result<(fs::File, Leftover)> {
        Leftover::create(Kind::File, || {
            let file = tempfile::Builder::new()
                .prefix(prefix)
                .suffix(suffix)
                .make_in(folder, |path| fs::File::create_new(path))?;
            Ok(file.keep()?)
        })
    }

    /// A new folder in `folder`, with a random name after `prefix`.
    pub(crate) fn tree(folder: &Path, prefix: &str) -> io::Result<Leftover> {
        let create = || Ok(((), tempfile::Builder::new().prefix(prefix).tempdir_in(folder)?.keep()));
        Ok(Leftover::create(Kind::Tree, create)?.1)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Runs `finish`, and if that succeeds keeps all of `leftovers`. A signal cannot come in between.
    pub(crate) fn keep_after(
        leftovers: &[Leftover],
        finish: impl FnOnce() -> io::Result<()>,
    ) -> io::Result<()> {
        let mut registry = registry();
        finish()?;
        for leftover in leftovers {
            registry.entries.remove(&leftover.id);
        }
        Ok(())
    }
}

impl Drop for Leftover {
    fn drop(&mut self) {
        let mut registry = registry();
        if let Some((path, kind)) = registry.entries.remove(&self.id) {
            remove(&path, kind);
        }
    }
}
