//! Puts the modules in storage order (SY21-0530, Chart AJ).

use super::autolink::Program;
use super::cross_reference::CrossReference;

/// The mainline, the modules of category 0, those that they need, the system modules by category,
/// and then each user module ahead of its substructure, in EXTRN order.
pub(super) fn sort(program: &Program, references: &CrossReference) -> Vec<usize> {
    let (all, calls) = (0..program.modules.len(), &references.calls);
    let category = |index: usize| program.modules[index].category;
    let kernel = all.clone().filter(|&index| category(index) == 0);
    let needed = calls.reached(kernel, |index| !program.is_main(index));
    let mut met = vec![0; all.len()];
    for (position, index) in calls.reach(all.clone(), |_| true).into_iter().enumerate() {
        met[index] = position;
    }
    let mut order: Vec<usize> = all.collect();
    order.sort_by_key(|&index| match category(index) {
        _ if index == 0 => Rank::Kernel,
        0 => Rank::Kernel,
        _ if needed[index] => Rank::Needed,
        category if program.modules[index].is_system() => Rank::System(category),
        _ => Rank::User(met[index]),
    });
    order
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Kernel,
    Needed,
    System(u8),
    User(usize),
}
