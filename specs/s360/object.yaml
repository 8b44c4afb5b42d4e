spec: s360
title: Object decks
source: Decks punched by IBM's assemblers and librarians, from the 1966 tape system to Assembler XF
enums:
  - name: object_card_type
    doc: Columns 1 to 4 of a card, X'02' and three letters. Any other card is a control statement or data.
    values:
      - {value: 0x02C5E2C4, name: esd, doc: External symbol dictionary}
      - {value: 0x02E3E7E3, name: txt, doc: Text}
      - {value: 0x02D9D3C4, name: rld, doc: Relocation dictionary}
      - {value: 0x02D9C5D7, name: rep, doc: "Replacement text, punched by hand"}
      - {value: 0x02E2E8D4, name: sym, doc: Symbols for a debugger}
      - {value: 0x02C5D5C4, name: end, doc: End of the module}
  - name: esd_kind
    doc: What an external symbol is.
    values:
      - {value: 0x0, name: section, doc: "SD: a named control section"}
      - {value: 0x1, name: entry, doc: "LD: an entry point in a section"}
      - {value: 0x2, name: external, doc: "ER: a name that another module defines"}
      - {value: 0x4, name: private, doc: "PC: a control section with no name"}
      - {value: 0x5, name: common, doc: "CM: a common area"}
      - {value: 0x6, name: pseudo_register, doc: "PR: an external dummy section, of later systems"}
      - {value: 0xA, name: weak_external, doc: "WX: an external name that may stay undefined, of later systems"}
  - name: object_id
    doc: A symbol's number in its module (ESID), or blank columns.
    values: [{value: 0x4040, name: blank}]
  - name: object_address
    doc: An address or a length, or blank columns.
    values: [{value: 0x404040, name: blank}]
  - name: object_length
    doc: A four-byte length, or blank columns.
    values: [{value: 0x40404040, name: blank}]
constants:
  - {name: object_card_mark, value: 0x02, size: 1, doc: Column 1 of every object card}
  - {name: esd_items_per_card, value: 3}
  - {name: object_card_data, value: 56, doc: The most bytes of text or of RLD items on a card}
  - {name: rep_group_digits, value: 4, doc: Hex digits in each group of a REP card}
  - {name: rep_groups, value: 11, inferred: As many groups as fit before column 72.}
  - {name: rep_separator, text: ",", doc: What stands between the groups of a REP card}
  - name: stacker_record_size
    value: 81
    doc: A card punched to tape has a stacker code in front of its 80 columns.
