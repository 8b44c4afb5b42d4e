spec: media
title: Count-key-data disk images
source: The uncompressed CKD files of Hercules, as its dasdinit writes them
records:
  - name: ckd_header
    size: 512
    endian: little
    doc: Starts the file. The tracks follow in order, each in a slot of the same size.
    fields:
      - {size: 8, name: magic, type: text, code_page: ascii, default: CKD_P370, doc: Names the kind of image}
      - {size: 4, name: heads, type: uint, doc: Tracks on a cylinder}
      - {size: 4, name: track_size, type: uint, doc: Bytes in a track's slot}
      - {size: 1, name: device, type: uint, doc: "The last two digits of the device's number, as hex"}
      - {size: 1, name: file_number, type: uint, doc: 0 unless the volume is split over several files}
      - {size: 2, name: last_cylinder, type: uint, doc: In a file that is part of a split volume}
      - {size: 492, type: reserved}
  - name: ckd_home_address
    size: 5
    doc: Starts a track.
    fields:
      - {size: 1, name: flag, type: uint, doc: 0 for a good primary track}
      - {size: 2, name: cylinder, type: uint, label: CC, doc: The track's cylinder}
      - {size: 2, name: head, type: uint, label: HH, doc: The track's head}
  - name: ckd_count
    size: 8
    doc: Starts a record. Its key and data follow.
    fields:
      - {size: 2, name: cylinder, type: uint, label: CC, doc: Usually the track's cylinder}
      - {size: 2, name: head, type: uint, label: HH, doc: Usually the track's head}
      - {size: 1, name: record, type: uint, label: R, doc: "The record's number, from 0"}
      - {size: 1, name: key_length, type: uint, label: KL, doc: 0 if there is no key}
      - {size: 2, name: data_length, type: uint, label: DL, doc: 0 marks the end of a file}
      - {at: 0, size: 5, name: identifier, type: bytes, redefines: cylinder, label: CCHHR, doc: What a search for an identifier compares}
constants:
  - {name: ckd_plain_magic, text: CKD_P370, doc: Starts an uncompressed image}
  - {name: ckd_family_magic, text: CKD_, doc: "Starts every CKD image: compressed, shadow and 64-bit ones too"}
  - {name: ckd_end_of_track, bytes: FFFFFFFFFFFFFFFF, doc: Stands in place of a count after the last record}
  - {name: ckd_2311_device, value: 0x11, size: 1, doc: The header's device byte for a 2311}
  - {name: ckd_2311_cylinders, value: 203, size: 2, doc: Three of them are alternates}
  - {name: ckd_2311_heads, value: 10, size: 2, doc: Tracks on a cylinder}
  - {name: ckd_2311_track_size, value: 4096, doc: A track's slot in the file}
  - {name: ckd_2311_capacity, value: 3625, doc: "Bytes on a track after a standard record 0, as the largest unkeyed record"}
  - {name: ckd_2311_record_gap, value: 61, doc: What each record but the last costs besides its bytes}
  - {name: ckd_2311_key_gap, value: 20, doc: What a key costs besides its bytes}
  - {name: ckd_2311_tolerance, value: 537, doc: "What 512 bytes cost, in each record but the last"}
  - {name: ckd_record_zero_length, value: 8, doc: The data length of a standard record 0}
