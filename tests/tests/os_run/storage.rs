//! GETMAIN and FREEMAIN (chapter 3).

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

const STORAGE: u32 = 16 * 1024;

/// Whether each doubleword of storage is free, by the queue that the boundary box heads.
fn free_map(supervisor: &Supervisor) -> Vec<bool> {
    let word = |address| supervisor.machine().word(address).unwrap();
    let tcb = word(word(word(16)));
    let (mut element, mut above) = (word(word(tcb + 24)), u32::MAX);
    let mut map = vec![false; STORAGE as usize / 8];
    while element != 0 {
        let end = element + word(element + 4);
        assert!(end < above, "free areas are in order, and never touch");
        map[element as usize / 8..end as usize / 8].fill(true);
        (above, element) = (element, word(element));
    }
    map
}

/// Issues SVC 10. MAIN then stops at OPEN, which leaves its storage as it is.
fn regmain(
    supervisor: &mut Supervisor,
    entry: u32,
    length: u32,
    address: u32,
) -> Result<u32, String> {
    let machine = supervisor.machine_mut();
    machine.set_psw(machine.psw().with_address_wrapping(entry));
    machine.set_register(0, length);
    machine.set_register(1, address);
    match supervisor.run(&mut Script::default()) {
        End::Abend(abend) => Err(abend.code_name()),
        _ => Ok(supervisor.machine().register(1)),
    }
}

/// The model is a map of doublewords, from which a request takes the highest run that fits.
#[test]
fn getmain_and_freemain_agree_with_a_map_of_storage() {
    let library = library(&["MAIN CSECT; SVC 10; SVC 19; END"]);
    let steps = vec(
        (any::<bool>(), 1..1500u32, any::<prop::sample::Index>()),
        1..80,
    );
    let outcome = seeded(48).run(&steps, |steps| {
        let mut options = Options::default();
        options.storage = STORAGE;
        let mut supervisor = Supervisor::start(&library, "MAIN", options).unwrap();
        let entry = supervisor.machine().psw().address();
        let (mut model, mut given) = (free_map(&supervisor), Vec::new());
        for (is_get, length, choice) in steps {
            if is_get || given.is_empty() {
                let units = length.div_ceil(8) as usize;
                let place = model.windows(units).rposition(|it| !it.contains(&false));
                let expected = place.map(|it| it as u32 * 8).ok_or("S80A".to_owned());
                prop_assert_eq!(regmain(&mut supervisor, entry, length, 1 << 31), expected);
                if let Some(place) = place {
                    model[place..place + units].fill(false);
                    given.push(place..place + units);
                }
            } else {
                // All of an area or its end, which may have been freed already.
                let area = choice.get(&given).clone();
                let part = area.start + (length % 2 * length) as usize % area.len()..area.end;
                let (address, length) = (part.start as u32 * 8, part.len() as u32 * 8 - length % 8);
                let refusal = regmain(&mut supervisor, entry, length, address).err();
                let overlaps = model[part.clone()].contains(&true);
                prop_assert_eq!(refusal, overlaps.then(|| "SA0A".to_owned()));
                if !overlaps {
                    model[part].fill(true);
                }
            }
            prop_assert!(free_map(&supervisor) == model);
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn the_list_forms_take_storage_from_the_top() {
    let data = "A DC 2F'0';SIZES DC F'9',X'80000020';RANGE DC F'8,100';\
                HUGE DC F'64',X'80F00000';ALL DC F'8',X'00F00000';LIST GETMAIN EC,MF=L";
    assert_holds(
        " GETMAIN R,LV=8,SP=3; LR 2,1; GETMAIN EU,LV=20,A=A; LR 3,2; S 3,A; IS 3,24;\
         ; FREEMAIN E,LV=20,A=A; GETMAIN LU,LA=SIZES,A=A; LR 3,2; S 3,A+4; IS 3,48;\
         ; FREEMAIN L,LA=SIZES,A=A; GETMAIN VU,LA=RANGE,A=A; L 3,A+4; IS 3,104;\
         ; FREEMAIN V,A=A; GETMAIN LC,LA=HUGE,A=A; IS 15,4;\
         ; GETMAIN VC,LA=ALL,A=A; IS 15,0; GETMAIN EC,LV=8,A=A; IS 15,4; FREEMAIN V,A=A;\
         ; LA 4,16; GETMAIN LV=(4),A=A,MF=(E,LIST); S 2,A; IS 2,16",
        data,
    );
}

#[test]
fn bad_requests_end_the_task() {
    for (code, body) in [
        ("S80A", " GETMAIN R,LV=2000000"),
        ("S804", " GETMAIN EU,LV=2000000,A=A"),
        ("S604", " GETMAIN EU,LV=8,A=16"),
        ("S90A", " GETMAIN R,LV=16; LA 1,4(1); FREEMAIN R,LV=8,A=(1)"),
        ("S60A", " LA 1,512; FREEMAIN R,LV=8,A=(1)"),
        (
            "SA05",
            " GETMAIN EU,LV=8,A=A; FREEMAIN E,LV=8,A=A; FREEMAIN E,LV=8,A=A",
        ),
        (
            "S0F1",
            " GETMAIN R,LV=8; LR 2,1; GETMAIN R,LV=8; FREEMAIN R,LV=8,A=(2); ST 2,0(2); GETMAIN R,LV=8",
        ),
    ] {
        assert_abends(code, body, "A DC F'0'");
    }
}
