//! The statements that write an owned value, from left to right.

use proc_macro2::TokenStream;
use quote::quote;

use super::access::{self, Code};
use super::value::is_optional;
use crate::emit::{hex, number};
use crate::model::record::{
    Codes, Computed, Element, End, Extent, Field, Kind, Limit, Record, Varying,
};
use crate::names;

/// The statements that write the whole record.
pub(super) fn steps(record: &Record) -> TokenStream {
    let (optional, always): (Vec<_>, Vec<_>) = record.fields.iter().partition(|it| is_optional(it));
    let (redefinitions, by_kind): (Vec<_>, Vec<_>) = optional
        .into_iter()
        .partition(|it| it.usage.redefines.is_some());
    let (count, least) = (number(record.varying_count()), number(record.size.least()));
    let ends = (!record.is_rigid()).then(|| quote!(let mut ends = [0; #count];));
    let always = always.iter().map(|field| {
        let member = names::member(&field.name);
        write(record, field, field.is_free().then(|| quote!(self.#member)))
    });
    let may_be_wrong = record.codes.is_some() || (!redefinitions.is_empty() && !record.is_plain());
    let view = names::type_name(&record.name);
    let check = may_be_wrong.then(|| quote!(#view::new(record.bytes())?;));
    let optional = by_kind
        .iter()
        .chain(&redefinitions)
        .map(|it| write_optional(record, it));
    let kind = force_kind(record);
    quote! {
        #ends
        #(#always)*
        record.slot(0, #least);
        #kind
        #(#optional)*
        #check
    }
}

/// A variant that some bits select, by one code, sets those bits itself.
fn force_kind(record: &Record) -> Option<TokenStream> {
    let selecting = &record.selector.as_ref()?.number;
    match (record.codes.as_ref()?, &selecting.bits) {
        (Codes::Only(codes), Some(_)) if codes.len() == 1 => {
            let code = hex(codes[0]);
            let write = access::write_number(selecting, &quote!(#code));
            Some(quote!(#write?;))
        }
        _ => None,
    }
}

fn write_optional(record: &Record, field: &Field) -> TokenStream {
    let (member, in_field) = (names::member(&field.name), access::in_field(field));
    let given = write(record, field, Some(quote!((*value))));
    let Some((applies, code)) = access::applies(record, field) else {
        return quote!(if let Some(value) = &self.#member { #given });
    };
    let blank = field
        .usage
        .redefines
        .is_none()
        .then(|| write(record, field, None));
    let given = field.is_free().then(|| {
        quote! {
            if let Some(value) = &self.#member {
                layout::applies(applies, code) #in_field?;
                #given
            } else
        }
    });
    quote! {
        let bytes = record.bytes();
        let (applies, code) = (#applies, #code);
        #given if applies { #blank }
    }
}

/// Writes the field from the place expression `member`, or else blank.
fn write(record: &Record, field: &Field, member: Option<TokenStream>) -> TokenStream {
    let (name, start) = (&field.name, access::offset(field.offset));
    let size = match &field.extent {
        Extent::Fixed(size) => number(*size),
        Extent::Varying(varying) => return write_varying(record, field, varying, member),
    };
    let slot = quote!(record.slot(#start, #size));
    let code = match (member, field.value_size().map(number), &field.kind) {
        (None, _, Kind::Reserved { fill }) => {
            let fill = hex((*fill).into());
            return quote!(#slot.fill(#fill););
        }
        (None, ..) => {
            let blank = access::byte_string(&field.blank(record.fill));
            return quote!(#slot.copy_from_slice(#blank););
        }
        (Some(member), Some(size), _) if field.list.is_some() => {
            let one = write_one(field, &quote!(bytes), &quote!((*value))).result();
            quote!(layout::list::set_all(#slot, #size, &#member, |bytes, value| #one))
        }
        (Some(member), ..) => match write_one(field, &slot, &member) {
            Code {
                tokens,
                fallible: false,
            } => return quote!(#tokens;),
            Code { tokens, .. } => tokens,
        },
    };
    quote!(#code.map_err(|error| error.in_field(#name, #start))?;)
}

fn write_one(field: &Field, bytes: &TokenStream, member: &TokenStream) -> Code {
    let borrow = access::is_borrowed(field).then(|| quote!(&));
    access::write(field, bytes, &quote!(#borrow #member))
}

fn write_varying(
    record: &Record,
    field: &Field,
    varying: &Varying,
    member: Option<TokenStream>,
) -> TokenStream {
    let (name, start, index) = (
        &field.name,
        access::offset(field.offset),
        number(varying.index),
    );
    let content = member
        .as_ref()
        .map(|member| content(field, varying, member));
    let fill = hex(field.padding(record.fill).into());
    let bound = match varying.limit {
        Limit::BeforeEnd(_) => None,
        Limit::At(limit) => Some((number(limit), &varying.end)),
    };
    let bound = bound.map(|(limit, end)| match (end, field.list) {
        (End::Rest, None) => quote!(record.pad(start, #limit, #fill)?;),
        (End::Rest, Some(_)) => quote!(record.reaches(start, #limit)?;),
        _ => quote!(record.within(start, #limit)?;),
    });
    let source = match &varying.end {
        End::Sized(computed) => Some(set_source(computed, &quote!(record.end() - start))),
        End::Counted(computed) => Some(set_source(computed, &quote!(#member.len()))),
        _ => None,
    };
    quote! {
        let start = #start;
        record.field(#name, start, |record| {
            #content
            #bound
            #source
            Ok(())
        })?;
        ends[#index] = record.end();
    }
}

/// Appends what a field of varying size holds.
fn content(field: &Field, varying: &Varying, member: &TokenStream) -> TokenStream {
    let Some(element) = field.list else {
        return match &field.kind {
            Kind::Record(_) => quote!(#member.append_to(record.out())?;),
            Kind::Text(page) => {
                let page = access::code_page(*page);
                quote!(record.push(&#page.encode_text(&#member)?);)
            }
            _ => quote!(record.push(&#member);),
        };
    };
    let one = match (element, &field.kind) {
        (Element::Varying, _) | (_, Kind::Record(_)) => quote!(value.append_to(record.out())),
        (Element::Fixed(size), _) => {
            let size = number(size);
            write_one(field, &quote!(record.next(#size)), &quote!((*value))).result()
        }
    };
    let count = field.fixed_count().map(number).into_iter();
    let terminator = access::byte_string(varying.end.terminator());
    quote! {
        #(layout::list::exactly(#count, #member.len())?;)*
        record.list(&#member, #terminator, |record, value| #one)?;
    }
}

/// Makes the formula's field agree with `amount`.
fn set_source(computed: &Computed, amount: &TokenStream) -> TokenStream {
    let formula = access::formula(computed);
    let agree = match computed.sets_source {
        true => {
            let write = access::write_number(&computed.source, &quote!(formula.solve(amount)?));
            quote!(#write.map_err(|error| formula.unfit(amount, &error))?;)
        }
        false => {
            let read = access::read_number(&computed.source);
            quote!(let bytes = record.bytes(); formula.confirm(#read, amount)?;)
        }
    };
    quote! {
        let (formula, amount) = (#formula, #amount);
        #agree
    }
}
