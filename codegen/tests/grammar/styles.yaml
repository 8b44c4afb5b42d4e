spec: styles
title: Every key of the grammar language, in the styles of DOS/360 and OS/360
grammars:
  - name: link
    last_column: 71
    types:
      - {name: symbol, type: name, length: 1-8, characters: "A-Z0-9$#@/"}
      - {name: offset, type: number, signed: true, notation: [decimal, quoted_hex, k]}
    statements:
      - verb: PHASE
        operands:
          - {name: name, type: symbol, required: true}
          - name: origin
            required: true
            words: [ROOT]
            forms:
              - {name: supervisor, syntax: "S[{offset}]", parts: [{name: offset, type: offset, default: "+0"}]}
              - {name: next, syntax: "*[{offset}]", parts: [{name: offset, type: offset, default: "+0"}]}
              - {name: absolute, syntax: "{address}", parts: [{name: address, type: offset}]}
              - name: symbol
                syntax: "{symbol}[({phase})][{offset}]"
                parts:
                  - {name: symbol, type: symbol}
                  - {name: phase, type: symbol}
                  - {name: offset, type: offset}
          - {name: noauto, type: flag}
      - verb: INCLUDE
        operands:
          - {name: module, type: symbol}
          - {name: sections, type: symbol, list: bracketed, count: 1-5}
      - verb: RENAMC
        operands:
          - name: pairs
            list: plain
            syntax: "{old},{new}"
            parts: [{name: old, type: symbol}, {name: new, type: symbol}]
      - verb: LIBRARY
        operands:
          - name: sources
            list: plain
            syntax: "{file}[({members})]"
            parts: [{name: file, type: symbol}, {name: members, type: symbol, list: plain}]
  - name: job
    prefix: //
    comments: ["*"]
    last_column: 71
    continuation: column
    types:
      - {name: address, type: number, notation: [quoted_hex], range: 0-0x6FF}
    statements:
      - verb: ASSGN
        prefix: optional
        operands:
          - name: unit
            required: true
            words: [SYSRDR, SYSLST]
            forms: [{name: programmer, syntax: "SYS{number}", parts: [{name: number, type: number, digits: 3, range: 0-244}]}]
          - name: device
            required: true
            words: [UA, IGN]
            forms: [{name: address, syntax: "{address}", parts: [{name: address, type: address}]}]
          - {name: mode, type: number, notation: [quoted_hex], range: 0-255}
          - {name: alternate, keyword: ALT, type: flag}
          - {name: temporary, keyword: TEMP, type: flag}
        exclusive: [[mode, alternate]]
      - verb: OPTION
        operands: [{name: options, words: [LINK, CATAL, "NO", NOCALL, 48C], list: plain, required: true}]
      - verb: DLAB
        operands:
          - {name: label, type: text, length: 1-70, required: true}
          - {name: volume, type: number, digits: 4}
      - verb: ALLOC
        prefix: none
        at_least_one: [[f1, f2]]
        keywords:
          - {name: f1, type: number, notation: [k], multiple_of: 2048, needs: [f2]}
          - {name: f2, type: number, notation: [k], multiple_of: 2048}
      - {verb: PAUSE, aliases: [WAIT], prefix: optional}
      - {verb: /&, name: end_of_job, prefix: none}
  - name: macros
    label: true
    last_column: 71
    continuation: column
    statements:
      - verb: FOPT
        operands: [{name: level, type: number, notation: [hex]}]
        keywords:
          - {name: oc, type: yes_no, default: "NO"}
          - {name: channels, type: number, list: bracketed, count: 1-2}
          - name: teb
            words: ["NO"]
            forms: [{name: drives, syntax: "{count}", parts: [{name: count, type: number}]}]
          - name: call
            syntax: "{how}/{who}"
            parts: [{name: how, words: ["NO", NOCALL]}, {name: who, type: link.symbol}]
