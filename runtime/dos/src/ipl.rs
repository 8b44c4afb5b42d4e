//! Initial program load (Y24-5017, section 4): settles which devices the system has.

use lommon_field::Message;
use lommon_field::statement::Line;
use lommon_media::cards::Card;
use lommon_s360::machine::{Device, Machine};
use lommon_specs::dos::generation::{Assgn, DeviceKind};
use lommon_specs::dos::ipl::{Add, GRAMMAR, Rank, Statement};
use lommon_specs::dos::jcl::{self, SystemUnit, Unit};
use lommon_specs::dos::{
    DEFAULT_CONSOLE_ADDRESS, DEFAULT_PRINTER_ADDRESS, DEFAULT_PUNCH_ADDRESS,
    DEFAULT_READER_ADDRESS, DEFAULT_SYSRES_ADDRESS, DeviceType, job_messages,
};
use lommon_specs::s360::DeviceAddress;

use crate::Notice;
use crate::generation::Generation;
use crate::job::explain;

/// The kinds of device that the machine has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Reader,
    Punch,
    Printer,
    Console,
    Tape,
    Disk,
    Other,
}

impl From<DeviceType> for Class {
    fn from(code: DeviceType) -> Self {
        use DeviceType as Type;
        match code {
            Type::READER_2501 | Type::READER_2540 => Self::Reader,
            Type::READ_PUNCH_1442 | Type::READ_PUNCH_2520 => Self::Reader,
            Type::PUNCH_2520 | Type::PUNCH_2540 | Type::PUNCH_1442 => Self::Punch,
            Type::PRINTER_1403 | Type::PRINTER_1443 | Type::PRINTER_UCS => Self::Printer,
            Type::CONSOLE => Self::Console,
            Type::TAPE => Self::Tape,
            Type::DISK => Self::Disk,
            _ => Self::Other,
        }
    }
}

impl From<DeviceKind> for Class {
    fn from(kind: DeviceKind) -> Self {
        DeviceType(kind.value() as u8).into()
    }
}

/// A device that gets a PUB.
#[derive(Clone, Debug)]
pub struct Equipment {
    pub address: u16,
    pub kind: DeviceKind,
    pub switchable: bool,
    pub mode: Option<u8>,
    priority: u8,
}

impl Equipment {
    fn new(address: u16, kind: DeviceKind) -> Self {
        Self {
            address,
            kind,
            switchable: false,
            mode: None,
            priority: u8::MAX,
        }
    }
}

/// The devices of a run.
#[derive(Debug)]
pub struct Installation {
    /// In the order of the PUB table.
    pub devices: Vec<Equipment>,
    /// The standard assignments.
    pub assignments: Vec<(Unit, u16)>,
    /// Where the job deck goes.
    pub reader: u16,
    pub console: u16,
    pub sysres: u16,
}

/// Whether a line is ADD, DEL or SET.
pub fn is_command(line: &str) -> bool {
    let is_set = |parsed: lommon_field::statement::Parsed<jcl::Statement>| {
        matches!(parsed.statement, jcl::Statement::Set(_))
    };
    GRAMMAR.classify(line) == Line::Statement || jcl::GRAMMAR.parse_line(line).is_ok_and(is_set)
}

/// Obeys the ADD and DEL commands at the head of `deck` and takes them out of it. SET is left for
/// job control, whose command of that name does the same.
pub fn load(
    generation: &Generation,
    machine: &Machine,
    deck: &mut Vec<Card>,
) -> Result<Installation, Notice> {
    let mut list = DeviceList::generated(generation);
    let is_head = |card: &&Card| {
        let text = card.text();
        is_command(&text) || matches!(GRAMMAR.classify(&text), Line::Blank | Line::Comment)
    };
    let head = deck.iter().take_while(is_head).count();
    let is_ours = |card: &mut Card| GRAMMAR.classify(&card.text()) == Line::Statement;
    for card in deck.extract_if(..head, is_ours) {
        let outcome = list.obey(&card.text(), generation.iotab.iodev);
        outcome.map_err(|message| Notice::new(message, Some(&card)))?;
    }
    for (address, device) in machine.devices() {
        list.add_attached(address, device);
    }
    Ok(list.install(generation, machine))
}

struct DeviceList(Vec<Equipment>);

impl DeviceList {
    fn generated(generation: &Generation) -> Self {
        let devices = generation.devices.iter().map(|device| Equipment {
            switchable: device.chansw,
            mode: device.mode,
            ..Equipment::new(device.chun, device.dvctyp)
        });
        Self(devices.collect())
    }

    fn class_at(&self, address: u16) -> Option<Class> {
        let device = self.0.iter().find(|device| device.address == address)?;
        Some(device.kind.into())
    }

    fn remove(&mut self, address: u16) {
        self.0.retain(|device| device.address != address);
    }

