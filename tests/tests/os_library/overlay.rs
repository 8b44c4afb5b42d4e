//! Overlay modules. The tables' bytes are those of GY28-6612, Appendix F.

use lommon_os::library::Library;
use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

const PROGRAM: &str =
    "ROOT CSECT; DC V(A),V(B);A CSECT; DC V(C),V(ROOT);B CSECT; DC 6F'2';C CSECT; DC F'3'; END";
const TREE: &str = " OVERLAY X; INSERT A; OVERLAY Y; INSERT C; OVERLAY X; INSERT B";

#[test]
fn the_tables_describe_the_tree() {
    let module = link(&[PROGRAM, TREE]);
    let expected = "$SEGTAB/1@0 ROOT/1@28 $ENTAB/1@30 A/2@58 $ENTAB/2@60 C/3@78 B/4@58";
    assert_eq!(places(&module), expected);
    assert_eq!((module.size(), module.entry()), (0x80, 0x28));
    let area = storage(&module, 0x1000, &[1, 2, 3]);
    let segtab = "00000000 00000000 04010000 00000000 00000000 00000000";
    assert_eq!(words(&area[..0x18]), segtab);
    assert_eq!(
        words(&area[0x18..0x28]),
        "00000002 01000003 02000003 01000003"
    );
    assert_eq!(words(&area[0x28..0x30]), "01001030 0100103C");
    let entab = "47FF0018 00001058 02000000 47FF000C 00001058 04000000 0A2D58FF 000407FF 01001000";
    assert_eq!(words(&area[0x30..0x54]), entab);
    assert_eq!(words(&area[0x58..0x60]), "02001060 00001028");
    assert_eq!(
        words(&area[0x60..0x7C]),
        "47FF000C 00001078 03000000 0A2D58FF 000407FF 02001000 00000003"
    );
}

#[test]
fn a_region_starts_after_the_longest_path_before_it() {
    let program = "ROOT CSECT; DC F'0';A CSECT; DC 6F'1';B CSECT; DC F'2';C CSECT; DC F'3';D CSECT; DC F'4'; END";
    let tree = " OVERLAY X; INSERT A; OVERLAY X; INSERT B; OVERLAY Y(REGION); INSERT C; OVERLAY Y; INSERT D";
    let module = link(&[program, tree]);
    assert_eq!(
        places(&module),
        "$SEGTAB/1@0 ROOT/1@30 A/2@38 B/3@38 C/4@50 D/5@50"
    );
    assert_eq!(
        words(&storage(&module, 0, &[1])[8..16]),
        "03010500 00000000"
    );
}

#[test]
fn common_rises_to_where_all_its_users_have_it() {
    let user = |name, common| format!("{name} CSECT; DC A(AT);{common} COM;AT DS F; END");
    let module = link(&[
        "ROOT CSECT; DC F'0'; END",
        " OVERLAY X",
        &user("A", "FAR"),
        " OVERLAY Y",
        &user("B", "NEAR"),
        &user("B2", "OWN"),
        " OVERLAY Y",
        &user("C", "NEAR"),
        " OVERLAY X",
        &user("D", "FAR"),
    ]);
    let segment = |name| {
        module
            .sections()
            .find(|it| it.name == name)
            .unwrap()
            .segment
    };
    assert_eq!(["FAR", "NEAR", "OWN"].map(segment), [1, 2, 3]);
}

#[test]
fn an_exclusive_call_needs_an_entry_above_it() {
    let tree = " OVERLAY X; INSERT A; OVERLAY X; INSERT B";
    let program = |root| format!("ROOT CSECT; DC V({root});A CSECT; DC V(B);B CSECT; DC F'0'; END");
    assert_eq!(
        messages(&[&program("B"), tree], &Options::default()),
        ["IEW0161"]
    );
    assert_eq!(
        messages(&[&program("A"), tree], &Options::default()),
        ["IEW0182"]
    );
}

#[test]
fn a_segment_may_be_empty() {
    let module = link(&[PROGRAM, " OVERLAY X; OVERLAY Y; INSERT C; OVERLAY X"]);
    assert_eq!(
        Vec::from_iter(module.segments().iter().map(|it| it.length))[1..],
        [0, 8, 0]
    );
}

