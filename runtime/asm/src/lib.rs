//! The two-pass assembler core that lommon's machines share.
