//! Open files, and transfers that survive signals and short counts.
//!
//! Scheme code knows a standard stream by its number, and any other file as a host object, so a
//! file that a program forgets is closed by the collector.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd, FromRawFd, IntoRawFd};
use std::rc::Rc;

use crate::{Mutator, Value};

/// Empty once it is closed.
#[derive(Default)]
struct Descriptor(RefCell<Option<File>>);

/// Duplicates of the standard streams, made on first use. They bypass Rust's own buffers.
#[derive(Default)]
struct StandardStreams([Rc<Descriptor>; 3]);

pub(super) fn adopt<'h>(m: &Mutator<'h>, file: File) -> Value<'h> {
    m.host_object(Rc::new(Descriptor(RefCell::new(Some(file)))))
}

fn find<'h>(m: &Mutator<'h>, file: Value<'h>) -> io::Result<Rc<Descriptor>> {
    let Some(number @ 0..3) = file.get::<usize>() else {
        let data = m.host_data(file).and_then(|data| data.downcast().ok());
        return data.ok_or_else(not_open);
    };
    let stream = m.state::<StandardStreams>().0[number].clone();
    if stream.0.borrow().is_none() {
        let duplicate = match number {
            0 => io::stdin().as_fd().try_clone_to_owned()?,
            1 => io::stdout().as_fd().try_clone_to_owned()?,
            _ => io::stderr().as_fd().try_clone_to_owned()?,
        };
        stream.0.replace(Some(duplicate.into()));
    }
    Ok(stream)
}

fn not_open() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

/// The file that a value stands for, apart from the heap.
pub(super) struct Open(io::Result<Rc<Descriptor>>);

impl Open {
    pub fn new<'h>(m: &Mutator<'h>, file: Value<'h>) -> Open {
        Open(find(m, file))
    }

    pub fn with<T>(self, action: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
        action(self.0?.0.borrow().as_ref().ok_or_else(not_open)?)
    }

    /// A standard stream opens again at its next use, since other ports may share it.
    pub fn close(self) -> io::Result<()> {
        let file = self.0?.0.take().ok_or_else(not_open)?;
        // Dropping the file would hide an error, and some file systems report a failed write here.
        // SAFETY: the descriptor is open, and nothing else owns it.
        if unsafe { libc::close(file.into_raw_fd()) } == 0 {
            return Ok(());
        }
        match io::Error::last_os_error() {
            error if error.kind() == ErrorKind::Interrupted => Ok(()),
            error => Err(error),
        }
    }
}

/// Waits for at least one byte, or for the end of the file.
pub(super) fn read(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    persist(file, libc::POLLIN, move || file.read(buffer))
}

pub(super) fn write_all(mut file: &File, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match persist(file, libc::POLLOUT, move || file.write(bytes))? {
            0 => return Err(ErrorKind::WriteZero.into()),
            written => bytes = &bytes[written..],
        }
    }
    Ok(())
}

/// Whether a read would return at once, be it with data, an end of file or an error.
pub(super) fn is_ready(file: &File) -> bool {
    poll(file, libc::POLLIN, 0)
}

/// Whether a write of one page would return at once.
pub(super) fn is_writable(file: &File) -> bool {
    poll(file, libc::POLLOUT, 0)
}

pub(super) fn duplicate(number: i32) -> io::Result<File> {
    // SAFETY: the call touches no memory, and fails if `number` is not open.
    match unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 3) } {
        -1 => Err(io::Error::last_os_error()),
        // SAFETY: the descriptor is new, so nothing else owns it.
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}

/// Waits for an advisory lock on the whole file, which lasts until it is closed.
pub(super) fn lock(file: &File) -> io::Result<()> {
    // SAFETY: the call touches no memory.
    match unsafe { libc::lockf(file.as_raw_fd(), libc::F_LOCK, 0) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Waits until a read would return at once, unless it is to give up first.
pub(super) fn wait_for_input(file: &File, gives_up: impl Fn() -> bool) -> io::Result<()> {
    // A signal ends a poll at once, but a request of another thread does not.
    const GLANCE_MILLISECONDS: i32 = 100;
    let mut timeout = 0;
    while !poll(file, libc::POLLIN, timeout) {
        if gives_up() {
            return Err(ErrorKind::Interrupted.into());
        }
        timeout = GLANCE_MILLISECONDS;
    }
    Ok(())
}

/// Repeats a transfer that a signal interrupts, or that finds an inherited stream non-blocking.
fn persist(
    file: &File,
    event: i16,
    mut transfer: impl FnMut() -> io::Result<usize>,
) -> io::Result<usize> {
    const FOREVER: i32 = -1;
    loop {
        match transfer() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => _ = poll(file, event, FOREVER),
            result => return result,
        }
    }
}

fn poll(file: &File, events: i16, timeout: i32) -> bool {
    let mut request = libc::pollfd {
        fd: file.as_raw_fd(),
        events,
        revents: 0,
    };
    // SAFETY: the pointer is to exactly one request.
    unsafe { libc::poll(&mut request, 1, timeout) > 0 }
}

#[cfg(test)]
mod tests {
    use std::os::fd::OwnedFd;
    use std::os::unix::net::UnixStream;
    use std::thread;

    use super::*;

    fn non_blocking_pair() -> (File, File) {
        let (a, b) = UnixStream::pair().unwrap();
        let file = |stream: UnixStream| {
            stream.set_nonblocking(true).unwrap();
            File::from(OwnedFd::from(stream))
        };
        (file(a), file(b))
    }

    #[test]
    fn partial_and_non_blocking_transfers_lose_nothing() {
        let (writer, reader) = non_blocking_pair();
        assert!(!is_ready(&reader));
        let sent: Vec<u8> = (0..3_000_000u32).map(|i| (i % 251) as u8).collect();
        let mut received = Vec::new();
        thread::scope(|scope| {
            let sent = &sent;
            scope.spawn(move || write_all(&writer, sent).unwrap());
            let mut buffer = [0; 4096];
            while let count @ 1.. = read(&reader, &mut buffer).unwrap() {
                received.extend_from_slice(&buffer[..count]);
            }
        });
        assert!(received == sent);
        assert!(is_ready(&reader));
    }
}
