//! Overlay supervision (chapter 6 and Appendix F).

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

/// A and B take turns, and C lies below A.
const TREE: &str = " OVERLAY X; INSERT A; OVERLAY Y; INSERT C; OVERLAY X; INSERT B";
const SEGMENTS: &str = "A CSECT; LA 15,1; BR 14;B CSECT; LA 15,2; BR 14; ENTRY B2;B2 LA 15,4; BR 14;\
                        C CSECT; LA 15,3; BR 14; END";

fn run_tree(body: &str, segments: &str) -> End {
    let main = routine("MAIN", body, "");
    run_with(&library(&[&main, segments, TREE]), Options::default()).0
}

#[test]
fn a_call_changes_its_entry_until_the_segment_is_overlaid() {
    // Registers 2 and 3 point at the entries of B and B2, and 4 at the SEGTAB.
    let body = " L 2,=V(B); LA 2,0(2); L 3,=V(B2); LA 3,0(3); L 4,=A(MAIN-40); LH 5,2(2); LH 6,2(3);\
                ; CALL B; IS 15,2; CALL B2; IS 15,4; CALL B; IS 15,2;\
                ; LH 7,2(2); SR 7,5; IS 7,2; LH 7,2(3); SR 7,6; IS 7,2;\
                ; L 7,36(4); SR 7,3; IS 7,X'01000000'; L 7,8(3); SR 7,2; IS 7,X'04000000';\
                ; LH 7,8(4); IS 7,X'0404'; CALL C; IS 15,3; LH 7,8(4); IS 7,X'0403';\
                ; SH 5,2(2); IS 5,0; SH 6,2(3); IS 6,0;\
                ; L 7,28(4); IS 7,X'01000002'; L 7,36(4); IS 7,X'01000003'; CALL B2";
    assert_eq!(run_tree(body, SEGMENTS), End::Returned(4));
}

#[test]
fn segwt_loads_a_path_and_segld_does_nothing() {
    let body = " EXTRN A; L 2,=A(A); SEGLD C; L 3,0(2); IS 3,0; SEGWT C; L 3,0(2); IS 3,X'41F00001';\
                ; SEGWT B; SEGWT MAIN; L 3,0(2); IS 3,X'41F00002'; CALL A";
    assert_eq!(run_tree(body, SEGMENTS), End::Returned(1));
}

#[test]
fn segwt_may_not_overlay_its_issuer() {
    let segments = "A CSECT; USING *,15; SEGWT B; BR 14;B CSECT; BR 14;C CSECT; BR 14; END";
    let end = run_tree(" CALL B; CALL A", segments).to_string();
    assert!(end.contains("S425") && end.contains("A+"), "{end}");
}

/// A segment's place in a tree.
struct Node {
    region: usize,
    parent: Option<usize>,
}

/// Each step climbs so many levels before it starts a segment. 4 starts a region.
fn grow(steps: &[usize]) -> (Vec<Node>, String) {
    let (mut nodes, mut statements) = (
        vec![Node {
            region: 1,
            parent: None,
        }],
        String::new(),
    );
    for (number, &step) in (1..).zip(steps) {
        let (mut region, mut parent) = (nodes[number - 1].region, Some(number - 1));
        let starts_region = step == 4 && region < 4;
        for _ in 0..step {
            parent = parent
                .filter(|&it| it > 0)
                .map_or(parent, |it| nodes[it].parent);
        }
        if starts_region {
            (region, parent) = (region + 1, None);
        }
        let origin = parent.map_or(format!("R{region}"), |it| format!("P{it}"));
        let keyword = if starts_region { "(REGION)" } else { "" };
        statements += &format!(" OVERLAY {origin}{keyword}; INSERT S{number};");
        nodes.push(Node { region, parent });
    }
    (nodes, statements)
}

/// A call that can return: down the caller's own subtree, or into a later region.
fn may_call(nodes: &[Node], caller: usize, callee: usize) -> bool {
    let mut above = std::iter::successors(nodes[callee].parent, |&it| nodes[it].parent);
    nodes[callee].region > nodes[caller].region || above.any(|it| it == caller)
}

/// Mixes a relocated constant of its own into register 2 before and after each call.
fn section(number: usize, callees: &[usize], padding: usize) -> String {
    let mix = format!(" L 1,P{number}; LR 3,2; SLL 2,5; ALR 2,3; AL 2,0(1);");
    let call = |callee: &usize| match (callee + number) % 3 {
        0 => format!(" SEGWT S{callee}; CALL S{callee};{mix}"),
        _ => format!(" CALL S{callee};{mix}"),
    };
    let calls = String::from_iter(callees.iter().map(call));
    format!(
        "S{number} CSECT; STM 12,14,0(11); LA 11,12(11); LR 12,15; USING S{number},12;{mix}{calls}\
         ; SH 11,T{number}; LM 12,14,0(11); BR 14;T{number} DC H'12';\
         P{number} DC A(K{number}); DS {padding}F;K{number} DC F'{number}';"
    )
}

fn expected(calls: &[Vec<usize>], number: usize, sum: u32) -> u32 {
    let mix = |sum: u32| sum.wrapping_mul(33).wrapping_add(number as u32);
    let call = |sum, &callee: &usize| mix(expected(calls, callee, sum));
    calls[number].iter().fold(mix(sum), call)
}

#[test]
fn a_random_tree_computes_what_the_flat_program_does() {
    let segments = vec((0..5usize, 1..300usize, vec(0..99usize, 0..4)), 2..14);
    let outcome = seeded(40).run(&(segments, vec(0..99usize, 6..12)), |(segments, first)| {
        let (nodes, tree) = grow(&Vec::from_iter(segments.iter().map(|it| it.0)));
        let (mut calls, mut source) = (Vec::new(), String::new());
        let wishes = segments.iter().map(|it| (it.1, &it.2));
        for (number, (padding, picks)) in [(1, &first)].into_iter().chain(wishes).enumerate() {
            let allowed =
                Vec::from_iter((0..nodes.len()).filter(|&it| may_call(&nodes, number, it)));
            let pick = |it: &usize| allowed.get(it % allowed.len().max(1)).copied();
            calls.push(Vec::from_iter(picks.iter().filter_map(pick)));
            source += &section(number, &calls[number], padding);
        }
        let main = routine(
            "MAIN",
            " LA 11,STACK; LA 2,1; CALL S0; SVC 19",
            "STACK DS 64F",
        );
        let source = source + " END";
        let compute = |inputs: &[&str]| {
            let library = library(inputs);
            let mut supervisor = Supervisor::start(&library, "MAIN", Options::default()).unwrap();
            supervisor.run(&mut Script::default());
            supervisor.machine().register(2)
        };
        let flat = compute(&[&main, &source]);
        prop_assert_eq!(flat, expected(&calls, 0, 1));
        prop_assert_eq!(compute(&[&main, &source, &tree]), flat, "{}", tree);
        Ok(())
    });
    outcome.unwrap();
}
