use lommon_media::cards::Place;

use super::*;
use crate::asm::tests::{assembly, code};

/// What a call of a macro with these operands and this model generates, with `;` between statements.
fn filled(operands: &'static str, model: &'static str, call: &str) -> Checked<String> {
    let mut macros = Macros::of(System::Dos);
    macros.definitions = vec![Definition {
        name: "M",
        operands,
        model,
    }];
    let call = Statement::new(Place::line("test", 1), call.to_owned());
    let statements = macros.expand(&call).unwrap()?;
    let words = |it: &Statement| it.lines[0].split_whitespace().collect::<Vec<_>>().join(" ");
    Ok(statements.iter().map(words).collect::<Vec<_>>().join(";"))
}

#[test]
fn operands_and_their_parts_are_substituted() {
    let model = "X&SYSNDX: DC &A(2),N'&A,&B[4-],&K.(1),&Q";
    let statements = filled("A,B,Q,K=7", model, "L m (a,(b,c)),sys004,'x,y'");
    assert_eq!(
        statements.unwrap(),
        "L DS 0H;X0001 DC (B,C),2,004,7(1),'x,y'"
    );
}

#[test]
fn conditions_and_loops_choose_statements() {
    let model = ".FOR &X,&Y IN &A\n.IF &X is register and not &Y\nR &SYSINDEX\n\
                 .ELIF &X = P|Q or &Y is number\nS &X\n.ELSE\nT\n.END\n.END";
    let statements = filled("A", model, " M ((1),,Q,Z,W,5,(1)+(2))");
    assert_eq!(statements.unwrap(), "R 1;S Q;S W;T");
}

#[test]
fn a_bad_call_or_model_is_refused() {
    for (model, call, cause) in [
        ("X", " M 1,2", "`2` is not expected"),
        ("X", " M KEYS=1", "did you mean `KEY`?"),
        ("X", " M KEY=1,KEY=2", "given twice"),
        ("X", " M (1", "not closed"),
        (".ERROR no &A", " M 1", "M: no 1"),
        (".IF &A", " M", "lacks an .END"),
        ("X &Z", " M", "&Z, which is no operand"),
        ("M", " M", "deep"),
    ] {
        let error = filled("A,KEY=", model, call).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn every_built_in_model_is_well_formed() {
    for definition in SYSTEMS
        .into_iter()
        .flat_map(|system| Macros::of(system).definitions)
    {
        assert_eq!(
            Model::parse(definition.model).err(),
            None,
            "{}",
            definition.name
        );
    }
}

/// Y24-5017, Figure 36.
#[test]
fn a_ccb_holds_its_unit_and_channel_program() {
    assert_eq!(
        code(" CCB SYSLST,X'123456'"),
        "00000000000000030012345600000000"
    );
    assert_eq!(
        code(" CCB SYS012,8,X'0400'"),
        "000004000000010C0000000800000000"
    );
}

#[test]
fn registers_are_saved_at_their_own_places() {
    assert_eq!(
        code(" SAVE (14,12); SAVE (2,5); RETURN (0)"),
        "90ECD00C9025D01C5800D01407FE"
    );
}

#[test]
fn the_calls_tell_the_system() {
    assert_eq!(code(" USING *,15; WAIT (1)"), "918010024710F00A0A07");
    assert_eq!(code(" WAIT ECB=(1)"), "410000010A01");
    let error = assembly(" EOJ", Some(System::Os))
        .into_result()
        .unwrap_err();
    assert!(
        error.to_string().contains("EOJ is a macro of DOS"),
        "{error}"
    );
}
