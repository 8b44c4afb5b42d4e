spec: s3
title: 96-column cards and punched modules
source: SY21-0530 Charts AE and AG; SY21-0522; real cards among the tests of Symulator3
doc: >
  A punched module is a COPY statement, an H card, a card for each record and a CEND statement. A
  column has six holes, so three bytes of a record take four columns.
constants:
  - {name: from_reader, text: FROM-READER, doc: "Shows that data follows a COPY statement, even a faulty one."}
  - name: card_characters
    doc: The 64 characters in the order of their holes, B A 8 4 2 1.
    bytes: 40F1F2F3F4F5F6F7F8F97A7B7C7D7E7FF061E2E3E4E5E6E7E8E9506B6C6D6E6F60D1D2D3D4D5D6D7D8D95A5B5C5D5E5FD0C1C2C3C4C5C6C7C8C94A4B4C4D4E4F
  - name: compression_characters
    doc: The character for each six bits of a record. But for X'D0', they are the low bits of its code.
    bytes: 40C1C2C3C4C5C6C7C8C94A4B4C4D4E4F50D1D2D3D4D5D6D7D8D95A5B5C5D5E5F6061E2E3E4E5E6E7E8E9D06B6C6D6E6FF0F1F2F3F4F5F6F7F8F97A7B7C7D7E7F
tables:
  - name: ipl_exceptions
    doc: >
      In IPL mode the higher of a byte's two extra holes flips X'80' and the lower X'40'. When the
      higher is punched, these characters give another byte, in which the lower still flips X'40'.
    columns:
      - {name: character, type: uint, size: 1}
      - {name: byte, type: uint, size: 1}
    rows:
      - [0x50, 0xEA]
      - [0xD0, 0x6A]
enums:
  - name: punched_kind
    doc: The letter in column 1 of a module's card. The cards come in this order.
    values:
      - {text: H, name: header, doc: The directory entry}
      - {text: S, name: symbols, doc: External symbols}
      - {text: T, name: text, doc: Text}
      - {text: E, name: end, doc: The end of the module}
records:
  - name: punched_card
    size: 96
    framing: cards
    doc: A 64-byte record of a module, on a card.
    fields:
      - {columns: 1, name: kind, type: uint, enum: punched_kind, doc: The record's first byte.}
      - {columns: 2-85, name: data, type: bytes, doc: "Its other 63 bytes, six bits to a column, high bits first."}
      - columns: 86-88
        name: self_check
        type: bytes
        doc: >
          18 bits, of which the first 16 are the exclusive OR of the odd columns and that of the
          even columns, these three taken as zero.
        inferred: It is punched in the compression characters.
      - {columns: 89-92, name: deck, type: text, doc: The start of the module's name.}
      - {columns: 93-96, name: sequence, type: text, doc: "The card's number, from 0001."}
  - name: ipl_card
    size: 96
    framing: cards
    doc: A card that the 5424 reads as 64 bytes of eight bits.
    fields:
      - {columns: 1-64, name: characters, type: bytes, doc: A character for each byte.}
      - columns: 65-96
        name: extra_holes
        type: bytes
        doc: Holes 8 and 4 belong to the first 32 bytes, and holes 2 and 1 to the others.
  - name: header_record
    size: 64
    doc: The record of an H card, which carries a module's attributes to the library.
    inferred: IBM's layout is unknown. The punch phase is given the directory entry, so it holds that.
    fields:
      - {size: 1, name: kind, type: uint, enum: punched_kind, default: header, doc: H.}
      - {size: 21, name: entry, type: record, record: directory_entry, doc: "The entry, with no disk address."}
      - {size: 42, type: reserved}
  - name: load_text_record
    size: 64
    doc: The record of a T card of a load module.
    inferred: >
      How IBM punched a load module's RLDs is unknown. These records carry the member's sectors as
      they are, RLDs and overlays included, as if they lay in storage from the link address.
    fields:
      - {size: 1, name: kind, type: uint, enum: punched_kind, default: text, doc: T.}
      - {size: 1, name: last_offset, type: uint, doc: The length of the text less one.}
      - {size: 2, name: last_address, type: uint, doc: The address of its last byte.}
      - {size: 60, name: text, type: bytes, doc: "The text, then zeros."}
  - name: load_end_record
    size: 64
    doc: The record of the E card of a load module.
    inferred: It is laid out like an object module's.
    fields:
      - {size: 1, name: kind, type: uint, enum: punched_kind, default: end, doc: E.}
      - {size: 2, name: start_address, type: uint, doc: Where the program starts.}
      - {size: 61, type: reserved}
messages:
  - name: deck_statements
    doc: The statements around a punched member.
    source: A deck that $MAINT punched, in the OCL guide of Henk Stegeman's SIMH branch
    entries:
      - id: COPY
        name: copy
        text: "// COPY FROM-READER,LIBRARY-{library},RETAIN-{retain},NAME-{name},TO-"
        doc: The first card. Whoever catalogs the deck with $MAINT adds the unit.
      - {id: CEND, name: end, text: // CEND, doc: The last card.}
