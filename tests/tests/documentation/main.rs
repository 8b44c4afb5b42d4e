//! `lommon spec docs`, and the examples in the manual.

#[cfg(unix)]
mod manual;
mod pages;
