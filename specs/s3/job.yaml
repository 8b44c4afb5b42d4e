spec: s3
title: Job streams
source: The OCL guide and the halt guide of Henk Stegeman's SIMH branch
constants:
  - {name: assembler_name, text: $ASSEM, doc: The assembler's name on a LOAD statement.}
  - {name: maintenance_name, text: $MAINT, doc: The library maintenance program's name.}
  - {name: most_procedure_levels, value: 9, doc: How deep procedures may call one another.}
  - {name: most_overrides, value: 25, doc: The statements that may stand between CALL and RUN.}
enums:
  - name: job_halt
    doc: The halts that a job stream can cause. The table of halts gives their replies.
    inferred: The halts of the linkage editor and the assembler are not known. P1 to P4 stand in.
    values:
      - {text: "63", name: no_module, doc: INCLUDE finds no such module}
      - {text: "66", name: bad_deck, doc: LOAD * cannot read its program}
      - {text: "69", name: bad_member, doc: A library member is damaged}
      - {text: "62", name: bad_card, doc: A punched module is damaged}
      - {text: "6E", name: duplicate_member, doc: The library has a member of that name}
      - {text: 6J, name: no_end, doc: Control statements end before // END}
      - {text: "70", name: too_many_overrides, doc: Too many statements follow CALL}
      - {text: "71", name: bad_statement, doc: A statement is wrongly written}
      - {text: "74", name: no_run, doc: The job ends before RUN}
      - {text: "76", name: no_prefix, doc: A card is no statement}
      - {text: "77", name: unknown_verb, doc: There is no such statement}
      - {text: "78", name: unknown_keyword, doc: There is no such keyword}
      - {text: "79", name: no_continuation, doc: A continuation card is missing}
      - {text: 7A, name: second_load, doc: A second LOAD or CALL comes before RUN}
      - {text: 7C, name: stray_compile, doc: COMPILE stands outside a step}
      - {text: 7F, name: stray_file, doc: FILE stands outside a step}
      - {text: 7J, name: reader_in_step, doc: READER stands inside a step}
      - {text: 7U, name: stray_run, doc: RUN stands outside a step}
      - {text: 7-, name: one_program_level, doc: PARTITION has no second program level to size}
      - {text: "85", name: second_switch, doc: A step has two SWITCH statements}
      - {text: "88", name: no_procedure, doc: The procedure is not in the library}
      - {text: 8C, name: second_date, doc: A step has two DATE statements}
      - {text: 8E, name: bad_date, doc: DATE names no day of the calendar}
      - {text: 8H, name: too_deep, doc: Procedures are nested too deep}
      - {text: "90", name: pause, doc: PAUSE between steps}
      - {text: "91", name: pause_in_step, doc: PAUSE inside a step}
      - {text: "92", name: second_compile, doc: A step has two COMPILE statements}
      - {text: A1, name: file_keyword, doc: A keyword of FILE is unknown or repeated}
      - {text: A2, name: file_value, doc: A value of FILE is wrong}
      - {text: A7, name: bad_image, doc: The print chain's image is wrong}
      - {text: EJ, name: end_of_job, doc: A step has ended}
      - {text: HC, name: no_program, doc: The program is not in the library}
      - {text: HP, name: no_storage, doc: The program does not fit}
      - {text: HU, name: no_source, doc: The source program is not in the library}
      - {text: JC, name: cannot_run, doc: The program cannot be run or restarted}
      - {text: P1, name: link_input, doc: The linkage editor cannot use a statement or a module}
      - {text: P2, name: link_failed, doc: A link has a terminal message}
      - {text: P3, name: assembly_failed, doc: A source program has errors}
      - {text: P4, name: too_many_steps, doc: A run has more steps than its limit}
      - {text: PU, name: second_file, doc: Two FILE statements have one name}
      - {text: UE, name: wrong_pack, doc: FILE names another pack than is mounted}
      - {text: UU, name: no_pack, doc: A unit has no pack}
tables:
  - name: statement_halts
    doc: The statements that have a halt of their own for being wrongly written.
    columns:
      - {name: verb, type: text}
      - {name: halt, type: text}
    rows:
      - [LOAD, "81"]
      - [CALL, "84"]
      - [SWITCH, "86"]
      - [DATE, "8E"]
      - [COMPILE, "93"]
      - [LOG, "98"]
      - [FORMS, 9P]
      - [FILE, A0]
      - [IMAGE, A7]
grammars:
  - name: assembler_options
    doc: The card that may lead a source program in a job, to say what $ASSEM makes of it.
    inferred: It follows the custom of IBM's Basic Assembler, whose manual was not at hand.
    statements:
      - verb: OPTIONS
        doc: Chooses the assembler's output. The default is LIST,NODECK,OBJ.
        operands:
          - name: options
            doc: The choices.
            required: true
            list: plain
            exclusive: [[LIST, NOLIST], [DECK, NODECK], [OBJ, "OBJ(T)", "OBJ(P)", NOOBJ]]
            words:
              - {word: LIST, doc: Print the listing}
              - {word: NOLIST, name: no_list, doc: Print none}
              - {word: DECK, doc: Punch the module}
              - {word: NODECK, name: no_deck, doc: Do not}
              - {word: OBJ, name: object, doc: Catalog it as a temporary entry}
              - {word: "OBJ(T)", name: temporary, doc: The same}
              - {word: "OBJ(P)", name: permanent, doc: Catalog it as a permanent entry}
              - {word: NOOBJ, name: no_object, doc: Do not catalog it}
