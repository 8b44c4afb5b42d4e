//! Branches and EX. Each finds its target before it changes a register.

use std::hint::cold_path;

use lommon_specs::s360::instructions::Operation;
use lommon_specs::s360::{ProgramCheck, Psw};

use super::chain::{Flow, Site};
use super::decoded::{Decoded, instruction_size};
use super::dispatch::{RR, RX};
use super::{Cpu, Exit};

/// The hint keeps this a branch of the host, which it can predict. As a conditional move, it would
/// make every later instruction wait for the condition.
#[inline(always)]
fn branch_if(taken: bool, target: u32, next: Site) -> Flow {
    if taken {
        return Ok(Site::at(target));
    }
    cold_path();
    Ok(next)
}

impl Cpu {
    #[inline(always)]
    pub(super) fn branch_and_link(&mut self, decoded: &Decoded, site: Site) -> Flow {
        let target = self.indexed_address(decoded);
        self.link(decoded.r1, site, RX);
        Ok(Site::at(target))
    }

    #[inline(always)]
    pub(super) fn branch_and_link_register(&mut self, decoded: &Decoded, site: Site) -> Flow {
        let target = self.register(decoded.r2);
        self.link(decoded.r1, site, RR);
        branch_if(decoded.r2 != 0, target, site.next(RR))
    }

    /// Puts the PSW's second word in a register.
    #[inline(always)]
    fn link(&mut self, register: u8, site: Site, size: u8) {
        let psw = Psw::default()
            .with_length_code_wrapping(if self.is_subject { RX / 2 } else { size / 2 })
            .with_condition_code_wrapping(self.condition)
            .with_program_mask_wrapping(self.status.program_mask())
            .with_address_wrapping(site.next(size).address());
        self.set_register(register, psw.0 as u32);
    }

    #[inline(always)]
    pub(super) fn branch_on_condition(&mut self, decoded: &Decoded, site: Site) -> Flow {
        branch_if(
            self.selects(decoded.r1),
            self.indexed_address(decoded),
            site.next(RX),
        )
    }

    #[inline(always)]
    pub(super) fn branch_on_condition_register(&mut self, decoded: &Decoded, site: Site) -> Flow {
        let target = self.register(decoded.r2);
        branch_if(
            self.selects(decoded.r1) && decoded.r2 != 0,
            target,
            site.next(RR),
        )
    }

    /// A mask has a bit for each condition code, from the left.
    #[inline(always)]
    fn selects(&self, mask: u8) -> bool {
        u32::from(mask) << self.condition & 0b1000 != 0
    }

    #[inline(always)]
    pub(super) fn branch_on_count(&mut self, decoded: &Decoded, site: Site) -> Flow {
        let target = self.indexed_address(decoded);
        branch_if(self.count_down(decoded.r1), target, site.next(RX))
    }

    #[inline(always)]
    pub(super) fn branch_on_count_register(&mut self, decoded: &Decoded, site: Site) -> Flow {
        let target = self.register(decoded.r2);
        branch_if(
            self.count_down(decoded.r1) && decoded.r2 != 0,
            target,
            site.next(RR),
        )
    }

    #[inline(always)]
    fn count_down(&mut self, register: u8) -> bool {
        let count = self.register(register).wrapping_sub(1);
        self.set_register(register, count);
        count != 0
    }

    /// BXH and BXLE: R3 is the increment, and the odd register of its pair the limit.
    #[inline(always)]
    pub(super) fn branch_on_index(
        &mut self,
        decoded: &Decoded,
        site: Site,
        is_taken: impl FnOnce(i32, i32) -> bool,
    ) -> Flow {
        let target = self.address_of(decoded.first);
        let limit = self.register(decoded.r2 | 1);
        let sum = self
            .register(decoded.r1)
            .wrapping_add(self.register(decoded.r2));
        self.set_register(decoded.r1, sum);
        branch_if(is_taken(sum as i32, limit as i32), target, site.next(RX))
    }

    /// EX: runs another instruction with the last byte of R1 ORed into its second byte.
    #[inline(always)]
    pub(super) fn execute_subject(&mut self, decoded: &Decoded, site: Site) -> Flow {
        let mut subject = match self.fetch_instruction(self.indexed_address(decoded)) {
            Ok(subject) => subject,
            Err(trap) => return site.end(RX, Err(trap)),
        };
        if subject[0] == Operation::Ex.code() {
            return site.end(RX, Err(ProgramCheck::EXECUTE.into()));
        }
        if decoded.r1 != 0 {
            subject[1] |= self.register(decoded.r1) as u8;
        }
        // The subject is run as if it ended where the EX does.
        let start = site
            .next(RX)
            .address()
            .wrapping_sub(instruction_size(subject[0]).into());
        self.is_subject = true;
        let flow = self.execute(subject, Site::at(start));
        self.is_subject = false;
        flow.map_err(|exit| Exit { size: RX, ..exit })
    }
}
