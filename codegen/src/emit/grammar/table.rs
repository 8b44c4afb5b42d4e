//! A grammar's table as a constant expression.

use lommon_field::statement::table::{
    Absent, Bounds, Characters, Constraint, Continuation, Form, ListStyle, Number, Operand,
    Statement, Str, Table, Type,
};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::number;

pub(super) fn table(table: &Table) -> TokenStream {
    let (prefix, assign, label) = (text(&table.prefix), text(&table.assign), table.label);
    let comments = list(&table.comments, text);
    let last_column = option(table.last_column.as_ref(), index);
    let continuation = match table.continuation {
        Continuation::None => quote!(None),
        Continuation::Comma => quote!(Comma),
        Continuation::Column { resume } => quote!(Column { resume: #resume }),
    };
    let (statements, types) = (
        list(&table.statements, statement),
        list(&table.types, value),
    );
    quote!(Table {
        prefix: #prefix, assign: #assign, comments: #comments, label: #label,
        last_column: #last_column, continuation: Continuation::#continuation,
        statements: #statements, types: #types,
    })
}

fn statement(statement: &Statement) -> TokenStream {
    let (verbs, operands) = (
        list(&statement.verbs, text),
        list(&statement.operands, operand),
    );
    let prefix = format_ident!("{}", format!("{:?}", statement.prefix));
    let constraints = list(&statement.constraints, constraint);
    quote!(Statement { verbs: #verbs, prefix: Prefix::#prefix, operands: #operands, constraints: #constraints })
}

fn constraint(constraint: &Constraint) -> TokenStream {
    let (variant, fields) = match constraint {
        Constraint::Exclusive(set) => (quote!(Exclusive), list(set, index)),
        Constraint::AtLeastOne(set) => (quote!(AtLeastOne), list(set, index)),
        Constraint::Needs(operand, other) => (quote!(Needs), quote!(#operand, #other)),
    };
    quote!(Constraint::#variant(#fields))
}

fn operand(operand: &Operand) -> TokenStream {
    let (name, keyword) = (text(&operand.name), text(&operand.keyword));
    let (value, may_be_empty) = (number(operand.value), operand.may_be_empty);
    let absent = match &operand.absent {
        Absent::Refused => quote!(Refused),
        Absent::Allowed => quote!(Allowed),
        Absent::Default(default) => quote!(Default(Borrowed(#default))),
    };
    quote!(Operand { name: #name, keyword: #keyword, value: #value, absent: Absent::#absent, may_be_empty: #may_be_empty })
}

fn value(value: &Type) -> TokenStream {
    match value {
        Type::Name {
            length,
            characters,
            first,
        } => {
            let (length, first) = (bounds(length), option(first.as_ref(), class));
            let characters = class(characters);
            quote!(Type::Name { length: #length, characters: #characters, first: #first })
        }
        Type::Number(number) => number_type(number),
        Type::Text { length } => {
            let length = bounds(length);
            quote!(Type::Text { length: #length })
        }
        Type::YesNo => quote!(Type::YesNo),
        Type::Flag(word) => quote!(Type::Flag(Borrowed(#word))),
        Type::Choice {
            words,
            forms,
            expected,
        } => {
            let (words, forms) = (list(words, text), list(forms, form));
            quote!(Type::Choice { words: #words, forms: #forms, expected: Borrowed(#expected) })
        }
        Type::List {
            element,
            style,
            count,
            width,
            exclusive,
        } => {
            let (element, count, width) = (index(element), bounds(count), index(width));
            let exclusive = list(exclusive, |set| list(set, index));
            let style = match style {
                ListStyle::Quoted => quote!(Quoted),
                ListStyle::Bracketed { lone } => quote!(Bracketed { lone: #lone }),
                ListStyle::Plain => quote!(Plain),
            };
            quote!(Type::List { element: #element, style: ListStyle::#style, count: #count, width: #width, exclusive: #exclusive })
        }
    }
}

fn number_type(number: &Number) -> TokenStream {
    let (range, digits) = (
        bounds(&number.range),
        option(number.digits.as_ref(), bounds),
    );
    let notations = list(&number.notations, |notation| {
        let notation = format_ident!("{}", format!("{notation:?}"));
        quote!(Notation::#notation)
    });
    let (signed, multiple_of) = (number.signed, Literal::u64_unsuffixed(number.multiple_of));
    quote!(Type::Number(Number { range: #range, digits: #digits, notations: #notations, signed: #signed, multiple_of: #multiple_of }))
}

fn form(form: &Form) -> TokenStream {
    let (rule, parts) = (number(form.rule), list(&form.parts, operand));
    quote!(Form { rule: #rule, parts: #parts })
}

fn class(characters: &Characters) -> TokenStream {
    let ranges = list(&characters.ranges, |(low, high)| quote!((#low, #high)));
    let negated = characters.negated;
    quote!(Characters { ranges: #ranges, negated: #negated })
}

fn bounds(&(low, high): &Bounds) -> TokenStream {
    let (low, greatest) = (Literal::u64_unsuffixed(low), Literal::u64_unsuffixed(high));
    match high {
        u64::MAX => quote!((#low, u64::MAX)),
        _ => quote!((#low, #greatest)),
    }
}

fn index(&index: &usize) -> TokenStream {
    let index = number(index);
    quote!(#index)
}

fn text(text: &Str) -> TokenStream {
    quote!(Borrowed(#text))
}

fn list<T>(items: &[T], item: impl Fn(&T) -> TokenStream) -> TokenStream {
    let items = items.iter().map(item);
    quote!(Borrowed(&[#(#items),*]))
}

fn option<T>(value: Option<&T>, inner: impl Fn(&T) -> TokenStream) -> TokenStream {
    value
        .map(inner)
        .map_or(quote!(None), |inner| quote!(Some(#inner)))
}
