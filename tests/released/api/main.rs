//! A program written against release 0.1.0 (commit 9f8d7cc) of both libraries.
//!
//! It stands for the programs of their users, so **never edit this folder**. If it stops compiling
//! or passing, the change has broken those programs, and it is the library that must be mended.
//!
//! The two lists name every public type, field, variant, method and trait implementation, with
//! the released types spelled out. They only have to compile. `uses` runs the main calls.

#![allow(deprecated, reason = "a deprecated item still keeps the promise")]
#![allow(clippy::all, reason = "a later lint must not force an edit")]

/// Compiles only if the type has all these traits, whatever its lifetimes are.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {
        fn its_traits<'a, 'i: 'a, 't>() {
            fn check<'i, T: $($traits)+>() {}
            check::<$type>();
        }
    };
}

#[allow(dead_code)]
mod index_items;
#[allow(dead_code)]
mod query_items;
mod uses;

/// Compiles only if the value has this type.
fn is<T>(_: T) {}
