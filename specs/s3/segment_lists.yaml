spec: s3
title: The Overlay Linkage Editor's segment lists
source: SY21-0530, Figures 9 to 14
doc: >-
  Five lists of 16-byte entries follow one another in $SOURCE. Which fields an entry has depends on
  its type. Where a later phase reuses an earlier one's bytes, its field redefines the first. A
  pointer is the number of an entry, counted from the start of $SOURCE.
enums:
  - name: pre_auto_type
    doc: What an entry of the pre-auto list is.
    source: SY21-0530, Figure 9
    values:
      - {value: 0x0B, name: equate, doc: A name of an EQUATE statement}
      - {value: 0x0E, name: group, doc: A module of a GROUP statement}
      - {value: 0x0F, name: category, doc: A module of a CATEGORY statement}
      - {value: 0xFE, name: nulled, doc: An entry that no longer counts}
      - {value: 0xFF, name: end_of_list, doc: The delimiter}
  - name: segment_type
    doc: What an entry of the other four lists is, from the low four bits of its first byte.
    source: SY21-0530, Figure 9
    values:
      - {value: 0x0, name: module, doc: A module}
      - {value: 0x1, name: entry, doc: An entry point}
      - {value: 0x2, name: external, doc: An EXTRN}
      - {value: 0x3, name: weak_external, doc: A weak EXTRN}
      - {value: 0x4, name: global_common, doc: The global common area}
      - {value: 0x5, name: local_common, doc: The local common area}
      - {value: 0xC, name: transfer_vector, doc: The head of a set of modules that may form an overlay}
      - {value: 0xD, name: reference, doc: A module that refers to the name before it}
      - {value: 0xE, name: nulled, doc: "An entry that no longer counts, X'FE' in full"}
      - {value: 0xF, name: end_of_list, doc: "The delimiter, X'FF' in full"}
