//! The shape of a module: where its segments lie, and the tree that its SEGTAB describes.

use lommon_specs::os::{Segtab, SegtabEntry};

use super::{LoadModule, Segment};

/// Gives each segment the extent of its sections and its text.
pub(super) fn measure(module: &mut LoadModule) {
    if !module.attributes.overlay() {
        module.segments[0].length = module.size;
        return;
    }
    let extents = Vec::from_iter(module.segments.iter().zip(1..=u8::MAX).map(
        |(segment, number)| {
            let sections = module.sections().filter(|it| it.segment == number);
            let sections = sections.map(|it| (it.address, it.address + it.length));
            let text = segment.text.iter().map(|text| (text.address, text.end()));
            sections
                .chain(text)
                .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        },
    ));
    for (segment, extent) in module.segments.iter_mut().zip(extents) {
        let (start, end) = extent.unwrap_or_default();
        (segment.address, segment.length) = (start, end - start);
    }
}

/// Gives each segment its parent and its region.
pub(super) fn read_tree(segments: &mut [Segment]) -> Result<(), String> {
    let text = segments[0].text.first().filter(|text| text.address == 0);
    let table = text.map(|text| text.bytes.clone()).unwrap_or_default();
    let too_short = || format!("there is no SEGTAB for {} segments", segments.len());
    let entries = table.get(Segtab::SIZE..Segtab::SIZE + segments.len() * SegtabEntry::SIZE);
    let entries = entries.ok_or_else(too_short)?.as_chunks().0;
    let head = Segtab::new(&table).map_err(|error| error.to_string())?;
    for ((segment, entry), number) in segments.iter_mut().zip(entries).zip(1..=u8::MAX) {
        segment.parent = SegtabEntry::from_array(entry).previous();
        if segment.parent >= number {
            let parent = segment.parent;
            return Err(format!(
                "the SEGTAB puts segment {number} under segment {parent}"
            ));
        }
        let region = head.regions().position(|it| number <= it.last_segment());
        let region = region.ok_or(format!("the SEGTAB puts segment {number} in no region"))?;
        segment.region = region as u8 + 1;
    }
    Ok(())
}
