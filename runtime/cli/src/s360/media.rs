//! The files behind tapes, disks and punches: locked for the run, and saved at its end and at
//! each checkpoint.

use std::io::Write;
use std::path::{Path, PathBuf};

use lommon_media::cards;
use lommon_media::ckd::Volume;
use lommon_media::store::{self, Locked, Writer};
use lommon_media::tape::{self, Record, Tape};
use lommon_s360::machine::{Device, DiskDrive, TapeDrive};

use crate::failure::{Failure, Outcome};
use crate::output;

pub(super) struct Medium {
    name: String,
    file: File,
    /// How to write punched cards as text, if the file's name asks for that.
    text: Option<cards::Format>,
    /// The file is saved even if nothing is written to it, as it does not exist yet.
    is_new: bool,
}

enum File {
    Image(Locked),
    Output(PathBuf, Writer),
}

impl Medium {
    pub(super) fn tape(path: &Path) -> Outcome<(Self, TapeDrive)> {
        let (medium, image) = Self::open_image(path)?;
        let tape = if image.is_empty() {
            scratch_tape(path)?
        } else {
            Tape::parse(&image).map_err(|error| Failure::in_file(&medium.name, error))?
        };
        if let Some(fault) = tape.unread() {
            output::warning(format_args!(
                "{}: the tape is taken to end before {fault}",
                medium.name
            ));
        }
        let mut drive = TapeDrive::new(tape);
        if is_read_only(path) {
            drive.protect();
        }
        Ok((medium, drive))
    }

    pub(super) fn disk(path: &Path) -> Outcome<(Self, DiskDrive)> {
        let (medium, image) = Self::open_image(path)?;
        let volume = if image.is_empty() {
            Volume::new()
        } else {
            Volume::parse(&image).map_err(|error| Failure::in_file(&medium.name, error))?
        };
        let mut drive = DiskDrive::new(volume);
        if is_read_only(path) {
            drive.protect();
        }
        Ok((medium, drive))
    }

    pub(super) fn punched_deck(path: &Path, format: cards::Format) -> Outcome<Self> {
        let text = matches!(extension(path).as_str(), "cards" | "txt").then_some(format);
        Ok(Self {
            text,
            ..Self::output(path)?
        })
    }

    fn open_image(path: &Path) -> Outcome<(Self, Vec<u8>)> {
        if !path.exists() {
            return Ok((Self::output(path)?, Vec::new()));
        }
        let locked = Locked::open(path)?;
        let image = locked.read()?;
        let name = path.display().to_string();
        Ok((
            Self {
                name,
                file: File::Image(locked),
                text: None,
                is_new: false,
            },
            image,
        ))
    }

    fn output(path: &Path) -> Outcome<Self> {
        Ok(Self {
            name: path.display().to_string(),
            is_new: !path.exists(),
            file: File::Output(path.to_owned(), Writer::create(path)?),
            text: None,
        })
    }

    /// Saves what the device holds, if that has changed.
    pub(super) fn save(self, device: &Device) -> Outcome {
        let Some(content) = self.new_content(device)? else {
            return Ok(());
        };
        match self.file {
            File::Image(mut locked) => Ok(locked.replace(&content)?),
            File::Output(_, mut writer) => {
                writer
                    .write_all(&content)
                    .map_err(|error| Failure::in_file(&self.name, error))?;
                Ok(writer.commit()?)
            }
        }
    }

    /// Saves a tape or a pack as it is now, and holds on to its file.
    pub(super) fn save_so_far(mut self, device: &Device) -> Outcome<Self> {
        if !matches!(device, Device::Tape(_) | Device::Disk(_)) {
            return Ok(self);
        }
        match (self.new_content(device)?, &mut self.file) {
            (Some(content), File::Image(locked)) => locked.replace(&content)?,
            (Some(_), File::Output(path, _)) if !store::is_standard_output(path) => {
                let path = path.clone();
                self.save(device)?;
                return Ok(Self::open_image(&path)?.0);
            }
            _ => {}
        }
        Ok(self)
    }

    fn new_content(&self, device: &Device) -> Outcome<Option<Vec<u8>>> {
        Ok(Some(match device {
            Device::Tape(drive) if self.is_new || drive.is_changed() => drive
                .tape()
                .to_bytes()
                .map_err(|error| Failure::in_file(&self.name, error))?,
            Device::Disk(drive) if self.is_new || drive.is_changed() => drive.volume().to_bytes(),
            Device::Punch(punch) if self.is_new || !punch.cards().is_empty() => match self.text {
                Some(format) => format.to_text(punch.cards()).into_bytes(),
                None => punch.cards().concat(),
            },
            _ => return Ok(None),
        }))
    }
}

/// Two tape marks, which a system that looks for a label can read. With no content to tell the
/// format, the file's name does.
fn scratch_tape(path: &Path) -> Result<Tape, tape::Error> {
    let mut tape = Tape::new(match extension(path).as_str() {
        "het" => tape::Format::Het,
        "tap" => tape::Format::Tap,
        _ => tape::Format::Aws,
    });
    tape.push(Record::Mark)?;
    tape.push(Record::Mark)?;
    Ok(tape)
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase()
}

fn is_read_only(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|metadata| metadata.permissions().readonly())
}
