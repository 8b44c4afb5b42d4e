//! WTO, WTOR and WTL, which all write to the log.

use lommon_s360::machine::{Operator, Stop};
use lommon_specs::os::{MessageHead, ReplyList};

use super::{End, Halt, Service, Supervisor};

impl Supervisor<'_> {
    pub(super) fn write_to_operator(&mut self, operator: &mut dyn Operator) -> Service {
        let list = self.address_in(1);
        if MessageHead::from_array(self.block(list)?).reply_length() == 0 {
            self.log_message(list)?;
        } else {
            self.log_message(list + ReplyList::SIZE as u32)?;
            self.show_log(operator);
            let reply = operator.reply().ok_or(End::Stopped(Stop::NoReply))?;
            self.pass_reply(list, &reply)?;
        }
        self.answer(0u8)
    }

    fn log_message(&mut self, head: u32) -> Service {
        let length = usize::from(MessageHead::from_array(self.block(head)?).length());
        let bytes = self.machine.read(head, length)?.get(MessageHead::SIZE..);
        let bytes = bytes.ok_or_else(|| Halt::Invalid(format!("its length is {length}")))?;
        let text = self.options.code_page.decode_text(bytes);
        let line = text.replace(char::is_control, " ");
        self.log.push(line.trim_end().to_owned());
        Ok(())
    }

    fn pass_reply(&mut self, list: u32, reply: &str) -> Service {
        let list = ReplyList::from_array(self.block(list)?).to_value()?;
        let mut bytes = self.options.code_page.encode_text(reply)?;
        bytes.truncate(list.length.into());
        self.check_own(list.reply, bytes.len())?;
        self.machine.write(list.reply, &bytes)?;
        self.post(list.ecb, 0)
    }
}