    fn obey(&mut self, command: &str, most: u8) -> Result<(), Message> {
        let parsed = GRAMMAR.parse_line(command);
        let invalid = |error| job_messages::invalid_ipl_command(explain(&error));
        match parsed.map_err(invalid)?.statement {
            Statement::Add(add) => self.add(add, most),
            Statement::Del(del) if self.class_at(del.address).is_none() => {
                Err(job_messages::no_device_to_delete(shown(del.address)))
            }
            Statement::Del(del) => {
                self.remove(del.address);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// A deck written for another site may add a device that is here already.
    fn add(&mut self, add: Add, most: u8) -> Result<(), Message> {
        let address = add.device.address;
        match self.class_at(address) {
            Some(class) if class == add.kind.into() => self.remove(address),
            Some(_) => return Err(job_messages::device_exists(shown(address))),
            None if self.0.len() < most.into() => {}
            None => return Err(job_messages::no_free_pub(shown(address), most)),
        }
        let mut device = Equipment::new(address, add.kind);
        device.mode = add.mode;
        match add.device.rank {
            Some(Rank::Priority { number }) => device.priority = number,
            rank => device.switchable = rank.is_some(),
        }
        self.0.push(device);
        Ok(())
    }

    fn add_attached(&mut self, address: u16, device: &Device) {
        let kind = match device {
            Device::Reader(_) => DeviceKind::Reader,
            Device::Punch(_) => DeviceKind::Punch,
            Device::Printer(_) => DeviceKind::Printer,
            Device::Console(_) => DeviceKind::Console,
            Device::Tape(_) => DeviceKind::Tape9,
            Device::Disk(_) => DeviceKind::Disk,
            _ => DeviceKind::Unsupported,
        };
        if self.class_at(address) != Some(kind.into()) {
            self.remove(address);
            self.0.push(Equipment::new(address, kind));
        }
    }

    /// The device at `usual` if it is of this kind, or else any such, or else a new one.
    fn choose(&mut self, kind: DeviceKind, usual: u16, is_free: impl Fn(u16) -> bool) -> u16 {
        let mut known = std::iter::once(usual).chain(self.0.iter().map(|it| it.address));
        known
            .find(|&address| self.class_at(address) == Some(kind.into()) && is_free(address))
            .unwrap_or_else(|| {
                let unused = (usual..u16::MAX).find(|&address| self.class_at(address).is_none());
                let address = unused.unwrap_or(usual);
                self.0.push(Equipment::new(address, kind));
                address
            })
    }

    /// Gives a device to each system unit that no ASSGN macro names.
    fn install(mut self, generation: &Generation, machine: &Machine) -> Installation {
        use SystemUnit::{Sysipt, Syslog, Syslst, Syspch, Sysrdr, Sysres};
        let mut assignments = Vec::new();
        let mut settle = |unit: SystemUnit, kind, usual| {
            let names_it = |assgn: &&Assgn| {
                assgn.unit == Unit::System { unit } || assgn.unit == Unit::Sysin && unit == Sysrdr
            };
            let generated = generation.assignments.iter().rfind(names_it);
            let is_free = |address| unit != Sysres || machine.device(address).is_none();
            let address = self.choose(kind, generated.map_or(usual, |it| it.address), is_free);
            assignments.push((Unit::System { unit }, address));
            address
        };
        let reader = settle(Sysrdr, DeviceKind::Reader, DEFAULT_READER_ADDRESS);
        settle(Sysipt, DeviceKind::Reader, reader);
        settle(Syspch, DeviceKind::Punch, DEFAULT_PUNCH_ADDRESS);
        settle(Syslst, DeviceKind::Printer, DEFAULT_PRINTER_ADDRESS);
        let console = settle(Syslog, DeviceKind::Console, DEFAULT_CONSOLE_ADDRESS);
        let sysres = settle(Sysres, DeviceKind::Disk, DEFAULT_SYSRES_ADDRESS);

        let is_kept = |assgn: &&Assgn| {
            let is_deleted = self.class_at(assgn.address).is_none()
                && generation.devices.iter().any(|it| it.chun == assgn.address);
            assgn.unit != Unit::System { unit: Sysres } && !is_deleted
        };
        let generated = generation.assignments.iter().filter(is_kept);
        assignments.extend(generated.map(|assgn| (assgn.unit.clone(), assgn.address)));
        let rank = |it: &Equipment| {
            (
                DeviceAddress(it.address).channel(),
                it.switchable,
                it.priority,
            )
        };
        self.0.sort_by_key(rank);
        Installation {
            devices: self.0,
            assignments,
            reader,
            console,
            sysres,
        }
    }
}

/// A device's address as statements write it.
pub fn shown(address: u16) -> String {
    format!("X'{address:03X}'")
}
