use super::*;

/// A small pack with a source member of two sectors, a load module of two and an object module.
fn sound_image() -> Vec<u8> {
    let mut pack = small();
    let text = source("S", &"0123456789\n".repeat(30));
    let members = [
        text,
        Member::Module(load("A", 2)),
        Member::Module(object("B")),
    ];
    pack.put(members.iter().map(|member| (member, Permanent)))
        .unwrap();
    pack.as_bytes().to_vec()
}

#[test]
fn damage_is_found_in_its_sector() {
    let sound = sound_image();
    let cases: [(usize, usize, &[u8], &str); _] = [
        (2, 0, &[0], "no volume label"),
        (2, 37, &[0x04, 0x61], "C/S 0461"),
        (2, 41, &[0x00, 0x00], "cannot run from"),
        (2, 15, &[0x05, 0x00], "two areas"),
        (2, 57, &[0xEE, 0xEE], "C/S EEEE"),
        (2, 65, &[0x00, 0x09], "counts 9 sectors"),
        (DIRECTORY, 0, &[0xC1], "type X'C1'"),
        (DIRECTORY, 2, &[0x00], "name"),
        (DIRECTORY, 7, &[0x00, 0x08], "does not have"),
        (DIRECTORY, 19, &[0xFF, 0xFF], "65535 sectors"),
        (DIRECTORY, 28, &[0x05, 0x04], "another module"),
        (DIRECTORY, 0, &[0; 256], "counts 3 sectors"),
        (SOURCE, 254, &[0x04, 0x00], "already in a chain"),
        (SOURCE, 7, &[0x05, 0x00], "outside the source library"),
        (SOURCE + 1, 254, &[0x04, 0x04], "already in a chain"),
        (SOURCE + 1, 254, &[0xFF, 0xFF], "ends here"),
        (MODULES + 2, 64, &[0x00], "in R B, record 2"),
    ];
    for (sector, offset, bytes, words) in cases {
        let mut image = sound.clone();
        image[sector * 256 + offset..][..bytes.len()].copy_from_slice(bytes);
        let mut pack = Pack::from_bytes("pack", image).unwrap();
        let error = pack.check().unwrap_err().to_string();
        assert!(
            error.starts_with(&format!("pack: sector {sector} ")),
            "{error}"
        );
        assert!(error.contains(words), "{error}");
        if sector < MODULES {
            refused(&mut pack, load("NEW", 1), Permanent);
        }
    }
}

#[test]
fn a_file_may_end_after_its_libraries_but_not_in_them() {
    let cut = |sectors: usize| Pack::from_bytes("pack", sound_image()[..sectors * 256].to_vec());
    cut(MODULES + 24).unwrap().check().unwrap();
    let error = cut(MODULES + 9).unwrap().check().unwrap_err().to_string();
    assert!(error.contains("sector 249 "), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_pack_that_takes_a_change_stays_sound(
        sector in prop::sample::select(&[2, 2, SOURCE, SOURCE + 1, DIRECTORY][..]),
        patches in prop::collection::vec((prop_oneof![0..82usize, 254..256usize], any::<u8>()), 1..3),
    ) {
        let mut image = sound_image();
        for (offset, byte) in patches {
            image[sector * 256 + offset] = byte;
        }
        let mut pack = Pack::from_bytes("pack", image).unwrap();
        if let Ok(listing) = pack.listing() {
            prop_assert!(listing.to_string().starts_with("PACK"));
        }
        if pack.check().is_ok() && pack.catalog(&load("NEW", 1), Permanent).is_ok() {
            let _ = pack.allocate(pack.allocation().unwrap());
            pack.check().unwrap();
        }
    }
}
