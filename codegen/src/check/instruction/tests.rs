use crate::{Source, Specs};

const SOUND: &str = "
spec: toy
instruction_sets:
  - name: cpu
    flags: [{name: privileged}]
    layouts:
      - {name: short, size: 2, fields: {r: 8-11, s: 12-15, both: 8-15}}
      - {name: long, size: 3, modes: [0x40, 0x80], fields: {b: 0-1, l: 8-15, d: 16-23}}
    formats:
      - {name: pair, layouts: [short], operands: [{value: r}, {value: s}]}
      - {name: field, layouts: [long], operands: [{address: d, length: l, base: b}]}
    operations:
      - {code: 0x01, mnemonic: KEY, format: pair, flags: [privileged]}
      - {code: 0x02, mnemonic: ZERO, format: field, alignment: 4}
    extended:
      - {mnemonic: K0, operation: KEY, set: {r: 0}}
";

fn codes(text: &str) -> Vec<String> {
    let Err(error) = Specs::load(&[Source::new("toy.yaml", text)]) else {
        return Vec::new();
    };
    let diagnostics = error.diagnostics().iter();
    diagnostics.map(|it| it.code.to_owned()).collect()
}

#[test]
fn each_fault_is_reported_once_under_its_code() {
    assert_eq!(codes(SOUND), [""; 0]);
    for (sound, faulty, code) in [
        ("size: 2", "size: 9", "bad-value"),
        ("s: 12-15", "s: 12-16", "size"),
        ("b: 0-1", "b: 6-9", "size"),
        ("s: 12-15", "s: wide", "bad-value"),
        ("both: 8-15", "layout: 8-15", "bad-name"),
        ("[0x40, 0x80]", "[]", "bad-value"),
        ("[0x40, 0x80]", "[0x40, 0xFF]", "size"),
        ("[0x40, 0x80]", "[0x40, 0x40]", "duplicate-value"),
        ("layouts: [short]", "layouts: [shrot]", "unknown-name"),
        ("{value: s}", "{value: t}", "unknown-name"),
        ("{value: s}", "{value: both}", "overlap"),
        ("{value: s}", "{value: s, base: r}", "keys"),
        ("length: l", "excess: l", "keys"),
        ("format: field", "format: feld", "unknown-name"),
        ("flags: [privileged]", "flags: [secret]", "unknown-name"),
        ("alignment: 4", "alignment: 3", "bad-value"),
        ("mnemonic: ZERO", "mnemonic: zero", "bad-name"),
        ("mnemonic: K0", "mnemonic: ZERO", "duplicate-name"),
        ("operation: KEY", "operation: KAY", "unknown-name"),
        ("{r: 0}", "{r: 16}", "size"),
        ("{r: 0}", "{both: 0}", "overlap"),
    ] {
        assert_eq!(codes(&SOUND.replace(sound, faulty)), [code], "{faulty}");
    }
}
