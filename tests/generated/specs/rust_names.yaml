spec: match
title: Names that Rust or the generated code has taken
doc: "```\nnot a doctest\n``` [link] <b> \u202E \r */"
enums:
  - name: option
    values: [{value: 0, name: "all"}, {value: 1, name: "self"}, {value: 2, name: "type"}, {value: 3, name: "name"}, {value: 4, name: "none"}, {value: 5, name: "some"}]
  - {name: self, values: []}
flags:
  - {name: default, size: 8, bits: [{bit: 0, name: "self"}, {bit: 1, name: "type"}, {bit: 2, name: "default"}, {bit: 3, name: "clone"}, {bit: 4, name: "into"}, {bit: 5, name: "eq"}]}
records:
  - name: string
    doc: "    indented(); \u202E"
    fields:
      - {name: "as", size: 3, type: uint}
      - {name: "async", size: 2, type: text}
      - {name: "await", size: 1, type: packed, count: 2}
      - {name: "become", type: record, record: result}
      - {name: "box", size: 1, type: uint, enum: option}
      - {name: "break", type: flags, flags: default}
      - {name: "const", size: 3, type: uint}
      - {name: "continue", size: 2, type: text}
      - {name: "crate", size: 1, type: packed, count: 2}
      - {name: "do", type: record, record: result}
      - {name: "dyn", size: 1, type: uint, enum: option}
      - {name: "else", type: flags, flags: default}
      - {name: "enum", size: 3, type: uint}
      - {name: "extern", size: 2, type: text}
      - {name: "false", size: 1, type: packed, count: 2}
      - {name: "final", type: record, record: result}
      - {name: "fn", size: 1, type: uint, enum: option}
      - {name: "for", type: flags, flags: default}
      - {name: "gen", size: 3, type: uint}
      - {name: "if", size: 2, type: text}
      - {name: "impl", size: 1, type: packed, count: 2}
      - {name: "in", type: record, record: result}
      - {name: "let", size: 1, type: uint, enum: option}
      - {name: "loop", type: flags, flags: default}
      - {name: "macro", size: 3, type: uint}
      - {name: "match", size: 2, type: text}
      - {name: "mod", size: 1, type: packed, count: 2}
      - {name: "move", type: record, record: result}
      - {name: "mut", size: 1, type: uint, enum: option}
      - {name: "override", type: flags, flags: default}
      - {name: "priv", size: 3, type: uint}
      - {name: "pub", size: 2, type: text}
      - {name: "ref", size: 1, type: packed, count: 2}
      - {name: "return", type: record, record: result}
      - {name: "self", size: 1, type: uint, enum: option}
      - {name: "static", type: flags, flags: default}
      - {name: "struct", size: 3, type: uint}
      - {name: "super", size: 2, type: text}
      - {name: "trait", size: 1, type: packed, count: 2}
      - {name: "true", type: record, record: result}
      - {name: "try", size: 1, type: uint, enum: option}
      - {name: "type", type: flags, flags: default}
      - {name: "typeof", size: 3, type: uint}
      - {name: "union", size: 2, type: text}
      - {name: "unsafe", size: 1, type: packed, count: 2}
      - {name: "unsized", type: record, record: result}
      - {name: "use", size: 1, type: uint, enum: option}
      - {name: "virtual", type: flags, flags: default}
      - {name: "where", size: 3, type: uint}
      - {name: "while", size: 2, type: text}
      - {name: "yield", size: 1, type: packed, count: 2}
      - {name: "new", type: record, record: result}
      - {name: "from_array", size: 1, type: uint, enum: option}
      - {name: "as_bytes", type: flags, flags: default}
      - {name: "to_value", size: 3, type: uint}
      - {name: "view", size: 2, type: text}
      - {name: "size", size: 1, type: packed, count: 2}
      - {name: "blank", type: record, record: result}
      - {name: "all", size: 1, type: uint, enum: option}
      - {name: "bytes", type: flags, flags: default}
      - {name: "ends", size: 3, type: uint}
      - {name: "value", size: 2, type: text}
      - {name: "record", size: 1, type: packed, count: 2}
      - {name: "field", type: record, record: result}
      - {name: "layout", size: 1, type: uint, enum: option}
      - {name: "default", type: flags, flags: default}
      - {name: "clone", size: 3, type: uint}
      - {name: "into", size: 2, type: text}
      - {name: "fmt", size: 1, type: packed, count: 2}
      - {name: "index", type: record, record: result}
      - {name: "error", size: 1, type: uint, enum: option}
      - {name: "name", type: flags, flags: default}
      - {name: "len", size: 3, type: uint}
      - {name: "map", size: 2, type: text}
  - {name: result, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: vec, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: some, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: ok, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: err, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: box, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: from, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: iterator, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: text, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - {name: error, fields: [{size: 1, name: "self", type: uint, enum: self}]}
  - name: none
    select: type
    fields: [{size: 1, name: type, type: uint}, {size: 1, name: ends, type: uint}]
    variants:
      - {name: self, when: 1, fields: [{size: ends, name: bytes, type: text}]}
      - {name: error, when: 2, fields: [{size: 1, name: new, type: uint, count: ends}]}
      - {name: some}
constants:
  - {name: self, value: 1}
  - {name: type, text: "\"{}\\"}
tables:
  - name: crate
    columns: [{name: type, type: uint, enum: option}, {name: self, type: int, size: 1}]
    rows: [[all, -128], [9, 127]]
messages:
  - name: field
    entries:
      - {name: fn, id: X1, text: "{{{type}}} {self} {type} {{type}} \"{format}\""}
  - {name: std, entries: []}
