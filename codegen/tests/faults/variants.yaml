spec: variants
enums:
  - name: kind
    values: [{value: 0, name: sale}, {value: 1, name: refund}]
records:
  - name: entry
    size: 2
    select: kind
    fields: [{size: 1, name: kind, type: uint, enum: kind}]
    variants:
      - {name: a, when: [sale], fields: [{size: 1, type: reserved}]}
      - {name: b, when: [sale], fields: [{size: 1, type: reserved}]} # unreachable: `b` is unreachable
      - {name: c, when: [256], fields: [{size: 1, type: reserved}]} # unreachable: only 0 to 255
      - {name: d, when: [refnud], fields: [{size: 1, type: reserved}]} # unknown-name: `refund`
      - {name: e, fields: [{at: 0, size: 2, name: a, type: uint}]} # overlap: `a` overlaps `kind`
      - {name: f, when: [9], fields: [{size: 1, type: reserved}]} # unreachable: `f` is unreachable
  - name: full
    select: head.last
    fields: [{size: 1, name: head, type: flags, bits: [{bit: 7, name: last}]}]
    variants:
      - {name: a, when: [0, 1]}
      - {name: b} # unreachable: take every code
  - name: segment
    select: kind
    fields:
      - {size: 1, name: kind, type: uint}
      - {at: 1, size: 2, name: a, type: uint, when: [1, 2]}
      - {at: 1, size: 2, name: b, type: uint, when: [3]}
      - {at: 2, size: 1, name: c, type: uint, when: [2]} # overlap: `c` overlaps `a`
      - {at: 3, size: 1, name: d, type: uint, when: [300]} # unreachable: cannot hold 300
  - name: lost
    select: knid # unknown-name: did you mean `kind`
    fields: [{size: 1, name: kind, type: uint}]
