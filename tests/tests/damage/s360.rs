//! System/360 assembler source.

use lommon_s360::asm::{self, Options};

use crate::{example, survives};

/// The kinds of statement that the examples lack.
const RARE: &str = "RARE     START 256
         ENTRY HERE
         EXTRN THERE
         USING *,12,11
HERE     MVC   AREA(4),=2CL4'AB'
         AP    AREA(3),=P'-12.5'
         L     1,FIELD-MAP+4*2/1(2,3)
         CNOP  2,8
         CCW   2,AREA,X'20',L'AREA
         DC    2FS4'1.5E2',HL1'3',E'1E-9',DE2'7.25',BL2'101',ZL3'12'
         DC    FL.12'5',3AL3(*+1,THERE-HERE),V(OTHER),Y(2),S(4(5))
AREA     DS    2CL40
         ORG   AREA+8
SIZE     EQU   *-AREA+1
         ORG
         SPACE 2
         LTORG
         DROP  11
MAP      DSECT
FIELD    DS    0D
         COM
         DS    4F
         END   HERE
";

pub fn deck(source: &str) -> Vec<u8> {
    let assembly = asm::assemble("good", source.as_bytes(), &Options::default());
    assembly.into_result().unwrap().as_bytes().to_vec()
}

#[test]
fn source() {
    let sources = [
        RARE.to_owned(),
        RARE.to_owned(),
        example("s360-ipl/list.asm"),
        example("os-checkpoint/squares.asm"),
        example("os-overlay/report.asm"),
    ];
    survives(60, |dice| {
        let good = dice.pick(&sources);
        let source = dice.text(good);
        asm::assemble("bad", source.as_bytes(), &Options::default()).into_result()?;
        Ok(())
    });
}

#[test]
fn a_macro_that_is_named_after_an_instruction_is_refused() {
    let source = b" MACRO\n DS\n MEND\nAREA DS F\n END\n";
    let assembly = asm::assemble("bad", source, &Options::default());
    assert_eq!(assembly.diagnostics[0].line(), Some(1));
    assert!(assembly.output().is_none());
}
