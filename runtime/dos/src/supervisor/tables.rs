//! Where the control blocks lie (Figure 14), and what they hold at first.
//!
//! A transient can overwrite any of them, but no one-byte pointer leads outside storage.

use lommon_specs::dos::generation::{
    DeviceKind, FoptDasdfp, FoptSysfil, FoptTeb, PiocsChansw, StdjcCharset, StdjcDate, SupvrTp,
};
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::*;
use lommon_specs::s360::{DeviceAddress, PROTECTED_BLOCK_SIZE};

use super::{LubNumber, Outcome, PubNumber, Supervisor};
use crate::generation::Generation;
use crate::ipl::{Class, Equipment, Installation};

/// All-bound, the three partitions, attention, quiesce and supervisor.
const PIBS: usize = 7;
/// SYSLNK, SYSIN, SYSPCH and SYSLST.
const DIBS: usize = 4;
/// The system's units, and each partition's.
const UNIT_CLASSES: usize = 4;
const DOUBLEWORD: u32 = 8;

/// The address of each table.
#[derive(Clone, Copy)]
pub struct Tables {
    pub pub_count: u8,
    pibs: u32,
    pubs: u32,
    lubs: u32,
    jibs: u32,
    tebs: u32,
    dibs: u32,
    chanq: u32,
    focl: u32,
    ficl: u32,
    nicl: u32,
    pub favp: u32,
    pub flptr: u32,
    pub lubids: u32,
    pub reqids: u32,
    pub check_exits: u32,
    pub timer_exit: u32,
    pub operator_exits: u32,
    pub transient_save_area: u32,
    pub physical_area: u32,
    pub logical_area: u32,
    /// The first byte after the supervisor.
    pub end: u32,
}

impl Tables {
    pub fn place(
        generation: &Generation,
        installation: &Installation,
        storage: u32,
    ) -> Outcome<Self> {
        let (iotab, devices) = (&generation.iotab, installation.devices.len());
        let invalid = |cause: String| job_messages::invalid_allocation(cause);
        let pub_count = u8::try_from(devices)
            .ok()
            .filter(|&count| count < IGNORED_UNIT);
        let mut next = COMREG_ADDRESS + Comreg::SIZE as u32;
        let mut take = |size: usize| {
            let address = next.next_multiple_of(DOUBLEWORD);
            next = address + size as u32;
            address
        };
        let queue = usize::from(iotab.chanq);
        let mut tables = Self {
            pub_count: pub_count
                .ok_or_else(|| invalid(format!("{devices} devices are too many")))?,
            pibs: take(PIBS * Pib::SIZE),
            pubs: take((devices.max(iotab.iodev.into()) + 1) * Pub::SIZE),
            lubs: take(lub_count(generation) * Lub::SIZE),
            jibs: take(usize::from(iotab.jib) * Jib::SIZE),
            tebs: take(usize::from(teb_count(generation)) * Teb::SIZE),
            dibs: take(DIBS * Dib::SIZE),
            chanq: take(queue * Chanq::SIZE),
            focl: take(CHANNEL_COUNT.into()),
            ficl: take(UNIT_CLASSES),
            nicl: take(UNIT_CLASSES),
            favp: take(1),
            flptr: take(1),
            lubids: take(queue),
            reqids: take(queue),
            check_exits: take(Area::ALL.len() * ExitOption::SIZE),
            timer_exit: take(ExitOption::SIZE),
            operator_exits: take(Area::ALL.len() * ExitOption::SIZE),
            transient_save_area: take(PartitionSaveArea::SIZE),
            physical_area: take(PHYSICAL_TRANSIENT_SIZE as usize),
            logical_area: take(LOGICAL_TRANSIENT_SIZE as usize),
            end: take(PartitionSaveArea::SIZE) + PartitionSaveArea::SIZE as u32,
        };
        let least = tables.end;
        let usual = least
            .next_multiple_of(PROTECTED_BLOCK_SIZE as u32)
            .max(DEFAULT_LINK_ORIGIN);
        tables.end = generation.end.map_or(usual, u32::from);
        if tables.end < least {
            return Err(
                invalid(format!("SEND must give at least {least} for these tables")).into(),
            );
        }
        if storage < tables.end + SMALLEST_BACKGROUND {
            return Err(invalid(format!(
                "{storage} bytes of storage leave no room for programs"
            ))
            .into());
        }
        Ok(tables)
    }
}

fn lub_count(generation: &Generation) -> usize {
    let counts = Area::ALL.iter().map(|&area| generation.unit_count(area));
    counts.chain([SYSTEM_UNIT_COUNT]).map(usize::from).sum()
}

fn teb_count(generation: &Generation) -> u8 {
    match generation.fopt.teb {
        FoptTeb::Drives { count } => count,
        _ => 0,
    }
}

