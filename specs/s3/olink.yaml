spec: s3
title: Overlay Linkage Editor statements
source: GC21-7561, Control Statement Summary and Parameter Summary
grammars:
  - name: olink
    doc: The control statements that $OLINK reads.
    inferred: Comments and continuation are as in OCL.
    prefix: //
    assign: "-"
    comments: ["*"]
    continuation: comma
    types:
      - name: symbol
        doc: The name of an object module or an entry point.
        inferred: Only a load module's name must start with a letter. Real modules have names such as _EXIT.
        type: name
        length: 1-6
        characters: "^."
      - name: link_address
        doc: The address of a load module's first byte.
        forms:
          - name: supervisor
            doc: The end of the supervisor, or some bytes past it
            syntax: "S[+{offset}]"
            parts: [{name: offset, type: number, notation: [quoted_hex], range: 0-0xFFFF, default: "X'0'"}]
          - name: absolute
            doc: That very address
            syntax: "{address}"
            parts: [{name: address, type: number, notation: [quoted_hex], range: 0-0xFFFF}]
      - name: quarter
        doc: A part of 1K. Its value is in bytes.
        words:
          - {word: "0", name: zero, value: 0}
          - {word: Q, name: one_quarter, value: 256}
          - {word: H, name: half, value: 512}
          - {word: T, name: three_quarters, value: 768}
      - name: core_size
        doc: An amount of storage. Q04K is 4352 bytes.
        inferred: The leading zeros of 008K may be left out.
        syntax: "[{quarter}]{kilobytes}K"
        parts:
          - {name: quarter, type: quarter, default: "0"}
          - {name: kilobytes, type: number, range: 0-64}
      - name: attribute
        doc: An attribute of a load module. Its value is its bit in the directory entry (SY21-0530, Figure 3).
        inferred: MRO and MOV, which only the Model 15 has, set no bit.
        words:
          - {word: INQ, value: 0x4000, doc: Uses the inquiry key to start}
          - {word: IEV, value: 0x2000, doc: May be rolled out for an inquiry}
          - {word: DED, value: 0x1000, doc: Runs with the other program level idle}
          - {word: SRQ, value: 0x0800, doc: Needs the $SOURCE and $WORK files}
          - {word: DFM, value: 0x0400, doc: Lets packs be mounted while it runs}
          - {word: SID, value: 0x0080, doc: Has the system input device to itself}
          - {word: CPR, value: 0x0040, doc: Takes checkpoints}
          - {word: DSR, value: 0x0020, doc: Reads the source library itself}
          - {word: MRO, value: 0, doc: "Keeps its overlays in storage, and runs them where they are"}
          - {word: MOV, value: 0, doc: "Keeps its overlays in storage, and moves each to the overlay area"}
    statements:
      - verb: PHASE
        doc: Names the load module and says where it goes.
        keywords:
          - {name: name, type: ocl.member, doc: "Its name, if not that of the mainline."}
          - {name: unit, type: ocl.unit, doc: "The pack that takes it. With neither UNIT nor PUNCH, the program pack."}
          - {name: punch, type: yes_no, default: "NO", doc: Whether to punch it.}
          - {name: retain, type: ocl.retain, default: T, doc: How long the library keeps it.}
          - {name: link_address, keyword: LINKADD, type: link_address, default: S, doc: Where it is linked to run.}
          - {name: rld, type: yes_no, default: "YES", doc: Whether it has relocation data.}
      - verb: OPTIONS
        doc: Describes the load module and chooses the listing.
        keywords:
          - {name: user_pack, keyword: UPACK, type: ocl.unit, doc: Where AUTOLINK looks for the user's modules.}
          - {name: core, type: core_size, doc: The storage that the program may use.}
          - {name: level, type: number, range: 0-255, default: 1, doc: The level in its directory entry.}
          - {name: entry, type: symbol, doc: "The entry point or module where it starts, if not the mainline."}
          - name: attributes
            keyword: ATTR
            doc: Its attributes.
            type: attribute
            list: quoted
            exclusive: [[INQ, IEV], [MRO, MOV, IEV, CPR]]
          - name: map
            doc: What to print.
            default: "YES"
            words:
              - {word: "YES", doc: The storage map and messages}
              - {word: "NO", doc: Nothing}
              - {word: XREF, doc: "The map, the cross-reference list and messages"}
              - {word: MSG, doc: Messages only}
      - verb: INCLUDE
        doc: Takes object modules from a library. The first module of a link is the mainline.
        keywords:
          - {name: names, keyword: NAME, type: symbol, list: quoted, required: true, doc: The modules.}
          - {name: unit, type: ocl.unit, doc: "Their pack, if not the program pack."}
      - verb: GROUP
        doc: Keeps modules in storage together.
        keywords:
          - {name: names, keyword: NAME, type: symbol, list: quoted, required: true, doc: The modules.}
          - {name: area, words: [USER], doc: "If they go in an overlay, it is in the user area."}
      - verb: CATEGORY
        doc: Changes the category of modules for this link.
        inferred: The value may be any that fits the category byte.
        keywords:
          - {name: names, keyword: NAME, type: symbol, list: quoted, required: true, doc: The modules.}
          - {name: value, type: number, range: 0-255, required: true, doc: Their category.}
      - verb: EQUATE
        doc: Sends the references to some names to others.
        inferred: The manual's pages at hand give the syntax alone.
        keywords:
          - {name: old_names, keyword: OLDNAME, type: symbol, list: quoted, required: true, doc: The names referred to.}
          - {name: new_names, keyword: NEWNAME, type: symbol, list: quoted, required: true, doc: The names to use.}
      - {verb: END, doc: Ends the statements.}
