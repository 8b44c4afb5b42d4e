//! System environment recording (chapter 8 and Appendix G).

use lommon_specs::os::{
    DescribedRecordValue, SER_CHANNELS, SER_MODELS, SER_WAIT_CODE, SerRecordChannelErrorValue,
    SerRecordMachineCheckValue, SerRecordState, SystemCode, supervisor_messages,
};
use lommon_specs::s360::{ChannelStatus, CswValue, LowStorage, Psw};

use super::{End, Halt, Service, Supervisor};

/// How many busy devices a record has room for. None ever is busy.
const ACTIVE_UNITS: usize = 10;

/// A failure of the hardware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Malfunction {
    /// The CPU has failed.
    MachineCheck,
    /// The channel of the device at this address has a channel control check.
    ChannelCheck(u16),
}

/// Which routine records a malfunction, on which model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recording {
    version: u8,
    /// A row of the table of models.
    model: usize,
}

impl Recording {
    /// SER0 or SER1 on a Model 40, 50, 65 or 75.
    pub fn new(version: u8, model: u8) -> Option<Self> {
        let model = SER_MODELS.iter().position(|it| it.model == model)?;
        (version <= 1).then_some(Self { version, model })
    }
}

/// SER1 on a Model 40.
impl Default for Recording {
    fn default() -> Self {
        Self {
            version: 1,
            model: 0,
        }
    }
}

impl Supervisor<'_> {
    /// SER1 ends the task if it can blame it. The task has no I/O, so no channel error is its own.
    pub(super) fn record_malfunction(&mut self, malfunction: Malfunction) -> Service {
        // The interruption comes between two instructions.
        let psw = self.machine.psw().with_length_code_wrapping(0);
        self.machine.set_psw(psw.with_code_wrapping(0));
        let goes_on =
            self.options.recording.version == 1 && malfunction == Malfunction::MachineCheck;
        let check = self.machine_check_record(goes_on)?;
        let data = match malfunction {
            Malfunction::MachineCheck => {
                let psw = self.machine.psw();
                self.machine
                    .low_storage_mut()
                    .set_machine_check_old_psw(psw);
                check.to_bytes()?
            }
            Malfunction::ChannelCheck(unit) => self.channel_record(check, unit)?.to_bytes()?,
        };
        DescribedRecordValue { data }.append_to(&mut self.error_records)?;
        if goes_on {
            return Err(Halt::system(SystemCode::MACHINE_CHECK));
        }
        self.log
            .push(supervisor_messages::machine_error().to_string());
        let wait = Psw::default().with_wait(true);
        self.machine
            .set_psw(wait.with_address_wrapping(SER_WAIT_CODE));
        Err(End::MachineError.into())
    }

    fn machine_check_record(&self, goes_on: bool) -> Service<SerRecordMachineCheckValue> {
        let (context, recording) = (self.machine.context(), self.options.recording);
        let model = &SER_MODELS[recording.model];
        let logout = LowStorage::SIZE as u32;
        Ok(SerRecordMachineCheckValue {
            version: recording.version,
            model: model.model,
            state: SerRecordState::default().with_continued(goes_on),
            date: self.cvt()?.date()?,
            time: self.decimal_time()?.to_be_bytes(),
            program: self.rb(self.current_rb()?)?.name().into(),
            psw: context.psw.0.to_be_bytes(),
            active_units: vec![0; ACTIVE_UNITS],
            channels: SER_CHANNELS,
            registers: context.registers.to_vec(),
            floats: context.floats.to_vec(),
            logout: self.machine.read(logout, model.cpu_logout.into())?.to_vec(),
            ..SerRecordMachineCheckValue::default()
        })
    }

    fn channel_record(
        &self,
        common: SerRecordMachineCheckValue,
        unit: u16,
    ) -> Service<SerRecordChannelErrorValue> {
        let csw = CswValue {
            channel_status: ChannelStatus::default().with_channel_control_check(true),
            ..CswValue::default()
        };
        let model = &SER_MODELS[self.options.recording.model];
        Ok(SerRecordChannelErrorValue {
            version: common.version,
            model: common.model,
            state: common.state.with_unknown_unit(true),
            date: common.date,
            time: common.time,
            program: common.program,
            csw: csw.to_bytes()?.try_into().unwrap_or_default(),
            active_units: common.active_units,
            channels: common.channels,
            unit,
            logout: vec![0; model.channel_logout.into()],
            ..SerRecordChannelErrorValue::default()
        })
    }
}
