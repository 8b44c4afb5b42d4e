//! What NIP leaves in storage (Appendix B), and how the step's program is started.

use lommon_specs::os::*;
use lommon_specs::s360::ADDRESS_MASK;

use super::access::WORD;
use super::{Error, Options, Service, Supervisor};

pub(super) const LEAST_STORAGE: u32 = 2 * DYNAMIC_AREA_ADDRESS;

/// The SVC 3 that every program returns to.
pub(super) const EXIT_ADDRESS: u32 = CVT_ADDRESS + Cvt::EXIT.start as u32;

pub(super) fn encode_parm(options: &Options) -> Result<Vec<u8>, Error> {
    let text = options.code_page.encode_text(&options.parm);
    match text.map_err(Error::ParmCharacter)? {
        text if text.len() > MOST_PARM_CHARACTERS => Err(Error::LongParm(text.len())),
        text => Ok(text),
    }
}

impl Supervisor<'_> {
    /// NIP leaves a PRB at the start of the dynamic area, whose XCTL here leads straight to the
    /// step's program.
    pub(super) fn start_step(&mut self, parm: &[u8]) -> Service {
        self.build_nucleus()?;
        self.build_dynamic_area()?;
        self.start_clock()?;
        let rb = self.bare_program(NIP_NAME, DYNAMIC_AREA_ADDRESS)?;
        self.enter(rb)?;
        self.pass_parm(parm)?;
        self.transfer(&self.program.clone())
    }

    fn build_nucleus(&mut self) -> Service {
        let cvt = CvtValue {
            tcb_words: TCB_WORDS_ADDRESS,
            library_dcb: LIBRARY_DCB_ADDRESS,
            pseudo_clocks: PSEUDO_CLOCKS_ADDRESS,
            nucleus_end: DYNAMIC_AREA_ADDRESS,
            last_address: self.machine.storage_size() - 1,
            ..CvtValue::default()
        };
        let tiot = TiotValue {
            job: JOB_NAME.to_owned(),
            step: self.program.clone(),
            ..TiotValue::default()
        };
        let words = TcbWordsValue {
            next: TCB_ADDRESS,
            current: TCB_ADDRESS,
        };
        self.machine.write(CVT_ADDRESS, &cvt.to_bytes()?)?;
        self.machine.write(TIOT_ADDRESS, &tiot.to_bytes()?)?;
        self.machine.write(TCB_WORDS_ADDRESS, &words.to_bytes()?)?;
        self.machine.write(SPIE_RETURN_ADDRESS, EXIT_INSTRUCTION)?;
        self.machine.set_word(CVT_POINTER, CVT_ADDRESS)?;
        self.machine.set_word(CVT_SECOND_POINTER, CVT_ADDRESS)?;
        let mut tcb = self.tcb_mut()?;
        tcb.set_current_rb(TCB_ADDRESS);
        tcb.set_tiot(TIOT_ADDRESS);
        tcb.set_boundary_box(BOUNDARY_BOX_ADDRESS);
        tcb.set_protection(TcbProtection::default().with_key_wrapping(TASK_KEY));
        tcb.set_library_dcb(LIBRARY_DCB_ADDRESS);
        tcb.set_timer(TASK_TIMER_ADDRESS);
        Ok(())
    }

    fn build_dynamic_area(&mut self) -> Service {
        let bounds = BoundaryBoxValue {
            first_free: DYNAMIC_AREA_ADDRESS,
            start: DYNAMIC_AREA_ADDRESS,
            end: self.machine.storage_size(),
        };
        let free = FqeValue {
            next: 0,
            length: bounds.end - bounds.start,
        };
        self.machine
            .write(BOUNDARY_BOX_ADDRESS, &bounds.to_bytes()?)?;
        self.machine.write(bounds.start, &free.to_bytes()?)?;
        self.protect_nucleus();
        Ok(())
    }

    pub(super) fn protect_nucleus(&mut self) {
        self.machine
            .set_key(DYNAMIC_AREA_ADDRESS, ADDRESS_MASK as usize, TASK_KEY);
    }

    fn pass_parm(&mut self, parm: &[u8]) -> Service {
        // Room for the longest field, since programs move that much whatever the length says.
        let list = self.obtain(2 * WORD + MOST_PARM_CHARACTERS as u32)?;
        let field = ParmFieldValue {
            text: parm.to_vec(),
        };
        let pointer = ListWord::default().with_value_wrapping(list + WORD);
        self.machine.set_word(list, pointer.with_last(true).0)?;
        self.machine.write(list + WORD, &field.to_bytes()?)?;
        let save_area = self.obtain(SaveArea::SIZE as u32)?;
        self.tcb_mut()?.set_first_save_area_wrapping(save_area);
        self.set_registers([(1, list), (13, save_area)]);
        Ok(())
    }
}
