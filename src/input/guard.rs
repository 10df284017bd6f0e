//! A file that GDAL opens can name a URL, a database or SQL to run. A job from someone else must get none of them.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::messages::Result;

static IS_CONFINED: AtomicBool = AtomicBool::new(false);

/// Drivers that connect without GDAL's HTTP code, start a program, keep a cache on disk, or run SQL from a file.
const SKIPPED_DRIVERS: &str = "PostgreSQL PostGISRaster MySQL MSSQLSpatial ODBC OCI OGR_OGDI MongoDBv3 HANA \
                               GPSBabel MRF WMS WMTS WCS OGR_VRT GTI GDALG";

/// No such kind of proxy exists, so every request fails before it is made.
const DEAD_END: &str = "forbidden://network";

/// Call before GDAL opens anything and before any thread starts. It cannot be undone.
///
/// A command that downloads `keeps_sockets`, and must first read the user's proxy. GDAL still gets no network.
pub fn confine(keeps_sockets: bool) -> Result<()> {
    for (option, value) in [
        ("GDAL_SKIP", SKIPPED_DRIVERS),
        ("GDAL_HTTP_PROXY", DEAD_END),
        ("GDAL_HTTPS_PROXY", DEAD_END),
        // An address of the form `/vsicurl?` can name a proxy of its own, so none is allowed at all.
        ("CPL_VSIL_CURL_ALLOWED_FILENAME", "forbidden"),
        ("GDAL_VRT_ENABLE_PYTHON", "NO"),
        ("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"),
    ] {
        gdal::config::set_config_option(option, value)?;
    }
    // SAFETY: this is the only thread.
    unsafe {
        gdal_sys::OSRSetPROJEnableNetwork(0);
        // netCDF calls curl itself, and curl takes its proxy, and the hosts that need none, from the environment.
        for name in ["http_proxy", "https_proxy", "all_proxy"] {
            std::env::set_var(name, DEAD_END);
        }
        ["no_proxy", "NO_PROXY"].into_iter().for_each(|name| std::env::remove_var(name));
    }
    if !keeps_sockets {
        // Where the kernel will not take the filter, the settings above still hold.
        #[cfg(target_os = "linux")]
        forbid_sockets().ok();
    }
    IS_CONFINED.store(true, Ordering::Relaxed);
    Ok(())
}

/// Also stops the libraries under GDAL, such as netCDF and PROJ, which have network code of their own.
#[cfg(target_os = "linux")]
fn forbid_sockets() -> std::result::Result<(), seccompiler::Error> {
    use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
    let (calls, refusal) = ([(libc::SYS_socket, Vec::new())].into(), SeccompAction::Errno(libc::EACCES as u32));
    let filter = SeccompFilter::new(calls, SeccompAction::Allow, refusal, std::env::consts::ARCH.try_into()?)?;
    seccompiler::apply_filter(&BpfProgram::try_from(filter)?)
}

/// For a file that did not open, if the guard is the likely cause.
pub fn remedy(path: &Path) -> Option<&'static str> {
    let start = super::decode::peek(path).to_lowercase();
    let marks = ["/vsi", ">http", ">netcdf:\"http", ">pg:", "<ogrvrt", "<gdal_wm", "<wcs_gdal", "<ogrwfs", "<mrf_meta"];
    (IS_CONFINED.load(Ordering::Relaxed) && marks.iter().any(|mark| start.contains(mark)))
        .then_some("this kind of file can reach the network or run SQL; if you trust it, add --allow-network")
}
