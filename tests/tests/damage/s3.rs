//! System/3 source, modules, statements, jobs, punched decks and packs.

use std::fs;

use lommon_media::cards::Format;
use lommon_s3::job::Job;
use lommon_s3::library::{Offered, Pack, Retain, Unit};
use lommon_s3::link::{self, Link, Request, Shelf};
use lommon_s3::load_module::LoadModule;
use lommon_s3::machine::Machine;
use lommon_s3::supervisor::{PROGRAM_START, Placement, System};
use lommon_s3::{asm, punched};

use crate::{Outcome, example, fixtures, survives};

const STATEMENTS: &str = "// PHASE NAME-STOCK,LINKADD-X'1000'
// OPTIONS CORE-007K,MAP-XREF,LEVEL-2
// CATEGORY NAME-SUBRTN,VALUE-20
// GROUP NAME-'MAIN50,SUBRTN'
// EQUATE OLDNAME-SPARE,NEWNAME-SUBRTN
// INCLUDE NAME-'MAIN,MAIN50,MAIN60'
// END";

fn system() -> System {
    let mut machine = Machine::new();
    machine.set_limit(2_000);
    System::new(machine)
}

/// The source of each module of the report example.
fn sources() -> Vec<String> {
    let job = example("report/report.ocl");
    let steps = job.split("// LOAD $ASSEM,F1\n// RUN\n").skip(1);
    Vec::from_iter(steps.map(|step| step.split("\n/*").next().unwrap().to_owned()))
}

fn objects() -> Vec<Vec<u8>> {
    let assemble = |source: &String| {
        let module = asm::assemble("good", source.as_bytes()).into_result();
        module.unwrap().to_bytes().unwrap()
    };
    sources().iter().map(assemble).collect()
}

fn link_report(objects: &[Vec<u8>]) -> Result<Link, link::Error> {
    let mut request = Request::new(PROGRAM_START);
    request.read_file("statements", b"// OPTIONS CORE-001K,MAP-XREF")?;
    for object in objects {
        request.read_file("object", object)?;
    }
    link::link(request, &Shelf::default())
}

fn report_module() -> Vec<u8> {
    let link = link_report(&objects()).unwrap();
    link.load_module().unwrap().to_bytes()
}

fn deliver(link: &Link) -> Outcome {
    link.listing("01/30/76");
    link.work_files()?;
    let module = link.load_module().ok_or("the link gave no module")?;
    LoadModule::read(&module.to_bytes()).unwrap();
    Ok(())
}

fn put(pack: &mut Pack, file: &str, content: &[u8]) -> Outcome {
    let offered = Offered::read(file, content, None)?;
    Ok(pack.put(offered.iter().map(|it| (&it.member, Retain::Permanent)))?)
}

/// A small pack with a source program, object modules and a load module.
fn stocked_pack() -> Pack {
    let mut pack = Pack::new("WORK").unwrap();
    let mut sizes = pack.allocation().unwrap();
    (sizes.source, sizes.object, sizes.directory, sizes.system) = (1, 4, 1, false);
    pack.allocate(sizes).unwrap();
    put(&mut pack, "double.asm", sources()[1].as_bytes()).unwrap();
    put(&mut pack, "objects", &objects().concat()).unwrap();
    put(&mut pack, "load", &report_module()).unwrap();
    pack
}

fn run_job(text: &str, mut system: System) -> Outcome {
    let report = Job::read("job", text.as_bytes())?.run(&mut system, &mut Vec::new())?;
    let failure = report.failures.first();
    failure.map_or(Ok(()), |failure| Err(failure.stop.clone().into()))
}

#[test]
fn source() {
    let sources = sources();
    survives(100, |dice| {
        let good = dice.pick(&sources);
        let module = asm::assemble("bad", dice.text(good).as_bytes()).into_result()?;
        module.to_bytes()?;
        Ok(())
    });
}

#[test]
fn object_modules() {
    let good = objects();
    survives(100, |dice| {
        let mut objects = good.clone();
        let at = dice.below(objects.len());
        objects[at] = dice.records(&good[at], 64);
        deliver(&link_report(&objects)?)
    });
}

#[test]
fn link_statements() {
    let files = fixtures("s3_link/figure18", |path| {
        (path.extension()? == "obj").then(|| fs::read(path).unwrap())
    });
    let mut shelf = Shelf::default();
    files.iter().for_each(|it| shelf.add_file("library", it));
    survives(40, |dice| {
        let mut request = Request::new(PROGRAM_START);
        request.read_file("statements", dice.text(STATEMENTS).as_bytes())?;
        deliver(&link::link(request, &shelf)?)
    });
}

#[test]
fn load_modules() {
    let good = report_module();
    survives(100, |dice| {
        let size = *dice.pick(&[8, 256]);
        let module = LoadModule::read(&dice.records(&good, size))?;
        let mut placement = Placement::default();
        placement.address = *dice.pick(&[None, Some(0x2000), Some(0xFF00)]);
        system().run(&module, placement, &mut Vec::new())?;
        Ok(())
    });
}

#[test]
fn jobs() {
    let jobs = ["procedure/procedure.ocl", "s3-checkpoint/squares.ocl"].map(example);
    survives(16, |dice| {
        let good = dice.pick(&jobs);
        run_job(&dice.text(good), system())
    });
}

#[test]
fn library_maintenance() {
    let pack = stocked_pack();
    let job = format!("// NOHALT\n{}", example("s3-library/backup.ocl"));
    survives(20, |dice| {
        let mut system = system();
        let packs = &mut system.machine.devices.packs;
        packs.mount(Unit::F1, Pack::from_bytes("F1", pack.as_bytes().to_vec())?);
        packs.mount(Unit::R1, Pack::new("BACKUP")?);
        run_job(&dice.text(&job), system)
    });
}

#[test]
fn punched_decks() {
    let members = stocked_pack().members(|_| true).unwrap();
    let punch = |(_, member): &(_, _)| punched::punch_member(member, Retain::Permanent).unwrap();
    let decks = Vec::from_iter(members.iter().map(punch));
    survives(100, |dice| {
        let good = dice.pick(&decks);
        let bad = match dice.below(2) {
            0 => dice.records(good.as_flattened(), 96),
            _ => dice.text(&Format::COLUMNS_96.to_text(good)).into_bytes(),
        };
        for offered in Offered::read("deck", &bad, None)? {
            offered.member.to_file()?;
        }
        Ok(())
    });
}

#[test]
fn packs() {
    let (good, extra) = (stocked_pack(), example("s3-library/double.asm"));
    let sectors = good.as_bytes().chunks(256).zip(0..);
    let used = sectors.filter(|(sector, _)| **sector != [0; 256]);
    let used: Vec<usize> = used.map(|(_, number)| number).collect();
    survives(40, |dice| {
        let mut image = good.as_bytes().to_vec();
        let reach = *dice.pick(&[8, used.len()]);
        let start = dice.pick(&used[..reach]) * 256;
        dice.scratch(&mut image[start..][..256]);
        let mut pack = Pack::from_bytes("pack", image)?;
        assert!(pack.listing()?.to_string().starts_with("PACK"));
        for (entry, member) in pack.members(|_| true)? {
            member.to_file()?;
            punched::punch_member(&member, entry.retain())?;
        }
        pack.delete(|entry| entry.name == "REPORT")?;
        put(&mut pack, "extra.asm", extra.as_bytes())?;
        Ok(pack.allocate(pack.allocation()?)?)
    });
}
