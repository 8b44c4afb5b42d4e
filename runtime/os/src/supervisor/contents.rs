//! LINK, XCTL, SYNCH and ATTACH, and FINCH, which fetches for them (chapters 2 and 4).

use std::rc::Rc;

use lommon_specs::os::{
    AttachList, LIBRARY_DCB_ADDRESS, NOT_FOUND_REASON, ProgramList, RbExtensionValue, RbKind,
    RbLinks, SegtabMut, Svc, SystemCode, TCB_ADDRESS,
};

use super::request_blocks::{RB_SIZE, extension_of, new_rb};
use super::storage::{Side, rounded};
use super::{Halt, Service, Supervisor};
use crate::fetch;
use crate::module::LoadModule;

impl Supervisor<'_> {
    pub(super) fn link(&mut self) -> Service {
        let (list, name) = (self.address_in(15), self.name_in_list()?);
        let library = ProgramList::from_array(self.block(list)?).library();
        if library.returns_errors() && self.report_if_missing(&name)? {
            let routine = self.word(list + ProgramList::SIZE as u32)?;
            self.set_task_psw(self.machine.psw(), routine);
            return Ok(());
        }
        let rb = self.find_program(&name)?;
        self.enter(rb)
    }

    /// For ERRET: if no module has the name, gives the program the codes of the ABEND it is spared.
    pub(super) fn report_if_missing(&mut self, name: &str) -> Service<bool> {
        let is_missing = self.find_loaded(name)?.is_none()
            && matches!(self.module(name), Err(Halt::Abend(code, _)) if code.system() == SystemCode::NOT_FOUND);
        if is_missing {
            self.set_registers([(1, SystemCode::NOT_FOUND.0.into()), (15, NOT_FOUND_REASON)]);
        }
        Ok(is_missing)
    }

    pub(super) fn xctl(&mut self) -> Service {
        if self.kind_of(self.current_rb()?)? == RbKind::INTERRUPTION {
            return Err(Halt::system(SystemCode::XCTL_IN_EXIT));
        }
        self.transfer(&self.name_in_list()?)
    }

    /// Puts a program in the place of the current one.
    pub(super) fn transfer(&mut self, name: &str) -> Service {
        // A name that is wrong is told while its issuer is still there to be blamed.
        if self.find_loaded(name)?.is_none() {
            self.callable_module(name)?;
        }
        let survivor = self.detach_surviving_stae_exit()?;
        self.remove_current()?;
        let rb = self.find_program(name)?;
        self.enter_instead(rb)?;
        survivor.map_or(Ok(()), |scb| self.adopt_stae_exit(scb))
    }

    pub(super) fn synch(&mut self) -> Service {
        let entry = self.address_in(15);
        self.push_extended(RbKind::SUPERVISOR, 0, extension_of(Svc::SYNCH))?;
        let rb = self.bare_program("", entry)?;
        self.enter(rb)
    }

    pub(super) fn finish_synch(&mut self, saved: &RbExtensionValue) -> Service {
        self.set_registers((2..=14).map(|number| (number, saved.registers[number])));
        self.resume()
    }

    /// With one task, the attached routine runs to its end before the attacher goes on.
    pub(super) fn attach(&mut self) -> Service {
        let list = AttachList::from_array(self.block(self.address_in(15))?).to_value()?;
        let rb = self.find_program(&self.name_at(list.name)?)?;
        let extension = RbExtensionValue {
            ecb: list.ecb,
            exit: list.exit,
            ..extension_of(Svc::ATTACH)
        };
        let save_area = self.push_extended(RbKind::SUPERVISOR, 0, extension)?;
        self.machine.set_register(13, save_area);
        self.enter(rb)
    }

    pub(super) fn finish_attach(&mut self, saved: &RbExtensionValue) -> Service {
        let code = self.return_code();
        self.tcb_mut()?.set_completion(code);
        self.finish_synch(saved)?;
        self.set_registers([(1, TCB_ADDRESS), (15, 0)]);
        if saved.ecb != 0 {
            let posted = self.post(saved.ecb, code.0);
            posted.map_err(|halt| halt.blaming(SystemCode::POST_ADDRESS))?;
        }
        match saved.exit {
            0 => Ok(()),
            exit => self.interrupt(Svc::ATTACH, exit),
        }
    }

    fn name_in_list(&self) -> Service<String> {
        self.name_at(ProgramList::from_array(self.block(self.address_in(15))?).name())
    }

    /// The RB of a loaded copy that is not in use, or else of a new one.
    fn find_program(&mut self, name: &str) -> Service<u32> {
        if let Some(rb) = self.find_loaded(name)? {
            let block = self.rb(rb)?.to_value()?;
            match (block.status.kind(), block.status.active()) {
                (RbKind::LOADED, _) => return Err(Halt::about(SystemCode::ONLY_LOADABLE, name)),
                (_, false) => return Ok(rb),
                (RbKind::MINOR, true) => return self.bare_program(name, block.entry),
                (_, true) => {}
            }
        }
        let module = self.callable_module(name)?;
        self.fetch(&module, RbKind::PROGRAM)
    }

    fn callable_module(&mut self, name: &str) -> Service<Rc<LoadModule>> {
        let module = self.module(name)?;
        match module.attributes().only_loadable() {
            true => Err(Halt::about(SystemCode::ONLY_LOADABLE, name)),
            false => Ok(module),
        }
    }

    pub(super) fn module(&mut self, name: &str) -> Service<Rc<LoadModule>> {
        if let Some(module) = self.modules.get(name) {
            return Ok(Rc::clone(module));
        }
        let module = self.library.module(name).map_err(fetch_failed)?;
        let module = module.filter(|it| it.name() == name);
        let module = Rc::new(module.ok_or_else(|| Halt::about(SystemCode::NOT_FOUND, name))?);
        if !module.attributes().executable() {
            return Err(Halt::about(SystemCode::NOT_EXECUTABLE, name));
        }
        self.modules.insert(name.to_owned(), Rc::clone(&module));
        Ok(module)
    }

    /// Brings in a module behind a new RB, with any note list behind it, and gives the RB.
    pub(super) fn fetch(&mut self, module: &LoadModule, kind: RbKind) -> Service<u32> {
        let (side, prefix) = match kind {
            RbKind::PROGRAM => (Side::Low, 0),
            _ => (Side::High, RbLinks::SIZE as u32),
        };
        let is_overlay = module.attributes().overlay();
        let notes_size = if is_overlay {
            module.note_list(0).len()
        } else {
            0
        };
        let size = RB_SIZE + rounded(module.size()) + notes_size as u32;
        let rb = self.obtain_at(prefix + size, side)? + prefix;
        let origin = rb + RB_SIZE;
        let area = self.machine.bytes_mut(origin, module.size() as usize)?;
        let entry = fetch::block(module, origin, area).map_err(fetch_failed)?;
        let mut block = new_rb(module.name(), kind, size, entry);
        block.status = block.status.with_reusable(module.attributes().reusable());
        self.machine.write(rb, &block.to_bytes()?)?;
        if is_overlay {
            let notes = origin + rounded(module.size());
            self.machine.write(notes, &module.note_list(origin))?;
            let mut segtab = SegtabMut::from_array(self.block_mut(origin)?);
            segtab.set_note_list_wrapping(notes);
            segtab.set_dcb_wrapping(LIBRARY_DCB_ADDRESS);
        }
        Ok(rb)
    }
}

pub(super) fn fetch_failed(error: impl std::error::Error) -> Halt {
    Halt::about(SystemCode::FETCH_FAILED, error)
}
