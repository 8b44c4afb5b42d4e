//! Overlay supervision: branches through an ENTAB, and SEGWT (chapter 6).

use std::rc::Rc;

use lommon_specs::os::{
    ENTAB_BYPASS, EntabEntry, EntabEntryMut, EntabLast, OverlayConstant, SegmentState,
    SegmentStatus, Segtab, SegtabEntry, SegtabEntryMut, SegtabMut, SystemCode,
};

use super::access::WORD;
use super::contents::fetch_failed;
use super::request_blocks::RB_SIZE;
use super::{Halt, Service, Supervisor};
use crate::fetch;
use crate::module::{LoadModule, Segment};

const ROOT: u8 = 1;

/// What an ENTAB entry asks for.
struct Request {
    module: Rc<LoadModule>,
    /// The module's origin.
    segtab: u32,
    /// The segment that holds the entry.
    holder: u8,
    /// The segment that is wanted, then those above it in its region.
    path: Vec<u8>,
    region: u8,
}

impl Request {
    /// The other segments of the region, none of which can stay.
    fn rivals(&self) -> impl Iterator<Item = (u8, &Segment)> {
        let segments = (ROOT..=u8::MAX).zip(self.module.segments());
        segments.filter(|(number, it)| it.region == self.region && !self.path.contains(number))
    }
}

