//! Downloads are kept, and a large one that was cut off goes on where it ended.

use std::fs::{self, File, OpenOptions};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sha2::{Digest, Sha256};

use super::client::{Client, Setback};
use crate::input::files::hex;
use crate::messages::{Error, Result, text};
use crate::pipeline::Stage;

pub const DAY: Duration = Duration::from_secs(86_400);
const STEP_BYTES: u64 = 1000;
/// A try that brings fewer has failed.
const LEAST_GAIN: u64 = 1000;

/// Where each system keeps such files.
pub fn usual_folder() -> PathBuf {
    let named = |name: &str| std::env::var_os(name).filter(|own| !own.is_empty()).map(PathBuf::from);
    let system =
        || named("LOCALAPPDATA").or_else(|| named("XDG_CACHE_HOME")).or_else(|| Some(named("HOME")?.join(".cache")));
    named("ISOSEIS_CACHE").unwrap_or_else(|| system().unwrap_or_else(std::env::temp_dir).join("isoseis"))
}

impl Client<'_> {
    /// It keeps the address's ending, by which GDAL may tell its format.
    pub fn kept_path(&self, url: &str) -> Result<PathBuf> {
        let (folder, address) = (&self.settings.cache, self.address(url));
        fs::create_dir_all(folder)
            .map_err(|cause| Error::writing(folder, cause).remedy("name another folder with --cache"))?;
        let last = address.split('?').next().and_then(|path| path.rsplit('/').next()).unwrap_or_default();
        let name: String =
            last.chars().filter(|own| own.is_ascii_alphanumeric() || "._-".contains(*own)).take(60).collect();
        Ok(folder.join(format!("{}-{name}", &hex(&Sha256::digest(&address))[..16])))
    }

    pub fn is_fresh(&self, path: &Path, oldest: Duration) -> bool {
        let age = fs::metadata(path).and_then(|own| own.modified()).ok().map(|time| time.elapsed().unwrap_or_default());
        !self.settings.refresh && age.is_some_and(|age| age < oldest)
    }

    /// What `read` makes of a file of at most so many MB. One that it cannot read is not kept.
    pub fn download<T>(
        &self,
        url: &str,
        most_mb: u64,
        oldest: Duration,
        read: impl Fn(&Path) -> Result<T>,
    ) -> Result<T> {
        let (path, address) = (self.kept_path(url)?, self.address(url));
        let beside = |ending: &str| path.with_file_name(crate::input::file_name(&path) + ending);
        let lock = File::create(beside(".lock")).map_err(|cause| Error::writing(&path, cause))?;
        // Another program may be fetching the same file. Some disks have no locks.
        lock.lock().ok();
        if let Some(done) = self.is_fresh(&path, oldest).then(|| read(&path).ok()).flatten() {
            self.progress.say(&text!(
                "{address} was fetched before; --refresh fetches it again",
                "{address} sudah pernah diunduh; --refresh mengunduhnya lagi"
            ));
            return Ok(done);
        }
        let (part, version) = (beside(".part"), beside(".version"));
        if self.settings.refresh {
            fs::remove_file(&part).ok();
        }
        let mut furthest = fs::metadata(&part).map_or(0, |own| own.len());
        self.patiently(url, || {
            let outcome = self.resume(url, most_mb, &part, &version);
            let length = fs::metadata(&part).map_or(0, |own| own.len());
            let has_gained = length >= furthest + LEAST_GAIN;
            furthest = furthest.max(length);
            outcome.map_err(
                |own| if has_gained && matches!(own, Setback::Passing(_, None)) { Setback::Partial } else { own },
            )
        })?;
        fs::rename(&part, &path).map_err(|cause| Error::writing(&path, cause))?;
        fs::remove_file(&version).ok();
        read(&path).map_err(|error| {
            let mut start = Vec::new();
            File::open(&path).and_then(|file| file.take(2000).read_to_end(&mut start)).ok();
            fs::remove_file(&path).ok();
            match start.trim_ascii_start().starts_with(b"<") {
                true => super::client::unexpected(&address, &start),
                false => Error::failure(format!(
                    "the reply of {address} is damaged, or is not what was asked for: {}",
                    error.with_path(&path, Path::new(&address)).cause()
                ))
                .remedy("try again later; if the service has moved, give --server"),
            }
        })
    }

    /// Adds to `part`. `version` holds what tells that the file is still the same: its length, and its tag or date.
    fn resume(&self, url: &str, most_mb: u64, part: &Path, version: &Path) -> Result<(), Setback> {
        let failed = |cause| Error::writing(part, cause);
        let known = fs::read_to_string(version).unwrap_or_default();
        let had = fs::metadata(part).ok().filter(|_| !known.is_empty()).map_or(0, |own| own.len());
        // A range counts the bytes as they are sent.
        let mut headers = vec![("accept-encoding", "identity".to_owned())];
        if had > 0 {
            headers.push(("range", format!("bytes={had}-")));
            headers.extend(known.lines().nth(1).map(|tag| ("if-range", tag.to_owned())));
        }
        let reply = self.send(url, &headers)?;
        let header = |name: &str| reply.headers().get(name).and_then(|own| own.to_str().ok());
        let range = header("content-range").filter(|_| reply.status() == 206).and_then(|own| {
            let (first, total) = (own.strip_prefix("bytes ")?.split('-').next()?, own.rsplit('/').next()?);
            first.parse::<u64>().ok().zip(total.parse::<u64>().ok())
        });
        let (mut done, total) = range.map_or((0, reply.body().content_length()), |(first, total)| (first, Some(total)));
        let tag = header("etag").filter(|own| !own.starts_with("W/")).or(header("last-modified")).unwrap_or_default();
        let now = total.map(|total| format!("{total}\n{tag}")).unwrap_or_default();
        let fits = done == had && now.lines().next() == known.lines().next() && (tag.is_empty() || now == known);
        if reply.status() == 416 || (reply.status() == 206 && (range.is_none() || !fits)) {
            fs::remove_file(part).ok();
            return Err(Setback::Passing(text!("the file has changed", "berkas telah berubah"), Some(0)));
        }
        let mut file = OpenOptions::new()
            .create(true)
            .write(true)
            .append(done > 0)
            .truncate(done == 0)
            .open(part)
            .map_err(failed)?;
        if done == 0 {
            fs::write(version, now).map_err(failed)?;
        }
        self.progress.begin(Stage::Downloading, (total.unwrap_or(0).saturating_sub(done) / STEP_BYTES) as usize);
        let (mut reader, mut buffer) = (reply.into_body().into_reader(), vec![0; 1 << 16]);
        while let count @ 1.. = reader.read(&mut buffer).map_err(|_| Setback::cut_off())? {
            (done / STEP_BYTES..(done + count as u64) / STEP_BYTES).for_each(|_| self.progress.step());
            done += count as u64;
            if total.unwrap_or(0).max(done) > most_mb * 1_000_000 {
                drop(file);
                fs::remove_file(part).ok();
                return Err(self.too_large(url, most_mb).into());
            }
            file.write_all(&buffer[..count]).map_err(failed)?;
        }
        match done {
            0 => Err(Setback::empty()),
            _ if total.is_some_and(|total| done < total) => Err(Setback::cut_off()),
            _ => Ok(()),
        }
    }
}