records:
  - name: segment_delimiter
    size: 16
    doc: The entry that ends each list.
    source: SY21-0530, Figure 9
    fields:
      - {at: 0, size: 1, name: type, type: uint, const: 0xFF, doc: The end of a list.}
      - {at: 1, size: 15, type: reserved}
  - name: pre_auto_segment
    size: 16
    doc: One name of a GROUP, CATEGORY or EQUATE statement.
    source: SY21-0530, Figure 10
    inferred: An EQUATE gives two entries for each pair of names, the old name first.
    select: type
    fields:
      - {at: 0, size: 1, name: type, type: uint, enum: pre_auto_type, set_by: IN3, doc: What the entry is.}
      - {at: 1, size: 1, name: group, type: uint, when: [group], set_by: IN3, doc: The group's number.}
      - {at: 1, size: 1, name: category, type: uint, when: [category], set_by: IN3, doc: The new category.}
      - {at: 2, size: 1, name: original_category, type: uint, when: [category], set_by: AH, doc: The module's own category.}
      - name: area
        at: 3
        size: 1
        type: flags
        when: [group]
        set_by: IN3
        doc: Where the group goes.
        bits: [{bit: 7, name: user, doc: AREA-USER was given.}]
      - {at: 4, size: 2, type: reserved}
      - {at: 6, size: 2, name: module, type: uint, when: [group, category], set_by: AF, doc: Points at the module in the autolink list.}
      - {at: 6, size: 2, name: overlay_head, type: uint, when: [group], redefines: module, set_by: AJ, doc: Then points at the first entry of the last overlay.}
      - {at: 8, size: 2, name: esl_number, type: uint, when: [group, category], set_by: AF, doc: The module's ESL number.}
      - {at: 10, size: 6, name: name, type: text, when: [group, category, equate], set_by: IN3, doc: The name on the statement.}
      - {at: 12, size: 2, name: moved_module, type: uint, when: [group], redefines: name, set_by: AJ, doc: Then the pointer that was in bytes 6 and 7.}
  - name: autolink_segment
    size: 16
    doc: One ESL field of a module in the program.
    source: SY21-0530, Figure 11
    select: head.kind
    fields:
      - name: head
        at: 0
        size: 1
        type: flags
        doc: The entry's type and state.
        bits:
          - {bit: 0, name: cobol, when: [module], set_by: AF, doc: A COBOL entry.}
          - {bit: 0, name: entry_point, when: [entry, external, weak_external, global_common, local_common], set_by: AF, doc: "It is, or refers to, an entry point."}
          - {bit: 1, name: referenced, when: [module, entry], set_by: AF, doc: An EXTRN refers to it.}
          - {bit: 1, name: resolved, when: [external, weak_external], set_by: AF, doc: Its module or entry point was found.}
          - {bit: 2, name: used, when: [module, entry, external, weak_external], set_by: "AF, AJ", doc: "A work bit, then: keep it out of the tree."}
          - {bit: 3, name: needs_vector, when: [module], set_by: AF, doc: It calls a user routine or needs a transfer vector.}
          - {bit: 3, name: in_root, when: [module], redefines: needs_vector, set_by: AJ, doc: "Then: it has been placed in the root."}
          - {bit: 3, name: delete, when: [external, global_common, local_common], set_by: AF, doc: Drop it when the list is compressed.}
          - {bits: 0-3, name: delimiter, when: [nulled, end_of_list], doc: All ones.}
          - {bits: 4-7, name: kind, enum: segment_type, set_by: AF, doc: What the entry is.}
      - {at: 1, size: 1, name: category, type: uint, when: [module, entry, external, weak_external], set_by: "AF, AH", doc: The category of its module.}
      - {at: 2, size: 2, name: work_address, type: uint, when: [module], set_by: AF, doc: The record of $WORK where its text starts.}
      - {at: 2, size: 1, name: entry_points, type: uint, when: [module], redefines: work_address, set_by: AH, doc: Then the number of its entry points.}
      - {at: 3, size: 1, name: traits, type: flags, flags: module_traits, when: [module], redefines: work_address, set_by: "AH, AJ", doc: Then what is known of it.}
      - {at: 2, size: 2, name: displacement, type: uint, when: [entry], set_by: AF, doc: How far it is from the start of its module.}
      - {at: 4, size: 2, name: length, type: uint, when: [module, global_common, local_common], set_by: AF, doc: Its length in bytes.}
      - {at: 6, size: 2, name: equal, type: uint, when: [module, entry, external, weak_external, global_common], set_by: AF, doc: Points at the entry that defines its name.}
      - {at: 8, size: 2, name: esl_number, type: uint, when: [module, entry, external, weak_external, global_common, local_common], set_by: AF, doc: The number that equal names share.}
      - {at: 10, size: 6, name: name, type: text, when: [module, entry, external, weak_external, global_common, local_common], set_by: "AF, INK", doc: Its name.}
      - {at: 10, size: 2, name: cross_reference, type: uint, when: [module], redefines: name, set_by: AH, doc: Then points at the module in the cross-reference list.}
      - {at: 12, size: 2, name: sort_work, type: uint, when: [module], redefines: name, set_by: AJ, doc: Then a work area.}
  - name: cross_reference_segment
    size: 16
    doc: A module or an entry point, or a module that refers to it.
    source: SY21-0530, Figure 12
    select: head.kind
    fields:
      - name: head
        at: 0
        size: 1
        type: flags
        doc: The entry's type.
        bits:
          - {bits: 0-3, name: delimiter, when: [nulled, end_of_list], doc: All ones.}
          - {bits: 4-7, name: kind, enum: segment_type, set_by: AH, doc: What the entry is.}
      - {at: 1, size: 1, name: category, type: uint, when: [module, entry, reference], set_by: AH, doc: The category of its module.}
      - {at: 2, size: 2, name: displacement, type: uint, when: [module, entry], set_by: AH, doc: How far it is from the start of its module.}
      - {at: 4, size: 1, name: original_category, type: uint, when: [module], set_by: AH, doc: The category before any CATEGORY statement.}
      - {at: 4, size: 1, name: entry_points, type: uint, when: [module], redefines: original_category, set_by: AH, doc: "Until then, the number of its entry points."}
      - name: flags
        at: 5
        size: 1
        type: flags
        when: [module, entry, reference]
        set_by: AH
        doc: What is known of it.
        bits:
          - {bit: 0, name: aligned, when: [module], doc: It must start on a 256-byte boundary.}
          - {bit: 0, name: unsafe_call, when: [reference], doc: The categories let this call overwrite its caller.}
          - {bit: 1, name: calls_user, when: [module], doc: It calls a user routine.}
          - {bit: 2, name: needs_io, when: [module], doc: It depends on I/O.}
          - {bits: 3-4, name: work, when: [module], doc: "Work bits, off when the phase ends."}
          - {bit: 5, name: unreferenced, when: [module], doc: Nothing refers to it.}
          - {bit: 5, name: module_name, when: [entry], doc: It has the name of its module.}
          - {bit: 6, name: duplicate, when: [module, entry], doc: Another has the same name.}
          - {bit: 7, name: start, when: [module, entry], doc: The program starts here.}
      - {at: 6, size: 2, name: work_address, type: uint, when: [module], set_by: AH, doc: "The record of $WORK where its text starts, or X'FFFF' if it has none."}
      - {at: 8, size: 2, name: esl_number, type: uint, when: [module, entry, reference], set_by: AH, doc: Its ESL number.}
      - {at: 10, size: 6, name: name, type: text, when: [module, entry, reference], set_by: AH, doc: Its name.}
  - name: sort_segment
    size: 16
    doc: A common area, a module or an EXTRN in storage order, or the head of an overlay's modules.
    source: SY21-0530, Figure 13
    select: head.kind
    fields:
      - name: head
        at: 0
        size: 1
        type: flags
        doc: The entry's type and state.
        bits:
          - {bit: 0, name: summed, when: [transfer_vector], set_by: AP, doc: The set's length is known., inferred: The figure gives bits 0-3.}
          - {bit: 1, name: has_aligned, when: [transfer_vector], set_by: AP, doc: A module of the set needs a boundary.}
          - {bits: 0-3, name: delimiter, when: [nulled, end_of_list], doc: All ones.}
          - {bits: 4-7, name: kind, enum: segment_type, set_by: AJ, doc: What the entry is.}
      - {at: 1, size: 1, name: overlay, type: uint, when: [module, transfer_vector], set_by: AP, doc: "Its overlay, or 0 for the root."}
      - {at: 1, size: 1, name: module_category, type: uint, when: [module], redefines: overlay, set_by: AJ, doc: "Until then, its category."}
      - {at: 1, size: 1, name: category, type: uint, when: [external], set_by: AJ, doc: The category of the module it names.}
      - {at: 2, size: 1, name: entry_points, type: uint, when: [module, transfer_vector], set_by: "AJ, AP", doc: The number of entry points in the module or the overlay.}
      - {at: 3, size: 1, name: traits, type: flags, flags: module_traits, when: [module], set_by: "AJ, AP", doc: What is known of it.}
      - {at: 3, size: 1, name: area, type: flags, flags: overlay_flags, when: [transfer_vector], set_by: AJ, doc: The areas that the set takes up.}
      - {at: 4, size: 2, name: length, type: uint, when: [module, global_common, local_common, transfer_vector], set_by: "AJ, AP", doc: Its length in bytes.}
      - {at: 6, size: 2, name: module, type: uint, when: [module, external], set_by: AJ, doc: Points at the module's first entry in this list.}
      - {at: 8, size: 2, name: esl_number, type: uint, when: [module, external, global_common, local_common], set_by: AJ, doc: Its ESL number.}
      - {at: 10, size: 2, name: cross_reference, type: uint, when: [module], set_by: AJ, doc: Points at the module in the cross-reference list.}
      - {at: 10, size: 2, name: next_set, type: uint, when: [transfer_vector], set_by: AP, doc: Points at the next set of the same overlay.}
      - {at: 12, size: 2, name: chain, type: uint, when: [module, external, transfer_vector], set_by: AJ, doc: "Points at the substructure that holds it or, from a head, at the head before."}
      - {at: 14, size: 2, name: padding, type: uint, when: [module], set_by: AP, doc: The bytes left free to put it on a boundary.}
  - name: overlay_segment
    size: 16
    doc: A common area, a module or an EXTRN, with its address in the linked program.
    source: SY21-0530, Figure 14
    select: head.kind
    fields:
      - name: head
        at: 0
        size: 1
        type: flags
        doc: The entry's type and state.
        bits:
          - {bit: 0, name: by_vector, when: [external], set_by: AR, doc: It resolves to a transfer vector.}
          - {bits: 0-3, name: delimiter, when: [nulled, end_of_list], doc: All ones.}
          - {bits: 4-7, name: kind, enum: segment_type, set_by: AR, doc: What the entry is.}
      - {at: 1, size: 1, name: overlay, type: uint, when: [module, external, global_common, local_common], set_by: AR, doc: "Its overlay, or 0 for the root."}
      - {at: 2, size: 2, name: address, type: uint, when: [module, external, global_common, local_common], set_by: AR, doc: Its linked address.}
      - {at: 4, size: 2, name: length, type: uint, when: [module, global_common, local_common], set_by: AR, doc: Its length in bytes.}
      - {at: 4, size: 2, name: module_esl_number, type: uint, when: [external], set_by: AR, doc: The ESL number of the module it names.}
      - {at: 6, size: 2, name: work_address, type: uint, when: [module], set_by: AT, doc: The record of $WORK where its text starts.}
      - {at: 6, size: 2, name: first_vector, type: uint, when: [module], redefines: work_address, set_by: AR, doc: "Until then, the address of its first transfer vector."}
      - {at: 6, size: 2, name: true_address, type: uint, when: [external], set_by: AR, doc: The address that a 3-byte RLD gets.}
      - {at: 8, size: 2, name: esl_number, type: uint, when: [module, external, global_common, local_common], set_by: AR, doc: Its ESL number.}
      - {at: 10, size: 2, name: cross_reference, type: uint, when: [module], set_by: AR, doc: "Points at the module in the cross-reference list, or is X'FFFF' for the fetch routine."}
      - {at: 11, size: 1, name: entry_position, type: uint, when: [external], set_by: AR, doc: "Which entry point of that module it names, or 0 for the module."}
      - {at: 12, size: 2, name: overlay_size, type: uint, when: [module], set_by: AR, doc: "The length of its overlay, if it is the first module there."}
      - {at: 12, size: 2, name: sort_entry, type: uint, when: [external], set_by: AR, doc: Points at that module in the sort list.}
      - {at: 14, size: 2, type: reserved}
flags:
  - name: module_traits
    size: 1
    doc: What the cross-reference phase finds out about a module.
    source: SY21-0530, Figures 11 and 13
    bits:
      - {bit: 0, name: aligned, doc: It must start on a 256-byte boundary.}
      - {bit: 1, name: calls_user, doc: It calls a user routine.}
      - {bit: 2, name: needs_io, doc: It depends on I/O.}
      - {bit: 3, name: placed, doc: It has been put in an overlay.}
