//! A record's view: its borrowed bytes, with a getter for each field.

use proc_macro2::TokenStream;
use quote::quote;

use super::access::{self, Code};
use super::value;
use crate::emit::{notes, number};
use crate::model::record::{Codes, Element, End, Field, Kind, Limit, Record, Size, Varying};
use crate::names;

pub(super) fn view(record: &Record) -> TokenStream {
    let [view, _, owned] = names::record_types(&record.name);
    let doc = notes(
        &record.notes,
        &format!("A view of the record `{}`.", record.name),
    );
    let (bytes, ends) = storage(record);
    let (constants, new) = (constants(record), new(record));
    let from_array = record.is_plain().then(|| {
        quote! {
            /// Views these bytes.
            #[inline]
            pub const fn from_array(bytes: &'a #bytes) -> Self {
                Self { bytes }
            }
        }
    });
    let named = record.fields.iter().filter(|field| !field.is_reserved());
    let getters = named.map(|field| getters(record, field));
    let to_value = value::from_view(record);
    quote! {
        #doc
        #[derive(Clone, Copy, Debug)]
        pub struct #view<'a> {
            bytes: &'a #bytes,
            #ends
        }

        impl<'a> #view<'a> {
            #constants
            #new
            #from_array
            /// The record's bytes.
            #[inline]
            pub const fn as_bytes(self) -> &'a [u8] {
                self.bytes
            }
            /// An owned copy of the fields.
            #[inline]
            pub fn to_value(self) -> field::Result<#owned> {
                Ok(#to_value)
            }
            #(#getters)*
        }
    }
}

