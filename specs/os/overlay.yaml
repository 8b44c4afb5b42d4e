spec: os
title: Overlay tables
source: GY28-6612, chapter 6 and Appendix F
enums:
  - name: segment_status
    doc: Whether a segment is in storage.
    values:
      - {value: 0, name: called, doc: "In storage because of a branch, with a caller chain"}
      - {value: 1, name: scheduled, doc: About to be loaded}
      - {value: 2, name: loaded, doc: "In storage, with no caller chain"}
      - {value: 3, name: absent, doc: Not in storage}
flags:
  - name: segment_state
    size: 3
    doc: A segment's caller chain and status, which share an address whose last two bits are 0.
    bits:
      - {bits: 0-21, name: caller, doc: "The address of the last ENTAB entry that called the segment, divided by 4"}
      - {bits: 22-23, name: status, enum: segment_status, doc: Whether the segment is in storage}
constants:
  - {name: most_regions, value: 4}
  - {name: most_segments, value: 255, doc: A segment's number is one byte}
  - {name: entab_bypass, value: 2, size: 2, doc: What the overlay supervisor adds to an entry's displacement to pass over the SVC}
  - {name: most_entab_entries, value: 340, doc: The first entry's branch must reach the last with 12 bits}
  - {name: segtab_name, text: $SEGTAB, doc: What a map calls the segment table}
  - {name: entab_name, text: $ENTAB, doc: What a map calls an entry table}
records:
  - name: segtab
    doc: The head of the segment table, at the start of the root segment. A segtab_entry for each segment follows.
    source: Appendix F
    size: 24
    fields:
      - at: 0
        size: 1
        name: flags
        type: flags
        doc: Indicators
        bits: [{bit: 1, name: test, set_by: program fetch, doc: The module is under test}]
      - {at: 1, size: 3, name: dcb, type: uint, set_by: program fetch, doc: The address of the library's data control block}
      - {at: 4, size: 1, type: reserved}
      - {at: 5, size: 3, name: note_list, type: uint, set_by: program fetch, doc: The address of the note list}
      - {at: 8, name: regions, type: record, record: segtab_region, count: 4, doc: The regions}
      - {at: 16, size: 8, type: reserved}
  - name: segtab_region
    doc: What the segment table says of one region.
    size: 2
    fields:
      - {at: 0, size: 1, name: last_segment, type: uint, doc: "The region's last segment, or 0 if it is not used"}
      - {at: 1, size: 1, name: highest_in_storage, type: uint, doc: Its highest segment now in storage. At first 1 in region 1 and 0 in the others}
  - name: segtab_entry
    doc: What the segment table says of one segment.
    source: Appendix F
    size: 4
    fields:
      - at: 0
        size: 1
        name: previous
        type: uint
        doc: The segment above it in its path. 0 for the root
        inferred: Also 0 for a segment at the origin of region 2, 3 or 4. Only modules of one region were seen.
      - {at: 1, size: 3, name: state, type: flags, flags: segment_state, doc: Its caller chain and status}
  - name: entab_entry
    doc: Leads a branch to a symbol in a segment that may not be in storage.
    source: Appendix F
    size: 12
    fields:
      - {at: 0, size: 2, name: operation, type: uint, default: 0x47FF, doc: "BC 15 with index register 15"}
      - at: 2
        size: 2
        name: branch
        type: flags
        doc: Where it branches to
        bits: [{bits: 4-15, name: displacement, label: DISP, doc: "The distance to the table's last entry, and 2 more while the SVC is bypassed"}]
      - {at: 4, size: 4, name: address, type: uint, doc: The symbol's address}
      - {at: 8, size: 1, name: segment, type: uint, doc: The symbol's segment}
      - {at: 9, size: 3, name: previous_caller, type: uint, doc: "The next entry of the caller chain, or 0"}
  - name: entab_last
    doc: Ends an entry table, and calls the overlay supervisor.
    source: Appendix F
    size: 12
    fields:
      - {at: 0, size: 8, name: code, type: bytes, default: "0A2D58FF000407FF", doc: "SVC 45, then L 15,4(15) and BR 15"}
      - {at: 8, size: 1, name: segment, type: uint, doc: The segment that holds this table}
      - {at: 9, size: 3, name: segtab, type: uint, doc: The address of the segment table}
  - name: overlay_constant
    doc: A V-type constant that leads through an entry table.
    size: 4
    fields:
      - {at: 0, size: 1, name: segment, type: uint, doc: The segment that holds the constant. 0 in a constant that leads straight to its symbol}
      - {at: 1, size: 3, name: address, type: uint, doc: The address of the ENTAB entry}
  - name: note_list
    doc: An overlay module's note list in storage. On disk it is the member's last record, and holds only the pointers.
    source: Figure 12
    inferred: The text names the relocation factor and the concatenation number, but the figure that places them was not legible.
    fields:
      - {at: 0, size: 4, name: relocation, type: uint, doc: The module's relocation factor}
      - {at: 4, size: 3, type: reserved}
      - {at: 7, size: 1, name: concatenation, type: uint, doc: The library's place among those joined to it}
      - at: 8
        name: segments
        type: record
        record: record_pointer
        count: rest
        doc: "The root's first text record, then each other segment's first control record"
