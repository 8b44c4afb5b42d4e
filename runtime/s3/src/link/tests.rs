//! Links of small programs, and what they share.

mod binding;
mod design;
mod equivalence;
mod linkage;

use super::*;
use crate::object::ObjectModule;

const ORIGIN: u16 = 0x1000;

/// Assembles statements that are split by `;`. One that starts with `name:` has a label.
fn assemble(source: &str) -> ObjectModule {
    let line = |statement: &str| match statement.trim().split_once(':') {
        Some((label, rest)) => format!("{label} {rest}\n"),
        None => format!(" {}\n", statement.trim()),
    };
    let source: String = source.split(';').chain(["END"]).map(line).collect();
    let assembly = crate::asm::assemble("test.asm", source.as_bytes());
    assembly
        .into_result()
        .unwrap_or_else(|errors| panic!("{errors}\n{source}"))
}

/// A subroutine of exactly `length` bytes, which calls each of `callees`.
fn routine(name: &str, category: u8, length: usize, callees: &[&str]) -> ObjectModule {
    let calls: String = callees
        .iter()
        .map(|callee| format!("EXTRN {callee};B {callee};"))
        .collect();
    let rest = length - 8 - 4 * callees.len();
    let mut module = assemble(&format!(
        "{name}:START 0;ST BACK+3,8;{calls}BACK:B 0;DS {rest}CL1"
    ));
    module.category = category;
    module
}

/// Links `modules`, with `library` to search, under statements that are split by `;`.
fn link_with(statements: &str, modules: &[ObjectModule], library: &[ObjectModule]) -> Link {
    let input = |module: &ObjectModule| Input {
        module: module.clone(),
        place: format!("{}.obj", module.name),
    };
    let (mut request, mut shelf) = (Request::new(ORIGIN), Shelf::default());
    modules
        .iter()
        .for_each(|module| request.add_module(input(module)));
    library
        .iter()
        .for_each(|module| shelf.add_module(input(module)));
    let statements = statements
        .split(';')
        .filter(|statement| !statement.is_empty());
    let cards: String = statements
        .chain(["END"])
        .map(|statement| format!("// {statement}\n"))
        .collect();
    request.read_file("link.ocl", cards.as_bytes()).unwrap();
    link(request, &shelf).unwrap()
}

fn linked(statements: &str, modules: &[ObjectModule]) -> Link {
    link_with(statements, modules, &[])
}

/// The warnings and errors.
fn complaints(link: &Link) -> Vec<String> {
    let messages = link
        .messages()
        .into_iter()
        .filter(|found| found.message.severity != "I");
    messages.map(|found| found.message.to_string()).collect()
}

fn ids(link: &Link) -> Vec<String> {
    complaints(link)
        .iter()
        .map(|line| line[..5].to_owned())
        .collect()
}

/// The modules of each segment, as `MAIN A | U B C | S D`.
fn layout(link: &Link) -> String {
    let mut words = Vec::new();
    let modules = link
        .modules()
        .into_iter()
        .filter(|module| module.category.is_some());
    modules.fold(0, |overlay, module| {
        words.extend(
            module
                .area
                .filter(|_| module.overlay != overlay)
                .map(|area| format!("| {area}")),
        );
        words.push(module.name);
        module.overlay
    });
    words.join(" ")
}
