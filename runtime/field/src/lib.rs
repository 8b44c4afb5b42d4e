//! What lommon's generated code calls: integers, bits, code pages, decimals and errors.
//!
//! The types at the top level appear in generated signatures.

mod code_page;
mod decimal;
mod error;
pub mod framing;
#[doc(hidden)]
pub mod hex;
pub mod instruction;
#[doc(hidden)]
pub mod layout;
mod message;
pub mod saved;
pub mod statement;
#[doc(hidden)]
pub mod suggest;
mod text;

pub use code_page::CodePage;
pub use decimal::Decimal;
pub use error::{Error, Result};
pub use message::Message;
pub use text::Text;
