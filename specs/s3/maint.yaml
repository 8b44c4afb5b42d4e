spec: s3
title: Library maintenance statements
source: SY21-0530 and the OCL guide of Henk Stegeman's SIMH branch
grammars:
  - name: maint
    doc: The control statements that $MAINT reads, which also frame a punched module.
    inferred: Comments and continuation are as in OCL.
    prefix: //
    assign: "-"
    comments: ["*"]
    continuation: comma
    types:
      - name: member
        doc: The name of an entry.
        inferred: Any first character is taken, so that whatever a library holds can be named.
        type: name
        length: 1-6
        characters: "^."
      - name: library
        doc: A kind of library entry.
        words:
          - {word: S, name: source, doc: Source programs}
          - {word: P, name: procedure, doc: Procedures}
          - {word: O, name: load, doc: Load modules}
          - {word: R, name: object, doc: Object modules}
          - {word: ALL, doc: All four}
      - name: selection
        doc: Some entries of a library.
        words:
          - {word: ALL, doc: Every entry}
          - {word: DIR, name: directory, doc: The directory}
        forms:
          - name: prefix
            doc: Those whose names start so
            syntax: "{prefix}.ALL"
            parts: [{name: prefix, type: member}]
          - {name: member, doc: One entry, syntax: "{name}", parts: [{name: name, type: member}]}
      - {name: sequence, type: number, range: 0-99999999, doc: The sequence number of a source line.}
    statements:
      - verb: ALLOCATE
        doc: Makes, resizes or removes the libraries of a pack.
        inferred: What the statement leaves out stays as it is.
        at_least_one: [[source, object]]
        keywords:
          - {name: to, type: ocl.unit, required: true, doc: The pack.}
          - {name: source, type: number, range: 0-400, doc: Tracks for the source library.}
          - {name: object, type: number, range: 0-400, doc: Tracks for the object library.}
          - {name: system, type: yes_no, doc: Whether the pack has a system's work areas.}
          - {name: directory_size, keyword: DIRSIZE, type: number, range: 1-9, doc: Tracks for the object directory.}
      - verb: COPY
        doc: Copies entries between libraries, cards and the printer.
        keywords:
          - name: from
            doc: Where they are.
            required: true
            words:
              - {word: READER, doc: "On the cards that follow, up to CEND"}
              - {word: DISK, doc: In the file that FILE names}
            forms: [{name: pack, syntax: "{unit}", parts: [{name: unit, type: ocl.unit}]}]
          - name: to
            doc: Where they go. The COPY card of a punched deck leaves it to the user.
            may_be_empty: true
            words: [PRINT, PUNCH]
            forms: [{name: pack, syntax: "{unit}", parts: [{name: unit, type: ocl.unit}]}]
          - {name: library, type: library, doc: Their kind.}
          - {name: name, type: selection, doc: Which entries.}
          - {name: retain, type: ocl.retain, default: T, doc: How long the library keeps the copies.}
          - {name: new_name, keyword: NEWNAME, type: member, doc: The name of the copy.}
          - {name: file, type: ocl.file_name, doc: The file to read with FROM-DISK.}
      - verb: DELETE
        doc: Deletes entries.
        inferred: RETAIN limits it to temporary or to permanent entries.
        keywords:
          - {name: from, type: ocl.unit, required: true, doc: Their pack.}
          - {name: library, type: library, required: true, doc: Their kind.}
          - {name: name, type: selection, required: true, doc: Which entries.}
          - {name: retain, type: ocl.retain, doc: Which of them.}
      - verb: RENAME
        doc: Renames an entry.
        keywords:
          - {name: from, type: ocl.unit, required: true, doc: Its pack.}
          - {name: library, type: library, required: true, doc: Its kind.}
          - {name: name, type: member, required: true, doc: Its name.}
          - {name: new_name, keyword: NEWNAME, type: member, required: true, doc: Its new name.}
      - verb: MODIFY
        doc: Edits a source program or procedure by the statements that follow, up to CEND.
        inferred: The sources give the keywords and not their values.
        keywords:
          - {name: name, type: member, required: true, doc: The entry.}
          - {name: from, type: ocl.unit, required: true, doc: Its pack.}
          - {name: library, type: library, required: true, doc: Its kind.}
          - {name: work, type: ocl.unit, doc: The pack for work space.}
          - {name: renumber, keyword: RESER, words: ["YES", "NO", ONLY], default: "NO", doc: Whether to number its lines anew.}
          - name: sequence_field
            keyword: SEQFLD
            doc: The columns of its sequence numbers.
            syntax: "{first}{last}"
            parts:
              - {name: first, type: number, digits: 2, range: 1-96}
              - {name: last, type: number, digits: 2, range: 1-96}
          - {name: increment, keyword: INCR, type: number, range: 1-99999, doc: The step between new numbers.}
          - {name: list, type: yes_no, default: "NO", doc: Whether to print it.}
      - verb: REPLACE
        doc: Puts the cards that follow in place of some lines.
        keywords:
          - {name: from, type: sequence, required: true, doc: The first line.}
          - {name: to, type: sequence, doc: The last line.}
      - verb: REMOVE
        doc: Removes some lines.
        keywords:
          - {name: from, type: sequence, required: true, doc: The first line.}
          - {name: to, type: sequence, doc: The last line.}
      - verb: INSERT
        doc: Adds the cards that follow.
        keywords: [{name: after, type: sequence, required: true, doc: The line before them.}]
      - {verb: CEND, doc: Ends the cards of a COPY or MODIFY.}
      - {verb: END, doc: Ends the statements.}
