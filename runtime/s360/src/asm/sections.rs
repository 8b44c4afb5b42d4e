//! Sections and external names.

use lommon_asm::engine::{Checked, Location, Scanner, SectionKind, Value};
use lommon_specs::s360::EsdItem;

use super::{Assembler, DIALECT, DOUBLEWORD};

impl Assembler {
    /// Starts the section that the label names, or goes on in it.
    pub(super) fn section(&mut self, kind: SectionKind) -> Checked {
        let name = self.program.statement().label.clone();
        let is_new = self.program.find_section(kind, &name).is_none();
        let section = self.program.section_named(kind, &name);
        self.program.enter(section);
        if is_new {
            let here = self.program.here();
            self.program.define_label(here)?;
        }
        match kind {
            SectionKind::Dummy => Ok(()),
            _ => check_external_name(&name),
        }
    }

    pub(super) fn start(&mut self, scanner: &mut Scanner) -> Checked {
        if self.program.first_control_section().is_some() {
            return Err("START must begin the first control section; use CSECT here".into());
        }
        self.section(SectionKind::Control)?;
        if !scanner.is_done() {
            let last = DIALECT.storage() - DOUBLEWORD;
            let origin = self.program.next_number(scanner, last, "the address")?;
            let section = self.program.location().section;
            self.program.sections[section.0].origin = origin.next_multiple_of(DOUBLEWORD);
        }
        Ok(())
    }

    pub(super) fn external(&mut self, name: String, is_weak: bool) -> Checked {
        let section = self.program.section_named(SectionKind::External, &name);
        self.extras.weak.extend(is_weak.then_some(section));
        self.program
            .define(name, Value::at(Location { section, offset: 0 }, 1))
    }

    /// Puts each control section on the doubleword after the one before.
    pub(super) fn place_sections(&mut self) -> Checked {
        let mut next = None;
        let sections = self.program.sections.iter_mut();
        for section in sections.filter(|section| section.kind == SectionKind::Control) {
            section.origin = next.unwrap_or(section.origin);
            let end = section.origin + section.size;
            if end > DIALECT.storage() {
                return Err(format!(
                    "the section `{}` goes past the last address",
                    section.name
                ));
            }
            next = Some(end.next_multiple_of(DOUBLEWORD));
        }
        Ok(())
    }
}

pub(super) fn external_name(scanner: &mut Scanner) -> Checked<String> {
    let name = scanner.symbol()?;
    check_external_name(&name).map(|()| name)
}

pub(super) fn check_external_name(name: &str) -> Checked {
    let most = EsdItem::NAME.len();
    if name.chars().count() > most {
        return Err(format!(
            "{name} is too long: a name in the object deck has up to {most} characters"
        ));
    }
    Ok(())
}
