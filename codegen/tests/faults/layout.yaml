spec: layout
records:
  - name: gaps
    size: 10
    fields:
      - {at: 1, size: 2, name: a, type: uint} # gap: byte 0
      - {at: 5, size: 2, name: b, type: uint} # gap: bytes 3-4 # gap: bytes 7-9
  - name: overlaps
    size: 6
    fields:
      - {columns: 1-6, name: all, type: text}
      - {at: 1, size: 1, name: a, type: uint} # overlap: `a` overlaps `all` in byte 1
      - {at: 4, size: 4, name: b, type: uint} # overlap: `b` overlaps `all` # size: has only 6
  - name: sizes
    fields:
      - {at: 0, size: 9, name: a, type: uint} # size: 1 to 8
      - {size: 17, name: b, type: packed} # size: 1 to 16
      - {size: 32, name: c, type: zoned} # size: 1 to 31
      - {size: 6, name: d, type: hex_float} # size: 4 or 8
      - {size: 0, name: e, type: text} # size: 1 to
      - {columns: 0-3, name: f, type: text} # bad-value: counting from 1
      - {columns: 1-3, size: 2, name: g, type: text} # size: 3 columns
      - {name: h, type: text} # missing-key: `size`
      - {at: 90, size: 2, name: i, type: text}
      - {at: 91, size: 2, name: j, type: text} # overlap: `j` overlaps `i`
  - name: bits
    fields:
      - size: 1
        name: a
        type: flags
        bits:
          - {bit: 8, name: a} # size: 0-7
          - {bits: 0-3, name: b}
          - {mask: 0x18, name: c} # overlap: `c` overlaps `b`
          - {mask: 0x05, name: d} # size: one run
          - {bit: 7, name: e, redefines: b} # redefines: `b`
  - name: slack
    size: 20
    fields:
      - {size: 1, name: length, type: uint}
      - {size: length, name: text, type: text} # gap: size: rest
  - name: formulas
    fields:
      - {size: 1, name: length, type: uint}
      - {size: 1, name: letter, type: text}
      - {size: lenght, name: a, type: text} # unknown-name: did you mean `length`
      - {size: letter, name: b, type: text} # formula: not one whole number
      - {size: later, name: c, type: text} # unknown-name: no earlier field
      - {size: 1, name: later, type: uint}
  - name: redefinitions
    fields:
      - {size: 4, name: date, type: text}
      - {size: 1, name: a, type: text, redefines: dat} # redefines: did you mean `date`
      - {at: 4, size: 1, name: b, type: text, redefines: date} # redefines: is not in
      - {at: 3, size: 2, name: c, type: text, redefines: date} # redefines: reaches past
  - name: literals
    fields:
      - {size: 1, name: a, type: uint, const: 256} # bad-value: 0 to 255
      - {size: 2, name: b, type: text, default: ABC} # bad-value: at most 2
      - {size: 1, name: c, type: bytes, const: 40} # bad-value: in quotes
  - {name: selfish, fields: [{name: a, type: record, record: selfish}]} # nesting: hold itself
  - {name: open, framing: fixed, fields: [{size: rest, name: a, type: text}]} # size: rdw
  - {name: holder, fields: [{name: a, type: record, record: open}]} # nesting: ends in `rest`
  - {name: empty, fields: []} # size: needs a field
