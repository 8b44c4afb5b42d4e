//! Program checks, and the exit routine that SPIE sets for them (chapters 1 and 2).

use lommon_specs::os::{Pica, Pie, PieMut, PieState, PieValue, SPIE_RETURN_ADDRESS, SystemCode};
use lommon_specs::s360::{ProgramCheck, Psw};

use super::{Halt, Service, Supervisor};

/// The registers that the PIE keeps, in its order.
const KEPT_REGISTERS: [usize; 5] = [14, 15, 0, 1, 2];

impl Supervisor<'_> {
    pub(super) fn spie(&mut self) -> Service {
        let pica = self.address_in(1);
        let mask = match pica {
            0 => 0,
            _ => Pica::from_array(self.block(pica)?).masks().program_mask(),
        };
        let pie = match self.tcb()?.pie() {
            0 => self.obtain(Pie::SIZE as u32)?,
            pie => pie,
        };
        self.tcb_mut()?.set_pie(pie);
        let mut element = PieMut::from_array(self.block_mut(pie)?);
        let previous = element.view().pica();
        element.set_pica_wrapping(pica);
        element.set_state(PieState::default());
        self.machine.set_register(1, previous);
        let psw = self.machine.psw();
        self.machine.set_psw(psw.with_program_mask_wrapping(mask));
        Ok(())
    }

    pub(super) fn program_check(&mut self, check: ProgramCheck) -> Service {
        let Some(exit) = self.spie_exit(check)? else {
            let code = SystemCode(SystemCode::PROGRAM_CHECK.0 + check.0);
            return Err(Halt::because(code, self.describe_check(check)));
        };
        let (pie, psw) = (self.tcb()?.pie(), self.machine.psw());
        let element = PieValue {
            state: PieState::default().with_busy(true),
            pica: Pie::from_array(self.block(pie)?).pica(),
            psw: psw.0,
            registers: KEPT_REGISTERS.map(|it| self.machine.register(it)).to_vec(),
        };
        self.machine.write(pie, &element.to_bytes()?)?;
        self.set_registers([(1, pie), (14, SPIE_RETURN_ADDRESS), (15, exit)]);
        self.set_task_psw(psw, exit);
        Ok(())
    }

    fn describe_check(&self, check: ProgramCheck) -> String {
        let name = check.name().unwrap_or_default().replace('_', " ");
        match (check, self.block(self.address_of_interruption())) {
            (ProgramCheck::OPERATION, Ok([code])) => {
                format!("{name} exception: X'{code:02X}' is no operation of the System/360")
            }
            _ => format!("{name} exception"),
        }
    }

    /// The routine that takes this check, unless it is running already.
    fn spie_exit(&self, check: ProgramCheck) -> Service<Option<u32>> {
        let pie = self.tcb()?.pie();
        let element = Pie::from_array(self.block(pie)?);
        if pie == 0 || element.pica() == 0 || element.state().busy() {
            return Ok(None);
        }
        let pica = Pica::from_array(self.block(element.pica())?);
        let wanted = pica.interruptions().reverse_bits();
        let is_wanted = wanted.unbounded_shr(check.0.into()) & 1 == 1;
        Ok(Some(pica.exit()).filter(|&exit| is_wanted && exit != 0))
    }

    /// The exit routine may have changed the registers and the PSW in the PIE.
    pub(super) fn return_from_spie_exit(&mut self) -> Service {
        let mut element = PieMut::from_array(self.own_mut(self.tcb()?.pie())?);
        element.set_state(PieState::default());
        let saved = element.view().to_value()?;
        self.set_registers(KEPT_REGISTERS.into_iter().zip(saved.registers));
        self.set_task_psw(Psw(saved.psw), Psw(saved.psw).address());
        Ok(())
    }
}
