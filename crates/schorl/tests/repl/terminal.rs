//! A `schorl` on a pseudo-terminal of its own, to type at and to watch.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, Winsize};
use wait_timeout::ChildExt;

/// Only so that a test which fails does not hang.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    /// What has been written since the text that was last expected.
    unread: Vec<u8>,
}

impl Terminal {
    pub fn start(mut command: Command, kind: &str) -> Terminal {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let master = pty::openpt(flags).unwrap();
        pty::unlockpt(&master).unwrap();
        let size = Winsize {
            ws_row: 24,
            ws_col: 80,
            ws_xpixel: 0,
            ws_ypixel: 0,
        };
        termios::tcsetwinsize(&master, size).unwrap();
        let slave = pty::ioctl_tiocgptpeer(&master, flags).unwrap();
        let copy = || slave.try_clone().unwrap();
        command.stdin(copy()).stdout(copy()).stderr(copy());
        let take_control = move || {
            // A shell starts a job in the background with Ctrl-C ignored, and children inherit that.
            // SAFETY: this sets no handler.
            unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
            rustix::process::setsid()?;
            Ok(rustix::process::ioctl_tiocsctty(&slave)?)
        };
        // SAFETY: the closure makes three system calls, and nothing else.
        unsafe { command.pre_exec(take_control) };
        let child = command.env("TERM", kind).spawn().unwrap();

        let keyboard = File::from(master);
        let mut output = keyboard.try_clone().unwrap();
        let (sender, screen) = mpsc::channel();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut buffer) {
                sender.send(buffer[..count].to_vec()).ok();
            }
        });
        Terminal {
            child,
            keyboard,
            screen,
            unread: Vec::new(),
        }
    }

    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Waits for `text`, and returns what came before it.
    #[track_caller]
    pub fn until(&mut self, text: &str) -> String {
        loop {
            let seen = String::from_utf8_lossy(&self.unread).into_owned();
            if let Some((before, after)) = seen.split_once(text) {
                self.unread = after.into();
                return before.into();
            }
            match self.screen.recv_timeout(PATIENCE) {
                Ok(bytes) => self.unread.extend(bytes),
                Err(_) => panic!("expected {text:?}, but the terminal got {seen:?}"),
            }
        }
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Terminal {
        self.until(text);
        self
    }

    /// Types at the next prompt.
    #[track_caller]
    pub fn answer(&mut self, keys: &str) -> &mut Terminal {
        self.expect("> ").press(keys)
    }

    /// Waits until the process has read the lines that were typed, which Ctrl-C would discard.
    pub fn once_read(&mut self) -> &mut Terminal {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let slave = pty::ioctl_tiocgptpeer(&self.keyboard, flags).unwrap();
        let start = Instant::now();
        while rustix::io::ioctl_fionread(&slave).unwrap() > 0 {
            assert!(start.elapsed() < PATIENCE, "the process does not read");
            thread::sleep(Duration::from_millis(1));
        }
        self
    }

    pub fn signal(&mut self, signal: rustix::process::Signal) -> &mut Terminal {
        rustix::process::kill_process(rustix::process::Pid::from_child(&self.child), signal)
            .unwrap();
        self
    }

    /// `None` if a signal ended the process.
    pub fn status(&mut self) -> Option<i32> {
        let status = self.child.wait_timeout(PATIENCE).unwrap();
        status.expect("the process goes on").code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
