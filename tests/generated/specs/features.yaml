spec: features
title: Every feature of the record language, in combination
enums:
  - name: kind
    values:
      - {value: 0, name: none}
      - {value: 1, name: one}
      - {value: 2, name: two}
      - {value: 3, name: three}
  - name: word
    values: [{text: ESD, name: symbols}, {text: END, name: end}]
flags:
  - name: shared
    size: 3
    bits:
      - {bit: 0, name: first}
      - {mask: 0x0FFF00, name: middle}
      - {bits: 22-23, name: last, enum: kind}
      - {bit: 23, name: odd, redefines: last}
records:
  - name: numbers
    fields:
      - {size: 1, name: u1, type: uint}
      - {size: 3, name: u3, type: uint, default: 7}
      - {size: 5, name: u5, type: uint, endian: little}
      - {size: 8, name: u8, type: uint}
      - {size: 1, name: i1, type: int}
      - {size: 3, name: i3, type: int, endian: little, default: -2}
      - {size: 7, name: i7, type: int}
      - {size: 8, name: i8, type: int}
      - {size: 3, name: word, type: uint, enum: word, default: end}
      - {size: 1, name: kind, type: uint, enum: kind}
      - {name: shared, type: flags, flags: shared, endian: little}
      - {size: 8, name: wide, type: flags, bits: [{bits: 0-63, name: all}]}
      - {size: 4, name: short, type: hex_float, default: "1.5"}
      - {size: 8, name: long, type: hex_float}
  - name: decimals
    fields:
      - {size: 1, name: p1, type: packed}
      - {size: 8, name: p8, type: packed, scale: 3, signed: false}
      - {size: 9, name: p9, type: packed, default: "-12"}
      - {size: 16, name: p16, type: packed, scale: 31}
      - {size: 1, name: z1, type: zoned, signed: true}
      - {size: 31, name: z31, type: zoned, scale: 2}
      - {size: 2, name: list, type: packed, count: 3, scale: 1}
  - name: unfilled
    fields:
      - &amount {size: 2, name: amount, type: packed, scale: 1, null_if: [blanks, low_values]}
      - {<<: *amount, name: amounts, size: 1, count: 2, doc: }
      - {size: 2, name: year, type: zoned, null_if: high_values, default: 76}
      - {size: 1, name: decade, type: zoned, null_if: blanks, redefines: year}
  - name: texts
    fill: 0x40
    framing: cards
    size: 80
    fields:
      - {columns: 1, name: mark, type: text, const: "*"}
      - {columns: 2-9, name: us, type: text, default: HELLO}
      - {columns: 10-13, name: german, type: text, code_page: 273}
      - {columns: 14-17, name: international, type: text, code_page: 500}
      - {columns: 18-21, name: open, type: text, code_page: 1047}
      - {columns: 22-25, name: euro, type: text, code_page: 1140}
      - {columns: 26-29, name: ascii, type: text, code_page: ascii}
      - {columns: 30-35, name: pairs, type: text, count: 3}
      - {columns: 36-37, name: raw, type: bytes, default: "00FF"}
      - {columns: 30-33, name: as_number, type: zoned, redefines: pairs}
      - {columns: 30-31, name: as_point, type: record, record: point, redefines: pairs}
      - {columns: 38-39, name: raws, type: bytes, count: 2}
      - {at: 39, size: rest, type: reserved}
  - name: point
    fields:
      - {size: 1, name: x, type: int}
      - {size: 1, name: y, type: uint, enum: kind}
  - name: label
    fields:
      - {size: 1, name: head, type: flags, bits: [{bit: 0, name: bold}, {bits: 6-7, name: size}]}
      - {size: head.size, name: text, type: text}
      - {size: 1, name: price, type: packed}
  - name: nesting
    fields:
      - {name: origin, type: record, record: point}
      - {name: corners, type: record, record: point, count: 2}
      - {name: choice, type: record, record: tagged}
      - {name: choices, type: record, record: tagged, count: 2}
      - {name: title, type: record, record: label}
      - {name: pair, type: record, record: label, count: 2}
      - {size: 1, name: end, type: uint, const: 0xFF}
  - name: lists
    framing: bdw
    fields:
      - {size: 1, name: count, type: zoned}
      - {size: 2, name: left, type: uint, count: count}
      - {size: 1, name: right, type: packed, count: count}
      - {size: 1, name: bytes, type: int}
      - {name: points, type: record, record: point, length: "round_up(bytes, 2)"}
      - {size: 1, name: labels_count, type: uint}
      - {name: labels, type: record, record: label, count: labels_count - 1}
      - {size: 1, name: notes_length, type: uint}
      - {name: notes, type: record, record: label, length: notes_length}
      - {size: 2, name: codes, type: uint, until: "00"}
      - {name: tail, type: record, record: label, until: "FF"}
      - {size: 1, type: reserved}
      - {name: others, type: record, record: label, count: rest}
  - name: boxed
    size: 32
    fill: 0x40
    fields:
      - {size: 1, name: length, type: uint}
      - {size: (length + 1) / 2, name: data, type: bytes}
      - {size: 1, type: reserved, fill: 0}
      - {size: rest, type: reserved}
      - {at: 12, size: 1, name: room, type: uint}
      - {size: 4 - room, name: name, type: text}
      - {size: rest, name: remark, type: text}
      - {at: 22, size: 1, name: digits, type: uint, until: "00"}
      - {size: rest, name: slack, type: bytes}
      - {at: 30, size: 2, name: sequence, type: zoned}
  - name: open_text
    fields:
      - {size: 2, name: key, type: uint}
      - {size: rest, name: text, type: text}
  - name: open_filler
    fill: 0x40
    fields: [{size: 1, name: key, type: uint}, {size: rest, type: reserved}]
  - name: open_numbers
    fields: [{size: 2, name: values, type: int, count: rest}]
  - name: tagged
    size: 4
    select: kind
    fields:
      - {at: 0, size: 1, name: kind, type: uint, enum: kind}
      - {at: 3, size: 1, name: state, type: flags, bits: [{bit: 7, name: done}]}
    variants:
      - {name: empty, when: none, fields: [{at: 1, size: 2, type: reserved}]}
      - {name: amount, when: [one, two], fields: [{at: 1, size: 2, name: amount, type: packed}]}
      - {name: other, fields: [{at: 1, size: 2, name: data, type: bytes}]}
  - name: stream
    select: head.kind
    fields:
      - size: 1
        name: head
        type: flags
        bits: [{bits: 0-1, name: kind, enum: kind}, {bits: 5-7, name: length}]
    variants:
      - {name: bare, when: [none]}
      - {name: sized, when: [one], fields: [{size: head.length, name: data, type: bytes}]}
      - {name: word, when: [two], size: 3, fields: [{size: 2, name: value, type: int}]}
  - name: by_kind
    size: 10
    select: head.kind
    fields:
      - at: 0
        size: 1
        name: head
        type: flags
        bits:
          - {bit: 0, name: resolved, when: [one]}
          - {bit: 0, name: weak, when: [two, three]}
          - {bits: 6-7, name: kind, enum: kind}
      - {at: 1, size: 3, name: address, type: uint, when: [none, one]}
      - {at: 1, size: 2, name: owner, type: text, when: [two]}
      - {at: 1, size: 1, name: high, type: uint, redefines: address, when: [one]}
      - {at: 4, size: 1, name: amounts, type: packed, count: 2, when: [one, two]}
      - {at: 6, name: point, type: record, record: point, when: [three]}
      - {at: 6, size: 1, name: mark, type: uint, const: 9, when: [one]}
      - {at: 7, size: 1, type: reserved, fill: 0xFF, when: [one]}
      - {at: 8, size: 2, name: bytes, type: bytes, when: [none]}