impl Supervisor<'_> {
    /// SVC 45. The instructions after it branch to the symbol.
    pub(super) fn branch_to_segment(&mut self) -> Service {
        let entry = self.address_in(15);
        let request = self.request(entry)?;
        self.load_path(&request)?;
        // Only an entry that stays in storage as long as its target can be reset with it.
        if request.holder == ROOT || request.path.contains(&request.holder) {
            self.chain_caller(&request, entry)?;
        }
        Ok(())
    }

    /// SEGLD does nothing, and neither does a constant that leads to no ENTAB.
    pub(super) fn segwt(&mut self) -> Service {
        let constant = self.machine.register(1).to_be_bytes();
        let constant = OverlayConstant::from_array(&constant);
        if self.machine.register(0) == 0 || constant.segment() == 0 {
            return Ok(());
        }
        let request = self.request(constant.address())?;
        if !self.has_segment(request.segtab, request.path[0])? {
            self.check_requester(&request)?;
        }
        self.load_path(&request)
    }

    fn check_requester(&self, request: &Request) -> Service {
        let issuer = self.address_of_interruption().wrapping_sub(request.segtab);
        for (number, segment) in request.rivals() {
            let holds_issuer = issuer.wrapping_sub(segment.address) < segment.length;
            if holds_issuer && self.has_segment(request.segtab, number)? {
                let subject = format!("segment {number} asks for segment {}", request.path[0]);
                return Err(Halt::about(SystemCode::OVERLAYS_REQUESTER, subject));
            }
        }
        Ok(())
    }

    fn request(&mut self, entry: u32) -> Service<Request> {
        let fields = EntabEntry::from_array(self.block(entry)?);
        let (target, distance) = (fields.segment(), fields.branch().displacement());
        let last = entry + u32::from(distance - distance % EntabEntry::SIZE as u16);
        let last = EntabLast::from_array(self.block(last)?);
        let (holder, segtab) = (last.segment(), last.segtab());
        let name = self.rb(segtab.wrapping_sub(RB_SIZE))?.name().to_string();
        let invalid = || Halt::Invalid(format!("the ENTAB entry at {entry:06X}"));
        let module = self.modules.get(&name);
        let module = module.filter(|it| it.attributes().overlay());
        let module = Rc::clone(module.ok_or_else(invalid)?);
        let region = module.segment(target).ok_or_else(invalid)?.region;
        let parent = |&it: &u8| Some(module.segment(it)?.parent).filter(|&it| it != 0);
        let path = std::iter::successors(Some(target), parent).collect();
        self.check_own(segtab, Segtab::SIZE)?;
        Ok(Request {
            module,
            segtab,
            holder,
            path,
            region,
        })
    }

    /// Updates the tables first, since the caller chains run through what is about to be overlaid.
    fn load_path(&mut self, request: &Request) -> Service {
        if self.has_segment(request.segtab, request.path[0])? {
            return Ok(());
        }
        for (number, _) in request.rivals() {
            self.overlay(request, number)?;
        }
        for &number in request.path.iter().rev() {
            if !self.has_segment(request.segtab, number)? {
                let size = request.module.size() as usize;
                let area = self.machine.bytes_mut(request.segtab, size)?;
                let fetched = fetch::segment(&request.module, number, request.segtab, area);
                fetched.map_err(fetch_failed)?;
                self.set_state(request, number, SegmentStatus::LOADED, 0)?;
            }
        }
        let index = usize::from(request.region - 1);
        let region = Segtab::from_array(self.block(request.segtab)?).regions_at(index);
        if let Some(region) = region {
            let mut region = region.to_value()?;
            region.highest_in_storage = request.path[0];
            SegtabMut::from_array(self.block_mut(request.segtab)?)
                .set_regions_at(index, &region)?;
        }
        Ok(())
    }

    /// Marks a segment absent, and sends each of its callers through the SVC again.
    fn overlay(&mut self, request: &Request, segment: u8) -> Service {
        let first = self.last_caller(request, segment)?;
        let previous = |entry| Ok(EntabEntry::from_array(self.block(entry)?).previous_caller());
        for entry in self.chain(first, previous)? {
            self.set_bypass(entry, 0, 0)?;
        }
        self.set_state(request, segment, SegmentStatus::ABSENT, 0)
    }

    fn chain_caller(&mut self, request: &Request, entry: u32) -> Service {
        let target = request.path[0];
        self.set_bypass(entry, ENTAB_BYPASS, self.last_caller(request, target)?)?;
        self.set_state(request, target, SegmentStatus::CALLED, entry)
    }

    fn set_bypass(&mut self, entry: u32, bypass: u16, previous_caller: u32) -> Service {
        let mut fields = EntabEntryMut::from_array(self.own_mut(entry)?);
        let branch = fields.view().branch();
        let distance = branch.displacement() - branch.displacement() % EntabEntry::SIZE as u16;
        fields.set_branch(branch.with_displacement_wrapping(distance + bypass));
        fields.set_previous_caller_wrapping(previous_caller);
        Ok(())
    }

    fn state(&self, segtab: u32, segment: u8) -> Service<SegmentState> {
        Ok(SegtabEntry::from_array(self.block(table_entry(segtab, segment))?).state())
    }

    fn last_caller(&self, request: &Request, segment: u8) -> Service<u32> {
        let state = self.state(request.segtab, segment)?;
        match state.status() {
            SegmentStatus::CALLED => Ok(state.caller() * WORD),
            _ => Ok(0),
        }
    }

    fn set_state(
        &mut self,
        request: &Request,
        segment: u8,
        status: SegmentStatus,
        caller: u32,
    ) -> Service {
        let state = SegmentState::default().with_status_wrapping(status);
        let mut entry =
            SegtabEntryMut::from_array(self.block_mut(table_entry(request.segtab, segment))?);
        Ok(entry.set_state(state.with_caller_wrapping(caller / WORD))?)
    }

    /// Whether a segment is in storage.
    pub(super) fn has_segment(&self, segtab: u32, segment: u8) -> Service<bool> {
        let status = self.state(segtab, segment)?.status();
        Ok(matches!(
            status,
            SegmentStatus::CALLED | SegmentStatus::LOADED
        ))
    }
}

fn table_entry(segtab: u32, segment: u8) -> u32 {
    let index = usize::from(segment.saturating_sub(ROOT));
    segtab + (Segtab::SIZE + SegtabEntry::SIZE * index) as u32
}
