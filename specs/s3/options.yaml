spec: s3
title: The options record
source: SY21-0530, Figure 3
flags:
  - name: object_output
    size: 1
    doc: What becomes of the object module in $WORK. With no bit on, it is not kept.
    bits:
      - {bit: 0, name: punch, doc: Punch it.}
      - {bit: 1, name: r1, doc: Catalog it on R1.}
      - {bit: 2, name: r2, doc: Catalog it on R2.}
      - {bit: 3, name: f1, doc: Catalog it on F1.}
      - {bit: 4, name: f2, doc: Catalog it on F2.}
      - {bit: 5, name: replace, doc: Catalog it as RETAIN-R does.}
      - {bit: 6, name: permanent, doc: Catalog it as a permanent entry.}
      - {bit: 7, name: program_pack, doc: Catalog it on the program pack.}
  - name: load_output
    size: 1
    doc: >-
      What becomes of the linked program, and what is printed. If nothing is asked for either
      module, the linked program is cataloged on the program pack.
    bits:
      - {bit: 0, name: punch, doc: Punch it.}
      - {bit: 1, name: r1, doc: Catalog it on R1.}
      - {bit: 2, name: r2, doc: Catalog it on R2.}
      - {bit: 3, name: f1, doc: Catalog it on F1.}
      - {bit: 4, name: f2, doc: Catalog it on F2.}
      - {bit: 5, name: no_map, doc: Print no core usage map.}
      - {bit: 6, name: no_cross_reference, doc: Print no cross-reference list.}
      - {bit: 7, name: program_pack, doc: Catalog it on the program pack.}
records:
  - name: options
    size: 64
    doc: The first record of $WORK, by which a compiler tells the linkage editor what to do.
    fields:
      - {columns: 1-6, name: mark, type: text, const: " OPTNS", doc: What tells this record from the others.}
      - {columns: 7-8, name: attributes, type: flags, flags: attributes, doc: The attributes of the linked program.}
      - {columns: 9, name: core_size, type: uint, doc: "The storage it may use, in units of 256 bytes. 0 sets no limit."}
      - {columns: 10, name: object_output, type: flags, flags: object_output, label: R-type, doc: Where the object module goes.}
      - {columns: 11, name: load_output, type: flags, flags: load_output, label: O-type, doc: Where the linked program goes.}
      - name: user_pack
        columns: 12
        type: flags
        doc: The pack that is searched first for names that do not start with $.
        bits:
          - {bit: 1, name: r1, doc: Search R1.}
          - {bit: 2, name: r2, doc: Search R2.}
          - {bit: 3, name: f1, doc: Search F1.}
          - {bit: 4, name: f2, doc: Search F2.}
      - name: flags
        columns: 13
        type: flags
        doc: Further requests.
        bits:
          - {bit: 4, name: print_messages, doc: Print messages even with no map.}
          - {bit: 5, name: has_sequence_name, doc: The sequence name is given.}
          - {bit: 6, name: replace, doc: Catalog the linked program as RETAIN-R does.}
          - {bit: 7, name: has_link_address, doc: The link address is given.}
      - {columns: 14-15, name: link_address, type: uint, doc: "Where to link the program, if not at the end of the supervisor."}
      - {columns: 16-21, name: sequence_name, type: text, doc: "The name punched in each card, if not the module's."}
      - {columns: 22-64, type: reserved}
constants:
  - {name: linkage_editor_name, text: $OLINK, doc: The program that links as control statements say.}
  - {name: compiler_entry_name, text: $OLYNX, doc: The program that links as the options record says.}
  - {name: work_file_name, text: $WORK, doc: The file in which a compiler leaves its output.}
  - {name: system_prefix, text: $, doc: What the names of the system's modules start with.}
