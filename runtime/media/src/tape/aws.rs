//! AWS and HET files: blocks cut into chunks, each behind a header.

use std::io::Read;

use lommon_specs::media::{AwsHeader, AwsHeaderFlags, AwsHeaderMut, Compression};

use super::{Error, Format, MOST_BLOCK_BYTES, Record, Tape};

pub(super) fn recognises(image: &[u8]) -> bool {
    AwsHeader::new(image).is_ok_and(|header| {
        let flags = header.flags();
        let starts = flags.first() || flags.mark() && header.length() == 0;
        starts && header.previous_length() == 0
    })
}

pub(super) fn read(image: &[u8]) -> Result<Tape, Error> {
    let mut tape = Tape::new(Format::Aws);
    let mut rest = image;
    while !rest.is_empty() {
        let offset = image.len() - rest.len();
        let record = take_record(&mut rest, &mut tape.format);
        let record = record.map_err(|cause| tape.damaged(offset, cause))?;
        tape.push(record)?;
    }
    Ok(tape)
}

fn take_record(rest: &mut &[u8], format: &mut Format) -> Result<Record, String> {
    let (mut flags, chunk) = take_chunk(rest)?;
    if flags.mark() && chunk.is_empty() {
        return Ok(Record::Mark);
    }
    if !flags.first() {
        return Err("its header starts neither a block nor a tape mark".into());
    }
    let compression = flags.compression();
    let mut block = chunk.to_vec();
    while !flags.last() {
        let chunk;
        (flags, chunk) = take_chunk(rest)?;
        if flags.first() || flags.mark() {
            return Err("the next record starts before this one has ended".into());
        }
        block.extend_from_slice(chunk);
    }
    if compression != Compression::NONE {
        *format = Format::Het;
        block = unpack(compression, &block)?;
    }
    Ok(Record::Block(block))
}

fn take_chunk<'a>(rest: &mut &'a [u8]) -> Result<(AwsHeaderFlags, &'a [u8]), &'static str> {
    const CUT: &str = "the file ends inside it";
    let header = AwsHeader::new(rest).map_err(|_| CUT)?;
    *rest = &rest[AwsHeader::SIZE..];
    let chunk = rest.split_off(..header.length().into()).ok_or(CUT)?;
    Ok((header.flags(), chunk))
}

/// Unpacks no more than it takes to see that a block is too long.
fn unpack(compression: Compression, packed: &[u8]) -> Result<Vec<u8>, String> {
    let decoder: Box<dyn Read> = match compression {
        Compression::ZLIB => Box::new(flate2::bufread::ZlibDecoder::new(packed)),
        Compression::BZIP2 => Box::new(bzip2::bufread::BzDecoder::new(packed)),
        _ => return Err("it is compressed with neither zlib nor bzip2".into()),
    };
    let mut block = Vec::new();
    let read = decoder
        .take(MOST_BLOCK_BYTES as u64 + 1)
        .read_to_end(&mut block);
    read.map_err(|error| format!("its compressed data is damaged ({error})"))?;
    block.shrink_to_fit();
    Ok(block)
}

pub(super) fn write(records: &[Record], compress: bool) -> Vec<u8> {
    let mut file = Chunks::default();
    for record in records {
        match record {
            Record::Mark => file.chunk(AwsHeaderFlags::default().with_mark(true), &[]),
            Record::Block(data) => match compress.then(|| pack(data)).flatten() {
                Some(packed) => file.block(Compression::ZLIB, &packed),
                None => file.block(Compression::NONE, data),
            },
        }
    }
    file.image
}

/// The block compressed, if that makes it shorter.
fn pack(data: &[u8]) -> Option<Vec<u8>> {
    let mut packed = Vec::new();
    let mut encoder = flate2::bufread::ZlibEncoder::new(data, flate2::Compression::default());
    encoder.read_to_end(&mut packed).ok()?;
    (packed.len() < data.len()).then_some(packed)
}

#[derive(Default)]
struct Chunks {
    image: Vec<u8>,
    previous_length: u16,
}

impl Chunks {
    fn block(&mut self, compression: Compression, data: &[u8]) {
        let chunks = data.chunks(u16::MAX.into());
        let count = chunks.len();
        for (index, chunk) in chunks.enumerate() {
            let flags = AwsHeaderFlags::default().with_compression_wrapping(compression);
            self.chunk(
                flags.with_first(index == 0).with_last(index + 1 == count),
                chunk,
            );
        }
    }

    fn chunk(&mut self, flags: AwsHeaderFlags, data: &[u8]) {
        let mut bytes = AwsHeader::BLANK;
        let mut header = AwsHeaderMut::from_array(&mut bytes);
        header.set_length(data.len() as u16);
        header.set_previous_length(self.previous_length);
        header.set_flags(flags);
        self.image.extend(bytes);
        self.image.extend_from_slice(data);
        self.previous_length = data.len() as u16;
    }
}
