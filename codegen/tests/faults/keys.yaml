spec: keys
titel: Misspelt # unknown-key: did you mean `title`
code_page: 999 # bad-value: 1140
records:
  - name: a
    size: 4
    size: 5 # duplicate-key: `size`
    fields:
      - {at: 0, sise: 2, name: a, type: uint} # unknown-key: did you mean `size`
      - {at: 3, size: 1, name: b, type: uint} # gap: byte 2
  - name: b
    fields:
      - {size: 1, name: a, type: unit} # bad-value: did you mean `uint`
      - {size: 1, name: b, type: uint, doc: One, two} # unknown-key: in quotes
      - {size: 1, name: c} # missing-key: `type`
      - {size: 1, name: d, type: text, scale: 2} # keys: only for packed and zoned
      - {size: 1, name: e, type: reserved} # keys: has no name
      - {size: 1, name: f, type: uint, at: -1} # bad-value: found -1
      - {size: 1, name: g, type: uint, when: [1]} # keys: `select`
      - just text # bad-value: a mapping
  - {name: c, feilds: [{size: 1, name: a, type: uint}]} # unknown-key: did you mean `fields`
  - name: d
    colour: red # unknown-key: the keys here are
    size: 2
    fields: [{size: 1, name: a, type: uint}] # gap: byte 1
  - name: e
    doc: One
    doc: Two # duplicate-key: `doc`
    source:
    shade: red # unknown-key: `shade`
    fields:
      - &byte {size: 1, name: a, type: uint, label: }
      - <<: *byte
        name: b
        infered: B # unknown-key: did you mean `inferred`
      - {<<: *byte, name: c, size: 9} # size: 1 to 8
      - {<<: byte, size: 1, name: d, type: uint} # bad-value: takes a mapping
      - {<<: *byte, name: e, at: 030} # bad-value: leading zeros
      - {<<: *byte, name: f, type: } # bad-value: found nothing
  - name: f
    fields:
      - {size: 1, name: a, type: uint, null_if: blanks} # keys: only for packed and zoned
      - {size: 1, name: b, type: zoned, null_if: blanks, const: 1} # keys: cannot be null
      - {size: 1, name: c, type: zoned, null_if: [blank]} # bad-value: did you mean `blanks`
  - name: g
    fields:
      - {size: 1, name: count, type: zoned, null_if: blanks}
      - {size: count, name: text, type: text} # formula: that every such record has
