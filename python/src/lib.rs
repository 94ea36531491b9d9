//! `tequyla._native`: carries requests from Python to `tequyla-query`, and answers back.
//!
//! A request comes as JSON under the name of its job, and its answer goes back as JSON. Only the
//! matches for a DataFrame take another way, in `columns`. The face that users see is in `tequyla/`.
#![cfg(feature = "extension")]

mod columns;
mod failure;
mod jobs;
mod requests;
mod waiting;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;
    use std::sync::mpsc::Sender;

    use pyo3::prelude::*;
    use pyo3::types::PyDict;
    use tequyla_index::Profile;
    use tequyla_query::{Corpus, Error, IndexFolder, Limits, request};

    use crate::columns::{Batch, Columns};
    #[pymodule_export]
    use crate::failure::Refusal;
    use crate::waiting::Task;
    use crate::{failure, jobs};

    /// One committed state of an index.
    #[pyclass(frozen)]
    struct Snapshot {
        corpus: Corpus,
    }

    impl Snapshot {
        fn corpus_for(&self, task: &Task) -> tequyla_query::Result<Corpus> {
            // A notebook stays open for days, in which a backup may well be copied over the index.
            self.corpus.index().check_files()?;
            let mut limits = Limits::default();
            limits.cancellation = task.cancellation();
            Ok(self.corpus.clone().with_limits(limits))
        }
    }

    #[pymethods]
    impl Snapshot {
        /// Opens an index, and upgrades it first if it is from an older release.
        #[staticmethod]
        fn open(folder: PathBuf, tick: &Bound<PyAny>) -> PyResult<Self> {
            let task = Task::default();
            let folder = task.watching(IndexFolder::new(folder));
            let corpus = task.run(tick, || folder.open())?;
            Ok(Snapshot { corpus })
        }

        /// The latest commit of the same index.
        fn latest(&self, tick: &Bound<PyAny>) -> PyResult<Self> {
            Ok(Snapshot { corpus: Task::default().run(tick, || self.corpus.latest())? })
        }

        fn ask(&self, job: &str, request: &str, tick: &Bound<PyAny>) -> PyResult<String> {
            let task = Task::default();
            task.run(tick, || jobs::ask(&self.corpus_for(&task)?, job, request))
        }

        /// All the matches of a search or a query, by column, and the warnings as JSON.
        fn columns<'py>(
            &self,
            job: &str,
            request: &str,
            packed: bool,
            tick: &Bound<'py, PyAny>,
        ) -> PyResult<(Bound<'py, PyDict>, String)> {
            let task = Task::default();
            let read = |sender: Sender<Batch>| {
                let corpus = self.corpus_for(&task)?;
                let send = |batch| sender.send(batch).map_err(|_| Error::Cancelled);
                jobs::matches(&corpus, job, request)?.for_each_batch(Batch::push, send)
            };
            let mut columns = Columns::new(packed);
            let streamed = task.run_in_parts(tick, read, |py, batch| columns.add(py, batch))?;
            Ok((columns.into_dict(tick.py())?, jobs::json(streamed.warnings)))
        }
    }

    /// Makes, changes or checks the index in a folder.
    #[pyfunction]
    fn change(folder: PathBuf, job: &str, request: &str, tick: &Bound<PyAny>) -> PyResult<String> {
        let task = Task::default();
        let folder = task.watching(IndexFolder::new(folder));
        task.run(tick, || jobs::change(&folder, job, request, &task.deadline()))
    }

    /// The file of a profile, by its name or its path.
    #[pyfunction]
    fn profile(name: &str) -> PyResult<String> {
        Profile::shown_by_name(name).map_err(|cause| failure::of_error(cause.into()))
    }

    /// The entries of a list of stop words.
    #[pyfunction]
    fn stop_words(file: &[u8]) -> PyResult<Vec<String>> {
        let mut list = request::StopWords::default();
        list.add_list(file).map_err(failure::of_error)?;
        Ok(list.words)
    }

    /// Runs the `tequyla` command, and returns its exit status.
    #[pyfunction]
    fn run_command(py: Python, command_line: Vec<OsString>) -> u8 {
        py.detach(|| tequyla::run(command_line))
    }

    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }
}
