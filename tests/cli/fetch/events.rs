//! Catalogues, and what all requests share: patience, proxies and TLS.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use super::stand_in::{Reply, StandIn, comcat};
use super::world;
use crate::support::{Desk, Ran, rows, shared};

const FETCH: &str = "fetch events --bounds 90,-15,145,10 --from 1975 --to 2025-12-31 --min-magnitude 4.5 -o events.csv";

/// It is busy, cuts a reply within a row, and cuts one between two rows with no length to show it.
fn arrives_whole(catalogue: String) -> usize {
    let (desk, expected) = (Desk::new(), rows(&catalogue));
    let pages = std::sync::atomic::AtomicUsize::new(0);
    let server = StandIn::new(move |request, before| {
        let reply = comcat(&catalogue, request);
        let half = reply.body.len() / 2;
        let row_end = reply.body[..half].iter().rposition(|byte| *byte == b'\n').map(|at| at + 1);
        match request.path.ends_with("query").then(|| pages.fetch_add(1, std::sync::atomic::Ordering::Relaxed)) {
            _ if before % 5 == 1 => Reply::busy(),
            Some(0 | 1) => Reply { cut: Some(half), ..reply },
            Some(3 | 4) => Reply { cut: row_end, has_length: false, ..reply },
            _ => reply,
        }
    });
    let ran = server.isoseis(&desk, FETCH).succeeded().says(&["busy (HTTP 503)", "cut off"]);
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    let got = desk.table("events.csv");
    let ids = |all: &[crate::support::Row]| all.iter().map(|own| own.0["id"].clone()).collect::<BTreeSet<_>>();
    assert!(got.len() == expected.len() && ids(&got) == ids(&expected));
    assert!(got.is_sorted_by_key(|own| &own.0["time"]));
    got.len()
}

#[test]
#[ignore = "reads ../shared"]
fn all_of_indonesias_events_arrive_once_each() {
    assert_eq!(arrives_whole(std::fs::read_to_string(shared("data/indonesia/comcat-2000-2025.csv")).unwrap()), 29_771);
}

#[test]
fn more_events_than_the_service_sends_at_once_arrive_once_each() {
    let start = jiff::civil::date(2000, 7, 2).at(5, 0, 0, 0);
    let row = |at: i64| {
        format!(
            "{},-7,110,10,5,mb,id{at}\n",
            (start + jiff::SignedDuration::from_secs(3600 * at)).strftime("%FT%T.000Z")
        )
    };
    let catalogue =
        format!("time,latitude,longitude,depth,mag,magType,id\n{}", (0..21_000).map(row).collect::<String>());
    assert_eq!(arrives_whole(catalogue), 21_000);
}

#[test]
fn both_dates_count_whole_and_a_second_fetch_takes_the_kept_pages() {
    let (desk, server) = (Desk::new(), world::services());
    let day = &rows(&world::catalogue())[900].0["time"][..10];
    let line = format!("fetch events --bounds 90,-15,145,10 --from {day} --to {day} -o data/day.csv");
    let pages = || server.asked().iter().filter(|own| own.path.ends_with("query")).count();
    for (more, expected) in [("", 1), ("", 1), (" --refresh", 2)] {
        server.isoseis(&desk, &format!("{line}{more}")).succeeded();
        assert_eq!((desk.table("data/day.csv").len(), pages()), (world::catalogue().matches(day).count(), expected));
    }
    assert_eq!(desk.table("data/day.csv")[0].0["place"], "'=near, a town");
    assert!(
        desk.read("data/day.csv.source.txt").starts_with("source: Earthquakes: USGS ComCat\nlicence: public domain\n")
    );
}

