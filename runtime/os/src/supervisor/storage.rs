//! The free area queue (chapter 3), which runs from the highest free area to the lowest.

use std::ops::Range;

use lommon_specs::os::{
    BOUNDARY_BOX_ADDRESS, BoundaryBox, BoundaryBoxMut, DYNAMIC_AREA_ADDRESS, Fqe, FqeMut,
    STORAGE_UNIT, SystemCode,
};

use super::{Halt, Service, Supervisor};

/// The end of the dynamic area that storage is taken from.
#[derive(Clone, Copy)]
pub(super) enum Side {
    /// For the programs that LINK, XCTL and ATTACH fetch.
    Low,
    /// For everything else.
    High,
}

/// The codes with which a form of FREEMAIN refuses an area.
pub(super) struct Refusals {
    pub boundary: SystemCode,
    pub outside: SystemCode,
    pub overlap: SystemCode,
}

/// The supervisor frees only what it has obtained, so a refusal means damage.
const DAMAGE: Refusals = Refusals {
    boundary: SystemCode::DAMAGED_QUEUE,
    outside: SystemCode::DAMAGED_QUEUE,
    overlap: SystemCode::DAMAGED_QUEUE,
};

pub(super) fn rounded(length: u32) -> u32 {
    length.next_multiple_of(STORAGE_UNIT)
}

impl Supervisor<'_> {
    /// The free areas, the highest first.
    pub(super) fn free_areas(&self) -> Service<Vec<Range<u32>>> {
        let mut areas = Vec::new();
        let mut address = BoundaryBox::from_array(self.block(BOUNDARY_BOX_ADDRESS)?).first_free();
        let mut ceiling = self.machine.storage_size();
        while address != 0 {
            let damaged = || {
                let subject = format!("the free area element at {address:06X}");
                Halt::about(SystemCode::DAMAGED_QUEUE, subject)
            };
            let element = Fqe::from_array(self.block(address).map_err(|_| damaged())?);
            let area = address..address.saturating_add(element.length());
            let is_aligned = (area.start | area.end).is_multiple_of(STORAGE_UNIT);
            let is_inside = area.start >= DYNAMIC_AREA_ADDRESS && area.end <= ceiling;
            if area.is_empty() || !is_aligned || !is_inside {
                return Err(damaged());
            }
            (ceiling, address) = (area.start, element.next());
            areas.push(area);
        }
        Ok(areas)
    }

    /// Takes storage from the free area nearest to one side that is large enough.
    pub(super) fn take(&mut self, length: u32, side: Side) -> Service<Option<u32>> {
        let (areas, length) = (self.free_areas()?, rounded(length));
        let fits = |area: &Range<u32>| area.end - area.start >= length;
        let found = match side {
            Side::High => areas.iter().position(fits),
            Side::Low => areas.iter().rposition(fits),
        };
        let Some(index) = found else { return Ok(None) };
        let Range { start, end } = areas[index];
        let (address, rest) = match side {
            Side::High => (end - length, start..end - length),
            Side::Low => (start, start + length..end),
        };
        self.replace_areas(&areas, index..index + 1, rest)?;
        Ok(Some(address))
    }

    /// Zeroed storage that the supervisor cannot do without.
    pub(super) fn obtain_at(&mut self, length: u32, side: Side) -> Service<u32> {
        let address = self.take(length, side)?;
        let address = address.ok_or_else(|| no_room(SystemCode::REGMAIN_NO_ROOM, length))?;
        self.machine.bytes_mut(address, length as usize)?.fill(0);
        Ok(address)
    }

    pub(super) fn obtain(&mut self, length: u32) -> Service<u32> {
        self.obtain_at(length, Side::High)
    }

    /// Frees what the supervisor has obtained.
    pub(super) fn release(&mut self, address: u32, length: u32) -> Service {
        self.give_back(address, length, &DAMAGE)
    }

    /// Frees an area, and joins it to any free area that it touches.
    pub(super) fn give_back(&mut self, start: u32, length: u32, refusals: &Refusals) -> Service {
        let end = start.saturating_add(rounded(length));
        let refuse = |code| Err(Halt::about(code, format!("{length} bytes at {start:06X}")));
        if length == 0 {
            return Ok(());
        } else if !start.is_multiple_of(STORAGE_UNIT) {
            return refuse(refusals.boundary);
        } else if start < DYNAMIC_AREA_ADDRESS || end > self.machine.storage_size() {
            return refuse(refusals.outside);
        }
        let areas = self.free_areas()?;
        let first = areas.partition_point(|area| area.start > end);
        let span = first..areas.partition_point(|area| area.end >= start);
        let touching = &areas[span.clone()];
        if touching.iter().any(|it| it.start < end && start < it.end) {
            return refuse(refusals.overlap);
        }
        let join = |all: Range<u32>, it: &Range<u32>| all.start.min(it.start)..all.end.max(it.end);
        self.replace_areas(&areas, span, touching.iter().fold(start..end, join))
    }

    /// Puts one area, or none if it is empty, in the place of some elements of the queue.
    fn replace_areas(
        &mut self,
        areas: &[Range<u32>],
        span: Range<usize>,
        new: Range<u32>,
    ) -> Service {
        let mut next = areas.get(span.end).map_or(0, |area| area.start);
        if !new.is_empty() {
            let mut element = FqeMut::from_array(self.block_mut(new.start)?);
            element.set_next(next);
            element.set_length(new.end - new.start);
            next = new.start;
        }
        match areas[..span.start].last() {
            Some(above) => FqeMut::from_array(self.block_mut(above.start)?).set_next(next),
            None => {
                BoundaryBoxMut::from_array(self.block_mut(BOUNDARY_BOX_ADDRESS)?)
                    .set_first_free(next);
            }
        }
        Ok(())
    }
}

pub(super) fn no_room(code: SystemCode, length: u32) -> Halt {
    Halt::about(code, format!("{length} bytes are needed"))
}
