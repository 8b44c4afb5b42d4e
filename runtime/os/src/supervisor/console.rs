//! WTO, WTOR and WTL, which all write to the log.

use lommon_s360::machine::{Operator, Stop};
use lommon_specs::os::{MessageHead, MessageLines, MessageRouting, MessageType, ReplyList};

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
        let options = MessageHead::from_array(self.block(head)?).options();
        let mut next = self.log_line(head)?;
        if options.several_lines() {
            next += u32::from(options.routed()) * MessageRouting::SIZE as u32;
            next += u32::from(options.typed()) * MessageType::SIZE as u32;
            let count = MessageLines::from_array(self.block(next)?).count();
            next += MessageLines::SIZE as u32;
            for _ in 1..count {
                next = self.log_line(next)?;
            }
        }
        Ok(())
    }

    /// Gives the address after the line. A head with no text only ends a message.
    fn log_line(&mut self, head: u32) -> Service<u32> {
        let length = usize::from(MessageHead::from_array(self.block(head)?).length());
        let bytes = self.machine.read(head, length)?.get(MessageHead::SIZE..);
        let bytes = bytes.ok_or_else(|| Halt::Invalid(format!("its length is {length}")))?;
        let text = self.options.code_page.decode_text(bytes);
        let line = text.replace(char::is_control, " ");
        if !line.is_empty() {
            self.log.push(line.trim_end().to_owned());
        }
        Ok(head + length as u32)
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
