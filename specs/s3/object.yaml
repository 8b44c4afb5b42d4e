spec: s3
title: Object (R) modules
source: SY21-0530, Figure 2
doc: >-
  A module is a run of 64-byte records: S records that list its names, T records that hold its
  text, and one E record. What the figure leaves out was read from 367 System/36 modules, which
  have the same records.
constants:
  - name: no_start_address
    value: 0xFFFF
    size: 2
    doc: What an E record holds when the module names no start address.
  - name: aligned_category
    value: 128
    size: 1
    doc: Added to a category, it asks that the module start on a 256-byte boundary.
    inferred: Figure 11 has a flag for boundary alignment and does not say what sets it.
enums:
  - name: object_record_type
    doc: What a 64-byte record holds.
    values:
      - {text: S, name: symbols, doc: External symbol list (ESL) fields}
      - {text: T, name: text, doc: Text and its relocation directory (RLD)}
      - {text: E, name: end, doc: The end of a module}
      - {text: H, name: header, doc: The directory data of a punched module}
      - {text: /, name: end_of_file, doc: "The /* record, after the last module"}
      - {value: 0x40, name: options, doc: The options record that starts $WORK}
      - {value: 0x00, name: padding, doc: The unused end of a sector}
  - name: esl_type
    doc: What an ESL field names.
    values:
      - {value: 0, name: module, doc: The module itself}
      - {value: 1, name: entry, doc: An entry point in it}
      - {value: 2, name: external, doc: "A name in another module, or a common area"}
  - name: external_type
    doc: What an EXTRN field refers to.
    inferred: The figure's first three codes are illegible. They follow from X'83' and Figure 9.
    values:
      - {value: 0x00, name: module, doc: A module. Real modules use it for entry points too}
      - {value: 0x03, name: weak_module, doc: "A module, if something else brings it in"}
      - {value: 0x80, name: entry, doc: An entry point}
      - {value: 0x83, name: weak_entry, doc: "An entry point, if something else brings it in"}
      - {value: 0x04, name: global_common, doc: The common area that comes first in storage}
      - {value: 0x05, name: local_common, doc: The common area that follows it}
  - name: rld_type
    doc: What the two text bytes that an RLD points at hold.
    values:
      - {value: 0, name: local, doc: An assembled address in this module}
      - {value: 2, name: external, doc: The number of an EXTRN}
      - {value: 3, name: external_plus, doc: A constant to add to an EXTRN's address}
records:
  - name: object
    size: 64
    doc: One record of an object module.
    select: type
    fields:
      - {at: 0, size: 1, name: type, type: uint, enum: object_record_type, doc: The record's letter.}
    variants:
      - name: symbols
        when: [symbols]
        doc: An S record.
        fields:
          - {at: 1, size: 1, name: length, type: uint, doc: "The bytes of ESL fields, less one."}
          - {name: fields, type: record, record: esl_field, length: length + 1, doc: Up to five fields.}
          - {size: rest, type: reserved}
      - name: text
        when: [text]
        doc: A T record.
        fields:
          - {at: 1, size: 1, name: length, type: uint, doc: "The bytes of text, less one."}
          - {at: 2, size: 2, name: last_address, type: uint, doc: The assembled address of the last text byte.}
          - {size: length + 1, name: text, type: bytes, doc: Instructions and constants.}
          - name: rlds
            size: rest
            type: bytes
            doc: Zeros, then the RLDs, which are read leftwards from the record's last byte.
      - name: end
        when: [end]
        doc: An E record.
        fields:
          - name: start_address
            at: 1
            size: 2
            type: uint
            default: 0xFFFF
            doc: The assembled address where the program starts, or X'FFFF' for none.
          - {at: 3, size: 61, type: reserved}
      - name: other
        when: [header, end_of_file, options, padding]
        doc: A record that stands between modules.
        fields:
          - {at: 1, size: 63, name: data, type: bytes, doc: The rest of the record.}
  - name: esl_field
    size: 12
    doc: One name of the external symbol list. EXTRNs and commons are numbered from 1, in order.
    select: type
    fields:
      - {at: 0, size: 6, name: name, type: text, doc: "The name, or blanks for a common area."}
      - {at: 6, size: 1, name: type, type: uint, enum: esl_type, doc: What it names.}
    variants:
      - name: module
        when: [module]
        doc: The first field of a module.
        fields:
          - {at: 7, size: 2, name: start, type: uint, doc: The assembled address of its first byte.}
          - {at: 9, size: 2, name: length, type: uint, doc: Its length in bytes.}
          - {at: 11, size: 1, name: category, type: uint, doc: "0 for the root, 1-7 for a system overlay, 8-127 for a user overlay."}
      - name: entry
        when: [entry]
        doc: An entry point.
        fields:
          - {at: 7, size: 2, name: address, type: uint, doc: Its assembled address.}
          - {at: 9, size: 3, type: reserved}
      - name: external
        when: [external]
        doc: An EXTRN or a common area.
        fields:
          - {at: 7, size: 1, name: subtype, type: uint, enum: external_type, doc: What it refers to.}
          - name: length
            at: 8
            size: 2
            type: uint
            doc: The length of a common area.
            inferred: The figure does not show clearly where the length stands.
          - {at: 10, size: 2, type: reserved}
  - name: object_rld
    size: 1
    doc: The byte of a T record's RLD that a leftward scan meets first.
    fields:
      - name: rld
        size: 1
        type: flags
        doc: One address to relocate.
        bits:
          - {bits: 0-1, name: kind, enum: rld_type, doc: "For external_plus, the two bytes to the left hold the EXTRN's number."}
          - {bits: 2-7, name: offset, doc: "Where the address's right byte is, from the first text byte."}
  - name: end_of_file_record
    size: 64
    doc: The record that ends $WORK.
    fields:
      - {at: 0, size: 2, name: mark, type: text, const: /*, doc: The mark.}
      - {at: 2, size: 62, type: reserved}
