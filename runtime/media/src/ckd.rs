//! Count-key-data disk images.
