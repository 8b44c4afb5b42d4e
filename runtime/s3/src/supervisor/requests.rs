//! The calls that a program makes through the general entry.

use lommon_field::CodePage;
use lommon_specs::s3::instructions::layout::SecondDirect;
use lommon_specs::s3::ocl::Unit;
use lommon_specs::s3::{
    CHECKPOINT_PROGRAM, CHECKPOINT_TRANSIENT, FetchTableEntry, FindAnswerValue, FindList,
    LibraryKind, LogList, Request, SECTOR_SIZE, SYSTEM_PACK_LETTER, TRANSIENT_AREA,
    TRANSIENT_SECTORS, TransientCall,
};

use super::{Error, System};
use crate::library::Address;
use crate::machine::{Fault, Operator, Stop};

impl System {
    /// Does the request whose byte the ARR points at. Gives a reason to stop, if there is one.
    pub(super) fn serve(&mut self, operator: &mut dyn Operator) -> Result<Option<Stop>, Error> {
        let registers = self.machine.registers();
        let (list, after) = (registers.xr2, registers.arr.wrapping_add(1));
        let call = registers.arr.wrapping_sub(SecondDirect::SIZE as u16);
        self.machine.start_at(after);
        let fault = match Request(self.machine.storage()[usize::from(registers.arr)]) {
            Request::LOAD_OVERLAY => self.load_overlay(list, operator)?,
            Request::TRANSIENT => self.run_transient(after, operator)?,
            Request::FIND => self.find(list).map(|()| None)?,
            Request::LOG => return self.log(list, operator),
            Request::END_OF_JOB => {
                self.machine.start_at(call);
                return self.end_job().map(|()| Some(Stop::EndOfJob));
            }
            Request(other) => Some(Fault::Request(other)),
        };
        Ok(fault.map(|fault| Stop::ProcessCheck {
            address: call,
            fault,
        }))
    }

    fn load_overlay(
        &mut self,
        entry: u16,
        operator: &mut dyn Operator,
    ) -> Result<Option<Fault>, Error> {
        let disk_address =
            FetchTableEntry::new(&self.fetch(entry, FetchTableEntry::SIZE))?.disk_address();
        let module = self.program.module.as_ref();
        let Some((number, segment)) = module.and_then(|it| it.overlay_at(disk_address)) else {
            return Ok(Some(Fault::Overlay(entry)));
        };
        let address = segment.address.wrapping_add(self.program.relocation);
        let text = segment.relocated(self.program.relocation);
        self.store(address, &text);
        if self.machine.is_tracing() {
            let names = self
                .symbols
                .in_overlay(number)
                .map(|symbol| format!(" {}", symbol.name));
            let (length, names) = (text.len(), names.collect::<String>());
            let colon = if names.is_empty() { "" } else { ":" };
            operator.trace(&format!(
                "overlay {number} loaded at {address:04X}, {length} bytes{colon}{names}"
            ));
        }
        Ok(None)
    }

    fn log(&mut self, list: u16, operator: &mut dyn Operator) -> Result<Option<Stop>, Error> {
        let list = self.fetch(list, LogList::SIZE);
        let list = LogList::new(&list)?;
        let text = CodePage::Cp037.decode_text(&self.fetch(list.address(), list.length().into()));
        let taken = operator.line(text.replace(char::is_control, " ").trim_end_matches(' '));
        Ok((!taken).then_some(Stop::OutputClosed))
    }

    fn find(&mut self, address: u16) -> Result<(), Error> {
        let list = self.fetch(address, FindList::SIZE);
        let list = FindList::new(&list)?;
        let name = list.name().to_string();
        let own_pack = self
            .program
            .unit
            .filter(|_| list.pack() != SYSTEM_PACK_LETTER);
        let mut found = (list.library() == LibraryKind::LOAD && name == CHECKPOINT_PROGRAM)
            .then_some(CHECKPOINT_TRANSIENT);
        for unit in own_pack.into_iter().chain([self.system_unit]) {
            found = found.or_else(|| self.member_address(unit, list.library(), &name));
        }
        if let Some(disk_address) = found {
            self.store(address, &FindAnswerValue { disk_address }.to_bytes()?);
        }
        Ok(())
    }

    /// A pack that has no library has no such member.
    fn member_address(&self, unit: Unit, library: LibraryKind, name: &str) -> Option<u16> {
        let directory = self.machine.devices.packs.get(unit)?.directory().ok()?;
        let entry = directory
            .iter()
            .rfind(|it| it.library == library && it.name == name)?;
        Some(entry.disk_address)
    }

    fn run_transient(
        &mut self,
        at: u16,
        operator: &mut dyn Operator,
    ) -> Result<Option<Fault>, Error> {
        let call = self.fetch(at, TransientCall::SIZE);
        let call = TransientCall::new(&call)?;
        let after = at.wrapping_add(TransientCall::SIZE as u16);
        self.machine.start_at(after);
        if call.disk_address() == CHECKPOINT_TRANSIENT {
            return self.checkpoint(after, operator).map(|()| None);
        }
        let Some(text) = self.read_transient(call) else {
            return Ok(Some(Fault::Transient(call.disk_address())));
        };
        self.store(TRANSIENT_AREA, &text);
        self.machine.cpu_mut().branch(TRANSIENT_AREA);
        Ok(None)
    }

    fn read_transient(&self, call: TransientCall) -> Option<Vec<u8>> {
        let sectors =
            Some(usize::from(call.sectors()) + 1).filter(|&it| it <= TRANSIENT_SECTORS)?;
        let start = Address::from_cs(call.disk_address())?.index();
        let pack = self.machine.devices.packs.get(self.system_unit)?.as_bytes();
        Some(
            pack.get(start * SECTOR_SIZE..(start + sectors) * SECTOR_SIZE)?
                .to_vec(),
        )
    }
}
