//! The initial program loader's placing of a nucleus (Appendix A).

use lommon_s360::machine::Machine;
use lommon_specs::os::STORAGE_UNIT;
use lommon_specs::s360::Psw;

use super::Error;
use super::access::WORD;
use crate::fetch;
use crate::module::LoadModule;

/// Loads a scatter module as IPL loads the nucleus, and sets the PSW to enter it, disabled.
///
/// The first section is NIP, and goes high in storage, below the tables of the sections' sizes and
/// addresses. The second goes to address 0, and the others follow it. Register 4 points at the
/// sizes, 8 at the addresses, 9 has their number, and 6 has the size of storage.
pub fn load_nucleus(nucleus: &LoadModule, machine: &mut Machine) -> Result<(), Error> {
    let sizes = nucleus.sections().map(|it| it.length);
    let sizes = Vec::from_iter(sizes.map(|size| size.next_multiple_of(STORAGE_UNIT)));
    let (count, storage) = (sizes.len() as u32, machine.storage_size());
    let refuse = |cause: &str| Error::CannotStart {
        program: nucleus.name().to_owned(),
        cause: cause.to_owned(),
    };
    let [nip_size, resident @ ..] = &sizes[..] else {
        return Err(refuse("it has no sections"));
    };
    let tables_size = 2 * WORD * count;
    let needed = sizes.iter().copied().map(u64::from).sum::<u64>() + u64::from(tables_size);
    if needed > storage.into() {
        return Err(refuse(&format!("it needs {needed} bytes of storage")));
    }
    let tables = storage - tables_size;
    let mut addresses = vec![tables - nip_size];
    addresses.extend(resident.iter().scan(0, |next, size| {
        *next += size;
        Some(*next - size)
    }));
    let all = machine.bytes_mut(0, storage as usize);
    let all = all.expect("storage has its own size");
    let entry = fetch::scatter(nucleus, &addresses, all)?;
    let words = sizes.iter().chain(&addresses);
    all[tables as usize..].copy_from_slice(&Vec::from_iter(words.flat_map(|it| it.to_be_bytes())));
    for (register, value) in [
        (4, tables),
        (6, storage),
        (8, tables + WORD * count),
        (9, count),
    ] {
        machine.set_register(register, value);
    }
    machine.set_psw(Psw::default().with_address_wrapping(entry));
    Ok(())
}
