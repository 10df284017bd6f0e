//! The fast hazard path against the exact one, on seeded random source models.

use fastrand::Rng;

use crate::support::{Desk, assert_near, layer};

const CRUST: [&str; 8] = [
    "BooreEtAl2014",
    "CampbellBozorgnia2014",
    "ChiouYoungs2014",
    "AbrahamsonEtAl2014",
    "SadighEtAl1997",
    "AbrahamsonSilva1997",
    "AkkarEtAlRepi2014",
    "ZhaoEtAl2006Asc",
];
const SUBDUCTION: [&str; 5] =
    ["YoungsEtAl1997", "AtkinsonBoore2003", "ZhaoEtAl2006", "AbrahamsonEtAl2015", "ParkerEtAl2020"];

struct Dice(Rng);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.usize(..items.len())]
    }

    fn place(&mut self, spread: f64) -> [f64; 2] {
        [self.between(110.25 - spread, 110.25 + spread), self.between(-7.75 - spread, -7.75 + spread)]
    }

    fn trace(&mut self, spread: f64, step: f64) -> String {
        let (mut at, mut heading) = (self.place(spread), self.between(0.0, 6.3));
        let mut next = || {
            heading += self.between(-0.5, 0.5);
            at = [at[0] + step * heading.sin(), at[1] + step * heading.cos()];
            at
        };
        format!("{:?}", [next(), next(), next()])
    }

    fn area(&mut self) -> String {
        let ([x, y], a, b) = (self.place(0.4), self.between(0.1, 0.5), self.between(0.1, 0.5));
        format!("[{:?}]", [[x - a, y - b], [x + b, y - a], [x + a, y + b], [x - b, y + a], [x - a, y - b]])
    }

    fn activity(&mut self, region: &str, mmax: f64) -> String {
        let (mfd, b) = (self.pick(&["gr", "gr", "characteristic"]), self.between(0.7, 1.3));
        let (rate, mmax) = (10f64.powf(self.between(-2.0, 0.0)), mmax - self.between(0.0, 1.0));
        let (rake, aspect) = (self.pick(&[0, 90, -90, 160]), self.between(1.0, 2.5));
        format!(
            r#""region":"{region}","mfd":"{mfd}","b":{b},"rate":{rate},"mmin":5,"mmax":{mmax},"rake":{rake},"aspect":{aspect}"#
        )
    }

    /// Writes the sources and a smooth Vs30 raster with a sharp edge in it, and returns the job.
    fn job(&mut self, desk: &Desk, cell: f64) -> String {
        let mut features = Vec::new();
        for _ in 0..self.0.usize(1..=3) {
            let (dip, top) = (self.pick(&[25, 45, 70, 90]), self.pick(&[0, 0, 3]));
            let own = format!(r#"{},"dip":{dip},"top":{top},"bottom":16"#, self.activity("crust", 7.4));
            features.push((own, "LineString", self.trace(0.2, 0.2)));
        }
        let strike = self.pick(&["", r#","strike":35"#]);
        let crust = format!(
            r#"{},"depths":"4 12","bottom":20,"dip":{}{strike}"#,
            self.activity("crust", 7.0),
            self.pick(&[45, 90])
        );
        features.push(match self.0.bool() {
            true => (crust, "Polygon", self.area()),
            false => (
                crust,
                "MultiPoint",
                format!("{:?}", (0..self.pick(&[3, 60])).map(|_| self.place(0.5)).collect::<Vec<_>>()),
            ),
        });
        let interface = format!(r#"{},"dip":15,"top":10,"bottom":40"#, self.activity("interface", 8.4));
        let slab =
            format!(r#"{},"depths":"70 120","top":50,"bottom":180,"dip":45,"strike":270"#, self.activity("slab", 7.8));
        features.extend(self.0.bool().then(|| (interface, "LineString", self.trace(1.0, 0.9))));
        features.extend(self.0.bool().then(|| (slab, "Polygon", self.area())));
        desk.write(
            "sources.geojson",
            layer(&features.iter().map(|f| (f.0.as_str(), f.1, f.2.clone())).collect::<Vec<_>>()),
        );
        let vs30 = |x: f64, y: f64| {
            (5.9 + 0.6 * (23.0 * x).sin() * (17.0 * y).cos() + if x > 110.3 { 0.4 } else { 0.0 }).exp() as f32
        };
        desk.write_raster("vs30.tif", Some(4326), [110.0, 0.002, 0.0, -7.5, 0.0, -0.002], (250, 250), vs30);
        let (crust, interface, slab) =
            ([self.pick(&CRUST), self.pick(&CRUST)], self.pick(&SUBDUCTION), self.pick(&SUBDUCTION));
        let (truncation, reach) = (self.pick(&[2, 3, 3, 99]), self.pick(&[80, 200, 300]));
        format!(
            "measures = [\"PGA\", \"SA(1.0)\"]\n[grid]\nbounds = [110.0, -8.0, 110.5, -7.5]\ncell = {cell}\n\
             [site]\nvs30 = \"vs30.tif\"\n[models]\ncrust = {crust:?}\ninterface = \"{interface}SInter\"\nslab = \"{slab}SSlab\"\n\
             [hazard]\nsources = [\"sources.geojson\"]\nreturn_periods = [475, 2475]\ntruncation = {truncation}\nmax_distance = {reach}\n"
        )
    }
}

const LAYERS: [&str; 4] = ["pga_475y", "pga_2475y", "sa_1.0_475y", "sa_1.0_2475y"];

#[test]
fn merged_ruptures_give_every_cell_within_one_per_cent() {
    for seed in 0..12 {
        let desk = Desk::new();
        let job = Dice(Rng::with_seed(seed)).job(&desk, 0.1);
        desk.run(&job, "fast").succeeded();
        desk.run(&format!("{job}exact = true\n"), "exact").succeeded();
        for layer in LAYERS {
            desk.raster(&format!("fast/{layer}.tif")).assert_like(&desk.raster(&format!("exact/{layer}.tif")), 0.01);
        }
    }
}

#[test]
fn without_scatter_the_far_ruptures_are_left_out_unnoticed() {
    for (seed, sigmas) in [(20, 0.0), (21, 0.0), (22, 0.5)] {
        let desk = Desk::new();
        let job = Dice(Rng::with_seed(seed)).job(&desk, 0.25);
        let start = job.split_once("truncation").unwrap().0;
        let job = format!("{start}truncation = {sigmas}\nmagnitude_step = 0.2\nspacing = 2\n");
        desk.run(&job, "fast").succeeded();
        desk.run(&format!("{job}exact = true\n"), "exact").succeeded();
        for layer in LAYERS {
            desk.raster(&format!("fast/{layer}.tif")).assert_like(&desk.raster(&format!("exact/{layer}.tif")), 0.002);
        }
    }
}

/// Runs the job on a fine grid, and holds some of its cells against the plain sum.
fn assert_cells(desk: &Desk, dice: &mut Dice, job: &str, count: usize) {
    let job = job.replace("110.0, -8.0, 110.5, -7.5", "110.15, -7.85, 110.35, -7.65");
    desk.run(&job, "fast").succeeded();
    let mut centre = |start: f64| start + 0.002 * (dice.0.u32(..100) as f64 + 0.5);
    let places: String = (0..count).map(|_| format!("{},{}\n", centre(110.15), centre(-7.85))).collect();
    desk.write("places.csv", format!("lon,lat\n{places}"));
    let exact = job.replace("0.002", "0.2") + "exact = true\nlevels = [0.1]\n[locations]\nfile = \"places.csv\"\n";
    desk.run(&exact, "exact").succeeded();
    for layer in LAYERS {
        let raster = desk.raster(&format!("fast/{layer}.tif"));
        for place in desk.table("exact/locations.csv") {
            assert_near(raster.at(place.number("lon"), place.number("lat")) / place.number(layer), 1.0, 0.01);
        }
    }
}

#[test]
fn points_with_their_own_depths_strikes_and_b_values_are_read_from_tables() {
    for (seed, has_own_depths) in [(200, true), (201, false)] {
        let (desk, mut dice) = (Desk::new(), Dice(Rng::with_seed(seed)));
        let job = dice.job(&desk, 0.002).replace("\"vs30.tif\"", "400");
        let mut point = |at: u32| {
            let (depth, b) =
                if has_own_depths { (dice.between(5.0, 15.0), 1.0) } else { (9.0, dice.between(0.9, 1.1)) };
            let (rate, strike) = (dice.between(1e-4, 3e-3), dice.between(0.0, 360.0));
            let own = format!(r#""rate":{rate},"b":{b},"depths":"{depth}","strike":{strike}"#);
            let place = [109.8 + 0.05 * f64::from(at % 18), -8.2 + 0.05 * f64::from(at / 18)];
            (own + r#","mmin":5,"mmax":6.8,"bottom":20,"dip":50,"rake":90"#, format!("{place:?}"))
        };
        let points: Vec<_> = (0..324).map(&mut point).collect();
        desk.write(
            "sources.geojson",
            layer(&points.iter().map(|own| (&*own.0, "Point", own.1.clone())).collect::<Vec<_>>()),
        );
        assert_cells(&desk, &mut dice, &job, 20);
    }
}

#[test]
fn curves_are_within_two_per_cent_however_many_the_places() {
    for seed in 300..304 {
        let (desk, mut dice) = (Desk::new(), Dice(Rng::with_seed(seed)));
        let job = dice.job(&desk, 0.5).replace("SA(1.0)", "SA(2.0)") + "levels = [0.003, 0.03, 0.1, 0.3, 0.6, 1, 2]\n";
        let places: Vec<[f64; 2]> = (0..120).map(|_| dice.place(0.24)).collect();
        desk.run(&format!("{job}[locations]\npoints = {places:?}\n"), "fast").succeeded();
        desk.run(&format!("{job}exact = true\n[locations]\npoints = {:?}\n", &places[..6]), "exact").succeeded();
        let (fast, exact) = (desk.table("fast/curves.csv"), desk.table("exact/curves.csv"));
        let rates = fast.iter().zip(&exact).map(|(fast, exact)| [fast, exact].map(|row| row.number("annual_rate")));
        let counted = rates.filter(|own| own[1] >= 1e-5).inspect(|[fast, exact]| assert_near(fast / exact, 1.0, 0.02));
        assert!(counted.count() > 20);
    }
}

#[test]
fn cells_interpolated_between_nodes_are_within_one_per_cent() {
    for seed in 100..103 {
        let (desk, mut dice) = (Desk::new(), Dice(Rng::with_seed(seed)));
        let job = dice.job(&desk, 0.002);
        assert_cells(&desk, &mut dice, &job, 40);
    }
}