#[test]
fn a_bad_reply_is_a_clear_error_that_leaves_the_earlier_file() {
    type Answer = fn() -> Reply;
    let cases: [(Answer, &str); 8] = [
        (|| Reply::new(200, ""), "empty"),
        (|| Reply::new(204, ""), "empty"),
        (|| Reply::new(200, "<html>Please sign in\x1b[2J</html>"), "not what was asked for: <html>Please sign in"),
        (|| Reply::new(200, "time,latitude,longitude,mag,id\n"), "cut off"),
        (
            || Reply::new(400, "Error 400: Bad Request\n\nBad starttime"),
            "HTTP 400: Error 400: Bad Request Bad starttime",
        ),
        (Reply::busy, "busy"),
        (|| Reply::new(429, "").with("Retry-After: 86400"), "HTTP 429"),
        (|| Reply::new(302, "").with("Location: query"), "redirects without end"),
    ];
    for (answer, words) in cases {
        let desk = Desk::new();
        desk.write("events.csv", "earlier");
        let server = StandIn::new(
            move |request, _| if request.path.ends_with("count") { Reply::new(200, "3") } else { answer() },
        );
        let ran = server.isoseis(&desk, &format!("{FETCH} --retries 0")).says(&[words, "help: "]);
        assert_eq!((ran.status, desk.read("events.csv").as_str()), (Some(1), "earlier"));
        assert!(desk.files("").len() == 1 && desk.files("cache").is_empty() && !ran.stderr.contains('\x1b'));
    }
    let desk = Desk::new();
    world::services()
        .isoseis(&desk, "fetch events --bounds -10,0,-5,5 -o none.csv")
        .refused(&["has 0 such earthquakes"]);
    assert!(desk.files("").is_empty());
}

#[test]
fn it_waits_as_long_as_a_service_asks_and_a_redirect_stays_on_the_server() {
    let (desk, catalogue) = (Desk::new(), world::catalogue());
    let server = StandIn::new(move |request, before| match before {
        0 => Reply::new(429, "").with("Retry-After: 2"),
        1 => Reply::new(302, "").with("Location: http://127.0.0.1:1/moved/count?starttime=1975&endtime=2026"),
        _ => comcat(&catalogue, request),
    });
    let start = Instant::now();
    server.isoseis(&desk, FETCH).succeeded().says(&["trying again in 2 s"]);
    assert!(start.elapsed() >= Duration::from_secs(2));
    assert_eq!(server.asked()[2].path, "/moved/count");
}

#[test]
fn a_proxy_is_heeded_unless_the_host_needs_none() {
    let (desk, proxy) = (Desk::new(), world::services());
    let run = |more: &[(&str, &str)]| -> Ran {
        let mut command = proxy.command(&desk, &FETCH.split(' ').chain(["--retries", "0"]).collect::<Vec<_>>());
        command.env("ISOSEIS_SERVER", "http://127.0.0.1:1").env("HTTP_PROXY", &proxy.url).envs(more.iter().copied());
        command.output().unwrap().into()
    };
    assert_eq!(run(&[("NO_PROXY", "127.0.0.1")]).says(&["no connection", "HTTPS_PROXY"]).status, Some(1));
    assert!(proxy.asked().is_empty());
    run(&[]).succeeded();
    assert!(proxy.asked()[0].headers["host"].starts_with("127.0.0.1:1"));
}

#[test]
#[cfg(target_os = "linux")]
fn tls_works_with_a_trusted_certificate_and_with_no_other() {
    use base64::Engine;
    let [own, other] = [(); 2].map(|()| rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap());
    let key = rustls::pki_types::PrivateKeyDer::Pkcs8(own.signing_key.serialize_der().into());
    #[allow(deprecated, reason = "as the command's own")]
    let tls = rustls::ServerConfig::builder().with_no_client_auth().with_single_cert(vec![own.cert.der().clone()], key);
    let (desk, catalogue) = (Desk::new(), world::catalogue());
    let server = StandIn::serving(Some(tls.unwrap()), move |request, _| comcat(&catalogue, request));
    let trusting = |cert: &rcgen::Certificate| -> Ran {
        let text = base64::engine::general_purpose::STANDARD.encode(cert.der());
        desk.write("trusted.pem", format!("-----BEGIN CERTIFICATE-----\n{text}\n-----END CERTIFICATE-----\n"));
        let mut command = server.command(&desk, &FETCH.split(' ').collect::<Vec<_>>());
        command.env("SSL_CERT_FILE", "trusted.pem").env_remove("SSL_CERT_DIR").output().unwrap().into()
    };
    assert_eq!(trusting(&other.cert).says(&["certificate", "SSL_CERT_FILE"]).status, Some(1));
    assert!(server.asked().is_empty());
    trusting(&own.cert).succeeded();
}
