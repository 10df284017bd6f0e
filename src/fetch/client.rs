//! Requests over HTTP: unhurried, tried again while there is hope, and sent wherever the user says.

use std::cell::Cell;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ureq::http::{Response, Uri};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy};

use crate::messages::{Error, Result, Text, text};
use crate::pipeline::Progress;

/// The least time between two requests. It doubles, up to the second, whenever a service says that they come too fast.
const PACE: [Duration; 2] = [Duration::from_millis(200), Duration::from_secs(5)];
const SILENCE: Duration = Duration::from_secs(120);
/// In seconds: the longest wait of our own choice, and the longest that a service may ask for.
const LONGEST_WAIT: [u64; 2] = [60, 600];
const MOST_REDIRECTS: usize = 5;
/// Where nothing answers at all, the computer is most likely offline.
const RETRIES_OF_CONNECTING: u32 = 2;

pub struct Settings {
    /// In place of every service's scheme, host and port.
    pub server: Option<String>,
    pub cache: PathBuf,
    pub refresh: bool,
    pub retries: u32,
    pub proxy: Option<Proxy>,
}

pub struct Client<'a> {
    pub settings: Settings,
    pub progress: &'a dyn Progress,
    agent: Agent,
    last: Cell<Option<Instant>>,
    pace: Cell<Duration>,
}

