//! A file on its way to the disk, hashed as it is written.

use std::{
    fs::File,
    io::{self, Read, Write},
    path::Path,
    sync::mpsc::{SyncSender, sync_channel},
    thread::{self, JoinHandle},
};

use xxhash_rust::xxh3::Xxh3Default;

/// The disk is set to work this often, so that little is left to wait for at the end.
const FLUSH_EVERY_BYTES: usize = 32 << 20;

pub struct Staged {
    pub hash: String,
    pub bytes: u64,
    flusher: JoinHandle<io::Result<()>>,
}

impl Staged {
    pub fn from_file(path: &Path) -> io::Result<Self> {
        let (_, flusher) = start_flusher(File::options().write(true).open(path)?)?;
        Ok(Self { hash: hash_file(path)?, bytes: path.metadata()?.len(), flusher })
    }

    /// A network share may report a full disk only here.
    pub fn wait_for_disk(self) -> io::Result<()> {
        self.flusher.join().unwrap_or_else(|_| Err(io::Error::other("the flush did not finish")))
    }
}

/// A thread that flushes the file on each request, and once more when the requests end.
fn start_flusher(file: File) -> io::Result<(SyncSender<()>, JoinHandle<io::Result<()>>)> {
    let (requests, received) = sync_channel(1);
    let flusher = thread::Builder::new().spawn(move || {
        received.iter().try_for_each(|()| file.sync_data().map(|()| free_cache(&file)))?;
        file.sync_all()
    })?;
    Ok((requests, flusher))
}

/// Lets the next part of a large file reuse the memory of what is on the disk by now.
#[cfg(target_os = "linux")]
fn free_cache(file: &File) {
    use std::os::fd::AsRawFd;
    // SAFETY: the file is open, and the call only gives advice.
    unsafe { libc::posix_fadvise(file.as_raw_fd(), 0, 0, libc::POSIX_FADV_DONTNEED) };
}

#[cfg(not(target_os = "linux"))]
fn free_cache(_: &File) {}

pub struct StagedWriter {
    file: File,
    hasher: Xxh3Default,
    unflushed_bytes: usize,
    flush_requests: SyncSender<()>,
    flusher: JoinHandle<io::Result<()>>,
}

impl StagedWriter {
    pub fn create(path: &Path) -> io::Result<Self> {
        let file = File::create(path)?;
        let (flush_requests, flusher) = start_flusher(file.try_clone()?)?;
        Ok(Self { file, hasher: Xxh3Default::new(), unflushed_bytes: 0, flush_requests, flusher })
    }

    pub fn finish(self) -> io::Result<Staged> {
        Ok(Staged {
            hash: hexadecimal(&self.hasher),
            bytes: self.file.metadata()?.len(),
            flusher: self.flusher,
        })
    }
}

impl Write for StagedWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.write(bytes)?;
        self.hasher.update(&bytes[..written]);
        self.unflushed_bytes += written;
        if self.unflushed_bytes >= FLUSH_EVERY_BYTES {
            self.unflushed_bytes = 0;
            // A flush that is already waiting will take these bytes too.
            let _ = self.flush_requests.try_send(());
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// A file's XXH3-128 hash in hexadecimal, as `xxhsum -H2` prints it.
pub fn hash_file(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher, mut buffer) = (File::open(path)?, Xxh3Default::new(), vec![0; 1 << 18]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hexadecimal(&hasher)),
            count => hasher.update(&buffer[..count]),
        }
    }
}

fn hexadecimal(hasher: &Xxh3Default) -> String {
    format!("{:032x}", hasher.digest128())
}
