//! The compiler entry: a $WORK file and its options record (SY21-0530, Figures 2 and 3).

use lommon_specs::s3::ocl::{Retain, Unit};
use lommon_specs::s3::olink::OptionsMap;
use lommon_specs::s3::{self, Options};

use crate::link::request::Destination;
use crate::link::{Error, Input, Request, fetch};
use crate::object::{self, ObjectModule, RECORD_SIZE};

/// Whether these bytes start with an options record.
pub(crate) fn is_work_file(bytes: &[u8]) -> bool {
    Options::new(bytes).is_ok()
}

/// The modules of a $WORK file. An earlier link may have left its fetch routine among them.
pub(crate) fn work_modules(file: &str, bytes: &[u8]) -> Result<Vec<ObjectModule>, Error> {
    let is_end = |record: &[u8]| s3::EndOfFileRecord::new(record).is_ok();
    let end = bytes.chunks(RECORD_SIZE).position(is_end);
    let records = end.map_or(bytes, |end| &bytes[..end * RECORD_SIZE]);
    let mut modules = object::read(records).map_err(|error| Error::at(file, error))?;
    if end.is_none() {
        let last = bytes.len() / RECORD_SIZE;
        return Err(Error::at(
            file,
            format!("record {last}: the file is truncated: no /* follows"),
        ));
    }
    modules.retain(|module| module.name != fetch::MODULE_NAME);
    Ok(modules)
}

impl Request {
    pub(crate) fn read_work(&mut self, file: &str, bytes: &[u8]) -> Result<(), Error> {
        let options = Options::new(bytes)
            .map_err(|_| Error::at(file, "record 1: $WORK must start with an options record"))?;
        self.apply_record(options);
        for module in work_modules(file, bytes)? {
            let place = file.to_owned();
            self.add_module(Input { module, place });
        }
        Ok(())
    }

    fn apply_record(&mut self, options: Options) {
        let (flags, user) = (options.flags(), options.user_pack());
        let settings = &mut self.settings;
        settings.from_compiler = true;
        settings.attributes = options.attributes().with_permanent(false);
        settings.core = Some(usize::from(options.core_size()) * s3::PAGE_SIZE).filter(|&n| n > 0);
        settings.user_pack = units([user.r1(), user.r2(), user.f1(), user.f2()])
            .first()
            .copied();
        settings.map = map(options);
        settings.object_output = object_destination(options.object_output());
        settings.load_output = load_destination(options);
        if settings.object_output.is_nowhere() && settings.load_output.is_nowhere() {
            settings.load_output.program_pack = true;
        }
        if flags.has_link_address() {
            settings.link_address = options.link_address().into();
        }
        if flags.has_sequence_name() {
            settings.sequence_name = Some(options.sequence_name().to_string());
        }
    }
}

/// The units whose bits are on, in the order in which the record has them.
fn units(bits: [bool; 4]) -> Vec<Unit> {
    let all = [Unit::R1, Unit::R2, Unit::F1, Unit::F2]
        .into_iter()
        .zip(bits);
    all.filter_map(|(unit, on)| on.then_some(unit)).collect()
}

fn retain(replace: bool, permanent: bool) -> Retain {
    match (replace, permanent) {
        (true, _) => Retain::Replace,
        (false, true) => Retain::Permanent,
        (false, false) => Retain::Temporary,
    }
}

fn object_destination(output: s3::ObjectOutput) -> Destination {
    Destination {
        units: units([output.r1(), output.r2(), output.f1(), output.f2()]),
        program_pack: output.program_pack(),
        punch: output.punch(),
        retain: retain(output.replace(), output.permanent()),
    }
}

fn load_destination(options: Options) -> Destination {
    let output = options.load_output();
    Destination {
        units: units([output.r1(), output.r2(), output.f1(), output.f2()]),
        program_pack: output.program_pack(),
        punch: output.punch(),
        retain: retain(options.flags().replace(), options.attributes().permanent()),
    }
}

fn map(options: Options) -> OptionsMap {
    let output = options.load_output();
    match (output.no_map(), output.no_cross_reference()) {
        (false, false) => OptionsMap::Xref,
        (false, true) => OptionsMap::Yes,
        (true, _) if options.flags().print_messages() => OptionsMap::Msg,
        (true, _) => OptionsMap::No,
    }
}
