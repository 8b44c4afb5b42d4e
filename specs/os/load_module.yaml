spec: os
title: Load modules
source: GY28-6612, chapter 5 and Appendix D, and modules made by IBM's linkage editors
flags:
  - name: attributes
    size: 2
    doc: What a load module is and how it may be used.
    source: GY28-6612, Appendix D
    bits:
      - {bit: 0, name: reenterable, label: RENT, doc: Several callers may run one copy at once}
      - {bit: 1, name: reusable, label: REUS, doc: Several callers may run one copy in turn}
      - {bit: 2, name: overlay, label: OVLY, doc: It has an overlay structure}
      - {bit: 3, name: test, label: TEST, doc: It is under test with TESTRAN}
      - {bit: 4, name: only_loadable, label: LOAD, doc: Only LOAD may bring it in}
      - {bit: 5, name: scatter, doc: Its sections may be loaded apart}
      - {bit: 6, name: executable, doc: The linkage editor found no error that forbids running it}
      - {bit: 7, name: one_text_record, doc: It has one text record and no RLD items}
      - {bit: 8, name: not_for_level_e, doc: The level E linkage editor cannot read it}
      - {bit: 9, name: origin_zero, doc: Its first text record belongs at address 0}
      - {bit: 10, name: entry_zero, doc: Its entry point is at address 0}
      - {bit: 11, name: no_relocations, doc: It has no RLD items}
      - {bit: 12, name: not_editable, doc: It cannot be linked again}
      - {bit: 13, name: test_symbols, doc: It holds symbol records for TESTRAN}
      - {bit: 14, name: large_editor, doc: The 44K linkage editor or a later one made it}
      - {bit: 15, name: refreshable, doc: A fresh copy may replace it while it runs}
  - name: directory_indicators
    size: 1
    doc: What a directory entry is, and what follows in it.
    bits:
      - {bit: 0, name: alias, doc: The name is an alias}
      - {bits: 1-2, name: pointers, doc: How many record pointers start the user data}
      - {bits: 3-7, name: halfwords, doc: The length of the user data}
  - name: module_record_type
    size: 1
    doc: The first byte of every record of a load module but text, which is known only by its place.
    bits:
      - {bits: 0-3, name: kind, enum: module_record_kind, doc: What the record is}
      - {bit: 4, name: ends_module, doc: "This record, or the text that it announces, is the module's last"}
      - {bit: 5, name: ends_segment, doc: "This record, or the text that it announces, is its segment's last"}
      - {bit: 6, name: has_relocations, doc: It holds RLD items}
      - {bit: 7, name: text_follows, doc: The next record is text}
enums:
  - name: module_record_kind
    doc: The kinds of record in a load module.
    values:
      - {value: 0, name: control, doc: "A control record, an RLD record, or both in one"}
      - {value: 1, name: scatter, doc: The translation and scatter tables}
      - {value: 2, name: symbols, doc: The composite external symbol dictionary}
      - {value: 4, name: test_symbols, doc: Symbols for TESTRAN}
      - {value: 8, name: identification, doc: "What made or patched the module, in later systems"}
  - name: symbol_kind
    doc: What an item of the composite external symbol dictionary is.
    values:
      - {value: 0x0, name: section, doc: "SD: a named control section"}
      - {value: 0x2, name: external, doc: "ER: a name that nothing defined"}
      - {value: 0x3, name: entry, doc: "LR: an entry point in a section"}
      - {value: 0x4, name: private, doc: "PC: a control section with no name"}
      - {value: 0x5, name: common, doc: "CM: a common area"}
      - {value: 0x6, name: pseudo_register, doc: "PR: an external dummy section, of later systems"}
      - {value: 0x7, name: unused, doc: An item that was deleted}
      - {value: 0xA, name: weak_external, doc: "WX: a name that was allowed to stay undefined"}
constants:
  - {name: addressable_bytes, value: 0x1000000, size: 4, doc: What 24 bits address}
  - {name: section_boundary, value: 8, size: 4, doc: Every section starts on a doubleword}
  - {name: cesd_items_per_record, value: 15}
  - {name: control_record_data, value: 236, doc: "The most bytes of RLD items and text pieces written in one record, which must fit fetch's buffer"}
  - {name: scatter_record_data, value: 1020, doc: The most bytes of tables in one scatter record}
  - name: text_record_size
    value: 3072
    doc: The longest text record written
    inferred: The largest multiple of 1024 that a 2311's track holds, so that a library suits any disk.
  - {name: unresolved_constant, value: 4, size: 1, doc: The `special` bits of an RLD item whose symbol nothing defined}
