//! `lommon spec docs`, and the examples in the manual.

#[cfg(unix)]
mod first_steps;
#[cfg(unix)]
mod manual;
mod pages;
