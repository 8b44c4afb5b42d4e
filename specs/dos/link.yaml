spec: dos
title: The linkage editor
source: Y24-5017, section 5 and Appendixes E and F
constants:
  - {name: section_alignment, value: 8, size: 4, doc: Each phase and control section starts on a doubleword}
  - {name: default_link_origin, value: 0x2000, size: 4, doc: "Where `dos link` takes the supervisor to end"}
  - name: foreground_save_area
    value: 0x78
    size: 4
    doc: What a foreground origin leaves free below the first phase
    inferred: The size is the tape system's and release 26's.
  - {name: unnamed_phase, text: "PHASE***", doc: The phase of modules that no PHASE statement precedes}
  - {name: include_depth, value: 5, source: Figure 81, doc: How deep INCLUDE statements nest}
  - {name: private_copy_prefix, text: IJ, source: "Figure 85, note G", doc: AUTOLINK gives each phase its own copy of these modules}
enums:
  - name: control_type
    source: Figure 57
    doc: What an entry of the control dictionary is.
    values:
      - {value: 0, name: section, doc: SD}
      - {value: 1, name: entry, doc: "LD: an entry point that nothing refers to"}
      - {value: 2, name: external, doc: ER}
      - {value: 3, name: referenced_entry, doc: "LR: an entry point that something refers to"}
      - {value: 4, name: private, doc: PC}
      - {value: 5, name: common, doc: CM}
      - {value: 7, name: phase, doc: A phase}