records:
  - name: directory_block
    doc: One block of a library's directory. Its key is the last name in it.
    size: 256
    fields:
      - {at: 0, size: 2, name: used, type: uint, doc: "The bytes in use, these two included"}
      - {size: used - 2, name: entries, type: bytes, doc: Directory entries in the order of their names}
      - {size: rest, type: reserved}
  - name: directory_entry
    doc: One name in a library's directory, as it is on disk. BLDL puts two more bytes after the TTR.
    source: GY28-6612, Appendix D
    fields:
      - {at: 0, size: 8, name: name, type: text, doc: "The member's name or an alias. All X'FF' ends the directory"}
      - {at: 8, size: 3, name: ttr, type: uint, label: TTR, doc: The relative track and record number of the member's first record}
      - {at: 11, size: 1, name: indicators, type: flags, flags: directory_indicators, doc: What follows}
      - at: 12
        size: indicators.halfwords * 2
        name: user_data
        type: bytes
        doc: "For a load module: directory_module, then directory_scatter and directory_alias where they apply"
  - name: bldl_entry
    doc: A directory entry as BLDL gives it in storage.
    source: GY28-6612, Appendix D
    fields:
      - {at: 0, size: 8, name: name, type: text, doc: The member's name or an alias}
      - {at: 8, size: 3, name: ttr, type: uint, label: TTR, doc: The member's first record}
      - {at: 11, size: 1, name: concatenation, type: uint, doc: The library's place among those joined to it}
      - {at: 12, size: 1, name: library, type: uint, doc: "0, or which of the system's libraries held the name"}
      - {at: 13, size: 1, name: indicators, type: flags, flags: directory_indicators, doc: What follows}
      - {at: 14, size: indicators.halfwords * 2, name: user_data, type: bytes, doc: As in directory_entry}
  - name: record_pointer
    doc: Points at a record of a member, from a directory entry or a note list.
    size: 4
    fields:
      - {at: 0, size: 3, name: ttr, type: uint, label: TTR, doc: "The record's relative track and number, or 0"}
      - {at: 3, size: 1, name: notes, type: uint, doc: "If the record is a note list, how many pointers it holds"}
  - name: directory_module
    doc: The user data that every load module's directory entry starts with.
    source: GY28-6612, Appendix D
    size: 21
    fields:
      - {at: 0, name: first_text, type: record, record: record_pointer, doc: The first text record}
      - {at: 4, name: table, type: record, record: record_pointer, doc: "The note list, or the first scatter record"}
      - {at: 8, size: 2, name: attributes, type: flags, flags: attributes, doc: The module's attributes}
      - {at: 10, size: 3, name: size, type: uint, doc: The storage that the module needs}
      - {at: 13, size: 2, name: first_text_length, type: uint, doc: The length of the first text record}
      - {at: 15, size: 3, name: entry, type: uint, doc: The entry point of this name}
      - {at: 18, size: 3, name: first_text_origin, type: uint, doc: "Where the first text record belongs. OS/VS keeps flags here, so it is not read"}
  - name: directory_scatter
    doc: What the directory entry of a scatter module adds.
    source: GY28-6612, Appendix D
    size: 8
    fields:
      - {at: 0, size: 2, name: scatter_length, type: uint, doc: The bytes in the scatter table}
      - {at: 2, size: 2, name: translation_length, type: uint, doc: The bytes in the translation table}
      - {at: 4, size: 2, name: first_section, type: uint, label: ESDID, doc: The section of the first text record}
      - {at: 6, size: 2, name: entry_section, type: uint, label: ESDID, doc: The section that holds the entry point}
  - name: directory_alias
    doc: What the directory entry of an alias adds.
    source: GY28-6612, Appendix D
    size: 11
    fields:
      - {at: 0, size: 3, name: entry, type: uint, doc: The entry point of the member's own name}
      - {at: 3, size: 8, name: name, type: text, doc: The member's own name}
  - name: cesd_record
    doc: Up to 15 items of the composite external symbol dictionary (CESD).
    fields:
      - {at: 0, size: 1, name: type, type: flags, flags: module_record_type, default: 0x20, doc: The kind of record}
      - {at: 1, size: 3, type: reserved}
      - {at: 4, size: 2, name: first_id, type: uint, label: ESDID, doc: The number of the first item. The others follow on}
      - {at: 6, size: 2, name: count, type: uint, doc: Bytes of items}
      - {at: 8, name: items, type: record, record: cesd_item, length: count, doc: The symbols}
  - name: cesd_item
    doc: One external symbol of a load module.
    size: 16
    fields:
      - {at: 0, size: 8, name: name, type: text, doc: Blank for private code and blank common}
      - at: 8
        size: 1
        name: type
        type: flags
        doc: What the symbol is
        bits:
          - {bits: 0-2, name: marks, doc: "Left over from the linkage editor's work, and of no meaning"}
          - {bit: 3, name: table, doc: "With private code: a SEGTAB or an ENTAB, which is dropped when the module is linked again"}
          - {bits: 4-7, name: kind, enum: symbol_kind, doc: The kind of symbol}
      - {at: 9, size: 3, name: address, type: uint, doc: Its address in the module}
      - {at: 12, size: 1, name: segment, type: uint, doc: "Its segment, from 1"}
      - {at: 13, size: 3, name: length, type: uint, doc: "The length of a section or a common area. For an entry, the number of its section"}
      - {at: 14, size: 2, name: owner, type: uint, redefines: length, label: ESDID, doc: An entry's section}
  - name: control_record
    doc: Announces the text record that follows, or holds the RLD items of text already read, or both.
    source: GY28-6612, Appendix D
    fields:
      - {at: 0, size: 1, name: type, type: flags, flags: module_record_type, doc: What it holds and what it ends}
      - {at: 1, size: 3, type: reserved}
      - {at: 4, size: 2, name: piece_bytes, type: uint, doc: Bytes of text pieces}
      - {at: 6, size: 2, name: relocation_bytes, type: uint, doc: Bytes of RLD items}
      - {at: 8, size: 8, name: read, type: bytes, label: CCW, doc: "A text_ccw, or zeros if no text follows"}
      - at: 16
        size: relocation_bytes
        name: relocations
        type: bytes
        doc: "Runs of an s360.rld_ids and one or more s360.rld_item, with addresses in the module"
      - {name: pieces, type: record, record: text_piece, length: piece_bytes, doc: The sections that the text belongs to}
  - name: text_ccw
    doc: The channel command that would read a text record.
    size: 8
    fields:
      - {at: 0, size: 1, name: command, type: uint, default: 0x06, doc: Read data}
      - {at: 1, size: 3, name: address, type: uint, doc: Where the text belongs in the module}
      - {at: 4, size: 1, name: flags, type: uint, default: 0x40, doc: Command chaining}
      - {at: 5, size: 1, type: reserved}
      - {at: 6, size: 2, name: length, type: uint, doc: The text record's length}
  - name: text_piece
    doc: The part of a text record that belongs to one section.
    size: 4
    fields:
      - {at: 0, size: 2, name: section, type: uint, label: ESDID, doc: The section}
      - {at: 2, size: 2, name: length, type: uint, doc: "Its bytes in the record, with the padding up to the next section"}
  - name: scatter_record
    doc: A part of the translation table and then, from the next fullword, of the scatter table.
    source: GY28-6612, Appendix A
    inferred: No scatter module of IBM's was seen. The manual gives the tables; their header and order follow the notes of the cc370 project.
    fields:
      - {at: 0, size: 1, name: type, type: flags, flags: module_record_type, default: 0x10, doc: The kind of record}
      - {at: 1, size: 3, name: count, type: uint, doc: Bytes of tables}
      - {at: 4, size: count, name: data, type: bytes, doc: The tables' next bytes}
  - name: translation_entry
    doc: One for each CESD item, after a dummy entry 0.
    source: GY28-6612, Appendix A
    size: 2
    fields:
      - {at: 0, size: 2, name: index, type: uint, doc: "The scatter table entry of the symbol's section, or 0"}
  - name: scatter_entry
    doc: One for each section in the order of their addresses, after a dummy entry 0.
    source: GY28-6612, Appendix A
    size: 4
    fields:
      - {at: 0, size: 1, name: hierarchy, type: uint, doc: "1 for large core storage, else 0"}
      - {at: 1, size: 3, name: origin, type: uint, doc: The section's address in the module}
