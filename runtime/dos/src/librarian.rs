//! The librarian programs.
