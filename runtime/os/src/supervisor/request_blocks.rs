//! The active request block queue, and EXIT (chapter 1).

use lommon_specs::os::{
    CompletionCode, Rb, RbExtension, RbExtensionValue, RbKind, RbStatus, RbValue,
    SPIE_RETURN_ADDRESS, STORAGE_UNIT, SaveArea, Svc, SystemCode, TASK_KEY, TCB_ADDRESS,
};
use lommon_specs::s360::Psw;

use super::nip::EXIT_ADDRESS;
use super::storage::{Side, rounded};
use super::{End, Halt, Service, Supervisor};

pub(super) const RB_SIZE: u32 = Rb::SIZE as u32;

/// Where the save area lies in an IRB or an SVRB.
const SAVE_AREA_OFFSET: u32 = RB_SIZE + RbExtension::SIZE as u32;
const EXTENDED_RB_SIZE: u32 = SAVE_AREA_OFFSET + SaveArea::SIZE as u32;

/// An RB that, with what follows it, takes `size` bytes.
pub(super) fn new_rb(name: &str, kind: RbKind, size: u32, entry: u32) -> RbValue {
    let doublewords = rounded(size) / STORAGE_UNIT;
    RbValue {
        name: name.to_owned(),
        status: RbStatus::default().with_kind_wrapping(kind),
        size_low: doublewords as u16,
        size_high: (doublewords >> u16::BITS) as u8,
        entry,
        ..RbValue::default()
    }
}

pub(super) fn size_of_rb(rb: Rb) -> u32 {
    (u32::from(rb.size_high()) << u16::BITS | u32::from(rb.size_low())) * STORAGE_UNIT
}

