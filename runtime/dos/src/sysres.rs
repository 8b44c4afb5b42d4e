//! The system residence pack and its libraries.
