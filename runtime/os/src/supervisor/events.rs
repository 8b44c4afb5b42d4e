//! WAIT, POST and EXTRACT (chapter 2), and the dispatcher's wait.

use lommon_specs::os::{
    Ecb, EcbMut, EventState, ExtractList, SystemCode, TCB_ADDRESS, TCB_WORDS_ADDRESS, TcbWordsMut,
};
use lommon_specs::s360::ADDRESS_MASK;

use super::access::WORD;
use super::{Halt, Service, Supervisor};

impl Supervisor<'_> {
    pub(super) fn wait(&mut self) -> Service {
        let count = self.address_in(0) as usize;
        if count == 0 {
            return Ok(());
        }
        let ecbs = self.awaited_ecbs(self.machine.register(1))?;
        let mut pending = Vec::new();
        for &ecb in &ecbs {
            if !self.event(ecb)?.complete() {
                pending.push(ecb);
            }
        }
        let missing = count.saturating_sub(ecbs.len() - pending.len());
        let missing = u8::try_from(missing).ok().filter(|_| count <= ecbs.len());
        let missing = missing.ok_or_else(|| Halt::system(SystemCode::TOO_FEW_EVENTS))?;
        let rb = self.current_rb()?;
        for ecb in pending.into_iter().filter(|_| missing > 0) {
            if ecbs.len() == 1 && self.event(ecb)?.waiting() {
                return Err(Halt::about(
                    SystemCode::ALREADY_WAITING,
                    format!("{ecb:06X}"),
                ));
            }
            let state = EventState::default().with_code_wrapping(rb);
            self.set_event(ecb, state.with_waiting(true))?;
        }
        self.set_waits(rb, missing)
    }

    /// One ECB, or the list whose address is complemented.
    fn awaited_ecbs(&self, operand: u32) -> Service<Vec<u32>> {
        match operand.cast_signed() < 0 {
            true => self.list_at(operand.wrapping_neg()),
            false => Ok(vec![operand & ADDRESS_MASK]),
        }
    }

    pub(super) fn post(&mut self, ecb: u32, code: u32) -> Service {
        let state = self.event(ecb)?;
        if state.complete() {
            return Ok(());
        }
        let posted = EventState::default().with_code_wrapping(code);
        self.set_event(ecb, posted.with_complete(true))?;
        let rb = state.code() & ADDRESS_MASK;
        if !state.waiting() || !self.active_rbs()?.contains(&rb) {
            return Ok(());
        }
        let waits = self.rb(rb)?.waits();
        self.set_waits(rb, waits.saturating_sub(1))?;
        match waits {
            1 => self.withdraw_waits(rb),
            _ => Ok(()),
        }
    }

    /// Turns off the wait bits of the events that an RB no longer needs. Its list's address is
    /// among the registers that the RB above it has saved.
    fn withdraw_waits(&mut self, rb: u32) -> Service {
        let queue = self.active_rbs()?;
        let Some(pair) = queue.windows(2).find(|pair| pair[1] == rb) else {
            return Ok(());
        };
        for ecb in self.awaited_ecbs(self.extension(pair[0])?.registers[1])? {
            let state = self.event(ecb)?;
            self.set_event(ecb, state.with_waiting(false))?;
        }
        Ok(())
    }

    fn event(&self, ecb: u32) -> Service<EventState> {
        self.check_own(ecb, Ecb::SIZE)?;
        match ecb.is_multiple_of(WORD) {
            true => Ok(Ecb::from_array(self.block(ecb)?).state()),
            false => Err(Halt::Invalid(format!("{ecb:06X} is not on a word"))),
        }
    }

    fn set_event(&mut self, ecb: u32, state: EventState) -> Service {
        EcbMut::from_array(self.own_mut(ecb)?).set_state(state);
        Ok(())
    }

    pub(super) fn set_waits(&mut self, rb: u32, count: u8) -> Service {
        self.rb_mut(rb)?.set_waits(count);
        Ok(())
    }

    /// Lets time pass while the current RB waits.
    pub(super) fn await_ready(&mut self) -> Service {
        while self.rb(self.current_rb()?)?.waits() > 0 {
            self.set_next_task(0)?;
            if !self.skip_to_next_interval()? {
                return Err(Halt::system(SystemCode::ENDLESS_WAIT));
            }
            self.set_next_task(TCB_ADDRESS)?;
        }
        Ok(())
    }

    fn set_next_task(&mut self, tcb: u32) -> Service {
        TcbWordsMut::from_array(self.block_mut(TCB_WORDS_ADDRESS)?).set_next(tcb);
        Ok(())
    }

    /// Every field is 0 but the TIOT's address.
    pub(super) fn extract(&mut self) -> Service {
        let list = ExtractList::from_array(self.block(self.address_in(1))?).to_value()?;
        let mut answers = vec![0; list.wanted.before().count_ones() as usize];
        answers.extend(list.wanted.tiot().then_some(self.tcb()?.tiot()));
        answers.extend(list.wanted.communications().then_some(0));
        for (index, answer) in (0..).zip(answers) {
            self.set_own_word((list.answer & ADDRESS_MASK) + WORD * index, answer)?;
        }
        Ok(())
    }
}
