//! An output folder is all old or all new, whatever stops a run.

use super::Case;

#[test]
fn a_name_stays_text_in_kml() {
    let case = Case::open("kml-cdata-in-name");
    for name in ["Site [A[1]]>old", "<![CDATA[a]]> & <b>]]>"] {
        if !name.starts_with("Site") {
            case.edit("places.csv", "Site [A[1]]>old", name);
        }
        case.map_all().succeeded();
        let kml = case.read("out/location_points.kml");
        let mut reader = quick_xml::Reader::from_str(&kml);
        while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
        let dataset = gdal::Dataset::open(case.path("out/location_points.kml")).unwrap();
        let mut layer = dataset.layer(0).unwrap();
        let first = gdal::vector::LayerAccess::features(&mut layer).next().unwrap();
        assert_eq!(first.field_as_string(first.field_index("Name").unwrap()).unwrap().unwrap(), name);
    }
}

/// A folder in a file's place cannot be replaced, as a file that QGIS has open on Windows cannot.
#[test]
fn a_file_that_cannot_be_replaced_leaves_the_earlier_maps() {
    for file in ["pga_classes.shp", "report.html", "pga.tif"] {
        let case = Case::open("output-file-in-use");
        case.map_all().succeeded();
        std::fs::remove_file(case.path(&format!("out/{file}"))).unwrap();
        std::fs::create_dir_all(case.path(&format!("out/{file}/held"))).unwrap();
        let before = case.files("out");
        let ran = case.edit("job.toml", "6.4", "7.0").map_all().says(&[file, "QGIS", "as they were"]);
        assert_eq!(ran.status, Some(1));
        assert!(case.files("out") == before);
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::process::{Command, Stdio};

    use super::Case;
    use crate::support::{Ran, repository};

    /// Runs the job again in a shell that has set a limit.
    fn map_within(case: &Case, limit: &str) -> Ran {
        let mut shell = Command::new("bash");
        shell.current_dir(case.path("")).arg("-c").arg(format!("{limit}; exec \"$0\" run job.toml -o out --threads 1"));
        shell.arg(env!("CARGO_BIN_EXE_isoseis")).output().unwrap().into()
    }

    #[test]
    fn a_failed_write_is_an_error_and_leaves_the_earlier_maps() {
        for format in ["geojson", "kml"] {
            let case = Case::open("vector-write-error-ignored");
            case.edit("job.toml", "geojson", format).map_all().succeeded();
            let before = case.files("out");
            let ran = map_within(case.edit("job.toml", "6.4", "6.6"), "trap '' XFSZ; ulimit -f 300");
            assert_eq!(ran.says(&["cannot write", "pga_contours"]).status, Some(1));
            assert!(case.files("out") == before);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn running_out_of_memory_is_a_message() {
        let case = Case::open("points-zero-for-null");
        case.map_all().succeeded();
        let before = case.files("out");
        let rows = format!("lon,lat,pga\n{}", "110.3,-7.9,0.2\n".repeat(4_000_000));
        case.with("stations.csv", rows).edit("job.toml", "stations.shp", "stations.csv");
        assert_eq!(map_within(&case, "ulimit -d 100000").says(&["the memory ran out"]).status, Some(1));
        assert!(case.files("out") == before);
    }

    #[test]
    fn a_signal_while_the_files_change_places_waits_for_the_last() {
        for signal in ["INT", "TERM"] {
            let case = Case::open("output-file-in-use");
            case.map_all().succeeded();
            let inode = |file: &str| std::fs::metadata(case.path(&format!("out/{file}"))).map(|file| file.ino()).ok();
            let before: Vec<_> = case.files("out").into_keys().map(|file| (inode(&file), file)).collect();

            // The shell is ready, so that the signal follows the first change within microseconds.
            let mut run = case
                .edit("job.toml", "6.4", "7.0")
                .command(&["run", "job.toml", "-o", "out"])
                .stderr(Stdio::null())
                .stdout(Stdio::null())
                .spawn()
                .unwrap();
            let mut shell = Command::new("bash");
            let mut shell = shell
                .arg("-c")
                .arg(format!("read; kill -{signal} {}", run.id()))
                .stdin(Stdio::piped())
                .spawn()
                .unwrap();
            let began = std::time::Instant::now();
            while before.iter().all(|(old, file)| inode(file) == *old) {
                assert!(began.elapsed().as_secs() < 120, "the run replaced nothing");
            }
            shell.wait().unwrap();
            run.wait().unwrap();
            for (old, file) in &before {
                assert!(inode(file).is_some() && inode(file) != *old, "{file} is old or missing");
            }
        }
    }

    #[test]
    fn a_failed_part_requeues_only_its_own_task() {
        let case = Case::open("output-file-in-use");
        for (program, script) in [("scontrol", "echo \"$@\" >> asked"), ("part", "exit $STATUS")] {
            case.write(program, format!("#!/bin/sh\n{script}\n"));
            std::fs::set_permissions(case.path(program), std::fs::Permissions::from_mode(0o755)).unwrap();
        }
        for (task, status) in [("4", "137"), ("2", "2"), ("3", "0"), ("1", "1")] {
            let path = format!("{}:{}", case.path("").display(), std::env::var("PATH").unwrap());
            let mut part = Command::new(repository("scripts/slurm-map"));
            part.current_dir(case.path("")).args(["--part", "4", "job.toml"]);
            part.envs([("PATH", &*path), ("ISOSEIS", "part"), ("STATUS", status), ("SLURM_CPUS_PER_TASK", "1")]);
            part.envs([("SLURM_JOB_ID", "70"), ("SLURM_ARRAY_JOB_ID", "70"), ("SLURM_ARRAY_TASK_ID", task)]);
            assert_eq!(part.status().unwrap().code(), status.parse().ok());
        }
        assert_eq!(case.read("asked"), "requeue 70_4\nrequeue 70_1\n");
    }
}
