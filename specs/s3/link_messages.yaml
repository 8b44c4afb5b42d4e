spec: s3
title: Overlay Linkage Editor messages
source: SY21-0530, Figures 18 to 20
doc: >-
  I is information, W a warning, and T an error that leaves no load module. Numbers from OL900 up
  are lommon's own.
messages:
  - name: link_messages
    doc: What a link reports.
    inferred: >-
      The manual shows the words of OL027, OL033, OL042, OL100, OL101, OL102 and OL104 only. For
      IBM's other numbers it gives the severity and the phase, and each is matched here to an error
      condition of Figures 8 and 12 that the same phase finds.
    entries:
      - id: OL016
        severity: W
        name: unreferenced
        text: "MODULE {module} IS NOT REFERENCED BY ANY EXTRN"
        doc: The module is linked, but nothing can call it.
      - id: OL021
        severity: T
        name: unresolved
        text: "UNRESOLVED EXTRN {name} IN MODULE {module}"
        doc: No module of the program has this name or entry point, and no library has a module of this name. Each name is reported once.
      - id: OL022
        severity: T
        name: no_modules
        text: NO OBJECT MODULE WAS GIVEN
        doc: A link needs an INCLUDE statement or an object module.
      - id: OL025
        severity: T
        name: entry_not_found
        text: "ENTRY LABEL {name} IS NOT IN THE PROGRAM"
        doc: ENTRY must name a module of the program or one of its entry points.
      - id: OL026
        severity: T
        name: too_large
        text: "PROGRAM {name} NEEDS {size} BYTES AND WILL NOT FIT IN 64K"
        doc: Even its smallest overlay structure is too large. Modules of category 0 are never overlaid.
      - id: OL027
        severity: W
        name: does_not_fit
        text: PROGRAM WILL NOT FIT IN THE CORE SIZE SPECIFIED
        doc: The smallest structure that was found is linked all the same.
      - id: OL029
        severity: W
        name: system_calls_user
        text: "SYSTEM MODULE {caller} CALLS USER MODULE {callee}, WHICH IS KEPT IN THE ROOT"
        doc: A module of category 1 to 7 should call only its own category and category 0.
      - id: OL031
        severity: W
        name: system_module_in_group
        text: "MODULE {module} IN A GROUP IS CATEGORY 0-7"
        doc: Its category places it, not the group, unless AREA-USER moves it out of the system area.
      - id: OL032
        severity: W
        name: not_in_program
        text: "{name} ON THE {statement} STATEMENT IS NOT USED IN THE PROGRAM"
        doc: The name is ignored.
      - id: OL033
        severity: W
        name: system_group
        text: ALL THE ELEMENTS IN A GROUP ARE CATEGORY 0-7
        doc: Their categories place them, not the group, unless AREA-USER moves them out of the system area.
      - id: OL034
        severity: W
        name: named_twice
        text: "{name} IS NAMED ON MORE THAN ONE {statement} STATEMENT"
        doc: Groups that share a module become one group. Of two categories, the last counts.
      - id: OL035
        severity: T
        name: duplicate
        text: "DUPLICATE NAME {name} IN MODULES {first} AND {second}"
        doc: Each module name and entry point may be defined once.
      - id: OL036
        severity: W
        name: unsafe_call
        text: "THE CALL FROM {caller} TO {callee} OVERLAYS {waiting}, WHICH AWAITS ITS RETURN"
        doc: A GROUP or CATEGORY statement put the two in overlays that share storage. The program fails if the call returns.
      - id: OL038
        severity: T
        name: bad_equate
        text: "EQUATE DOES NOT GIVE {name} EXACTLY ONE NEW NAME"
        doc: NEWNAME needs one name, or one for each OLDNAME, and no name may be equated to two others.
      - id: OL042
        severity: T
        name: entry_not_zero
        text: ENTRY POINT IS NOT RELATIVE ZERO IN A MODULE WITH COMMON.
        doc: A program with a common area must start at the first byte of a module.
      - id: OL100
        severity: I
        name: core_used
        text: "THE TOTAL CORE USED BY {name} IS {size} DECIMAL"
        doc: The bytes from its first address to the end of its last area.
      - id: OL101
        severity: I
        name: start_address
        text: "THE START CONTROL ADDRESS OF THIS MODULE IS {address}."
        doc: Where it starts, in hex.
      - id: OL102
        severity: I
        name: non_overlay_size
        text: "THE NON-OVERLAY CORE SIZE IS {size} DECIMAL"
        doc: The sum of its modules and common areas.
      - id: OL103
        severity: I
        name: object_sectors
        text: "TOTAL NUMBER OF LIBRARY SECTORS REQUIRED IS {sectors}"
        doc: The size of an object module that was cataloged.
      - id: OL104
        severity: I
        name: sectors
        text: "TOTAL NUMBER OF LIBRARY SECTORS REQUIRED IS {sectors}"
        doc: The size of the load module.
      - id: OL900
        severity: T
        name: not_found
        text: "INCLUDED MODULE {name} WAS NOT FOUND"
        doc: The library holds no object module of this name.
      - id: OL901
        severity: W
        name: system_calls_system
        text: "SYSTEM MODULE {caller} CALLS {callee} OF ANOTHER CATEGORY, WHICH IS KEPT IN THE ROOT"
        doc: Their overlays would share the system area.
      - id: OL902
        severity: W
        name: pointer_by_vector
        text: "{holder} HOLDS THE ADDRESS OF {name} AS A TRANSFER VECTOR AND MUST NOT PASS IT TO AN OVERLAY"
        doc: The routine is overlaid, which is safe if only the module that holds its address calls it.
      - id: OL903
        severity: W
        name: data_in_overlay
        text: "THE DATA OF {module} IS OVERLAID WITH {user} AND LOADED AFRESH EACH TIME"
        doc: The program fits only so. This is safe if the data is constant.
      - id: OL904
        severity: W
        name: linked_at_zero
        text: "PROGRAM PASSES X'FFFF' FROM {address} AND IS LINKED AT 0000"
        doc: It can be loaded only at an address that leaves it room.
      - id: OL905
        severity: T
        name: too_many_overlays
        text: "THE GROUP STATEMENTS ASK FOR MORE THAN {most} OVERLAYS"
        doc: An overlay's number takes one byte.
      - id: OL906
        severity: T
        name: too_many_modules
        text: "THE PROGRAM HAS MORE THAN {most} MODULES"
        doc: This is the limit of one link.
      - id: OL907
        severity: T
        name: empty
        text: "PROGRAM {name} HAS NO BYTES"
        doc: All its modules have a length of 0.
      - id: OL908
        severity: W
        name: no_end
        text: THE CONTROL STATEMENTS HAVE NO END STATEMENT
        doc: They are used as they stand. Check that the file is whole.
      - id: OL909
        severity: T
        name: too_many_sectors
        text: "THE OVERLAYS OF {name} NEED MORE SECTORS THAN A PACK HAS"
        doc: A fetch table entry cannot address them.
      - id: OL910
        severity: W
        name: lost_operand
        text: "{operand} FOLLOWS A BLANK AND IS TAKEN AS A COMMENT"
        doc: The first blank ends a statement's operands. Part them with commas alone.
      - id: OL911
        severity: W
        name: no_effect
        text: "ATTRIBUTE {attribute} IS FOR THE MODEL 15 AND HAS NO EFFECT"
        doc: Overlays are fetched from the library, and never kept in storage.
