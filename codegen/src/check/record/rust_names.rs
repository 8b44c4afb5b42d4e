//! The fields of a record have different names, and so do the methods that they give.

use super::field::Draft;
use crate::check::Scope;
use crate::fault::Faults;
use crate::model::record::Kind;
use crate::names;

pub(super) fn check<'a>(drafts: impl Iterator<Item = &'a Draft>, faults: &mut Faults) {
    let (mut view, mut setters) = (Scope::default(), Scope::default());
    for Draft { field, place, .. } in drafts.filter(|it| names::is_valid(&it.field.name)) {
        let name = &field.name;
        let at = if field.list.is_some() { "_at" } else { "" };
        let getters = [names::getter(name), names::getter(&format!("{name}{at}"))];
        let mut writers = vec![format!("set_{name}{at}")];
        match field.kind {
            Kind::Uint(..) | Kind::Int(_) | Kind::Flags(..) => {
                writers.push(format!("set_{name}_wrapping"))
            }
            Kind::Record(_) => writers.push(format!("{name}{at}_mut")),
            _ => {}
        }
        let writers: Vec<_> = writers.iter().map(|it| names::member(it)).collect();
        let _ = view.claim(name, &getters, place, faults)
            && setters.claim(name, &writers, place, faults);
    }
}