#[test]
fn impossible_trees_are_refused() {
    let regions = " OVERLAY A(REGION); OVERLAY B(REGION); OVERLAY C(REGION); OVERLAY D(REGION)";
    for (statements, words) in [
        (
            " OVERLAY X; OVERLAY Y; OVERLAY X; OVERLAY Y",
            "line 4: the origin Y is not on the current path",
        ),
        (" OVERLAY X; OVERLAY X(REGION)", "already an origin"),
        (regions, "at most 4 regions"),
        (&" OVERLAY X;".repeat(255), "at most 255 segments"),
        (" OVERLAY X; INSERT A; ENTRY A", "must lie in the root"),
        (" OVERLAY X; INSERT A; ALIAS A", "must lie in the root"),
        (
            " OVERLAY X; INSERT A; OVERLAY X; INSERT A",
            "already inserted into segment 2",
        ),
        (
            " OVERLAY X; INSERT ROOT,A,B,C",
            "the root segment holds no control section",
        ),
    ] {
        assert_refused(&[PROGRAM, statements], words);
    }
    let calls = String::from_iter((0..341).map(|n| format!(" DC V(S{n});")));
    let callees = String::from_iter((0..341).map(|n| format!("S{n} CSECT; DC F'0';")));
    let inputs = [
        &format!("ROOT CSECT;{calls} END"),
        " OVERLAY X",
        &format!("{callees} END"),
    ];
    assert_refused(&inputs, "more than 340 symbols");
}

#[test]
fn an_overlay_module_links_again_as_a_flat_one() {
    let mut options = Options::default();
    options
        .libraries
        .add(None, "old.xmi", &xmit(&[PROGRAM, TREE]))
        .unwrap();
    let flat = link_with(&[" INCLUDE SYSLIB(ROOT)"], &options);
    assert_eq!(places(&flat), "ROOT/1@0 A/1@8 C/1@10 B/1@18");
    assert_eq!(
        words(&storage(&flat, 0, &[1])[..16]),
        "00000008 00000018 00000010 00000000"
    );
}

/// Each section holds its number and calls others. Following a call by hand, through an ENTAB if
/// it leads to one, must end at the callee's number.
#[test]
fn every_call_in_a_random_tree_reaches_its_callee() {
    let segments = vec((0..5usize, 0..900usize, vec(0..12usize, 1..4)), 2..12);
    let outcome = seeded(32).run(&segments, |segments| {
        let count = segments.len();
        let (mut source, mut tree, mut depth, mut region) = (String::new(), String::new(), 0, 1);
        for (n, (step, padding, callees)) in segments.iter().enumerate() {
            let callees = if n == 0 {
                &Vec::from_iter(0..count)
            } else {
                callees
            };
            source += &format!("S{n} CSECT; DC F'{n}';");
            source.extend(callees.iter().map(|it| format!(" DC V(S{});", it % count)));
            source += &format!(" DS {padding}F;");
            if n > 0 && *step == 4 && region < 4 {
                (region, depth) = (region + 1, 1);
                tree += &format!(" OVERLAY R{region}(REGION); INSERT S{n};");
            } else if n > 0 {
                depth = (depth + 1usize).saturating_sub(*step).max(1);
                // An origin is named after the segment that first starts there.
                let origin = origin_at(&tree, region, depth, *step == 0, n);
                tree += &format!(" OVERLAY {origin}; INSERT S{n};");
            }
        }
        let content = xmit(&[&(source + " END"), &tree]);
        let module = Library::read("a.xmi", &content)
            .unwrap()
            .require("S0")
            .unwrap();
        prop_assert!(module.attributes().executable());
        for (n, (_, _, callees)) in segments.iter().enumerate().skip(1) {
            for (slot, callee) in (1..).zip(callees) {
                prop_assert_eq!(follow(&module, n as u8 + 1, slot), (callee % count) as u32);
            }
        }
        Ok(())
    });
    outcome.unwrap();
}

/// A new origin, or the one at this depth of the current path.
fn origin_at(tree: &str, region: usize, depth: usize, is_new: bool, segment: usize) -> String {
    let prefix = format!("R{region}D{depth}S");
    let last = tree
        .rsplit([' ', ';'])
        .find(|word| word.starts_with(&prefix));
    match last.filter(|_| !is_new) {
        _ if depth == 1 => format!("R{region}"),
        Some(origin) => origin.to_owned(),
        None => format!("{prefix}{segment}"),
    }
}

/// The first word of what the constant in word `slot` of a segment calls.
fn follow(module: &LoadModule, segment: u8, slot: u32) -> u32 {
    const BASE: u32 = 0x5000;
    let loaded = |segment: u8| {
        let above = |&it: &u8| Some(module.segment(it).unwrap().parent).filter(|&it| it > 0);
        let path = std::iter::successors(Some(segment), above).chain([1]);
        storage(module, BASE, &Vec::from_iter(path))
    };
    let area = loaded(segment);
    let constant = word(&area, module.segment(segment).unwrap().address + 4 * slot);
    let target = (constant & 0xFF_FFFF) - BASE;
    if constant >> 24 == 0 {
        return word(&area, target);
    }
    let last_entry = target + (word(&area, target) & 0xFFF);
    assert_eq!(word(&area, last_entry), 0x0A2D_58FF);
    word(
        &loaded(area[target as usize + 8]),
        word(&area, target + 4) - BASE,
    )
}