/// The offset of a partition's PIB, which is also how COMREG names it.
pub fn program_key(area: Area) -> u16 {
    ((area as usize + 1) * Pib::SIZE) as u16
}

/// Defines the two views of a table's entries.
macro_rules! entries {
    ($($table:ident: $get:ident -> $view:ident, $change:ident -> $changer:ident;)*) => {$(
        pub fn $get(&self, number: u8) -> $view<'_> {
            $view::from_array(self.block(self.tables.$table + u32::from(number) * $view::SIZE as u32))
        }

        pub fn $change(&mut self, number: u8) -> $changer<'_> {
            let address = self.tables.$table + u32::from(number) * $view::SIZE as u32;
            $changer::from_array(self.block_mut(address))
        }
    )*};
}

impl Supervisor<'_> {
    entries! {
        pubs: device -> Pub, device_mut -> PubMut;
        lubs: lub -> Lub, lub_mut -> LubMut;
        jibs: jib -> Jib, jib_mut -> JibMut;
        tebs: teb -> Teb, teb_mut -> TebMut;
        dibs: dib -> Dib, dib_mut -> DibMut;
        chanq: queued -> Chanq, queued_mut -> ChanqMut;
    }

    pub fn comreg(&self) -> Comreg<'_> {
        Comreg::from_array(self.block(COMREG_ADDRESS))
    }

    pub fn comreg_mut(&mut self) -> ComregMut<'_> {
        ComregMut::from_array(self.block_mut(COMREG_ADDRESS))
    }

    pub fn pib(&self, area: Area) -> Pib<'_> {
        Pib::from_array(self.block(self.tables.pibs + u32::from(program_key(area))))
    }

    pub fn pib_mut(&mut self, area: Area) -> PibMut<'_> {
        PibMut::from_array(self.block_mut(self.tables.pibs + u32::from(program_key(area))))
    }

    /// Bytes at an address that is known to be in storage.
    pub(super) fn block<const N: usize>(&self, address: u32) -> &[u8; N] {
        let bytes = self.machine.storage()[address as usize..].first_chunk();
        bytes.expect("the address was checked")
    }

    pub(super) fn block_mut<const N: usize>(&mut self, address: u32) -> &mut [u8; N] {
        let bytes = self.machine.bytes_mut(address, N).ok();
        bytes
            .and_then(<[u8]>::first_chunk_mut)
            .expect("the address was checked")
    }

    pub(super) fn byte(&self, address: u32) -> u8 {
        self.block::<1>(address)[0]
    }

    pub(super) fn set_byte(&mut self, address: u32, byte: u8) {
        *self.block_mut(address) = [byte];
    }

    /// The first byte after the supervisor.
    pub fn end(&self) -> u32 {
        self.tables.end
    }

    pub fn pub_numbers(&self) -> std::ops::Range<PubNumber> {
        0..self.tables.pub_count
    }

    /// A partition's programmer units.
    pub fn programmer_lubs(&self, area: Area) -> std::ops::Range<LubNumber> {
        let before = Area::ALL.iter().take_while(|&&other| other != area);
        let first =
            SYSTEM_UNIT_COUNT + before.map(|&it| self.generation.unit_count(it)).sum::<u8>();
        first..first + self.generation.unit_count(area)
    }

    pub(super) fn build_tables(&mut self, installation: &Installation) -> Outcome {
        SystemLowStorageMut::from_array(self.block_mut(0)).set_comreg(COMREG_ADDRESS);
        self.build_comreg()?;
        self.build_pubs(&installation.devices)?;
        self.build_lubs()?;
        self.build_free_lists();
        Ok(())
    }

    fn build_comreg(&mut self) -> Outcome {
        let (tables, generation) = (self.tables, self.generation);
        let label_cylinder = self.sysres()?.layout()?.label_cylinder() as u16;
        let storage_end = self.machine.storage_size() - 1;
        *self.block_mut(COMREG_ADDRESS) = Comreg::BLANK;
        let mut comreg = self.comreg_mut();
        describe_system(&mut comreg, generation);
        comreg.set_program_area(tables.end as u16);
        comreg.set_protected_end(tables.end as u16);
        comreg.set_storage_end(storage_end);
        comreg.set_label_cylinder(label_cylinder);
        comreg.set_focl(tables.focl as u16);
        comreg.set_pubs(tables.pubs as u16);
        comreg.set_favp(tables.favp as u16);
        comreg.set_jibs(tables.jibs as u16);
        comreg.set_tebs(tables.tebs as u16);
        comreg.set_ficl(tables.ficl as u16);
        comreg.set_nicl(tables.nicl as u16);
        comreg.set_lubs(tables.lubs as u16);
        comreg.set_pibs(tables.pibs as u16);
        comreg.set_dibs(tables.dibs as u16);
        comreg.set_lubids(tables.lubids as u16);
        comreg.set_check_exits((tables.check_exits - ExitOption::SIZE as u32) as u16);
        comreg.set_operator_exits((tables.operator_exits - ExitOption::SIZE as u32) as u16);
        if let Some(area) = generation.timer_owner() {
            self.give_timer(area);
        }
        Ok(())
    }

    fn build_pubs(&mut self, devices: &[Equipment]) -> Outcome {
        let slots = devices.len().max(self.generation.iotab.iodev.into()) + 1;
        self.machine
            .write(self.tables.pubs, &Pub::BLANK.repeat(slots))?;
        self.machine
            .write(self.tables.focl, &[NO_ENTRY; CHANNEL_COUNT as usize])?;
        let mut tebs = 0..teb_count(self.generation);
        for (device, number) in devices.iter().zip(self.pub_numbers()) {
            let address = DeviceAddress(device.address);
            let first = self.tables.focl + u32::from(address.channel());
            self.set_byte(first, self.byte(first).min(number));
            let is_seven_track = device.kind == DeviceKind::Tape7;
            let state = PubState::default()
                .with_switchable(device.switchable)
                .with_seven_track(is_seven_track)
                .with_burst(device.kind == DeviceKind::UnsupportedBurst);
            let mut entry = self.device_mut(number);
            entry.set_channel(address.channel());
            entry.set_unit(address.unit());
            entry.set_device_type(DeviceType(device.kind.value() as u8));
            entry.set_state(state);
            if Class::from(device.kind) == Class::Tape {
                let usual = if is_seven_track {
                    SEVEN_TRACK_MODE
                } else {
                    NINE_TRACK_MODE
                };
                entry.set_mode(device.mode.unwrap_or(usual));
                entry.set_errors(tebs.next().unwrap_or(NO_ENTRY));
            }
            self.set_up(number, true);
        }
        Ok(())
    }

    fn build_lubs(&mut self) -> Outcome {
        self.machine.write(
            self.tables.lubs,
            &Lub::BLANK.repeat(lub_count(self.generation)),
        )?;
        self.set_byte(self.tables.nicl, SYSTEM_UNIT_COUNT);
        for (&area, class) in Area::ALL.iter().zip(1..) {
            let lubs = self.programmer_lubs(area);
            self.set_byte(self.tables.ficl + class, lubs.start);
            self.set_byte(self.tables.nicl + class, lubs.len() as u8);
            let mut pib = self.pib_mut(area);
            pib.set_id(area.word())?;
            pib.set_first_lub(lubs.start);
            pib.set_lub_count(lubs.len() as u8);
            pib.set_assign(PibAssign::default().with_owner_wrapping(super::units::owner_bit(area)));
            self.show_state(area);
        }
        Ok(())
    }

    fn build_free_lists(&mut self) {
        let iotab = &self.generation.iotab;
        let (jibs, queue) = (iotab.jib, iotab.chanq);
        self.set_byte(self.tables.favp, NO_ENTRY);
        (0..jibs).rev().for_each(|jib| self.free_jib(jib));
        self.set_byte(self.tables.flptr, NO_ENTRY);
        (0..queue)
            .rev()
            .for_each(|entry| self.free_queue_entry(entry));
    }
}

