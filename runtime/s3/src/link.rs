//! The Overlay Linkage Editor (SY21-0530 Part I).
