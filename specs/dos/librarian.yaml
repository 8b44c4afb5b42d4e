spec: dos
title: The librarian
source: Y24-5017, sections 6 to 8
constants:
  - {name: linkage_editor_program, text: LNKEDT}
  - {name: compressed_card_data, value: 70, doc: "The most bytes of runs on a compressed card, from column 2"}
  - {name: librarian_sequence_digits, value: 4, doc: The librarian numbers the cards it punches in their last columns}
  - {name: punched_module_header, text: "   CATALR ", doc: What RSERV punches before a module's name}
  - {name: punched_book_header, text: "        CATALS   ", doc: What SSERV punches before a book's name}
  - {name: punched_book_end, text: "        BKEND   ", doc: What it punches around the book}
  - {name: compressed_book_options, text: ",SEQNCE,,CMPRSD", doc: What it adds to the first BKEND of a compressed book}
tables:
  - name: librarian_programs
    columns: [{name: name, type: text}, {name: purpose, type: text}]
    rows:
      - [MAINT, "Catalogs, deletes, renames, condenses and reallocates"]
      - [CORGZ, Copies SYSRES to the pack on SYS002]
      - [DSERV, Prints the directories]
      - [RSERV, Prints and punches modules]
      - [SSERV, Prints and punches books]
grammars:
  - name: maint
    doc: The statements of MAINT, which changes the libraries.
    source: Figures 59, 60, 66, 68 and 71
    last_column: 71
    comments: ["*"]
    types:
      - name: book
        doc: A sublibrary's letter and a name
        syntax: "{sublibrary}.{name}"
        parts: [{name: sublibrary, type: name, length: 1}, {name: name, type: link.symbol}]
      - name: members
        doc: Phases or modules
        words: [{word: ALL, doc: The whole library}]
        forms:
          - {name: program, syntax: "{prefix}.ALL", doc: Those whose names start alike, parts: [{name: prefix, type: link.symbol}]}
          - {name: one, syntax: "{name}", doc: One, parts: [{name: name, type: link.symbol}]}
      - name: books
        doc: Books
        words: [{word: ALL, doc: The whole library}, {word: CMPRSD, doc: "For SSERV: punch in compressed form"}]
        forms:
          - {name: sublibrary, syntax: "{letter}.ALL", doc: A sublibrary, parts: [{name: letter, type: name, length: 1}]}
          - {name: one, syntax: "{book}", doc: One, parts: [{name: book, type: book}]}
      - name: renaming
        doc: An old name and a new one
        syntax: "{old},{new}"
        parts: [{name: old, type: link.symbol}, {name: new, type: link.symbol}]
      - name: library_id
        doc: A library
        words:
          - {word: CL, value: 0, doc: Core image}
          - {word: RL, value: 1, doc: Relocatable}
          - {word: SL, value: 2, doc: Source statement}
      - {name: amount, type: number, range: 0-65535}
      - name: allotment
        doc: A library's cylinders and its directory's tracks
        syntax: "{library}={cylinders}({tracks})"
        parts: [{name: library, type: library_id}, {name: cylinders, type: amount}, {name: tracks, type: amount}]
      - {name: change_level, type: name, characters: "0-9.", length: 1-8, doc: "The v.m of later releases, which is ignored"}
    statements:
      - verb: CATALR
        doc: Catalogs the module that follows, up to its END card.
        operands:
          - {name: name, type: link.symbol, required: true, doc: Its name}
          - {name: level, type: change_level, doc: Ignored}
      - verb: CATALS
        doc: Catalogs the book that follows, from BKEND to BKEND or from MACRO to MEND.
        operands:
          - {name: book, type: book, required: true, doc: Its name}
          - {name: level, type: change_level, doc: Ignored}
      - {verb: DELETC, doc: Deletes phases., operands: [{name: phases, type: members, list: plain, required: true, doc: Which}]}
      - {verb: DELETR, doc: Deletes modules., operands: [{name: modules, type: members, list: plain, required: true, doc: Which}]}
      - {verb: DELETS, doc: Deletes books., operands: [{name: books, type: books, list: plain, required: true, doc: Which}]}
      - {verb: RENAMC, doc: Renames phases., operands: [{name: names, type: renaming, list: plain, required: true, doc: Which}]}
      - {verb: RENAMR, doc: Renames modules., operands: [{name: names, type: renaming, list: plain, required: true, doc: Which}]}
      - verb: RENAMS
        doc: Renames books.
        operands:
          - name: names
            list: plain
            required: true
            doc: Which
            syntax: "{old},{new}"
            parts: [{name: old, type: book}, {name: new, type: book}]
      - verb: CONDS
        doc: Frees the space of deleted members.
        operands: [{name: libraries, type: library_id, list: plain, required: true, doc: Which}]
      - verb: CONDL
        doc: Sets how few available blocks start an automatic condense. 0 is never.
        inferred: The manual says active entries; later manuals and the status report's unit say blocks.
        operands:
          - name: limits
            list: plain
            required: true
            doc: A limit for each library named
            syntax: "{library}={blocks}"
            parts: [{name: library, type: library_id}, {name: blocks, type: amount}]
      - verb: ALLOC
        doc: Condenses all libraries and changes their sizes.
        operands: [{name: sizes, type: allotment, list: plain, required: true, doc: The libraries that change}]
  - name: book
    doc: The cards around a book.
    source: Figure 67
    last_column: 71
    label: true
    comments: ["*", ".*"]
    statements:
      - verb: BKEND
        doc: Starts or ends a book.
        operands:
          - {name: book, type: maint.book, doc: Must agree with CATALS}
          - {name: sequence, type: flag, keyword: SEQNCE, doc: Check that columns 77 to 80 ascend}
          - {name: count, type: number, doc: "How many cards the book has, with both BKEND cards"}
          - {name: compressed, words: [CMPRSD, COMPRSD], doc: The cards are in compressed form}
      - {verb: MACRO, doc: Starts a macro definition.}
      - {verb: MEND, doc: Ends it.}
  - name: corgz
    doc: The statements of CORGZ, which copies SYSRES to the pack on SYS002.
    source: Figure 74
    last_column: 71
    comments: ["*"]
    statements:
      - verb: ALLOC
        doc: Gives the copy's libraries other sizes. It precedes the COPY statements.
        operands: [{name: sizes, type: maint.allotment, list: plain, required: true, doc: The libraries that differ}]
      - {verb: COPY, doc: Copies all three libraries., operands: [{name: what, words: [ALL], required: true, doc: ALL}]}
      - {verb: COPYC, doc: Copies phases., operands: [{name: phases, type: maint.members, list: plain, required: true, doc: Which}]}
      - {verb: COPYR, doc: Copies modules., operands: [{name: modules, type: maint.members, list: plain, required: true, doc: Which}]}
      - {verb: COPYS, doc: Copies books., operands: [{name: books, type: maint.books, list: plain, required: true, doc: Which}]}
  - name: dserv
    doc: The statement of DSERV, which prints the directories.
    source: Figure 75
    last_column: 71
    comments: ["*"]
    statements:
      - verb: DSPLY
        doc: Prints directories.
        operands:
          - name: directories
            list: plain
            required: true
            doc: Which
            words:
              - {word: TD, doc: Transient}
              - {word: CD, doc: Core image}
              - {word: RD, doc: Relocatable}
              - {word: SD, doc: Source statement}
              - {word: ALL, doc: All four}
  - name: rserv
    doc: The statements of RSERV, which prints and punches modules.
    source: Figure 77
    last_column: 71
    comments: ["*"]
    statements:
      - {verb: DSPLY, doc: Prints., operands: [{name: modules, type: maint.members, list: plain, required: true, doc: Which}]}
      - {verb: PUNCH, doc: Punches., operands: [{name: modules, type: maint.members, list: plain, required: true, doc: Which}]}
      - {verb: DSPCH, doc: Does both., operands: [{name: modules, type: maint.members, list: plain, required: true, doc: Which}]}
  - name: sserv
    doc: The statements of SSERV, which prints and punches books.
    source: Section 8
    last_column: 71
    comments: ["*"]
    statements:
      - {verb: DSPLY, doc: Prints., operands: [{name: books, type: maint.books, list: plain, required: true, doc: Which}]}
      - {verb: PUNCH, doc: Punches., operands: [{name: books, type: maint.books, list: plain, required: true, doc: Which}]}
      - {verb: DSPCH, doc: Does both., operands: [{name: books, type: maint.books, list: plain, required: true, doc: Which}]}
messages:
  - name: maint_messages
    source: Appendixes A and F
    inferred: The manual gives only the numbers of 3M22I, 3M23D, 3M25D, 3M26D and 3M35D.
    entries:
      - {id: 3M10D, name: invalid_operation, text: "INVALID OPERATION: {cause}"}
      - {id: 3M11D, name: invalid_card, text: "INVALID CARD IN MODULE: {cause}"}
      - {id: 3M21I, name: invalid_operand, text: "INVALID OPERAND: {cause}"}
      - {id: 3M22I, name: invalid_member, text: "INVALID MEMBER: {cause}"}
      - {id: 3M23D, name: invalid_header, text: "MISSING OR INVALID BOOK HEADER: {cause}"}
      - {id: 3M25D, name: sequence_error, text: "ERROR IN CARD SEQUENCE NUMBER: {place}"}
      - {id: 3M26D, name: count_error, text: "ERROR IN CARD COUNT: BKEND says {expected}, and the book has {found}"}
      - {id: 3M33I, name: not_in_library, text: "{name} NOT IN LIBRARY{hint}"}
      - {id: 3M34I, name: no_end, text: EOF ON SYSIPT - END STATEMENT MISSING}
      - {id: 3M35D, name: no_trailer, text: "EOF ON SYSIPT - {verb} STATEMENT MISSING"}
      - {id: 3M43I, name: no_library, text: "NO {library} LIBRARY"}
      - {id: 3M50I, name: damaged, text: "SYSRES CANNOT BE USED: {cause}"}
      - {id: 3M52I, name: directory_full, text: "{library} DIRECTORY IS FULL: {cause}"}
      - {id: 3M53I, name: library_full, text: "{library} LIBRARY IS FULL: {cause}"}
      - {id: 3M54I, name: already_in_library, text: "{name} ALREADY IN LIBRARY"}
      - {id: 3M62I, name: directory_too_large, text: "TRACKS FOR DIR EXCEED CYL FOR LIB: {cause}"}
      - {id: 3M63I, name: directory_too_small, text: "{library} DIRECTORY ALLOCATION IS TOO SMALL"}
      - {id: 3M64I, name: library_too_small, text: "{library} LIBRARY ALLOCATION IS TOO SMALL"}
      - {id: 3M65I, name: exceeds_extent, text: "ALLOCATION EXCEEDS SYSRES EXTENT: {cause}"}
  - name: corgz_messages
    source: Appendix F
    inferred: The manual gives only the numbers. The words are those of MAINT's messages with the same digits.
    entries:
      - {id: 3C10I, name: invalid_operation, text: "INVALID OPERATION: {cause}"}
      - {id: 3C21I, name: invalid_operand, text: "INVALID OPERAND: {cause}"}
      - {id: 3C30I, name: late_allocation, text: ALLOC MUST PRECEDE THE COPY STATEMENTS}
      - {id: 3C33I, name: not_in_library, text: "{name} NOT IN LIBRARY{hint}"}
      - {id: 3C40I, name: no_target, text: SYS002 IS NOT ASSIGNED TO ANOTHER 2311}
      - {id: 3C60I, name: not_copied, text: "SYS002 IS UNCHANGED: {cause}"}
      - {id: 3C62I, name: directory_too_large, text: "TRACKS FOR DIR EXCEED CYL FOR LIB: {cause}"}
      - {id: 3C63I, name: directory_too_small, text: "{library} DIRECTORY ALLOCATION IS TOO SMALL"}
      - {id: 3C64I, name: library_too_small, text: "{library} LIBRARY ALLOCATION IS TOO SMALL"}
      - {id: 3C65I, name: exceeds_extent, text: "ALLOCATION EXCEEDS SYS002 EXTENT: {cause}"}
  - name: dserv_messages
    source: Appendixes A and F
    entries:
      - {id: 3D10D, name: invalid_operation, text: "INVALID OPERATION: {cause}"}
      - {id: 3D20D, name: invalid_operand, text: "INVALID OPERAND: {cause}"}
      - {id: 3D43I, name: no_library, text: "NO {library} LIBRARY"}
  - name: rserv_messages
    source: Appendixes A and F
    entries:
      - {id: 3R10D, name: invalid_operation, text: "INVALID OPERATION: {cause}"}
      - {id: 3R21I, name: invalid_operand, text: "INVALID OPERAND: {cause}"}
      - {id: 3R27I, name: not_found, text: "{name} NOT FOUND{hint}"}
      - {id: 3R43I, name: no_library, text: NO RELOCATABLE LIBRARY}
  - name: sserv_messages
    source: Appendix F
    inferred: The manual gives only the numbers.
    entries:
      - {id: 3S10D, name: invalid_operation, text: "INVALID OPERATION: {cause}"}
      - {id: 3S21I, name: invalid_operand, text: "INVALID OPERAND: {cause}"}
      - {id: 3S33I, name: not_found, text: "{name} NOT IN LIBRARY{hint}"}
      - {id: 3S43I, name: no_library, text: NO SOURCE STATEMENT LIBRARY}
