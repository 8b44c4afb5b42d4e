//! ABEND, and the exit routines that STAE sets for it (chapter 2).

use lommon_specs::os::{
    CompletionCode, ListWord, RbExtensionValue, RbKind, STAE_NO_IO_CODE, STAE_RETRY_CODE, Scb,
    ScbMut, ScbOptions, ScbValue, StaeCode, StaeList, StaeRequest, StaeWorkArea, StaeWorkAreaValue,
    Svc, SystemCode,
};

use super::request_blocks::extension_of;
use super::{Abend, End, Halt, Service, Supervisor};

impl Supervisor<'_> {
    /// Decides what becomes of a task that cannot go on. `None` means that it has been saved.
    pub(super) fn handle(&mut self, halt: Halt) -> Option<End> {
        let abend = match halt {
            Halt::End(End::Abend(abend)) => abend,
            Halt::End(end) => return Some(end),
            halt => {
                let abend = self.describe(halt);
                if self.recovering.is_none() && matches!(self.enter_stae_exit(abend.code), Ok(true))
                {
                    self.recovering = Some(abend);
                    return None;
                }
                abend
            }
        };
        if self.restart_automatically(&abend) {
            return None;
        }
        // The TCB is in the nucleus, and so can always be written.
        let _ = self.record_end(abend.code);
        Some(End::Abend(abend))
    }

    fn describe(&self, halt: Halt) -> Box<Abend> {
        let (code, cause) = halt.into_cause(SystemCode::DAMAGED_QUEUE);
        let mut abend = Box::new(Abend {
            code,
            cause,
            place: self.place_of_interruption(),
            dump: Vec::new(),
        });
        if code.dump() {
            abend.dump = self.dump(&abend);
        }
        abend
    }

    /// Notes the end in the TCB, and gives up the task's reservations.
    pub(super) fn record_end(&mut self, code: CompletionCode) -> Service {
        let registers = self.machine.context().registers;
        self.cvt_mut()?.set_first_qcb(0);
        let mut tcb = self.tcb_mut()?;
        tcb.set_completion(code);
        tcb.set_reservations(0);
        for (number, value) in registers.into_iter().enumerate() {
            tcb.set_registers_at(number, value)?;
        }
        Ok(())
    }

    pub(super) fn stae(&mut self) -> Service {
        let (request, rb) = (
            StaeRequest(self.machine.register(0) as u8),
            self.current_rb()?,
        );
        let code = match (request, self.newest_scb()?) {
            _ if self.recovering.is_some() => StaeCode::NO_EXIT,
            (StaeRequest::CREATE, _) => self.create_scb(None)?,
            (_, None) => StaeCode::NO_EXIT,
            (_, Some(scb)) if scb.owner != rb => StaeCode::NOT_OWNER,
            (StaeRequest::REPLACE, Some(scb)) => self.create_scb(Some(scb))?,
            (_, Some(_)) => self.remove_scb().map(|()| StaeCode::DONE)?,
        };
        self.answer(code.0)
    }

    /// What the list leaves 0 is taken from the SCB that is replaced.
    fn create_scb(&mut self, replaced: Option<ScbValue>) -> Service<StaeCode> {
        let operand = ListWord(self.machine.register(1));
        let list = StaeList::from_array(self.block(operand.value())?).to_value()?;
        let old = replaced.clone().unwrap_or_default();
        let or = |new, old| if new == 0 { old } else { new };
        let exit = or(list.exit, old.exit);
        if self.check_own(exit, 1).is_err() {
            return Ok(StaeCode::BAD_ADDRESS);
        } else if replaced.is_some() {
            self.remove_scb()?;
        }
        let Ok(scb) = self.obtain(Scb::SIZE as u32) else {
            return Ok(StaeCode::NO_ROOM);
        };
        let block = ScbValue {
            exit,
            parameters: or(list.parameters, old.parameters),
            options: ScbOptions::default().with_survives_xctl(operand.last()),
            ..ScbValue::default()
        };
        self.machine.write(scb, &block.to_bytes()?)?;
        self.adopt_stae_exit(scb)?;
        Ok(StaeCode::DONE)
    }

    /// Makes an SCB the newest, and the current RB's.
    pub(super) fn adopt_stae_exit(&mut self, scb: u32) -> Service {
        let (previous, owner) = (self.tcb()?.scb(), self.current_rb()?);
        let mut block = ScbMut::from_array(self.own_mut(scb)?);
        block.set_previous(previous);
        block.set_owner_wrapping(owner);
        self.tcb_mut()?.set_scb(scb);
        Ok(())
    }

    /// Takes the current RB's newest SCB off the chain, if it is to pass through XCTL.
    pub(super) fn detach_surviving_stae_exit(&mut self) -> Service<Option<u32>> {
        let (scb, rb) = (self.tcb()?.scb(), self.current_rb()?);
        match self.newest_scb()? {
            Some(block) if block.owner == rb && block.options.survives_xctl() => {
                self.tcb_mut()?.set_scb(block.previous);
                Ok(Some(scb))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn cancel_stae_exits(&mut self, rb: u32) -> Service {
        while self.newest_scb()?.is_some_and(|scb| scb.owner == rb) {
            self.remove_scb()?;
        }
        Ok(())
    }

    fn newest_scb(&self) -> Service<Option<ScbValue>> {
        match self.tcb()?.scb() {
            0 => Ok(None),
            scb => Ok(Some(Scb::from_array(self.block(scb)?).to_value()?)),
        }
    }

    fn remove_scb(&mut self) -> Service {
        let scb = self.tcb()?.scb();
        let previous = Scb::from_array(self.block(scb)?).previous();
        self.tcb_mut()?.set_scb(previous);
        self.release(scb, Scb::SIZE as u32)
    }

    /// False if there is no exit routine, or the code is one that no program may recover from.
    fn enter_stae_exit(&mut self, completion: CompletionCode) -> Service<bool> {
        let is_final = [SystemCode::ENDLESS_WAIT, SystemCode::DAMAGED_QUEUE];
        let scb = self.newest_scb()?;
        let Some(scb) = scb.filter(|_| !is_final.contains(&completion.system())) else {
            return Ok(false);
        };
        let (context, rb) = (self.machine.context(), self.rb(self.current_rb()?)?);
        let facts = StaeWorkAreaValue {
            parameters: scb.parameters,
            completion,
            psw: context.psw.0,
            program_psw: context.psw.0,
            registers: context.registers.to_vec(),
            program: rb.name().into(),
            entry: rb.entry(),
        };
        let work_area = self.obtain(StaeWorkArea::SIZE as u32)?;
        self.machine.write(work_area, &facts.to_bytes()?)?;
        self.tcb_mut()?.set_completion(completion);
        let extension = RbExtensionValue {
            work_area,
            ..extension_of(Svc::ABEND)
        };
        let save_area = self.push_extended(RbKind::SUPERVISOR, 0, extension)?;
        let rb = self.bare_program("", scb.exit)?;
        self.enter(rb)?;
        self.set_registers([(0, STAE_NO_IO_CODE), (1, work_area), (13, save_area)]);
        Ok(true)
    }

    /// The retry routine runs under the RB that issued STAE, once those above it are purged.
    pub(super) fn finish_stae_exit(&mut self, saved: &RbExtensionValue) -> Service {
        let damaged = || Halt::system(SystemCode::DAMAGED_QUEUE);
        let abend = self.recovering.take().ok_or_else(damaged)?;
        let (code, retry) = (self.machine.register(15), self.address_in(0));
        let owner = self.newest_scb()?.ok_or_else(damaged)?.owner;
        let above = self.active_rbs()?.iter().position(|&rb| rb == owner);
        self.set_registers((0..).zip(saved.registers.iter().copied()));
        let Some(above) = above.filter(|_| code == STAE_RETRY_CODE) else {
            self.resume()?;
            return Err(End::Abend(abend).into());
        };
        self.remove_scb()?;
        for _ in 0..above {
            self.remove_current()?;
        }
        self.set_waits(owner, 0)?;
        self.tcb_mut()?.set_completion(CompletionCode::default());
        self.set_registers([(0, 0), (1, saved.work_area)]);
        self.branch_to(retry);
        Ok(())
    }
}
