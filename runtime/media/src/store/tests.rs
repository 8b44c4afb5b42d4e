use std::fs;

use tempfile::TempDir;

use super::*;

fn folder_with_file() -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("pack");
    fs::write(&path, "old").unwrap();
    (folder, path)
}

fn file_count(folder: &TempDir) -> usize {
    fs::read_dir(folder.path()).unwrap().count()
}

#[test]
fn nothing_changes_before_the_commit() {
    let (folder, path) = folder_with_file();
    let mut writer = Writer::create(&path).unwrap();
    writer.write_all(b"new").unwrap();
    writer.flush().unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    drop(writer);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(file_count(&folder), 1);
}

#[test]
fn the_draft_of_a_killed_command_is_cleared() {
    let (folder, path) = folder_with_file();
    fs::write(folder.path().join(".pack.lommon-draft"), "half of somethi").unwrap();
    write(&path, b"new").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"new");
    assert_eq!(file_count(&folder), 1);
}

#[test]
fn a_lock_outlasts_a_replacement() {
    let (_folder, path) = folder_with_file();
    let mut locked = Locked::open(&path).unwrap();
    locked.replace(b"new").unwrap();
    assert!(matches!(write(&path, b"").unwrap_err().cause, Cause::Busy));
    assert_eq!(locked.read().unwrap(), b"new");
    drop(locked);
    write(&path, b"newer").unwrap();
}

#[test]
fn two_commands_never_make_one_file() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("x".repeat(255));
    let first = Writer::create(&path).unwrap();
    assert!(matches!(write(&path, b"").unwrap_err().cause, Cause::Busy));
    first.finish_with(b"first").unwrap();
    let refused = create(&path, b"second").unwrap_err();
    assert!(matches!(refused.cause, Cause::Exists));
    assert_eq!(fs::read(&path).unwrap(), b"first");
}

#[test]
fn a_missing_file_is_locked_before_and_after_it_is_made() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("tape");
    drop(Locked::open_or_reserve(&path).unwrap());
    assert_eq!(file_count(&folder), 0);

    let mut locked = Locked::open_or_reserve(&path).unwrap();
    assert_eq!(locked.read().unwrap(), b"");
    for content in ["new", "newer"] {
        let refused = Locked::open_or_reserve(&path).unwrap_err();
        assert!(matches!(refused.cause, Cause::Busy));
        locked.replace(content.as_bytes()).unwrap();
        assert_eq!(fs::read(&path).unwrap(), content.as_bytes());
    }
    assert_eq!(file_count(&folder), 1);
}

#[test]
fn no_update_is_lost() {
    let (_folder, path) = folder_with_file();
    let append = || {
        let mut locked = std::iter::repeat_with(|| Locked::open(&path))
            .flatten()
            .next()
            .unwrap();
        let longer = [locked.read().unwrap(), b"+".to_vec()].concat();
        locked.replace(&longer).unwrap();
    };
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(append);
        }
    });
    assert_eq!(fs::read(&path).unwrap(), b"old++++++++");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path) = folder_with_file();
    let link = folder.path().join("link");
    symlink("pack", &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    write(&link, b"new").unwrap();
    Locked::open(&link).unwrap().replace(b"newer").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&path).unwrap(), b"newer");
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);

    fs::set_permissions(&path, fs::Permissions::from_mode(0o440)).unwrap();
    let refused = write(&link, b"").unwrap_err();
    assert!(matches!(refused.cause, Cause::ReadOnly));
}

#[cfg(unix)]
#[test]
fn a_link_to_nothing_makes_its_file_and_a_loop_is_an_error() {
    use std::os::unix::fs::symlink;
    let folder = TempDir::new().unwrap();
    let path = |name| folder.path().join(name);
    symlink(path("later"), path("link")).unwrap();
    write(path("link"), b"new").unwrap();
    assert_eq!(fs::read(path("later")).unwrap(), b"new");
    symlink("loop", path("loop")).unwrap();
    assert!(write(path("loop"), b"").is_err());
}

#[cfg(unix)]
#[test]
fn a_descriptor_is_appended_to() {
    use std::os::fd::AsRawFd;
    let (_folder, path) = folder_with_file();
    let opened = File::options().append(true).open(&path).unwrap();
    write(format!("/dev/fd/{}", opened.as_raw_fd()), b" new").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old new");
}

#[test]
fn a_name_stays_in_its_folder() {
    assert_eq!(inside("out", "$A.obj").unwrap(), Path::new("out/$A.obj"));
    for name in [
        "", ".", "..", "../x", "/x", "a/b", "a\\b", "c:x", "a\0", " ",
    ] {
        assert!(inside("out", name).is_err(), "{name:?}");
    }
}
