//! 96-column cards and the modules punched on them.
