spec: media
title: Files of variable-length records
source: The V and VB record formats of OS/360
constants:
  - {name: largest_block, value: 32760, doc: "The most bytes in a block, its descriptor word included."}
records:
  - name: descriptor_word
    size: 4
    doc: Stands before each record (an RDW) and, in a blocked file, before each block (a BDW).
    fields:
      - {at: 0, size: 2, name: length, type: uint, label: LL, doc: "The length of the record or block, these four bytes included."}
      - {at: 2, size: 2, name: segment, type: uint, label: BB, doc: "Zero, except in a piece of a spanned record."}
