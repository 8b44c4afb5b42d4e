//! The statements that give units their devices, and those that work a device.

use lommon_specs::dos::jcl::{
    Area, Assgn, Close, Mtc, MtcTape, ResetUnits, SystemUnit, Target, Ucs, Unit,
};
use lommon_specs::dos::{DeviceType, job_messages};
use lommon_specs::s360::TapeCommand;

use super::Control;
use crate::ipl::{Class, shown};
use crate::supervisor::{
    Assignment, LubNumber, Outcome, PubNumber, SYSIPT, SYSLOG, SYSLST, SYSPCH, SYSRDR, SYSRES,
    Trouble,
};

fn invalid(cause: String) -> Trouble {
    job_messages::invalid_assignment(cause).into()
}

fn wrong_type(cause: String) -> Trouble {
    job_messages::invalid_device_type(cause).into()
}

/// Whether a unit can work on a device of this class.
fn suits(lub: LubNumber, class: Class) -> bool {
    let is_magnetic = matches!(class, Class::Tape | Class::Disk);
    match lub {
        SYSRDR | SYSIPT => class == Class::Reader || is_magnetic,
        SYSPCH => class == Class::Punch || is_magnetic,
        SYSLST => class == Class::Printer || is_magnetic,
        SYSLOG => matches!(class, Class::Console | Class::Printer),
        _ if lub == SystemUnit::Syslnk as u8 => is_magnetic,
        _ => true,
    }
}