records:
  - name: object
    doc: One card of an object deck. Addresses are assembled addresses, so a section need not start at 0.
    size: 80
    fill: 0x40
    framing: cards
    select: type
    fields:
      - {columns: 1-4, name: type, type: uint, enum: object_card_type, doc: The kind of card}
      - {columns: 73-80, name: identification, type: text, doc: The deck's name and the card's number}
    variants:
      - name: esd
        when: [esd]
        doc: Up to three external symbols.
        fields:
          - {columns: 5-10, type: reserved}
          - {columns: 11-12, name: count, type: uint, doc: "Bytes of items. Some assemblers count 13 for a last ER"}
          - {columns: 13-14, type: reserved}
          - columns: 15-16
            name: first_id
            type: uint
            enum: object_id
            label: ESID
            doc: The number of the first item that is not an entry. The others follow on; entries take none
          - {at: 16, name: items, type: record, record: esd_item, length: "round_up(count, 16)", doc: The symbols}
          - {size: rest, type: reserved}
      - name: txt
        when: [txt]
        doc: Instructions and data.
        fields:
          - {columns: 5, type: reserved}
          - {columns: 6-8, name: address, type: uint, doc: The address of the first byte}
          - {columns: 9-10, type: reserved}
          - {columns: 11-12, name: count, type: uint, doc: "Bytes of text, up to 56"}
          - {columns: 13-14, type: reserved}
          - {columns: 15-16, name: section, type: uint, label: ESID, doc: The section that holds the text}
          - {at: 16, size: count, name: data, type: bytes, doc: The text}
          - {size: rest, type: reserved}
      - name: rld
        when: [rld]
        doc: Address constants to relocate.
        fields:
          - {columns: 5-10, type: reserved}
          - {columns: 11-12, name: count, type: uint, doc: "Bytes of items, up to 56"}
          - {columns: 13-16, type: reserved}
          - at: 16
            size: count
            name: data
            type: bytes
            doc: Runs of an rld_ids record and one or more rld_item records
          - {size: rest, type: reserved}
      - name: rep
        when: [rep]
        doc: A patch in hex characters. It replaces text before relocation.
        fields:
          - {columns: 5-6, type: reserved}
          - {columns: 7-12, name: address, type: text, doc: The address of the first byte}
          - {columns: 13, type: reserved}
          - {columns: 14-16, name: section, type: text, label: ESID, doc: The section that holds the text}
          - {columns: 17-72, name: data, type: text, doc: "Groups of four digits with commas between, then any remark"}
      - name: sym
        when: [sym]
        doc: Symbols for a debugger. These may come before the first ESD card.
        fields:
          - {columns: 5-72, name: data, type: bytes, doc: Not read by the linkage editors}
      - name: end
        when: [end]
        doc: The last card of a module.
        fields:
          - {columns: 5, type: reserved}
          - {columns: 6-8, name: entry, type: uint, enum: object_address, default: blank, doc: The entry point's address}
          - {columns: 9-14, type: reserved}
          - {columns: 15-16, name: section, type: uint, enum: object_id, default: blank, label: ESID, doc: The entry point's section}
          - columns: 17-24
            name: entry_name
            type: text
            doc: The entry point, when it is in another module
            inferred: No deck that uses these columns was seen.
          - {columns: 25-28, type: reserved}
          - columns: 29-32
            name: length
            type: uint
            enum: object_length
            default: blank
            doc: The length of the section whose ESD item gave none
          - {columns: 33-72, name: translator, type: text, doc: What made the deck}
      - name: other
        doc: A control statement, or any other card.
        fields:
          - {columns: 5-72, name: rest, type: text, doc: What follows the first four columns}
          - {columns: 1-72, name: statement, type: text, redefines: type, doc: The whole statement}
  - name: esd_item
    doc: One external symbol on an ESD card.
    size: 16
    fill: 0x40
    fields:
      - {at: 0, size: 8, name: name, type: text, doc: Blank for private code and blank common}
      - at: 8
        size: 1
        name: type
        type: flags
        doc: What the symbol is
        bits:
          - {bits: 0-3, name: zone, doc: "X'F' in a deck punched from a relocatable library, and of no meaning"}
          - {bits: 4-7, name: kind, enum: esd_kind, doc: The kind of symbol}
      - {at: 9, size: 3, name: address, type: uint, enum: object_address, doc: Where a section or an entry starts}
      - {at: 12, size: 1, name: flags, type: uint, default: 0x40, doc: "Blank, or flags of later systems"}
      - at: 13
        size: 3
        name: length
        type: uint
        enum: object_address
        default: blank
        doc: The length of a section or a common area. For an entry, the number of its section
      - {at: 14, size: 2, name: owner, type: uint, enum: object_id, redefines: length, label: ESID, doc: An entry's section}
  - name: rld_ids
    doc: The symbols that a run of RLD items shares.
    size: 4
    fields:
      - {at: 0, size: 2, name: target, type: uint, label: R, doc: The symbol that the constants refer to}
      - {at: 2, size: 2, name: section, type: uint, label: P, doc: The section that holds them}
  - name: rld_item
    doc: One address constant to relocate.
    size: 4
    fields:
      - at: 0
        size: 1
        name: flags
        type: flags
        doc: How to relocate it
        bits:
          - {bits: 0-2, name: special, doc: "Not 0 for pseudo-registers and other later uses, which are no addresses"}
          - {bit: 3, name: branch, doc: A V-type constant}
          - {bits: 4-5, name: length, doc: The constant's length less one}
          - {bit: 6, name: subtract, doc: The symbol's address is subtracted}
          - {bit: 7, name: continued, doc: The next item has the same symbols and omits them}
      - {at: 1, size: 3, name: address, type: uint, doc: The constant's address}
