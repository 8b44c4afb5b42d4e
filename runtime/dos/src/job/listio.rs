//! The printouts of LISTIO (Appendix D) and MAP (Figure 47).

use lommon_specs::dos::jcl::{Area, ListioUnits};
use lommon_specs::s360::{DeviceAddress, PROTECTED_BLOCK_SIZE};

use super::Control;
use crate::ipl::Class;
use crate::supervisor::{Assignment, LubNumber, Outcome, PubNumber, SYSLST, SYSRES};

impl Control<'_> {
    /// The statement lists on SYSLST, and the command on SYSLOG.
    pub(super) fn listio(
        &mut self,
        area: Area,
        units: &ListioUnits,
        is_statement: bool,
    ) -> Outcome {
        let system = &self.system;
        let of = |owner| match owner {
            None => self.unit_list(None, 0..=SYSRES),
            Some(area) => self.unit_list(owner, system.programmer_lubs(area)),
        };
        let lines = match units {
            ListioUnits::Sys => of(None),
            ListioUnits::Prog => of(Some(Area::Bg)),
            ListioUnits::Bg => [None, Some(Area::Bg)].map(of).concat(),
            ListioUnits::F1 => of(Some(Area::F1)),
            ListioUnits::F2 => of(Some(Area::F2)),
            ListioUnits::All => [None, Some(Area::Bg), Some(Area::F1), Some(Area::F2)]
                .map(of)
                .concat(),
            ListioUnits::One { unit } => {
                let lubs = system.lubs_named(area, unit)?;
                self.unit_list(system.lub_area(lubs[0]), lubs)
            }
            ListioUnits::Units => self.device_list(system.pub_numbers()),
            ListioUnits::Device { address } => self.device_list([system.device_at(*address)?]),
            ListioUnits::Ua => self.address_list("UNASSIGNED", |it| {
                system.owners(it).is_empty() && !system.is_down(it)
            }),
            ListioUnits::Down => self.address_list("DOWN", |device| system.is_down(device)),
            _ => return Err(super::unsupported_operand()),
        };
        lines
            .iter()
            .try_for_each(|line| match is_statement && area == Area::Bg {
                true => self.system.print(SYSLST, line),
                false => self.system.log(area, line),
            })
    }

    /// What a unit is assigned to, then its alternates and its hidden standard, each with its comment.
    fn assignments(&self, lub: LubNumber) -> Vec<(&'static str, Assignment)> {
        let alternates = self
            .system
            .alternates(lub)
            .into_iter()
            .map(|it| ("ALT", Assignment::Device(it)));
        let standard = self
            .system
            .hidden_standard(lub)
            .filter(|&it| it != Assignment::Unassigned);
        let current = std::iter::once(("", self.system.assignment(lub)));
        current
            .chain(alternates)
            .chain(standard.map(|it| ("STD", it)))
            .collect()
    }

    fn unit_list(
        &self,
        owner: Option<Area>,
        lubs: impl IntoIterator<Item = LubNumber>,
    ) -> Vec<String> {
        let title = match owner {
            None => "SYSTEM",
            Some(Area::Bg) => "PROGRAM",
            Some(Area::F1) => "FOREGROUND 1",
            Some(Area::F2) => "FOREGROUND 2",
            Some(area) => area.word(),
        };
        let mut lines = heading(title, "I/O UNIT  CMNT  CHNL  UNIT  MODE");
        for lub in lubs {
            for (comment, assignment) in self.assignments(lub) {
                let device = match assignment {
                    Assignment::Unassigned => " ** UA **".to_owned(),
                    Assignment::Ignored => " ** IGN **".to_owned(),
                    Assignment::Device(device) => {
                        format!("{}  {}", self.channel_and_unit(device), self.mode(device))
                    }
                };
                lines.push(format!(
                    " {:<9}{comment:<6}{device}",
                    self.system.unit_name(lub)
                ));
            }
        }
        lines
    }

    fn device_list(&self, devices: impl IntoIterator<Item = PubNumber>) -> Vec<String> {
        let programmer = Area::ALL
            .iter()
            .flat_map(|&area| self.system.programmer_lubs(area));
        let lubs: Vec<_> = self.system.system_lubs().chain(programmer).collect();
        let mut lines = vec![
            String::new(),
            "CHNL  UNIT  OWNER  I/O UNIT  CMNT  MODE".to_owned(),
        ];
        for device in devices {
            let (place, before) = (self.channel_and_unit(device), lines.len());
            for &lub in &lubs {
                let uses = self
                    .assignments(lub)
                    .into_iter()
                    .filter(|it| it.1 == Assignment::Device(device));
                let owner = self.system.lub_area(lub).map_or("", |area| area.word());
                lines.extend(uses.map(|(comment, _)| {
                    let (unit, mode) = (self.system.unit_name(lub), self.mode(device));
                    format!("{place}   {owner:<7}{unit:<9}{comment:<6}{mode}")
                }));
            }
            if lines.len() == before {
                let state = if self.system.is_down(device) {
                    "DOWN"
                } else {
                    "UA"
                };
                lines.push(format!("{place}         ** {state} **"));
            }
        }
        lines
    }

    fn address_list(&self, title: &str, is_listed: impl Fn(PubNumber) -> bool) -> Vec<String> {
        let devices = self
            .system
            .pub_numbers()
            .filter(|&device| is_listed(device));
        let mut lines: Vec<_> = devices
            .map(|device| self.channel_and_unit(device))
            .collect();
        if lines.is_empty() {
            lines.push("** NONE **".to_owned());
        }
        [heading(title, "CHNL  UNIT"), lines].concat()
    }

    fn channel_and_unit(&self, device: PubNumber) -> String {
        let address = DeviceAddress(self.system.address(device));
        format!("  {}    {:02X} ", address.channel(), address.unit())
    }

    fn mode(&self, device: PubNumber) -> String {
        match self.system.class(device) {
            Class::Tape => format!(" {:02X}", self.system.device(device).mode()),
            _ => String::new(),
        }
    }

    pub(super) fn map(&mut self, asker: Area) -> Outcome {
        let row = |id: &str, timer: &str, storage: std::ops::Range<u32>, name: &str| {
            let size = storage.len() / PROTECTED_BLOCK_SIZE * PROTECTED_BLOCK_SIZE / 1024;
            let limit = if storage.is_empty() {
                String::new()
            } else {
                format!("{:06X}", storage.end - 1)
            };
            format!("{id} {timer:<1} {size:>5}K  {limit:<6}  {name}")
        };
        let mut lines = vec![row("SP", "", 0..self.system.end(), "")];
        for &area in Area::ALL.iter() {
            let name = match area {
                Area::Bg => self.job.name.as_deref(),
                _ => self.system.program_name(area),
            };
            let timer = if self.system.timer_owner() == Some(area) {
                "T"
            } else {
                ""
            };
            lines.push(row(
                area.word(),
                timer,
                self.system.storage_of(area),
                name.unwrap_or_default(),
            ));
        }
        lines
            .iter()
            .try_for_each(|line| self.system.log(asker, line))
    }
}

fn heading(title: &str, columns: &str) -> Vec<String> {
    vec![
        String::new(),
        format!("*** {title} ***"),
        String::new(),
        columns.to_owned(),
    ]
}
