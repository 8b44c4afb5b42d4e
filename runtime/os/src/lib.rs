//! OS/360: load libraries, program fetch and the fixed-task supervisor.
