//! The loaded program list: LOAD, DELETE and IDENTIFY (chapter 4).

use lommon_specs::os::{
    DECLINED_CODE, IdentifyCode, LibraryWord, RbKind, RbLinks, RbLinksMut, RbValue, STORAGE_UNIT,
    SystemCode, TCB_ADDRESS,
};
use lommon_specs::s360::ADDRESS_MASK;

use super::request_blocks::{RB_SIZE, new_rb, size_of_rb};
use super::{Halt, Service, Supervisor};

const LINKS_SIZE: u32 = RbLinks::SIZE as u32;

impl Supervisor<'_> {
    pub(super) fn load(&mut self) -> Service {
        let name = self.name_in_register()?;
        let library = LibraryWord(self.machine.register(1));
        if library.returns_errors() && self.report_if_missing(&name)? {
            return Ok(());
        }
        let rb = match self.find_loaded(&name)? {
            Some(rb) => rb,
            None => self.load_new(&name)?,
        };
        let block = self.rb(rb)?;
        let (entry, length) = (block.entry(), size_of_rb(block).saturating_sub(RB_SIZE));
        if block.status().kind() != RbKind::MINOR {
            let uses = block.uses().checked_add(1);
            let uses = uses.ok_or_else(|| Halt::about(SystemCode::TOO_MANY_LOADS, name))?;
            self.rb_mut(rb)?.set_uses(uses);
        }
        self.set_registers([(0, entry), (1, length / STORAGE_UNIT)]);
        self.answer(0u8)
    }

    fn load_new(&mut self, name: &str) -> Service<u32> {
        let module = self.module(name)?;
        let kind = match module.attributes().only_loadable() {
            true => RbKind::LOADED,
            false => RbKind::LOADED_PROGRAM,
        };
        let rb = self.fetch(&module, kind)?;
        self.add_to_list(rb)?;
        Ok(rb)
    }

    pub(super) fn delete(&mut self) -> Service {
        let Some(rb) = self.find_loaded(&self.name_in_register()?)? else {
            return self.answer(DECLINED_CODE);
        };
        match self.rb(rb)?.uses() {
            _ if self.kind_of(rb)? == RbKind::MINOR => {}
            0 | 1 => self.unload(rb)?,
            uses => self.rb_mut(rb)?.set_uses(uses - 1),
        }
        self.answer(0u8)
    }

    pub(super) fn identify(&mut self) -> Service {
        let (name, entry) = (self.name_in_register()?, self.address_in(1));
        let mut major = None;
        for rb in self.programs()? {
            let block = self.rb(rb)?;
            if block.name() == name {
                return self.answer(match (block.status().kind(), block.entry() == entry) {
                    (RbKind::MINOR, true) => IdentifyCode::ALREADY_DONE.0,
                    (RbKind::MINOR, false) => IdentifyCode::OTHER_ADDRESS.0,
                    _ => IdentifyCode::MODULE_NAME.0,
                });
            } else if (rb + RB_SIZE..rb + size_of_rb(block)).contains(&entry) {
                major = Some(rb);
            }
        }
        let Some(related) = major else {
            return self.answer(IdentifyCode::OUTSIDE.0);
        };
        let rb = self.obtain(LINKS_SIZE + RB_SIZE)? + LINKS_SIZE;
        let minor = RbValue {
            uses: 1,
            related,
            ..new_rb(&name, RbKind::MINOR, RB_SIZE, entry)
        };
        self.machine.write(rb, &minor.to_bytes()?)?;
        self.add_to_list(rb)?;
        self.answer(IdentifyCode::DONE.0)
    }

    /// The DE form of LOAD gives the complement of the address.
    fn name_in_register(&self) -> Service<String> {
        let register = self.machine.register(0);
        match register.wrapping_neg() <= ADDRESS_MASK {
            true => self.name_at(register.wrapping_neg()),
            false => self.name_at(register),
        }
    }

    pub(super) fn loaded_rbs(&self) -> Service<Vec<u32>> {
        self.chain(self.tcb()?.loaded(), |rb| Ok(self.links(rb)?.next()))
    }

    /// The RBs of both queues that stand for programs.
    pub(super) fn programs(&self) -> Service<Vec<u32>> {
        let mut programs = self.loaded_rbs()?;
        for rb in self.active_rbs()? {
            if self.kind_of(rb)? == RbKind::PROGRAM {
                programs.push(rb);
            }
        }
        Ok(programs)
    }

    pub(super) fn find_loaded(&self, name: &str) -> Service<Option<u32>> {
        for rb in self.loaded_rbs()? {
            if self.rb(rb)?.name() == name {
                return Ok(Some(rb));
            }
        }
        Ok(None)
    }

    /// Takes an RB off the list. One that is running is freed when it exits.
    fn unload(&mut self, rb: u32) -> Service {
        let links = self.links(rb)?.to_value()?;
        match links.previous {
            TCB_ADDRESS => self.tcb_mut()?.set_loaded(links.next),
            previous => self.links_mut(previous)?.set_next(links.next),
        }
        if links.next != 0 {
            self.links_mut(links.next)?.set_previous(links.previous);
        }
        self.rb_mut(rb)?.set_uses(0);
        match self.rb(rb)?.status().active() {
            true => Ok(()),
            false => self.free_loaded(rb),
        }
    }

    pub(super) fn free_loaded(&mut self, rb: u32) -> Service {
        if self.kind_of(rb)? != RbKind::MINOR {
            self.remove_minors(rb)?;
        }
        let size = size_of_rb(self.rb(rb)?);
        self.release(rb.wrapping_sub(LINKS_SIZE), LINKS_SIZE + size)
    }

    pub(super) fn remove_minors(&mut self, major: u32) -> Service {
        for rb in self.loaded_rbs()? {
            if self.kind_of(rb)? == RbKind::MINOR && self.rb(rb)?.related() == major {
                self.unload(rb)?;
            }
        }
        Ok(())
    }

    fn add_to_list(&mut self, rb: u32) -> Service {
        let first = self.tcb()?.loaded();
        let mut links = self.links_mut(rb)?;
        links.set_next(first);
        links.set_previous(TCB_ADDRESS);
        if first != 0 {
            self.links_mut(first)?.set_previous(rb);
        }
        self.tcb_mut()?.set_loaded(rb);
        Ok(())
    }

    fn links(&self, rb: u32) -> Service<RbLinks<'_>> {
        let links = self.block(rb.wrapping_sub(LINKS_SIZE))?;
        Ok(RbLinks::from_array(links))
    }

    fn links_mut(&mut self, rb: u32) -> Service<RbLinksMut<'_>> {
        let links = self.own_mut(rb.wrapping_sub(LINKS_SIZE))?;
        Ok(RbLinksMut::from_array(links))
    }
}
