//! Load (O) modules.
