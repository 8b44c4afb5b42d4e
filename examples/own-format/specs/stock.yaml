spec: stock
title: Stock file
records:
  - name: part
    size: 20
    doc: One kind of part in the store.
    fields:
      - {at: 0, size: 10, name: name, type: text}
      - {at: 10, size: 2, name: on_hand, type: uint}
      - {at: 12, size: 4, name: price, type: packed, scale: 2}
      - {at: 16, size: 1, name: state, type: flags, bits: [{bit: 0, name: sold_out}]}
      - {at: 17, size: 3, type: reserved}
grammars:
  - name: orders
    doc: Statements that change the stock file.
    prefix: //
    assign: "-"
    comments: ["*"]
    types:
      - {name: part_name, type: name, length: 1-10}
      - {name: quantity, type: number, range: 1-9999}
    statements:
      - verb: ADD
        keywords:
          - {name: part, type: part_name, required: true}
          - {name: quantity, keyword: QTY, type: quantity, default: 1}
          - {name: cents, type: number, range: 0-9999999, required: true}
      - verb: SELL
        keywords:
          - {name: part, type: part_name, required: true}
          - {name: quantity, keyword: QTY, type: quantity, default: 1}
