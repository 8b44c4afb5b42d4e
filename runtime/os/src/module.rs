//! Load modules.
