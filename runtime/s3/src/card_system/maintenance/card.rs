//! Telling one card from another (SY21-0522 Figure 2-1).

use std::collections::HashSet;
use std::fmt::Display;
use std::ops::Range;

use lommon_field::Text;
use lommon_media::cards::Card;
use lommon_specs::s3::{
    END_OF_DECK_MARK, END_SEQUENCE, HEADER_SEQUENCE, HeaderCard, PTF_MARK, ProgramCard,
    PtfHeaderCard, RPG_COMPONENT, USER_PHASE_MODULE,
};

use crate::card_system::Error;
use crate::punched::{self, BLANK, Image};

/// The columns that name a card's component and module.
pub(super) const IDS: Range<usize> = ProgramCard::COMPONENT.start..ProgramCard::MODULE.end;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::card_system) enum Kind {
    Header,
    /// A program card or a PTF card.
    Numbered,
    End,
    PtfHeader,
    EndOfFile,
    Unidentified,
}

/// A card, and what its columns say it is.
#[derive(Debug, Clone)]
pub(in crate::card_system) struct Known {
    pub(in crate::card_system) kind: Kind,
    /// Its sequence number, or 0 if it has none.
    pub(in crate::card_system) sequence: u16,
    pub(in crate::card_system) image: Image,
    card: Card,
}

impl Known {
    pub(in crate::card_system) fn new(card: &Card) -> Self {
        let image = punched::image(card);
        let view = ProgramCard::from_array(&image);
        let sequence = digits(view.sequence()).filter(|_| !view.component().is_empty());
        let has_p = PtfHeaderCard::from_array(&image).id() == PTF_MARK;
        let has_end_mark = card.text().starts_with(END_OF_DECK_MARK);
        let kind = match sequence {
            _ if has_end_mark && view.self_check().is_empty() => Kind::EndOfFile,
            Some(HEADER_SEQUENCE)
                if HeaderCard::from_array(&image).kind().name().is_some() || !has_p =>
            {
                Kind::Header
            }
            Some(END_SEQUENCE) => Kind::End,
            Some(1..) => Kind::Numbered,
            _ if has_p => Kind::PtfHeader,
            _ if has_end_mark => Kind::EndOfFile,
            _ => Kind::Unidentified,
        };
        Self {
            kind,
            sequence: sequence.unwrap_or(0),
            image,
            card: card.clone(),
        }
    }

    /// Whether the card is no part of any module.
    pub(in crate::card_system) fn is_loose(&self) -> bool {
        matches!(
            self.kind,
            Kind::PtfHeader | Kind::EndOfFile | Kind::Unidentified
        )
    }

    /// Whether it is `/*` or a stray card, with blanks that one mispunched column cannot bring about.
    pub(super) fn never_had_self_check(&self) -> bool {
        let marks = match self.kind {
            Kind::EndOfFile => ProgramCard::SELF_CHECK,
            _ => ProgramCard::SELF_CHECK.start..IDS.end,
        };
        self.image[marks].iter().all(|&column| column == BLANK)
    }

    /// Whether it starts as the PTF header of one of these programs would.
    pub(super) fn announces_ptfs_for(&self, programs: &HashSet<String>) -> bool {
        let header = self.ptf_header();
        let program = header.program().to_string();
        header.id() == PTF_MARK && !program.is_empty() && programs.contains(&program)
    }

    pub(super) fn self_check(&self) -> Result<(), Error> {
        punched::verify_self_check(&self.card).map_err(|error| match error {
            punched::Error::SelfCheck {
                punched, expected, ..
            } => self.halt(
                ProgramCard::SELF_CHECK,
                format_args!(
                    "the self-check is {punched:?}, but the other columns give {expected:?}"
                ),
            ),
            other => self.halt(ProgramCard::SELF_CHECK, other),
        })
    }

    pub(in crate::card_system) fn view(&self) -> ProgramCard<'_> {
        ProgramCard::from_array(&self.image)
    }

    pub(in crate::card_system) fn header(&self) -> HeaderCard<'_> {
        HeaderCard::from_array(&self.image)
    }

    pub(super) fn ptf_header(&self) -> PtfHeaderCard<'_> {
        PtfHeaderCard::from_array(&self.image)
    }

    pub(in crate::card_system) fn is_ptf(&self) -> bool {
        matches!(self.kind, Kind::Numbered | Kind::End) && self.view().ptf_mark() == PTF_MARK
    }

    /// Whether it belongs to an EB phase: a user's subroutine in the RPG II compiler.
    pub(in crate::card_system) fn is_user_phase(&self) -> bool {
        self.view().component() == RPG_COMPONENT && self.view().module() == USER_PHASE_MODULE
    }

    /// The module ID, which sorts as the machine compares.
    pub(super) fn module_id(&self) -> &[u8] {
        &self.image[ProgramCard::MODULE]
    }

    pub(super) fn shares_module_with(&self, other: &Self) -> bool {
        self.image[IDS] == other.image[IDS]
    }

    /// Its component and module IDs, for a message.
    pub(super) fn ids(&self) -> String {
        format!(
            "module {} of component {}",
            self.view().module(),
            self.view().component()
        )
    }

    /// The number in some of its columns.
    pub(super) fn count(&self, columns: Range<usize>) -> Result<u16, Error> {
        let text = Text::new(&self.image[columns.clone()], Default::default());
        let cause = format_args!("expected a card count, found {text:?}");
        digits(text).ok_or_else(|| self.halt(columns, cause))
    }

    pub(in crate::card_system) fn halt(&self, columns: Range<usize>, cause: impl Display) -> Error {
        Error::card(&self.card, columns, cause)
    }
}

/// The number in a field that is all digits.
pub(in crate::card_system) fn digits(text: Text) -> Option<u16> {
    let full = text.chars().filter(char::is_ascii_digit).count() == text.as_bytes().len();
    text.to_string().parse().ok().filter(|_| full)
}
