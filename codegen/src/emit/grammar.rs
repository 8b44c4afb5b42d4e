//! Grammar.

use proc_macro2::TokenStream;

use crate::model::grammar::Grammar;

pub(super) fn grammar(_model: &Grammar) -> TokenStream {
    TokenStream::new()
}
