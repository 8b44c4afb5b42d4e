//! The fixed-task supervisor.