fn describe_system(comreg: &mut ComregMut<'_>, generation: &Generation) {
    let Generation {
        supvr,
        confg,
        stdjc,
        fopt,
        piocs,
        ..
    } = generation;
    let features = ComregFeatures::default()
        .with_protection(generation.has_protection())
        .with_decimal(confg.dec)
        .with_floating_point(confg.fp)
        .with_timer(confg.timer)
        .with_channel_switching(piocs.chansw != PiocsChansw::No)
        .with_burst_mode(piocs.bmpx);
    let system = ComregSystem::default()
        .with_day_first(stdjc.date == StdjcDate::Dmy)
        .with_multiprogramming(supvr.mps)
        .with_file_protection(fopt.dasdfp != FoptDasdfp::No)
        .with_disk_system_files(fopt.sysfil != FoptSysfil::No)
        .with_teleprocessing(supvr.tp != SupvrTp::No);
    let translator = TranslatorOptions::default()
        .with_deck(stdjc.deck)
        .with_list(stdjc.list)
        .with_listx(stdjc.listx)
        .with_sym(stdjc.sym)
        .with_xref(stdjc.xref)
        .with_errs(stdjc.errs)
        .with_charset_48(stdjc.charset == StdjcCharset::Charset48);
    comreg.set_features(features);
    comreg.set_system(system);
    comreg.set_standard_translator(translator);
    comreg.set_standard_job(
        JobOptions::default()
            .with_dump(stdjc.dump)
            .with_log(stdjc.log),
    );
    comreg.set_control(ComregControl::default().with_reads_cards(true));
    comreg.set_lines(stdjc.lines);
    comreg.set_queue_length(generation.iotab.chanq.into());
}
