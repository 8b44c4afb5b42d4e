//! The supervisor calls (Figure 32).

use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    COMREG_ADDRESS, CancelCode, Comreg, ComregLinkage, ComregMove, Svc, Tecb, supervisor_messages,
};
use lommon_specs::s360::ADDRESS_MASK;

use super::exits::Exit;
use super::partitions::Bound;
use super::{Ending, Outcome, Supervisor, Trouble};

impl Supervisor<'_> {
    pub(super) fn serve(&mut self, area: Area, number: u8) -> Outcome {
        let call = Svc(number);
        if !self.may_call(area, call) {
            let address = format!("{:06X}", self.interrupted_at());
            let message = supervisor_messages::illegal_svc(address, format!("{number:02X}"));
            return Err(Trouble::Cancel(CancelCode::ILLEGAL_SVC, message));
        }
        let [first, second] = [1, 0].map(|number| self.machine.register(number) & ADDRESS_MASK);
        let linkage = self.comreg().linkage().0;
        match call {
            Svc::EXCP if self.queue_is_full() => self.bind(area, Bound::Event),
            Svc::EXCP_IF_ROOM if self.queue_is_full() => {}
            Svc::EXCP => self.excp(area, first)?,
            Svc::EXCP_IF_ROOM => {
                self.machine.set_register(0, 0);
                self.excp(area, first)?;
            }
            Svc::FETCH => self.fetch(area, first, second)?,
            Svc::LOAD => self.load_phase(area, first, second)?,
            Svc::LOAD_HEADER => self.load_header(first, second)?,
            Svc::LOGICAL_TRANSIENT => self.call_transient(area, first, second)?,
            Svc::PHYSICAL_TRANSIENT => self.physical_transient(first)?,
            Svc::LEAVE_TRANSIENT => self.leave_transient(area),
            Svc::RESUME_TRANSIENT => self.resume_transient(area),
            Svc::END_TRANSIENT => self.return_from_transient(area),
            Svc::MOVE_TO_COMREG => self.move_to_comreg(first, second)?,
            Svc::CANCEL => {
                let message = supervisor_messages::program_request();
                return Err(Trouble::Cancel(CancelCode::PROGRAM_REQUEST, message));
            }
            Svc::END_OF_JOB => self.end_program(area, Ending::normal(CancelCode::NORMAL)),
            Svc::WAIT => self.wait(area, first)?,
            Svc::SET_TIMER => self.set_timer(self.machine.register(1)),
            Svc::SET_TIMER_EVENT => self.set_timer_event(second, self.machine.register(1))?,
            Svc::RESET_LINKAGE => self
                .comreg_mut()
                .set_linkage(ComregLinkage(linkage & first as u8)),
            Svc::SET_LINKAGE => self
                .comreg_mut()
                .set_linkage(ComregLinkage(linkage | first as u8)),
            Svc::SET_CHECK_EXIT => self.set_exit(area, Exit::Check, second, first)?,
            Svc::SET_TIMER_EXIT => self.set_exit(area, Exit::Timer, second, first)?,
            Svc::SET_OPERATOR_EXIT => self.set_exit(area, Exit::Operator, second, first)?,
            Svc::END_CHECK_EXIT => self.leave_exit(area, Exit::Check)?,
            Svc::END_TIMER_EXIT => self.leave_exit(area, Exit::Timer)?,
            Svc::END_OPERATOR_EXIT => self.leave_exit(area, Exit::Operator)?,
            Svc::SEIZE => self.seize(area, second as u8),
            Svc::VALIDATE => {
                self.validate(area, [first, self.machine.register(2) & ADDRESS_MASK])?
            }
            // SVC 25 and 27 halt only a line with I/O pending, and no line here is operational.
            _ => {}
        }
        Ok(())
    }

    /// Some calls exist only if they were generated, and some are not for problem programs.
    fn may_call(&self, area: Area, call: Svc) -> bool {
        let (generation, psw) = (self.generation, self.machine.psw());
        let has_timer = self.timer_owner() == Some(area);
        match call {
            Svc::PHYSICAL_TRANSIENT => !psw.problem_state(),
            Svc::LEAVE_TRANSIENT | Svc::END_TRANSIENT => self.is_in_transient(area),
            Svc::RESUME_TRANSIENT => self.has_transient(area) && !self.is_in_transient(area),
            Svc::LOGICAL_TRANSIENT => !self.has_transient(area) || self.is_in_transient(area),
            Svc::MOVE_TO_COMREG => area == Area::Bg,
            Svc::SET_TIMER | Svc::SET_TIMER_EVENT | Svc::SET_TIMER_EXIT => has_timer,
            Svc::SET_CHECK_EXIT => generation.fopt.pc,
            Svc::SET_OPERATOR_EXIT => generation.fopt.oc,
            Svc::END_CHECK_EXIT => self.is_in_exit(area, Exit::Check),
            Svc::END_TIMER_EXIT => has_timer && self.is_in_exit(area, Exit::Timer),
            Svc::END_OPERATOR_EXIT => self.is_in_exit(area, Exit::Operator),
            Svc::SEIZE | Svc::VALIDATE => psw.key() == 0,
            Svc::LOAD_HEADER => psw.key() == 0 && generation.supvr.mps,
            Svc::HALT_LINE | Svc::HALT_LINE_QUEUED => self.comreg().system().teleprocessing(),
            _ => call.name().is_some(),
        }
    }

    fn wait(&mut self, area: Area, block: u32) -> Outcome {
        if !Tecb::new(self.machine.read(block, Tecb::SIZE)?)?
            .event()
            .complete()
        {
            self.bind(area, Bound::Event);
        }
        Ok(())
    }

    /// A program may change only the user area and the switches.
    fn move_to_comreg(&mut self, instruction: u32, from: u32) -> Outcome {
        let order = ComregMove::new(self.machine.read(instruction, ComregMove::SIZE)?)?;
        let (offset, length) = (
            usize::from(order.to().offset()),
            usize::from(order.length_code()) + 1,
        );
        if offset < Comreg::USER_AREA.start || offset + length > Comreg::UPSI.end {
            return Err(Trouble::invalid_address(format_args!(
                "MVCOM TO BYTE {offset}, LENGTH {length}"
            )));
        }
        let bytes = self.machine.read(from, length)?.to_vec();
        Ok(self.machine.write(COMREG_ADDRESS + offset as u32, &bytes)?)
    }

    fn seize(&mut self, area: Area, system_mask: u8) {
        if self.generation.supvr.mps {
            self.seized = self.seized.xor(Some(area));
            self.machine
                .set_psw(self.machine.psw().with_system_mask_wrapping(system_mask));
            self.show_state(area);
        }
    }

    fn validate(&self, area: Area, limits: [u32; 2]) -> Outcome {
        match limits
            .into_iter()
            .find(|limit| !self.storage_of(area).contains(limit))
        {
            Some(limit) if self.generation.has_protection() => {
                Err(Trouble::invalid_address(format_args!("{limit:06X}")))
            }
            _ => Ok(()),
        }
    }
}
