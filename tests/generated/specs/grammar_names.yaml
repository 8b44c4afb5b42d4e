spec: grammar_names
title: Grammars whose names and characters Rust or pest have taken
grammars:
  - name: self
    prefix: '"#'
    types:
      - {name: result, words: [SELF, NONE, SOME, OK, ALL, {word: '"#\', name: a_l_l}]}
      - {name: parts, syntax: '"##{type}\{self}', parts: [{name: type, type: result}, {name: self, type: text}]}
      - {name: u8, words: [A]}
      - {name: some, syntax: "X"}
    statements:
      - {verb: OPTION, keywords: [{name: parts, type: parts}, {name: choice, type: name, characters: "\"-\\é"}, {name: fn, type: number, range: 0-0xFFFFFFFFFFFFFFFF}]}
      - {verb: STATEMENT, operands: [{name: gen, type: flag}]}
      - {verb: DEFAULT, operands: [{name: a, type: yes_no}]}
      - {verb: COPY, operands: [{name: a, type: some}]}
      - {verb: CLONE, operands: [{name: a, type: u8}]}
      - {verb: SELF, operands: [{name: a, type: u8}]}
      - {verb: 2540R}
  - name: value
    statements: [{verb: NONE, operands: [{name: a, type: self.result, list: plain}]}]
