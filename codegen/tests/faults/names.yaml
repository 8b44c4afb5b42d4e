spec: names
enums:
  - name: shift
    values:
      - {value: 1, name: day}
      - {value: 2, name: day} # duplicate-name: used twice
      - {value: 1, name: again} # duplicate-value: the same value
      - {value: 256, name: wide}
records:
  - name: Employee-Record # bad-name: write `employee_record`
    fields: [{size: 1, name: a, type: uint}]
  - name: shift # duplicate-name: used twice
    fields: [{size: 1, name: a, type: uint}]
  - name: item
    fields:
      - {size: 1, name: a, type: uint}
      - {size: 1, name: a, type: uint} # duplicate-name: used twice
      - {size: 1, name: b, type: uint, count: 2}
      - {size: 1, name: b_at, type: uint} # duplicate-name: would both give
      - {size: 1, name: c, type: uint, enum: shfit} # unknown-name: did you mean `shift`
      - {size: 1, name: d, type: uint, enum: shift} # size: `wide` is 256
      - {name: e, type: record, record: itme} # unknown-name: did you mean `item`
  - name: item_value # duplicate-name: `ItemValue`
    fields: [{size: 1, name: a, type: uint}]
constants:
  - {name: big, value: 256, size: 1} # bad-value: 0 to 255
  - {name: both, value: 1, text: A} # keys: one of
tables:
  - name: halts
    columns: [{name: code, type: text}, {name: fatal, type: bool}]
    rows:
      - [EJ] # size: 2 columns
      - [EJ, maybe] # bad-value: true or false
messages:
  - name: notes
    entries: [{name: a, text: "{Oops"}] # bad-value: braces
