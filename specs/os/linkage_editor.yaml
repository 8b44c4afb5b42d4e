spec: os
title: Linkage editor statements and messages
constants:
  - {name: temporary_name, text: TEMPNAME, doc: The name of a module that nothing else names}
  - {name: output_library, text: SYSLMOD, doc: What INCLUDE calls the library that is being written}
grammars:
  - name: link
    doc: The control statements of the OS/360 linkage editor.
    inferred: GY28-6612 describes the modules that the editor makes, but not its statements. These follow surviving job decks and common use.
    comments: ["*"]
    last_column: 71
    continuation: column
    types:
      - {name: symbol, type: name, length: 1-8, characters: "A-Z0-9$#@_", doc: An external name}
      - {name: member, type: name, length: 1-8, first: "A-Z$#@", doc: A name in a library's directory}
      - name: source
        doc: A library and the members to take from it
        syntax: "{library}[({members})]"
        parts:
          - {name: library, type: member}
          - {name: members, type: symbol, list: plain}
      - name: call
        doc: Where automatic library call looks for some names
        forms:
          - name: from
            doc: In this library alone
            syntax: "{library}({names})"
            parts: [{name: library, type: member}, {name: names, type: symbol, list: plain}]
          - name: nowhere
            doc: Nowhere, so that they may stay unresolved
            syntax: "[*]({names})"
            parts: [{name: names, type: symbol, list: plain}]
      - name: renaming
        doc: A name and what it becomes
        syntax: "{old}({new})"
        parts: [{name: old, type: symbol}, {name: new, type: symbol}]
      - name: replacement
        doc: A section or entry to drop, and the name that takes its place if that differs
        syntax: "{old}[({new})]"
        parts: [{name: old, type: symbol}, {name: new, type: symbol}]
    statements:
      - verb: OVERLAY
        doc: Starts a segment. A new origin lies at the end of the segment before; one used earlier is shared.
        operands:
          - name: origin
            required: true
            doc: The name of the segment's origin. With (REGION) it starts a new region
            syntax: "{symbol}[({region})]"
            parts: [{name: symbol, type: symbol}, {name: region, words: [REGION]}]
      - verb: INSERT
        doc: Moves sections and named common areas into the current segment, in this order.
        operands: [{name: sections, type: symbol, list: plain, required: true, doc: Their names}]
      - verb: INCLUDE
        doc: Reads load modules or object modules from a library.
        operands: [{name: sources, type: source, list: plain, required: true, doc: What to read}]
      - verb: LIBRARY
        doc: Steers automatic library call.
        operands: [{name: calls, type: call, list: plain, required: true, doc: The names and where to look}]
      - verb: ENTRY
        doc: Names the entry point. The first such statement counts.
        operands: [{name: symbol, type: symbol, required: true, doc: A section or an entry}]
      - verb: ALIAS
        doc: Gives the module more names. One that is also a section or an entry starts there.
        operands: [{name: names, type: member, list: plain, required: true, doc: The aliases}]
      - verb: NAME
        doc: Ends a module and names it.
        operands:
          - name: member
            required: true
            doc: The name. With (R) the module replaces a member of that name
            syntax: "{name}[({replace})]"
            parts: [{name: name, type: member}, {name: replace, words: [R]}]
      - verb: CHANGE
        doc: Renames external symbols of the next module that is read.
        operands: [{name: names, type: renaming, list: plain, required: true, doc: The names}]
      - verb: REPLACE
        doc: Drops sections or entries from the next module that is read.
        operands: [{name: names, type: replacement, list: plain, required: true, doc: The names}]
      - {verb: /*, name: end_of_data, doc: Has no effect.}
messages:
  - name: link_messages
    doc: A warning (W) leaves the module usable. After an error (E) nothing is stored, unless errors are allowed.
    inferred: Only IEW0461 was seen in IBM's output. The other numbers are believed to be IBM's for these causes; all wording is new.
    entries:
      - {id: IEW0132, severity: E, name: unresolved, text: "{name} is not defined by any input or library", doc: Constants that refer to it keep their assembled values.}
      - {id: IEW0161, severity: W, name: exclusive_call, text: "the call from segment {from} to {name} in segment {to} overlays its caller", doc: The called routine cannot return.}
      - id: IEW0182
        severity: E
        name: invalid_exclusive_call
        text: "the call from segment {from} to {name} in segment {to} would overlay its caller, and no segment above both refers to {name}"
        doc: There is no entry table to lead the call through.
      - {id: IEW0241, severity: W, name: doubly_defined, text: "{name} is defined again in {place}; the first definition counts", doc: An entry has the name of another entry or of a section.}
      - {id: IEW0461, severity: W, name: not_called, text: "{name} is left unresolved", doc: Automatic library call was turned off for it.}
      - {id: IEW0552, severity: E, name: common_too_long, text: "the common area {name} needs {needed} bytes, but the section of that name has {length}", doc: A section that presets a common area must be at least as long.}
