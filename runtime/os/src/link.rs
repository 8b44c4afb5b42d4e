//! The linkage editor.
