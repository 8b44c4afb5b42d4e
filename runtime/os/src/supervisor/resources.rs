//! ENQ and DEQ (chapter 2). With one task a plain ENQ does nothing, and only RESERVE makes QCBs.

use lommon_specs::os::{
    ALREADY_RESERVED_CODE, CVT_ADDRESS, Cvt, MajorQcb, MajorQcbMut, MajorQcbValue, MinorQcb,
    MinorQcbMut, MinorQcbValue, ResourceElement, ResourceElementMut, ResourceElementValue,
    ResourceRequest, SystemCode, TASK_KEY,
};
use lommon_specs::s360::ADDRESS_MASK;

use super::{Halt, Service, Supervisor};

/// The CVT's field that the first major QCB points back at.
const QUEUE_ORIGIN: u32 = CVT_ADDRESS + Cvt::FIRST_QCB.start as u32;
const MINOR_SIZE: u32 = MinorQcb::SIZE as u32;

/// What an element of the list names.
struct Resource {
    major: String,
    minor: Vec<u8>,
}

impl Supervisor<'_> {
    pub(super) fn enq(&mut self) -> Service {
        let mut has_codes = false;
        for (address, element) in self.resource_list()? {
            let request = element.options.request();
            let code = match is_reserve(&element) {
                true => self.reserve(address, &element)?,
                false => 0,
            };
            if request != ResourceRequest::NONE {
                ResourceElementMut::from_array(self.own_mut(address)?).set_code(code);
                has_codes |= code != 0;
            }
        }
        self.answer(if has_codes { self.address_in(1) } else { 0 })
    }

    pub(super) fn deq(&mut self) -> Service {
        for (address, element) in self.resource_list()? {
            let resource = self.resource(&element)?;
            if let (Some(major), Some(minor)) = self.find_qcbs(&resource)? {
                self.remove_minor_qcb(major, minor)?;
                self.count_reservation(-1)?;
            }
            if element.options.request() != ResourceRequest::NONE {
                ResourceElementMut::from_array(self.own_mut(address)?).set_code(0);
            }
        }
        self.answer(0u8)
    }

    fn resource_list(&self) -> Service<Vec<(u32, ResourceElementValue)>> {
        let (mut elements, mut address) = (Vec::new(), self.address_in(1));
        loop {
            let element = ResourceElement::new(self.machine.read(address, ResourceElement::SIZE)?)?;
            let element = element.to_value()?;
            let is_last = element.end.last() || is_reserve(&element);
            elements.push((address, element));
            if is_last {
                return Ok(elements);
            }
            address += ResourceElement::SIZE as u32;
        }
    }

    fn resource(&self, element: &ResourceElementValue) -> Service<Resource> {
        let (address, length) = match element.minor_length {
            0 => (element.minor + 1, self.block::<1>(element.minor)?[0]),
            length => (element.minor, length),
        };
        if length == 0 {
            return Err(Halt::Invalid("the minor name is empty".to_owned()));
        }
        Ok(Resource {
            major: self.name_at(element.major)?,
            minor: self.machine.read(address, length.into())?.to_vec(),
        })
    }

    fn reserve(&mut self, address: u32, element: &ResourceElementValue) -> Service<u8> {
        let resource = self.resource(element)?;
        let ucb = self.word(self.word(address + ResourceElement::SIZE as u32)?)? & ADDRESS_MASK;
        let major = match (self.find_qcbs(&resource)?, element.options.request()) {
            ((_, Some(_)), ResourceRequest::NONE) => {
                return Err(Halt::about(SystemCode::ALREADY_RESERVED, resource.major));
            }
            ((_, Some(_)), _) => return Ok(ALREADY_RESERVED_CODE),
            (_, ResourceRequest::TEST) => return Ok(0),
            ((Some(major), _), _) => major,
            ((None, _), _) => self.add_major_qcb(resource.major)?,
        };
        self.add_minor_qcb(major, &resource.minor, ucb)?;
        self.count_reservation(1)?;
        Ok(0)
    }

    fn count_reservation(&mut self, change: i8) -> Service {
        let count = self.tcb()?.reservations().saturating_add_signed(change);
        self.tcb_mut()?.set_reservations(count);
        Ok(())
    }

    fn major_qcbs(&self) -> Service<Vec<u32>> {
        self.chain(self.cvt()?.first_qcb(), |qcb| Ok(self.major(qcb)?.next))
    }

    fn minor_qcbs(&self, major: u32) -> Service<Vec<u32>> {
        self.chain(self.major(major)?.first_minor, |qcb| {
            Ok(self.minor(qcb)?.next)
        })
    }

    fn find_qcbs(&self, resource: &Resource) -> Service<(Option<u32>, Option<u32>)> {
        for major in self.major_qcbs()? {
            if self.major(major)?.name != resource.major {
                continue;
            }
            for minor in self.minor_qcbs(major)? {
                let length = self.minor(minor)?.name_length.into();
                if self.machine.read(minor + MINOR_SIZE, length)? == resource.minor {
                    return Ok((Some(major), Some(minor)));
                }
            }
            return Ok((Some(major), None));
        }
        Ok((None, None))
    }

    fn add_major_qcb(&mut self, name: String) -> Service<u32> {
        let previous = self.major_qcbs()?.pop().unwrap_or(QUEUE_ORIGIN);
        let qcb = self.obtain(MajorQcb::SIZE as u32)?;
        let block = MajorQcbValue {
            previous,
            name,
            ..MajorQcbValue::default()
        };
        self.machine.write(qcb, &block.to_bytes()?)?;
        self.join_majors(previous, qcb)?;
        Ok(qcb)
    }

    fn add_minor_qcb(&mut self, major: u32, name: &[u8], ucb: u32) -> Service {
        let previous = self.minor_qcbs(major)?.pop().unwrap_or(major);
        let qcb = self.obtain(MINOR_SIZE + name.len() as u32)?;
        let block = MinorQcbValue {
            ucb,
            name_length: name.len() as u8,
            key: TASK_KEY,
            ..MinorQcbValue::default()
        };
        self.machine.write(qcb, &block.to_bytes()?)?;
        self.machine.write(qcb + MINOR_SIZE, name)?;
        self.join_minors(major, previous, qcb)
    }

    /// The major QCB goes with its last minor one.
    fn remove_minor_qcb(&mut self, major: u32, minor: u32) -> Service {
        let block = self.minor(minor)?;
        self.join_minors(major, block.previous, block.next)?;
        self.release(minor, MINOR_SIZE + u32::from(block.name_length))?;
        let block = self.major(major)?;
        if block.first_minor == 0 {
            self.join_majors(block.previous, block.next)?;
            self.release(major, MajorQcb::SIZE as u32)?;
        }
        Ok(())
    }

    fn join_majors(&mut self, previous: u32, next: u32) -> Service {
        match previous {
            QUEUE_ORIGIN => self.cvt_mut()?.set_first_qcb(next),
            _ => MajorQcbMut::from_array(self.own_mut(previous)?).set_next(next),
        }
        if next != 0 {
            MajorQcbMut::from_array(self.own_mut(next)?).set_previous(previous);
        }
        Ok(())
    }

    fn join_minors(&mut self, major: u32, previous: u32, next: u32) -> Service {
        match previous == major {
            true => MajorQcbMut::from_array(self.own_mut(major)?).set_first_minor(next),
            false => MinorQcbMut::from_array(self.own_mut(previous)?).set_next(next),
        }
        if next != 0 {
            MinorQcbMut::from_array(self.own_mut(next)?).set_previous(previous);
        }
        Ok(())
    }

    fn major(&self, qcb: u32) -> Service<MajorQcbValue> {
        Ok(MajorQcb::from_array(self.block(qcb)?).to_value()?)
    }

    fn minor(&self, qcb: u32) -> Service<MinorQcbValue> {
        Ok(MinorQcb::from_array(self.block(qcb)?).to_value()?)
    }
}

fn is_reserve(element: &ResourceElementValue) -> bool {
    element.options.reserve() && !element.options.system()
}