/// Why one try failed.
pub enum Setback {
    /// Another may succeed: after the seconds that the service asks for, if it does.
    Passing(Text, Option<u64>),
    /// It brought some of a file, so it does not count.
    Partial,
    Unreachable(String),
    Final(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

impl Setback {
    pub fn cut_off() -> Self {
        Self::Passing(text!("the reply was cut off", "balasan terputus"), None)
    }

    pub fn empty() -> Self {
        Self::Passing(text!("the reply was empty", "balasan kosong"), None)
    }
}

/// For a reply that is whole, but is not what the service should send.
pub fn unexpected(url: &str, reply: &[u8]) -> Error {
    Error::failure(format!("the reply of {url} is not what was asked for: {}", excerpt(reply)))
        .remedy("if the network has a login page, sign in first; if the service has moved, give --server")
}

fn excerpt(reply: &[u8]) -> String {
    let start = String::from_utf8_lossy(&reply[..reply.len().min(2000)]).replace(char::is_control, " ");
    start.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(200).collect()
}

/// An address's scheme, host and port, and the rest.
fn split(url: &str) -> (&str, &str) {
    let host = url.find("://").map_or(0, |at| at + 3);
    url.split_at(url[host..].find(['/', '?']).map_or(url.len(), |at| host + at))
}

impl<'a> Client<'a> {
    pub fn new(settings: Settings, progress: &'a dyn Progress) -> Self {
        #[allow(deprecated, reason = "it lacks only post-quantum keys, and builds far sooner than AWS-LC")]
        let provider = rustls::crypto::ring::default_provider();
        // The system's own certificates, among which an office's proxy has put its own.
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(provider));
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .proxy(settings.proxy.clone())
            .user_agent(concat!("isoseis/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .max_redirects(0)
            .max_idle_connections(0)
            .timeout_connect(Some(SILENCE / 4))
            .timeout_per_read(Some(SILENCE));
        Self { agent: config.build().into(), settings, progress, last: Cell::new(None), pace: Cell::new(PACE[0]) }
    }

    /// Where a service's address is really asked for.
    pub fn address(&self, url: &str) -> String {
        self.settings.server.as_ref().map_or(url.into(), |server| format!("{server}{}", split(url).1))
    }

    /// A reply of at most so many MB, as `read` takes it.
    pub fn get<T>(&self, url: &str, most_mb: u64, read: impl Fn(Vec<u8>) -> Result<T, Setback>) -> Result<T> {
        self.patiently(url, || read(self.once(url, most_mb)?))
    }

    pub fn once(&self, url: &str, most_mb: u64) -> Result<Vec<u8>, Setback> {
        let (mut bytes, reply) = (Vec::new(), self.send(url, &[])?.into_body().into_reader());
        reply.take(most_mb * 1_000_000 + 1).read_to_end(&mut bytes).map_err(|_| Setback::cut_off())?;
        match bytes.len() as u64 {
            0 => Err(Setback::empty()),
            length if length > most_mb * 1_000_000 => Err(self.too_large(url, most_mb).into()),
            _ => Ok(bytes),
        }
    }

    pub fn too_large(&self, url: &str, most_mb: u64) -> Error {
        Error::failure(format!("the reply of {} is larger than {most_mb} MB", self.address(url)))
            .remedy("check the address")
    }

    pub fn json(&self, url: &str, most_mb: u64) -> Result<serde_json::Value> {
        self.get(url, most_mb, |bytes| self.parsed(url, &bytes))
    }

    pub fn parsed(&self, url: &str, bytes: &[u8]) -> Result<serde_json::Value, Setback> {
        serde_json::from_slice(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)).map_err(|cause| {
            match cause.is_eof() {
                true => Setback::cut_off(),
                false => unexpected(&self.address(url), bytes).into(),
            }
        })
    }

    pub fn patiently<T>(&self, url: &str, mut attempt: impl FnMut() -> Result<T, Setback>) -> Result<T> {
        let (address, mut failures) = (self.address(url), 0);
        let host = split(&address).0;
        loop {
            let (Text { en, id }, asked, most, remedy) = match attempt() {
                Ok(done) => return Ok(done),
                Err(Setback::Final(error)) => return Err(error),
                Err(Setback::Partial) => {
                    failures = 0;
                    continue;
                }
                Err(Setback::Passing(why, asked)) => (
                    why,
                    asked,
                    self.settings.retries,
                    "try again later; what has come is kept, and is not fetched twice",
                ),
                Err(Setback::Unreachable(why)) => (
                    text!("no connection ({why})", "tidak tersambung ({why})"),
                    None,
                    self.settings.retries.min(RETRIES_OF_CONNECTING),
                    "check that this computer is online; behind a proxy, set HTTPS_PROXY",
                ),
            };
            let seconds = asked.unwrap_or(2u64.saturating_pow(failures / 2).min(LONGEST_WAIT[0]));
            if failures >= most || seconds > LONGEST_WAIT[1] {
                let cause = text!("cannot fetch {address}: {en}", "tidak dapat mengunduh {address}: {id}");
                return Err(Error::failure(cause).remedy(Text::looked_up(remedy)));
            }
            self.progress.say(&text!(
                "{host}: {en}; trying again in {seconds} s",
                "{host}: {id}; dicoba lagi dalam {seconds} detik"
            ));
            std::thread::sleep(Duration::from_secs(seconds));
            failures += 1;
        }
    }

    /// Follows redirects. The reply's status is 2xx, or 416 for a range that is not there.
    pub fn send(&self, url: &str, headers: &[(&str, String)]) -> Result<Response<Body>, Setback> {
        let mut address = self.address(url);
        for _ in 0..=MOST_REDIRECTS {
            let reply = self.call(&address, headers)?;
            let header = |name: &str| reply.headers().get(name).and_then(|own| own.to_str().ok());
            match (reply.status().as_u16(), header("location")) {
                (200..=299 | 416, _) => return Ok(reply),
                (301..=303 | 307 | 308, Some(next)) => address = self.redirected(&address, next)?,
                (status @ (408 | 429 | 500 | 502..=504), _) => {
                    if status == 429 {
                        self.pace.set((2 * self.pace.get()).min(PACE[1]));
                    }
                    let why = text!("the service is busy (HTTP {status})", "layanan sedang sibuk (HTTP {status})");
                    return Err(Setback::Passing(why, header("retry-after").and_then(seconds_until)));
                }
                (status, _) => {
                    let mut reason = Vec::new();
                    reply.into_body().into_reader().take(2000).read_to_end(&mut reason).ok();
                    let remedy = match status {
                        404 | 409 | 410 => "check what you asked for; if the service has moved, give --server",
                        _ => "the service's own words may say why",
                    };
                    let cause = format!("{address} answers with HTTP {status}: {}", excerpt(&reason));
                    return Err(Error::failure(cause).remedy(Text::looked_up(remedy)).into());
                }
            }
        }
        Err(Error::failure(format!("{} redirects without end", self.address(url))).remedy("check the address").into())
    }

    fn call(&self, address: &str, headers: &[(&str, String)]) -> Result<Response<Body>, Setback> {
        std::thread::sleep(
            self.last.get().map_or(Duration::ZERO, |last| self.pace.get().saturating_sub(last.elapsed())),
        );
        self.last.set(Some(Instant::now()));
        let request =
            headers.iter().fold(self.agent.get(address), |request, (name, value)| request.header(*name, value));
        let refusal = |cause: &dyn std::fmt::Display, remedy: &str| {
            Error::failure(format!("cannot fetch {address}: {cause}")).remedy(Text::looked_up(remedy)).into()
        };
        let untrusted = "check this computer's date and certificates; SSL_CERT_FILE can name a file of them";
        request.call().map_err(|error| match error {
            ureq::Error::Io(cause) if cause.get_ref().is_some_and(|own| own.is::<rustls::Error>()) => {
                refusal(&cause, untrusted)
            }
            ureq::Error::Rustls(_) | ureq::Error::Tls(_) => refusal(&error, untrusted),
            ureq::Error::Http(_) | ureq::Error::BadUri(_) => refusal(&error, "check the address"),
            ureq::Error::Io(cause) if is_cut(&cause) => Setback::cut_off(),
            ureq::Error::Protocol(_) => Setback::cut_off(),
            other => Setback::Unreachable(other.to_string()),
        })
    }

    /// With another server, no request leaves it.
    fn redirected(&self, from: &str, to: &str) -> Result<String> {
        let (origin, path) = split(from);
        let whole = match to {
            _ if to.parse::<Uri>().is_ok_and(|own| own.scheme().is_some()) => self.address(to),
            _ if to.starts_with("//") => {
                self.address(&format!("{}:{to}", origin.split(':').next().unwrap_or_default()))
            }
            _ if to.starts_with('/') => format!("{origin}{to}"),
            _ => format!(
                "{origin}{}/{to}",
                path.split('?').next().and_then(|own| own.rsplit_once('/')).unwrap_or_default().0
            ),
        };
        if from.starts_with("https:") && !whole.starts_with("https:") {
            return Err(Error::failure(format!("{from} redirects to {whole}, which is not encrypted"))
                .remedy("check the address"));
        }
        Ok(whole)
    }
}

fn is_cut(error: &std::io::Error) -> bool {
    use std::io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    [BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof].contains(&error.kind())
}

/// `Retry-After` is a number of seconds, or a date.
fn seconds_until(typed: &str) -> Option<u64> {
    typed.trim().parse().ok().or_else(|| {
        let moment = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(typed).ok()?;
        Some((moment.as_second() - jiff::Timestamp::now().as_second() + 1).max(0) as u64)
    })
}