records:
  - name: control_entry
    source: Figure 57
    doc: An entry of the control dictionary, as a dump of IBM's editor shows it in pass 1.
    size: 16
    select: key.type
    fields:
      - {at: 0, size: 8, name: name, type: text, doc: Of the symbol or the phase}
      - at: 8
        size: 1
        name: key
        type: flags
        doc: The type and more
        bits:
          - {bit: 0, name: offset, doc: ESD key offset}
          - {bits: 1-3, name: phase_high, doc: The high bits of the phase's number}
          - {bit: 4, name: negative, doc: The sign of the relocation factor}
          - {bits: 5-7, name: type, enum: control_type, doc: What the entry is}
      - {at: 9, size: 3, name: origin, type: uint, doc: "A symbol's assembled address, or a phase's origin"}
    variants:
      - name: phase
        when: [phase]
        doc: A phase.
        fields:
          - {at: 12, size: 4, name: disk_address, type: bytes, label: CHHR, doc: Of its first block}
      - name: symbol
        doc: An ESD item.
        fields:
          - {at: 12, size: 1, name: phase_low, type: uint, doc: The low bits of the phase's number}
          - {at: 13, size: 3, name: factor, type: uint, doc: "A section's relocation factor, or an entry's section"}
  - name: linkage_entry
    source: Figure 57
    doc: What one ESID of the module being read stands for.
    size: 3
    fields:
      - {size: 2, name: number, type: int, doc: Of its control dictionary entry. Negative for a section that is left out}
      - {size: 1, name: type, type: uint, enum: control_type, doc: Its type in the module}
grammars:
  - name: link
    doc: The linkage editor's control statements. Column 1 is blank.
    last_column: 71
    types:
      - {name: symbol, type: name, length: 1-8, characters: "A-Z0-9$#@/_"}
      - {name: offset, type: number, signed: true, range: 0-0xFFFFFF, notation: [decimal, quoted_hex, k]}
    statements:
      - verb: PHASE
        doc: Ends a phase and starts the next.
        operands:
          - {name: name, type: symbol, required: true, doc: The phase's name}
          - name: origin
            required: true
            doc: Where it is loaded. The length of COMMON is added to each form
            words: [{word: ROOT, doc: "As S. Only for the first phase, which then stays in storage"}]
            forms:
              - name: next
                syntax: "*[{offset}]"
                doc: After the previous phase
                parts: [{name: offset, type: offset, default: "+0"}]
              - name: supervisor
                syntax: "S[{offset}]"
                doc: After the supervisor
                parts: [{name: offset, type: offset, default: "+0"}]
              - name: foreground
                syntax: "F{address}"
                doc: After the save area of a foreground partition that starts here
                parts: [{name: address, type: offset}]
              - name: absolute
                syntax: "{address}"
                doc: At this address
                parts: [{name: address, type: offset}]
              - name: symbol
                syntax: "{symbol}[({phase})][{offset}]"
                doc: At an earlier phase, control section or entry point
                parts:
                  - {name: symbol, type: symbol}
                  - {name: phase, type: symbol}
                  - {name: offset, type: offset, default: "+0"}
          - {name: noauto, type: flag, doc: No AUTOLINK for this phase}
      - verb: INCLUDE
        doc: Takes in a module. With no operand it asks job control to copy the cards that follow, up to /*.
        operands:
          - {name: module, type: symbol, doc: "In the relocatable library. Without it, the next module of the input"}
          - {name: sections, type: symbol, list: bracketed, count: 1-5, doc: Only these control sections}
      - verb: ENTRY
        doc: Ends the input.
        operands:
          - {name: symbol, type: symbol, doc: Where the first phase starts to run}
      - verb: ACTION
        doc: Sets options.
        operands:
          - name: options
            list: plain
            required: true
            doc: The options
            words:
              - {word: MAP, doc: Print the listing and the map}
              - {word: NOMAP, doc: "Print nothing, and log the errors"}
              - {word: CLEAR, doc: "Fill what no text covers with zeros, which lommon always does"}
              - {word: NOAUTO, doc: No AUTOLINK}
              - {word: CANCEL, doc: Cancel the job after an error}
              - {word: BG, doc: Link for the background, inferred: Taken from later releases.}
              - {word: F1, doc: Link for the first foreground partition}
              - {word: F2, doc: Link for the second, inferred: Taken from later releases.}
  - name: link_job
    doc: The job control statements that mean something to `dos link` when it is given a whole job.
    prefix: //
    comments: ["*"]
    statements:
      - {verb: JOB, doc: Names the job., operands: [{name: name, type: name, length: 1-64, characters: "^,", doc: The job's name}]}
      - {verb: EXEC, doc: Runs a program., operands: [{name: program, type: link.symbol, doc: The program}]}
      - {verb: /*, name: end_of_data, prefix: none, doc: Ends a deck.}
      - {verb: /&, name: end_of_job, prefix: none, doc: Ends the job.}
messages:
  - name: link_messages
    source: Appendix F
    doc: IBM's editor prints the number and the card. lommon adds these words below them.
    inferred: >-
      The manual lists the numbers but not their causes, which are those of the tape system's 20xxI.
      The causes of 2125I, 2132I, 2133I, 2144I, 2156I and 2191I to 2194I were not seen there.
    entries:
      - {id: 2100I, name: unknown_card, text: "this is no object card or linkage editor statement: {cause}"}
      - {id: 2102I, name: bad_number, text: "a number is miswritten: {cause}"}
      - {id: 2110I, name: bad_delimiter, text: "the operands are incomplete or misplaced: {cause}"}
      - {id: 2111I, name: long_name, text: "a name is too long: {cause}"}
      - {id: 2112I, name: empty_operand, text: "an operand is empty: {cause}"}
      - {id: 2113I, name: past_last_column, text: "the statement is too wide: {cause}"}
      - {id: 2114I, name: long_list, text: "the list of control sections is too long: {cause}"}
      - {id: 2115I, name: noauto_expected, text: only NOAUTO may follow the origin}
      - {id: 2116I, name: statement_in_module, text: a statement stands between a module's first ESD card and its END card}
      - {id: 2120I, name: duplicate_phase, text: "there is already a phase {name}"}
      - {id: 2122I, name: unknown_origin, text: "the origin {name} is no earlier phase, control section or entry point"}
      - {id: 2122I, name: late_root, text: only the first phase can be the root}
      - {id: 2123I, name: empty_phase, text: "the previous phase, {name}, is still empty"}
      - {id: 2124I, name: negative_origin, text: the origin is below address 0}
      - {id: 2125I, name: phase_in_autolink, text: a module that AUTOLINK takes in cannot start a phase}
      - {id: 2131I, name: module_not_found, text: "the relocatable library has no module {name}{hint}"}
      - {id: 2131I, name: no_module_follows, text: no module follows to take these control sections from}
      - {id: 2132I, name: deep_include, text: "INCLUDE statements nest more than {depth} deep"}
      - {id: 2133I, name: nested_list, text: a module that is included with a list of sections cannot give another list}
      - {id: 2135I, name: bad_action, text: "the action is ignored: {cause}"}
      - {id: 2140I, name: bad_symbol, text: "an ESD item is invalid: {cause}"}
      - {id: 2141I, name: duplicate_id, text: "{cause}; an END card may be missing"}
      - {id: 2142I, name: entry_in_external, text: "the entry point {name} is said to lie in an external reference"}
      - {id: 2142I, name: entry_in_private_code, text: "the entry point {name} lies in private code; give its control section a name"}
      - {id: 2143I, name: duplicate_name, text: "{name} is already defined at another place"}
      - {id: 2144I, name: bad_id, text: "{cause}"}
      - {id: 2145I, name: unaligned_section, text: "the control section {name} was not assembled on a doubleword"}
      - {id: 2146I, name: common_clash, text: "{name} is both a common area and a control section or entry point"}
      - {id: 2147I, name: entry_without_section, text: "the entry point {name} lies in no control section of its module"}
      - {id: 2150I, name: text_outside, text: "the text lies outside the phase {name}"}
      - {id: 2155I, name: text_without_section, text: "the text belongs nowhere: {cause}"}
      - {id: 2156I, name: bad_relocation, text: "an RLD item is invalid: {cause}"}
      - {id: 2158I, name: no_length, text: neither its ESD item nor the END card gives the last control section a length}
      - {id: 2170I, name: unknown_id, text: "{cause}"}
      - {id: 2181I, name: no_phase, text: "the link is abandoned: the input has no control section, or none for its last phase"}
      - {id: 2182I, name: no_end, text: "the link is abandoned: the last module has no END card"}
      - {id: 2191I, name: too_much_input, text: "the link is abandoned: with what it includes, it reads more than {limit} cards"}
      - {id: 2191I, name: too_many_statements, text: "the link is abandoned: with what it includes, it has more than {limit} statements"}
      - {id: 2193I, name: no_room, text: "the link is abandoned: {cause}"}
      - {id: 2194I, name: damaged_library, text: "the link is abandoned: {cause}"}
      - {id: 2199I, name: error_occurred, text: ERROR HAS OCCURRED DURING LINKAGE EDITING}
  - name: link_warnings
    doc: Lines below the map. IBM's editor gives them no number.
    entries:
      - {id: root_overlaid, name: root_overlaid, text: ROOT STRUCTURE OVERLAID BY SUCCEEDING PHASE}
      - {id: duplicate_entry, name: duplicate_entry, text: POSSIBLE INVALID ENTRY POINT DUPLICATION IN INPUT}
      - {id: zero_length, name: zero_length, text: CONTROL SECTIONS OF ZERO LENGTH IN INPUT}
      - {id: bad_transfer, name: bad_transfer, text: INVALID TRANSFER LABEL ON END OR ENTRY STATEMENT IGNORED}
      - {id: unresolved, name: unresolved, text: "{count} UNRESOLVED ADDRESS CONSTANTS"}
      - {id: constants_outside, name: constants_outside, text: "{count} ADDRESS CONSTANTS OUTSIDE THE LIMITS OF THE PHASE"}
      - {id: text_outside, name: text_outside, text: "{count} TXT/REP OUTSIDE THE LIMITS OF THE PHASE"}
      - {id: repaired, name: repaired, text: "{count} RLD CARDS THAT THE 1966 RSERV MISPUNCHED WERE MENDED", doc: lommon's own}
      - {id: after_entry, name: after_entry, text: "{count} CARDS AFTER THE ENTRY STATEMENT WERE NOT READ", doc: lommon's own}
