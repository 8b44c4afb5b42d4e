//! The listing of the input and the map (Figure 82), in the columns of release 26.

use lommon_field::hex;
use lommon_media::cards::Card;
use lommon_media::ckd::Address;
use lommon_specs::dos::link::{self, ActionOptions};
use lommon_specs::s360::ObjectCardType;

use super::statement::object_type;
use super::{Linked, Options};
use crate::Notice;
use crate::printout::NEW_PAGE;
use crate::sysres::Phase;

/// The width of the phase's columns, before ESD TYPE.
const LEFT: usize = 51;

/// A line of the listing of the input.
#[derive(Clone, Debug)]
pub(super) enum Listed {
    Action(ActionOptions),
    Card(Card),
    Autolink(String),
    AddedEntry,
    Error(Notice, Option<Card>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Map {
    pub(super) commons: Vec<MappedCommon>,
    pub(super) phases: Vec<MappedPhase>,
}

#[derive(Clone, Debug)]
pub(super) struct MappedCommon {
    pub(super) name: String,
    pub(super) address: u32,
    pub(super) length: u32,
    pub(super) labels: Vec<MappedLabel>,
}

#[derive(Clone, Debug)]
pub(super) struct MappedPhase {
    pub(super) is_root: bool,
    pub(super) overlays_root: bool,
    pub(super) sections: Vec<MappedSection>,
}

#[derive(Clone, Debug)]
pub(super) struct MappedSection {
    pub(super) name: String,
    pub(super) address: u32,
    pub(super) factor: i32,
    pub(super) labels: Vec<MappedLabel>,
}

#[derive(Clone, Debug)]
pub(super) struct MappedLabel {
    pub(super) name: String,
    pub(super) address: u32,
    pub(super) is_referenced: bool,
}

/// `disk` has the disk address of each phase.
pub(super) fn print(linked: &Linked, options: &Options, disk: &[Address]) -> Vec<String> {
    if linked.is_quiet {
        return Vec::new();
    }
    let mut lines = input_page(linked, options);
    if !linked.phases.is_empty() {
        lines.extend(map_page(linked, &options.date, disk));
    }
    for line in &mut lines {
        line.truncate(line.trim_end().len());
    }
    lines
}

/// The messages alone, each below its card.
pub(super) fn errors(linked: &Linked) -> Vec<String> {
    let errors = linked
        .listed
        .iter()
        .filter(|it| matches!(it, Listed::Error(..)));
    errors.flat_map(listed_lines).collect()
}

fn input_page(linked: &Linked, options: &Options) -> Vec<String> {
    let mut actions = vec![ActionOptions::Map.word()];
    for listed in &linked.listed {
        if let Listed::Action(option) = listed
            && *option != ActionOptions::Nomap
            && !actions.contains(&option.word())
        {
            actions.push(option.word());
        }
    }
    let Options { job, date, .. } = options;
    let mut lines = vec![
        format!("{NEW_PAGE}JOB  {job:<8}  {date:<8}   DISK LINKAGE EDITOR DIAGNOSTIC OF INPUT"),
        String::new(),
        format!("ACTION TAKEN  {}", actions.join(" ")),
    ];
    lines.extend(linked.listed.iter().flat_map(listed_lines));
    lines
}

fn listed_lines(listed: &Listed) -> Vec<String> {
    match listed {
        Listed::Action(_) => Vec::new(),
        Listed::Card(card) => vec![format!("LIST  {}", card_text(card))],
        Listed::Autolink(name) => vec![format!("LIST   AUTOLINK   {name}")],
        Listed::AddedEntry => {
            let verb = link::Statement::Entry(link::Entry::default()).verb();
            vec![format!("LIST   {verb}")]
        }
        Listed::Error(notice, None) => vec![format!("{}  {}", notice.id, notice.text)],
        Listed::Error(notice, Some(card)) => vec![
            format!("{} {}", notice.id, card_text(card)),
            format!("       {}", notice.text),
        ],
    }
}

/// A card as it is printed: an object card without its mark, and with binary columns in hex.
pub(crate) fn card_text(card: &Card) -> String {
    let Some(kind) = object_type(card) else {
        return card.text().replace(char::is_control, ".");
    };
    let text: String = card.text().chars().skip(1).collect();
    if kind == ObjectCardType::REP || !text.contains(char::is_control) {
        return format!(" {}", text.replace(char::is_control, "."));
    }
    let name: String = text.chars().take(3).collect();
    let words = card.bytes().chunks(4).skip(1).take(11).map(hex::encode);
    let words: Vec<_> = words.collect();
    format!(
        " {} {}",
        name.replace(char::is_control, "."),
        words.join(" ")
    )
}

fn map_page(linked: &Linked, date: &str, disk: &[Address]) -> Vec<String> {
    let headings = "PHASE  XFR-AD  LOCORE  HICORE  DSK-AD   ESD TYPE  LABEL     LOADED  REL-FR";
    let mut lines = vec![format!("{NEW_PAGE}{date:<8}   {headings}")];
    for common in &linked.map.commons {
        let (name, address, length) = (&common.name, common.address, common.length);
        lines.push(String::new());
        lines.push(format!(
            "{:LEFT$}COM       {name:<8}  {address:06X}  {length:06X}",
            "COMMON"
        ));
        lines.extend(common.labels.iter().map(label_line));
    }
    for ((phase, mapped), &disk) in linked.phases.iter().zip(&linked.map.phases).zip(disk) {
        let mut left = phase_columns(phase, mapped, disk);
        for section in &mapped.sections {
            let (name, address) = (&section.name, section.address);
            let sign = if section.factor < 0 { '-' } else { ' ' };
            let factor = section.factor.unsigned_abs();
            lines.push(String::new());
            lines.push(format!(
                "{left:LEFT$}CSECT     {name:<8}  {address:06X} {sign}{factor:06X}"
            ));
            lines.extend(section.labels.iter().map(label_line));
            left.clear();
        }
    }
    let mut left = "* UNREFERENCED SYMBOLS";
    lines.extend((!linked.unresolved.is_empty()).then(String::new));
    for name in &linked.unresolved {
        lines.push(format!("{left:LEFT$}EXTRN     {name}"));
        left = "";
    }
    for warning in &linked.warnings {
        lines.extend([String::new(), warning.clone()]);
    }
    lines
}

fn phase_columns(phase: &Phase, mapped: &MappedPhase, disk: Address) -> String {
    let mark = match (mapped.is_root, mapped.overlays_root) {
        (true, _) => "ROOT",
        (_, true) => "OVEROOT",
        _ => "",
    };
    let (name, entry, low) = (&phase.name, phase.entry, phase.address);
    let high = low + phase.text.len() as u32 - 1;
    let (cylinder, head, record) = (disk.cylinder, disk.head, disk.record);
    format!(
        "{mark:<8}{name:<8}  {entry:06X}  {low:06X}  {high:06X}  {cylinder:02X} {head:02X} {record:X}"
    )
}

fn label_line(label: &MappedLabel) -> String {
    let mark = if label.is_referenced { ' ' } else { '*' };
    format!(
        "{:LEFT$}{mark}  ENTRY  {:<8}  {:06X}",
        "", label.name, label.address
    )
}
