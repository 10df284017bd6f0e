//! A server on loopback that answers as a test says, and a ComCat that keeps the documented rules.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::Command;
use std::sync::{Arc, Mutex};

use crate::support::{Desk, Ran};

#[derive(Clone, Debug)]
pub struct Request {
    pub path: String,
    pub query: HashMap<String, String>,
    /// By their names in lower case.
    pub headers: HashMap<String, String>,
}

pub struct Reply {
    pub status: u16,
    pub headers: Vec<String>,
    pub body: Vec<u8>,
    /// The connection ends after so many bytes of the body.
    pub cut: Option<usize>,
    pub has_length: bool,
}

impl Reply {
    pub fn new(status: u16, body: impl Into<Vec<u8>>) -> Self {
        Self { status, headers: Vec::new(), body: body.into(), cut: None, has_length: true }
    }

    pub fn with(mut self, header: &str) -> Self {
        self.headers.push(header.into());
        self
    }

    pub fn busy() -> Self {
        Self::new(503, "Error 503: Service Unavailable").with("Retry-After: 0")
    }

    /// A file, or the range of it that is asked for if it still has this tag.
    pub fn of_file(request: &Request, bytes: &[u8], tag: &str) -> Self {
        let range =
            request.headers.get("range").filter(|_| request.headers.get("if-range").is_some_and(|own| own == tag));
        let reply = match range.map(|own| own["bytes=".len()..own.len() - 1].parse::<usize>().unwrap()) {
            Some(from) => Self::new(206, &bytes[from..]).with(&format!(
                "Content-Range: bytes {from}-{}/{}",
                bytes.len() - 1,
                bytes.len()
            )),
            None => Self::new(200, bytes),
        };
        reply.with(&format!("ETag: {tag}"))
    }
}

pub struct StandIn {
    pub url: String,
    asked: Arc<Mutex<Vec<Request>>>,
}

fn read(stream: &mut impl Read) -> Option<Request> {
    let lines: Vec<String> =
        BufReader::new(stream).lines().map_while(Result::ok).take_while(|own| !own.is_empty()).collect();
    let target = lines.first()?.split(' ').nth(1)?;
    // A proxy is given the whole address.
    let target = target.strip_prefix("http://").and_then(|own| own.get(own.find('/')?..)).unwrap_or(target);
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let query =
        query.split('&').filter_map(|own| own.split_once('=')).map(|(key, value)| (key.into(), value.into())).collect();
    let headers =
        lines.iter().filter_map(|own| own.split_once(": ")).map(|(key, value)| (key.to_lowercase(), value.into()));
    Some(Request { path: path.into(), query, headers: headers.collect() })
}

impl StandIn {
    /// `answer` is also told how many requests came before.
    pub fn new(answer: impl Fn(&Request, usize) -> Reply + Send + 'static) -> Self {
        Self::serving(None, answer)
    }

    pub fn serving(
        tls: Option<rustls::ServerConfig>,
        answer: impl Fn(&Request, usize) -> Reply + Send + 'static,
    ) -> Self {
        trait Stream: Read + Write {}
        impl<T: Read + Write> Stream for T {}
        let (listener, asked) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::<Mutex<Vec<Request>>>::default());
        let url = format!("http{}://{}", if tls.is_some() { "s" } else { "" }, listener.local_addr().unwrap());
        let (log, tls) = (asked.clone(), tls.map(Arc::new));
        let serve = move |plain: std::net::TcpStream| {
            let mut stream: Box<dyn Stream> = match &tls {
                Some(tls) => {
                    Box::new(rustls::StreamOwned::new(rustls::ServerConnection::new(tls.clone()).ok()?, plain))
                }
                None => Box::new(plain),
            };
            let request = read(&mut stream)?;
            let before = log.lock().unwrap().len();
            let Reply { status, mut headers, body, cut, has_length } = answer(&request, before);
            log.lock().unwrap().push(request);
            headers.extend(has_length.then(|| format!("Content-Length: {}", body.len())));
            headers.push("Connection: close".into());
            write!(stream, "HTTP/1.1 {status} Status\r\n{}\r\n\r\n", headers.join("\r\n")).ok()?;
            stream.write_all(&body[..cut.unwrap_or(usize::MAX).min(body.len())]).and_then(|()| stream.flush()).ok()
        };
        std::thread::spawn(move || listener.incoming().flatten().for_each(|own| _ = serve(own)));
        Self { url, asked }
    }

    pub fn asked(&self) -> Vec<Request> {
        self.asked.lock().unwrap().clone()
    }

    /// Every service is this one, and downloads are kept on the desk.
    pub fn command(&self, desk: &Desk, words: &[&str]) -> Command {
        let mut command = desk.command(words);
        command.env("ISOSEIS_SERVER", &self.url).env("ISOSEIS_CACHE", desk.path("cache"));
        for name in ["all_proxy", "http_proxy", "https_proxy", "no_proxy"] {
            command.env_remove(name).env_remove(name.to_uppercase());
        }
        command
    }

    /// `line` is the command's words, parted by spaces.
    pub fn isoseis(&self, desk: &Desk, line: &str) -> Ran {
        self.command(desk, &line.split(' ').collect::<Vec<_>>()).output().unwrap().into()
    }
}

/// The event service's `/count` and `/query`, from a catalogue in its CSV.
pub fn comcat(catalogue: &str, request: &Request) -> Reply {
    let sides =
        [("minlatitude", "maxlatitude", 1), ("minlongitude", "maxlongitude", 2), ("minmagnitude", "maxmagnitude", 4)];
    let known = |key: &str| {
        ["format", "orderby", "starttime", "endtime", "eventtype"].contains(&key)
            || sides.iter().any(|own| own.0 == key || own.1 == key)
    };
    if !request.query.keys().all(|key| known(key)) || !request.query.contains_key("starttime") {
        return Reply::new(400, "Error 400: Bad Request\n\nUnknown parameter");
    }
    let bound = |key: &str, usual: f64| request.query.get(key).map_or(usual, |own| own.parse().unwrap());
    let ranges = sides.map(|(low, high, at)| (bound(low, f64::MIN)..=bound(high, f64::MAX), at));
    let is_wanted = |line: &&str| {
        let cells: Vec<&str> = line.splitn(6, ',').collect();
        (&request.query["starttime"][..]..=&request.query["endtime"][..]).contains(&cells[0].trim_end_matches('Z'))
            && ranges.iter().all(|(range, at)| range.contains(&cells[*at].parse().unwrap()))
    };
    let rows: Vec<&str> = catalogue.lines().skip(1).filter(is_wanted).collect();
    match rows.len() {
        count if request.path.ends_with("/count") => {
            Reply::new(200, format!(r#"{{"count":{count},"maxAllowed":20000}}"#))
        }
        20_001.. => Reply::new(400, "Error 400: Bad Request\n\nmatching events exceeds search limit of 20000"),
        _ => Reply::new(200, catalogue.lines().take(1).chain(rows).map(|own| format!("{own}\n")).collect::<String>()),
    }
}
