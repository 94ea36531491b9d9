//! The exit status of a command that did not fail.

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Success = 0,
    /// Nothing was found, files were skipped, or faults were found.
    Wanting = 1,
}

impl Status {
    pub fn success_if(success: bool) -> Self {
        if success { Status::Success } else { Status::Wanting }
    }
}