impl Supervisor<'_> {
    pub(super) fn current_rb(&self) -> Service<u32> {
        Ok(self.tcb()?.current_rb())
    }

    /// The active queue, the current RB first.
    pub(super) fn active_rbs(&self) -> Service<Vec<u32>> {
        self.chain(self.current_rb()?, |rb| Ok(self.rb(rb)?.link()))
    }

    pub(super) fn kind_of(&self, rb: u32) -> Service<RbKind> {
        Ok(self.rb(rb)?.status().kind())
    }

    /// A PRB for code that is already in storage.
    pub(super) fn bare_program(&mut self, name: &str, entry: u32) -> Service<u32> {
        let rb = self.obtain_at(RB_SIZE, Side::Low)?;
        let block = new_rb(name, RbKind::PROGRAM, RB_SIZE, entry);
        self.machine.write(rb, &block.to_bytes()?)?;
        Ok(rb)
    }

    /// Suspends the current program, and puts an RB at the head of the queue.
    fn push(&mut self, rb: u32) -> Service {
        let (current, psw) = (self.current_rb()?, self.machine.psw());
        if current != TCB_ADDRESS {
            self.rb_mut(current)?.set_psw(psw.0);
        }
        self.queue(rb)
    }

    fn queue(&mut self, rb: u32) -> Service {
        let (current, status) = (self.current_rb()?, self.rb(rb)?.status());
        let mut block = self.rb_mut(rb)?;
        block.set_link_wrapping(current);
        block.set_status(status.with_active(true).with_oldest(current == TCB_ADDRESS));
        block.set_waits(0);
        self.tcb_mut()?.set_current_rb(rb);
        Ok(())
    }

    /// Calls the program of an RB.
    pub(super) fn enter(&mut self, rb: u32) -> Service {
        self.push(rb)?;
        self.branch_to(self.rb(rb)?.entry());
        Ok(())
    }

    /// The same, in the place of a program that has been removed.
    pub(super) fn enter_instead(&mut self, rb: u32) -> Service {
        self.queue(rb)?;
        self.branch_to(self.rb(rb)?.entry());
        Ok(())
    }

    pub(super) fn branch_to(&mut self, entry: u32) {
        let mask = self.machine.psw().program_mask();
        self.set_task_psw(Psw::default().with_program_mask_wrapping(mask), entry);
        self.set_registers([(14, EXIT_ADDRESS), (15, entry)]);
    }

    /// Goes on at an address with the masks and the condition code of a PSW, which the program may
    /// have changed, and so is not trusted for the rest.
    pub(super) fn set_task_psw(&mut self, psw: Psw, address: u32) {
        let psw = Psw::default()
            .with_system_mask_wrapping(u8::MAX)
            .with_key_wrapping(TASK_KEY)
            .with_machine_check_mask(true)
            .with_problem_state(true)
            .with_condition_code_wrapping(psw.condition_code())
            .with_program_mask_wrapping(psw.program_mask());
        self.machine.set_psw(psw.with_address_wrapping(address));
    }

    /// Queues an SVRB or an IRB that keeps the registers, and gives its save area.
    pub(super) fn push_extended(
        &mut self,
        kind: RbKind,
        entry: u32,
        mut extension: RbExtensionValue,
    ) -> Service<u32> {
        let rb = self.obtain(EXTENDED_RB_SIZE)?;
        let name = extension.service.name().unwrap_or_default().to_uppercase();
        let block = new_rb(&name, kind, EXTENDED_RB_SIZE, entry);
        extension.registers = self.machine.context().registers.to_vec();
        self.machine.write(rb, &block.to_bytes()?)?;
        self.machine.write(rb + RB_SIZE, &extension.to_bytes()?)?;
        self.push(rb)?;
        Ok(rb + SAVE_AREA_OFFSET)
    }

    /// The exit effector: interrupts the program to run an asynchronous exit routine.
    pub(super) fn interrupt(&mut self, service: Svc, entry: u32) -> Service {
        let save_area = self.push_extended(RbKind::INTERRUPTION, entry, extension_of(service))?;
        self.machine.set_register(13, save_area);
        self.branch_to(entry);
        Ok(())
    }

    pub(super) fn exit(&mut self) -> Service {
        if self.address_of_interruption() == SPIE_RETURN_ADDRESS {
            return self.return_from_spie_exit();
        }
        let rb = self.current_rb()?;
        if self.kind_of(rb)? == RbKind::INTERRUPTION {
            let extension = self.extension(rb)?;
            self.set_registers((0..).zip(extension.registers));
        }
        self.remove_current()?;
        let rb = self.current_rb()?;
        if rb == TCB_ADDRESS {
            return self.end_normally();
        }
        match self.kind_of(rb)? {
            RbKind::SUPERVISOR => self.finish_service(rb),
            _ => self.resume(),
        }
    }

    /// Goes on with the service whose program has ended.
    fn finish_service(&mut self, svrb: u32) -> Service {
        let extension = self.extension(svrb)?;
        self.remove_current()?;
        match extension.service {
            Svc::SYNCH => self.finish_synch(&extension),
            Svc::ATTACH => self.finish_attach(&extension),
            Svc::ABEND => self.finish_stae_exit(&extension),
            _ => Err(Halt::system(SystemCode::DAMAGED_QUEUE)),
        }
    }

    pub(super) fn extension(&self, rb: u32) -> Service<RbExtensionValue> {
        Ok(RbExtension::from_array(self.block(rb + RB_SIZE)?).to_value()?)
    }

    /// Loads the current RB's resume PSW.
    pub(super) fn resume(&mut self) -> Service {
        let psw = Psw(self.rb(self.current_rb()?)?.psw());
        self.set_task_psw(psw, psw.address());
        Ok(())
    }

    /// Takes the current RB off the queue, and frees its program unless that is loaded.
    pub(super) fn remove_current(&mut self) -> Service {
        let rb = self.current_rb()?;
        self.cancel_stae_exits(rb)?;
        let block = self.rb(rb)?.to_value()?;
        self.rb_mut(rb)?.set_status(block.status.with_active(false));
        self.tcb_mut()?.set_current_rb(block.link);
        match block.status.kind() {
            RbKind::LOADED_PROGRAM | RbKind::MINOR if block.uses > 0 => Ok(()),
            RbKind::LOADED_PROGRAM | RbKind::MINOR => self.free_loaded(rb),
            _ => {
                self.remove_minors(rb)?;
                self.release(rb, size_of_rb(self.rb(rb)?))
            }
        }
    }

    pub(super) fn return_code(&self) -> CompletionCode {
        let code = CompletionCode(self.machine.register(15)).user();
        CompletionCode::default().with_user_wrapping(code)
    }

    fn end_normally(&mut self) -> Service {
        let code = self.return_code();
        self.record_end(code)?;
        Err(End::Returned(code.user()).into())
    }
}

pub(super) fn extension_of(service: Svc) -> RbExtensionValue {
    RbExtensionValue {
        service,
        ..RbExtensionValue::default()
    }
}
