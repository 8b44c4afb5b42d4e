//! Load libraries.
