spec: s3
title: Program Maintenance
source: SY21-0522, Part II
doc: >
  A program deck is made of modules, each of which belongs to a component. A module is a header
  card, its body, any PTFs that add to it, and an end card. Numbers are punched as digits.
constants:
  - {name: header_sequence, value: 0, size: 2, doc: The sequence number of a header card.}
  - {name: end_sequence, value: 999, size: 2, doc: The sequence number of an end card.}
  - {name: ptf_mark, text: P, doc: "In column 1 of a PTF header, and in column 89 of a PTF card."}
  - {name: end_of_deck_mark, text: /*, doc: In columns 1 and 2 of the card that ends a file.}
  - {name: rpg_component, text: G, doc: The component of the RPG II compiler.}
  - {name: user_phase_module, text: EB, doc: The module ID that all of its users' subroutines share.}
enums:
  - name: header_kind
    doc: What a header card starts.
    values:
      - {text: C, name: component, doc: A component and its first module}
      - {text: M, name: module, doc: Another module}
  - name: update_type
    doc: What a module of the update file does. Only a component header may have 2 or 3.
    source: SY21-0522, Figure 2-1
    values:
      - {text: "0", name: change, doc: "Changes a module. On a component header, changed modules need new levels"}
      - {text: "1", name: replace, doc: "Replaces or adds a module. On a component header, replaced modules need new levels"}
      - {text: "2", name: change_at_level, doc: Changes a module. The component's modules keep their levels}
      - {text: "3", name: replace_at_level, doc: Replaces or adds a module. The component's modules keep their levels}
tables:
  - name: maintenance_runs
    doc: The kinds of run.
    columns:
      - {name: title, type: text, doc: In the heading of the audit trail}
    rows:
      - [SEQUENCE CHECK]
      - [UPDATE]
      - [PTF INSERT]
      - [EB INSERT]
records:
  - name: program_card
    size: 96
    framing: cards
    doc: A program card, a PTF card or an end card.
    source: SY21-0522, Figure 2-1
    fields:
      - {columns: 1-85, name: data, type: text, doc: "The program, which is not looked at."}
      - {columns: 86-88, name: self_check, type: text, doc: As on a punched module's card.}
      - {columns: 89-90, name: level, type: text, doc: The module's modification level.}
      - {columns: 89, name: ptf_mark, type: text, redefines: level, doc: P on a PTF card.}
      - {columns: 90, name: ptf_number, type: text, redefines: level, doc: The number of that PTF.}
      - {columns: 91, name: component, type: text, doc: The component ID.}
      - {columns: 92-93, name: module, type: text, doc: The module ID.}
      - {columns: 94-96, name: sequence, type: text, doc: "001 to 998, or 999 on the end card."}
  - name: header_card
    size: 96
    framing: cards
    fill: 0x40
    doc: The first card of a module.
    source: SY21-0522, Figure 2-1
    fields:
      - {columns: 1-19, name: title, type: text, doc: Not looked at.}
      - {columns: 20-30, name: program, type: text, doc: The program number.}
      - {columns: 31-32, name: component_level, type: text, doc: The component's modification level.}
      - {columns: 33-54, type: reserved}
      - {columns: 55-58, name: component_count, type: text, doc: The sum of the component's module counts.}
      - {columns: 59-60, name: component_version, type: text, doc: The component's version.}
      - {columns: 61-63, name: module_count, type: text, doc: "The module's cards, but for PTFs outside its body."}
      - {columns: 64, name: kind, type: uint, enum: header_kind, doc: Whether a component starts here too.}
      - {columns: 65-84, type: reserved}
      - {columns: 85, name: update_type, type: uint, enum: update_type, default: change, doc: Read in the update file only.}
      - {columns: 86-88, name: self_check, type: text, doc: As on a punched module's card.}
      - {columns: 89-90, name: level, type: text, doc: The module's modification level.}
      - {columns: 91, name: component, type: text, doc: The component ID.}
      - {columns: 92-93, name: module, type: text, doc: The module ID.}
      - {columns: 94-96, name: sequence, type: text, default: "000", doc: "000."}
  - name: ptf_header_card
    size: 96
    framing: cards
    fill: 0x40
    doc: The card that comes before the PTFs for a component.
    source: SY21-0522, Part II, Card Formats
    fields:
      - {columns: 1, name: id, type: text, default: P, doc: P.}
      - {columns: 2-12, name: program, type: text, doc: The program number.}
      - {columns: 13-14, name: component_version, type: text, doc: The version that the PTFs are for.}
      - {columns: 15-16, name: component_level, type: text, doc: The modification level that they are for.}
      - {columns: 17, name: component, type: text, doc: The component ID.}
      - {columns: 18-85, type: reserved}
      - {columns: 86-88, name: self_check, type: text, doc: As on a punched module's card.}
      - {columns: 89-96, type: reserved}
  - name: component_entry
    size: 13
    doc: An entry of the original's Component Header Table (COMPTB), and its hold area (COMPHD).
    source: SY21-0522, Figure 2-5
    fields:
      - {size: 1, name: component, type: text, label: CHDID, doc: The component ID.}
      - {size: 4, name: count, type: zoned, label: CHDCNT, doc: The card count on its header.}
      - {size: 2, name: version, type: text, label: CHDVER, doc: Its version.}
      - {size: 2, name: level, type: text, label: CHDLVL, doc: Its modification level.}
      - {size: 4, name: calculated_count, type: zoned, label: CHDCAL, doc: The cards found so far.}
  - name: ptf_entry
    size: 5
    doc: An entry of the original's PTF Header Table (PTFTAB), and its hold area (PTFHD).
    source: SY21-0522, Part II, Section 4
    fields:
      - {size: 1, name: component, type: text, label: PHDID, doc: The component ID.}
      - {size: 2, name: version, type: text, label: PHDVER, doc: Its version.}
      - {size: 2, name: level, type: text, label: PHDLVL, doc: Its modification level.}
  - name: maintenance_work_area
    size: 412
    doc: The original's other data areas.
    source: SY21-0522, Part II, Section 4
    inferred: The manual gives their sizes and not their order.
    fields:
      - {size: 96, name: update_card, type: bytes, label: UPDATE, doc: The card read from the update file.}
      - {size: 96, name: program_card, type: bytes, label: PRGRD, doc: The card read from the program file.}
      - {size: 65, name: ptf_numbers, type: bytes, label: IDTAB, doc: "The numbers of the module's PTFs, then a zero."}
      - {size: 128, name: print_line, type: text, label: PRTBUF, doc: The line to print.}
      - {size: 11, name: program, type: text, label: NAME, doc: The program number.}
      - {size: 2, name: module, type: text, label: MODID, doc: The module ID.}
      - {size: 2, name: module_level, type: text, label: MODCUR, doc: The module's modification level.}
      - {size: 3, name: module_count, type: zoned, label: MODCNT, doc: The card count on its header.}
      - {size: 3, name: calculated_count, type: zoned, label: MODCAL, doc: The cards found so far.}
      - {size: 3, name: expected_sequence, type: zoned, label: EXPSEQ, doc: The number that the next card should have.}
      - {size: 3, name: body_count, type: zoned, label: BODYCT, doc: The number of the body's last card.}
messages:
  - name: audit_trail
    doc: The lines of the audit trail.
    inferred: The manual gives the words of the card counts, and the asterisks. The rest are lommon's.
    entries:
      - {id: RUN, name: run, text: "PROGRAM MAINTENANCE - {run} RUN", doc: "The heading, with a title from `maintenance_runs`."}
      - {id: PROGRAM, name: program, text: "PROGRAM {program}", doc: A program deck starts.}
      - {id: MODULE, name: module, text: "COMPONENT {component} MODULE {module} LEVEL {level}", doc: A module starts.}
      - {id: MODREP, name: module_replaced, text: MODULE REPLACED, doc: A module of the update file took this one's place.}
      - {id: MODADD, name: module_added, text: MODULE ADDED, doc: "The module is new, and came from the update file."}
      - {id: CARDREP, name: card_replaced, text: "CARD {sequence} REPLACED", doc: A card of the update file took this one's place.}
      - {id: CARDADD, name: card_added, text: "CARD {sequence} ADDED", doc: "The card is new, and came from the update file."}
      - {id: PTF, name: ptf_present, text: "PTF {number} CARD {sequence} IS IN THE MODULE", doc: A PTF card stays.}
      - {id: PTFDEL, name: ptf_deleted, text: "PTF {number} CARD {sequence} DELETED", doc: A PTF card has left the module.}
      - {id: PTFNOT, name: ptf_not_applied, text: "PTF {number} CARD {sequence} NOT APPLIED", doc: A PTF card of the update file was passed over.}
      - {id: COUNT, name: counts, text: "EXPECTED CARD COUNT {expected}  ACTUAL CARD COUNT {actual}", doc: A module or a component ends.}
      - {id: TOTAL, name: component, text: "COMPONENT {component} VERSION {version} LEVEL {level} TOTAL", doc: "At the end of a program deck, for each component."}
      - {id: UNKNOWN, name: unidentified, text: "UNIDENTIFIED CARD DELETED: {text}", doc: A card has no component and sequence number.}
      - {id: UNREAD, name: unread, text: "CARDS AFTER /* NOT READ: {count}", doc: A file goes on past its end.}
      - {id: HALT, name: halt, text: "***** HALTED; THE REMAINING CARDS ARE IN STACKER 1", doc: The run could not go on.}