/// The type of a view's bytes, and the member that holds its `ends` if it needs one.
pub(super) fn storage(record: &Record) -> (TokenStream, Option<TokenStream>) {
    let bytes = match record.size.fixed().map(number) {
        Some(size) => quote!([u8; #size]),
        None => quote!([u8]),
    };
    let count = number(record.varying_count());
    (
        bytes,
        (!record.is_rigid()).then(|| quote!(ends: [usize; #count],)),
    )
}

/// The members of a view, for a pattern or a struct literal.
pub(super) fn members(record: &Record) -> TokenStream {
    if record.is_rigid() {
        quote!(bytes)
    } else {
        quote!(bytes, ends)
    }
}

pub(super) fn constants(record: &Record) -> TokenStream {
    let mut items = TokenStream::new();
    if let Some(size) = record.size.fixed().map(number) {
        items.extend(quote! {
            /// The record's length in bytes.
            pub const SIZE: usize = #size;
        });
        let blank = record
            .is_rigid()
            .then(|| access::byte_string(&record.blank()));
        items.extend(blank.map(|blank| {
            quote! {
                /// A record of fill, blanks, zeros, constants and defaults.
                pub const BLANK: [u8; #size] = *#blank;
            }
        }));
    }
    for field in record
        .fields
        .iter()
        .filter(|it| !it.is_reserved() && it.range().is_some())
    {
        let (name, range) = (names::range_constant(&field.name), access::range(field));
        let doc = format!(" Where `{}` is.", field.name);
        items.extend(quote!(#[doc = #doc] pub const #name: ::core::ops::Range<usize> = #range;));
    }
    items
}

fn new(record: &Record) -> TokenStream {
    let (least, count) = (number(record.size.least()), number(record.varying_count()));
    let ends = (!record.is_rigid()).then(|| quote!(let mut ends = [0; #count];));
    let kind = check_kind(record);
    let steps = record
        .fields
        .iter()
        .map(|field| match field.extent.varying() {
            Some(varying) => Some(measure(field, varying)),
            None => check_constant(record, field),
        });
    let bytes = match (
        record.size,
        record
            .fields
            .iter()
            .rfind(|it| it.usage.redefines.is_none()),
    ) {
        (Size::Measured(_), Some(last)) => {
            let end = match &last.extent.varying() {
                Some(varying) => {
                    let index = number(varying.index);
                    quote!(ends[#index])
                }
                None => {
                    let range = access::range(last);
                    quote!((#range).end)
                }
            };
            quote!(&bytes[..#end])
        }
        (Size::Fixed(_), _) => quote!(layout::array(bytes, 0)),
        _ => quote!(bytes),
    };
    let members = members(record);
    quote! {
        /// Views the record at the front of `bytes`, and checks its constants and lengths.
        #[inline]
        pub fn new(bytes: &'a [u8]) -> field::Result<Self> {
            layout::measure::record(bytes, #least)?;
            #kind
            #ends
            #(#steps)*
            let bytes = #bytes;
            Ok(Self { #members })
        }
    }
}

/// For a variant whose selecting field is no constant.
fn check_kind(record: &Record) -> Option<TokenStream> {
    let (selector, codes) = record.selector.as_ref().zip(record.codes.as_ref())?;
    let selecting = record.field(&selector.number.field)?;
    let is_wrong = match codes {
        _ if selecting.constant.is_some() => return None,
        Codes::Only(codes) => {
            let is_right = access::is_among(&quote!(code), codes);
            quote!(!#is_right)
        }
        Codes::AllBut(codes) => access::is_among(&quote!(code), codes),
    };
    let (code, error) = (access::code(record)?, unknown_kind(record, codes)?);
    Some(quote! {
        let code = #code;
        if #is_wrong {
            return Err(#error);
        }
    })
}

/// The error for a `code` that is not among `codes`.
pub(super) fn unknown_kind(record: &Record, codes: &Codes) -> Option<TokenStream> {
    let selector = record.selector.as_ref()?;
    let (expected, path) = (selector.expected(codes), selector.number.path());
    let start = access::offset(selector.number.offset);
    Some(quote!(layout::unknown_kind(#expected, code).in_field(#path, #start)))
}

fn check_constant(record: &Record, field: &Field) -> Option<TokenStream> {
    let constant = field.constant.as_ref()?;
    let (expected, shown) = (access::byte_string(&constant.bytes), constant.shown());
    let (range, in_field) = (access::range(field), access::in_field(field));
    let check = quote!(layout::constant(&bytes[#range], #expected, #shown) #in_field?;);
    Some(match access::applies(record, field) {
        Some((applies, _)) => quote!(if #applies { #check }),
        None => check,
    })
}

/// Works out the end of a field of varying size.
fn measure(field: &Field, varying: &Varying) -> TokenStream {
    let (start, index) = (access::offset(field.offset), number(varying.index));
    let limit = match varying.limit {
        Limit::At(limit) => {
            let limit = number(limit);
            quote!(#limit)
        }
        Limit::BeforeEnd(0) => quote!(),
        Limit::BeforeEnd(reserve) => {
            let reserve = number(reserve);
            quote!(bytes.len() - #reserve)
        }
    };
    let (size, in_field) = (size(field, &varying.end), access::in_field(field));
    let value = varying
        .end
        .computed()
        .map(|it| access::read_number(&it.source))
        .into_iter();
    quote! {
        let room = &bytes[#start..#limit];
        #(let value = #value;)*
        ends[#index] = #start + #size #in_field?;
    }
}

/// The field's size as a `Result`, from its `room` and its formula's `value`.
fn size(field: &Field, end: &End) -> TokenStream {
    let step = match (&field.kind, field.value_size().map(number)) {
        (Kind::Record(record), None) => {
            let view = names::type_name(&record.name);
            quote!(|bytes| #view::new(bytes).map(|view| view.as_bytes().len()))
        }
        (_, size) => quote!(layout::measure::fixed(#size)),
    };
    let whole = |length: TokenStream| match field.list {
        Some(Element::Fixed(size)) => {
            let size = number(size);
            quote!(#length.and_then(|length| layout::measure::whole(length, #size)))
        }
        Some(Element::Varying) => {
            quote!(#length.and_then(|length| layout::measure::filling(&room[..length], #step)))
        }
        None => length,
    };
    let amount = end
        .computed()
        .map(access::formula)
        .map(|it| quote!(#it.apply(value)));
    let text = end.computed().map(|it| &it.text);
    match (end, field.value_size().map(number)) {
        (End::Sized(_), _) => {
            whole(quote!(#amount.and_then(|size| layout::measure::bytes(room, size, #text))))
        }
        (End::Counted(_), Some(size)) => {
            quote!(#amount.and_then(|count| layout::measure::elements(room, count, #size, #text)))
        }
        (End::Counted(_), None) => {
            quote!(#amount.and_then(|count| layout::measure::times(room, count, #step)))
        }
        (End::Times(_), _) if field.list.is_none() => quote!(layout::measure::one(room, #step)),
        (End::Times(count), _) => {
            let count = number(*count);
            quote!(layout::measure::times(room, #count, #step))
        }
        (End::Until(terminator), _) => {
            let terminator = access::byte_string(terminator);
            quote!(layout::measure::until(room, #terminator, #step))
        }
        (End::Rest, _) => whole(quote!(field::Result::Ok(room.len()))),
    }
}

/// The type of one value as a getter gives it.
fn item_type(field: &Field) -> TokenStream {
    let kind = access::view_type(field);
    match access::read(field, &quote!()).fallible {
        true => quote!(field::Result<#kind>),
        false => kind,
    }
}

/// The type that the field's getter gives.
pub(super) fn getter_type(field: &Field) -> TokenStream {
    let item = item_type(field);
    let whole = match field.list {
        None => item,
        Some(Element::Fixed(_)) => quote!(impl ExactSizeIterator<Item = #item> + Clone + use<'a>),
        Some(Element::Varying) => quote!(impl Iterator<Item = #item> + Clone + use<'a>),
    };
    if field.usage.when.is_empty() {
        whole
    } else {
        quote!(Option<#whole>)
    }
}

fn getters(record: &Record, field: &Field) -> TokenStream {
    let (doc, name, kind) = (
        access::doc(field),
        names::getter(&field.name),
        getter_type(field),
    );
    let members = members(record);
    let body = whole_field(field);
    let body = match access::applies(record, field) {
        Some((applies, _)) => quote!(#applies.then(|| #body)),
        None => body,
    };
    let at = field
        .list
        .map(|element| element_getter(record, field, element));
    quote! {
        #doc
        #[inline]
        pub fn #name(self) -> #kind {
            let Self { #members } = self;
            #body
        }
        #at
    }
}

fn whole_field(field: &Field) -> TokenStream {
    let (range, in_field) = (access::range(field), access::in_field(field));
    let all = quote!(&bytes[#range]);
    let Some(element) = field.list else {
        let Code { tokens, fallible } = access::read(field, &all);
        return if fallible {
            quote!(#tokens #in_field)
        } else {
            tokens
        };
    };
    let Code {
        tokens: read,
        fallible,
    } = access::read(field, &quote!(bytes));
    let kind = item_type(field);
    match element {
        Element::Fixed(size) if !fallible => {
            let size = number(size);
            quote!(bytes[#range].as_chunks::<#size>().0.iter().map(|bytes| -> #kind { #read }))
        }
        Element::Fixed(size) => {
            let size = number(size);
            quote!(layout::list::fallible(#all, #size, |bytes| #read).map(move |it| it #in_field))
        }
        Element::Varying => quote! {
            layout::list::varying(#all, |bytes| #read.map(|view| (view, view.as_bytes().len())))
                .map(move |it| it #in_field)
        },
    }
}

fn element_getter(record: &Record, field: &Field, element: Element) -> TokenStream {
    let (all, name) = (
        names::getter(&field.name),
        names::getter(&format!("{}_at", field.name)),
    );
    let doc = format!(" One element of `{}`, counted from 0.", field.name);
    let (kind, members) = (item_type(field), members(record));
    let body = match element {
        Element::Fixed(size) => {
            let (size, range, in_field) =
                (number(size), access::range(field), access::in_field(field));
            let Code { tokens, fallible } = access::read(field, &quote!(element));
            let placed = fallible.then(
                || quote!(.map_err(|error| error.in_element(index, index * #size)) #in_field),
            );
            let applies = access::applies(record, field).map(|(it, _)| quote!(.filter(|_| #it)));
            quote! {
                let Self { #members } = self;
                let element = bytes[#range].chunks_exact(#size).nth(index) #applies?;
                Some(#tokens #placed)
            }
        }
        Element::Varying => quote!(self.#all().nth(index)),
    };
    quote! {
        #[doc = #doc]
        #[inline]
        pub fn #name(self, index: usize) -> Option<#kind> {
            #body
        }
    }
}