impl Control<'_> {
    pub(super) fn assign_at_ipl(&mut self, unit: &Unit, address: u16) -> Outcome {
        let lubs = self.system.lubs_named(Area::Bg, unit)?;
        self.assign(Area::Bg, &lubs, &Target::Device { address }, false)
    }

    pub(super) fn assgn(&mut self, area: Area, assgn: &Assgn, is_statement: bool) -> Outcome {
        let lubs = self.system.lubs_named(area, &assgn.unit)?;
        if lubs.contains(&SYSRES) {
            return Err(invalid("SYSRES is assigned at IPL".into()));
        }
        let is_temporary = area == Area::Bg && (is_statement || assgn.temp);
        if assgn.alt {
            self.add_alternate(area, &lubs, &assgn.target, is_temporary)?;
        } else {
            self.assign(area, &lubs, &assgn.target, is_temporary)?;
        }
        self.set_mode(&assgn.target, assgn.mode)
    }

    fn assign(
        &mut self,
        area: Area,
        lubs: &[LubNumber],
        target: &Target,
        is_temporary: bool,
    ) -> Outcome {
        let assignment = match *target {
            Target::Device { address } => {
                Assignment::Device(self.usable_device(area, lubs, address)?)
            }
            _ if lubs.contains(&SYSLOG) => return Err(invalid("SYSLOG needs a device".into())),
            Target::Unassigned => Assignment::Unassigned,
            Target::Ignored => Assignment::Ignored,
            _ => return Err(super::unsupported_operand()),
        };
        for &lub in lubs {
            if lub <= SYSLST
                && matches!(assignment, Assignment::Device(it) if self.system.class(it) == Class::Disk)
            {
                self.system.open_disk_file(lub)?;
            }
            self.system.assign(lub, assignment, is_temporary)?;
        }
        Ok(())
    }

    fn add_alternate(
        &mut self,
        area: Area,
        lubs: &[LubNumber],
        target: &Target,
        is_temporary: bool,
    ) -> Outcome {
        let &Target::Device { address } = target else {
            return Err(invalid("ALT needs a device".into()));
        };
        let device = self.usable_device(area, lubs, address)?;
        if self.system.class(device) != Class::Tape
            || !lubs.iter().all(|&lub| self.system.is_tape(lub))
        {
            return Err(wrong_type("ALT adds a tape to a unit that has one".into()));
        }
        lubs.iter()
            .try_for_each(|&lub| self.system.add_alternate(lub, device, is_temporary))
    }

    fn usable_device(&self, area: Area, lubs: &[LubNumber], address: u16) -> Outcome<PubNumber> {
        let device = self.system.device_at(address)?;
        let class = self.system.class(device);
        if self.system.is_down(device) {
            return Err(job_messages::device_down(shown(address)).into());
        }
        if let Some(&lub) = lubs.iter().find(|&&lub| !suits(lub, class)) {
            let (unit, class) = (
                self.system.unit_name(lub),
                format!("{class:?}").to_lowercase(),
            );
            return Err(wrong_type(format!(
                "{unit} cannot use the {class} device {}",
                shown(address)
            )));
        }
        match self
            .system
            .owners(device)
            .into_iter()
            .find(|&owner| owner != area)
        {
            Some(owner) if !matches!(class, Class::Disk | Class::Console) => {
                Err(job_messages::conflicting_assignment(shown(address), owner).into())
            }
            _ => Ok(device),
        }
    }

    fn set_mode(&mut self, target: &Target, mode: Option<u8>) -> Outcome {
        if let (&Target::Device { address }, Some(mode)) = (target, mode) {
            let device = self.system.device_at(address)?;
            self.system.device_mut(device).set_mode(mode);
        }
        Ok(())
    }

    /// Ends the unit's file, and goes on to the alternate or to another device if one is named.
    pub(super) fn close(&mut self, close: &Close) -> Outcome {
        let lubs = self.system.lubs_named(Area::Bg, &close.unit)?;
        let lub = lubs[0];
        if close.alt && self.system.alternates(lub).is_empty() {
            return Err(invalid(format!(
                "{} has no alternate",
                self.system.unit_name(lub)
            )));
        }
        if [SYSLOG, SYSRES].contains(&lub) {
            return Err(invalid(format!(
                "{} cannot be closed",
                self.system.unit_name(lub)
            )));
        }
        self.system.require(lub)?;
        if self.system.is_tape(lub) {
            if lub > SYSIPT {
                self.system.write_trailer(lub)?;
            }
            self.system.order(lub, TapeCommand::REWIND.0, &[])?;
        } else if let Some(device) = self
            .system
            .device_of(lub)
            .filter(|&it| self.system.class(it) == Class::Disk)
        {
            self.system.close_disk_file(lub, device)?;
        }
        if close.alt {
            lubs.iter()
                .for_each(|&lub| self.system.switch_to_alternate(lub));
            return Ok(());
        }
        let Some(target) = &close.target else {
            return Ok(());
        };
        self.assign(Area::Bg, &lubs, target, false)?;
        self.set_mode(target, close.mode)
    }

    pub(super) fn reset(&mut self, units: &ResetUnits) -> Outcome {
        let (system, programmer) = (
            self.system.system_lubs(),
            self.system.programmer_lubs(Area::Bg),
        );
        let lubs = match units {
            ResetUnits::Sys => system.collect(),
            ResetUnits::Prog => programmer.collect(),
            ResetUnits::All => system.chain(programmer).collect(),
            ResetUnits::One { unit } => self.system.lubs_named(Area::Bg, unit)?,
            _ => return Err(super::unsupported_operand()),
        };
        self.system.reset(lubs);
        Ok(())
    }

    /// DVCDN also ends the temporary assignments, and takes the device from the standard ones.
    pub(super) fn take_down(&mut self, address: u16) -> Outcome {
        let device = self.system.device_at(address)?;
        if [
            self.system.sysres,
            self.system.desk.console,
            self.system.deck_reader(),
        ]
        .contains(&address)
        {
            return Err(invalid(format!(
                "the system cannot do without {}",
                shown(address)
            )));
        }
        if let Some(owner) = self
            .system
            .owners(device)
            .into_iter()
            .find(|&it| it != Area::Bg)
        {
            return Err(job_messages::conflicting_assignment(shown(address), owner).into());
        }
        self.reset(&ResetUnits::All)?;
        for lub in self
            .system
            .system_lubs()
            .chain(self.system.programmer_lubs(Area::Bg))
        {
            let assignment = self.system.assignment(lub);
            if assignment == Assignment::Device(device) {
                self.system.assign(lub, Assignment::Unassigned, false)?;
            } else if self.system.alternates(lub).contains(&device) {
                self.system.assign(lub, assignment, false)?;
            }
        }
        self.system.set_up(device, false);
        Ok(())
    }

    pub(super) fn hold(&mut self, areas: &[Area], is_held: bool) -> Outcome {
        check_foreground(areas)?;
        for &area in areas {
            let flags = self.system.pib(area).assign().with_hold(is_held);
            self.system.pib_mut(area).set_assign(flags);
        }
        Ok(())
    }

    /// A partition that has a program keeps its units, which is an error unless `may_be_busy`.
    pub(super) fn una(&mut self, areas: &[Area], may_be_busy: bool) -> Outcome {
        check_foreground(areas)?;
        for &area in areas {
            match self.system.program_name(area) {
                None => self.system.unassign(area),
                Some(_) if may_be_busy => {}
                Some(_) => {
                    return Err(job_messages::area_not_available(area, "has a program").into());
                }
            }
        }
        Ok(())
    }

    pub(super) fn mtc(&mut self, area: Area, mtc: &Mtc) -> Outcome {
        let device = match &mtc.tape {
            MtcTape::Device { address } => self.usable_device(area, &[], *address)?,
            MtcTape::One { unit } => self.device_named(area, unit)?,
            _ => return Err(super::unsupported_operand()),
        };
        if self.system.class(device) != Class::Tape {
            return Err(wrong_type(format!(
                "{} is no tape",
                shown(self.system.address(device))
            )));
        }
        let (name, command) = (mtc.order.word(), mtc.order.value() as u8);
        (0..mtc.times).try_for_each(|_| {
            self.system
                .order_device(name, device, command, &[])
                .map(drop)
        })
    }

    /// The printer has every character already, so the set is only looked for.
    pub(super) fn ucs(&mut self, area: Area, ucs: &Ucs) -> Outcome {
        let device = self.device_named(area, &ucs.unit)?;
        if self.system.device(device).device_type() != DeviceType::PRINTER_UCS {
            return Err(wrong_type(format!(
                "{} is no 1403U",
                shown(self.system.address(device))
            )));
        }
        self.system.phase(&ucs.phase).map(drop)
    }

    fn device_named(&self, area: Area, unit: &Unit) -> Outcome<PubNumber> {
        let lub = self.system.lub_named(area, unit)?;
        let device = self.system.device_of(lub);
        device.ok_or_else(|| job_messages::please_assign(self.system.unit_name(lub)).into())
    }
}

fn check_foreground(areas: &[Area]) -> Outcome {
    match areas.contains(&Area::Bg) {
        true => {
            Err(job_messages::area_not_available(Area::Bg, "is no foreground partition").into())
        }
        false => Ok(()),
    }
}
