//! OCL job streams.
