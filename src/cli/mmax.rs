//! `isoseis mmax`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use isoseis_core::internal::seismicity::fault_length::{Kind, Relation, STRASSER, THANT, WELLS_COPPERSMITH, relations};
use isoseis_core::internal::seismicity::source::MMIN;

use super::flags::number;
use super::terminal::print_csv;
use crate::input::fault_kind::Style;
use crate::input::faults::{Fault, Options, read_faults};
use crate::input::source_zones;
use crate::input::vector::VectorLayer;
use crate::loops::sort_by;
use crate::messages::numbers::decimals;
use crate::messages::{Error, Result, Text, Warnings, suggest, text};
use crate::output::sources::{self, SourceLayer, Target};
use crate::results::Cell;

const COLUMNS: [&str; 11] = [
    "name",
    "relation",
    "scale",
    "magnitude",
    "plus_5km",
    "plus_10km",
    "sigma",
    "range",
    "in_range",
    "length_km",
    "kind",
];
/// Longer than any rupture known, and what a length in metres is likely to exceed.
const LONGEST_KM: f64 = 2000.0;

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("what").required(true).args(["faults", "length"]),
    after_help = "Examples:\n  isoseis mmax --length 6.1 --kind normal\n  isoseis mmax traces.shp -o faults.gpkg"
)]
pub struct Args {
    /// A layer of fault traces
    faults: Option<PathBuf>,
    /// The length of one fault
    #[arg(long, value_name = "KM", allow_negative_numbers = true, value_parser = number(0.01, LONGEST_KM))]
    length: Option<f64>,
    /// normal, reverse, strike-slip, oblique or interface; in a layer, for the faults that do not say
    #[arg(long, value_parser = kind)]
    kind: Option<Kind>,
    /// The relations whose mean is chosen, by the start of their names; or thant, all, lowest or highest
    /// [default: Wells and Coppersmith's for the length at the surface]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    choose: Vec<String>,
    /// Add this to each length, for the unmapped ends of a fault
    #[arg(long, value_name = "KM", default_value_t = 0.0, value_parser = number(0.0, LONGEST_KM))]
    extend: f64,
    /// Write the layer with the chosen value as `mmax` (.gpkg, .shp, .geojson or .kml)
    #[arg(long, short, value_name = "FILE", conflicts_with = "length")]
    output: Option<PathBuf>,
    /// The attribute that names a fault
    #[arg(long, value_name = "FIELD", conflicts_with = "length")]
    name_field: Option<String>,
    /// The attribute that gives the kind of fault
    #[arg(long, value_name = "FIELD", conflicts_with = "length")]
    kind_field: Option<String>,
    #[command(flatten)]
    choice: super::flags::ChoiceFlags,
}

fn kind(typed: &str) -> Result<Kind, String> {
    Style::parse(typed).map(|style| style.kind).ok_or_else(|| suggest(typed, &Kind::NAMES))
}

pub fn run(args: &Args, warnings: &mut Warnings) -> Result<()> {
    let Some(path) = &args.faults else {
        if args.kind.is_none() {
            warnings.remark(text!(
                "without --kind, relations for all kinds are used",
                "tanpa --kind, dipakai hubungan untuk semua jenis"
            ));
        }
        let length_km = args.length.expect("clap asks for a layer or a length");
        let fault = Fault { name: format!("{length_km} km"), length_km, kind: args.kind, rake: None, style: None };
        let estimate = Estimate::new(&fault, args)?;
        note_ranges([&estimate].into_iter(), warnings);
        return print_csv(&COLUMNS[1..], estimate.rows().into_iter().map(|row| row[1..].to_vec()).collect());
    };
    let target = args.output.as_deref().map(|output| Target::for_layer(output, &[path])).transpose()?;
    let options =
        Options { name_field: args.name_field.as_deref(), kind_field: args.kind_field.as_deref(), kind: args.kind };
    let (layer, faults) = read_faults(path, &args.choice.options(), options, warnings)?;
    let mut estimates = Vec::new();
    for (feature, fault) in layer.features.iter().zip(&faults) {
        let estimate = fault.as_ref().map(|fault| Estimate::new(fault, args)).transpose();
        estimates.push(estimate.map_err(|error| error.at(layer.place(feature)))?);
    }
    note_ranges(estimates.iter().flatten(), warnings);
    if let Some(target) = target {
        target.save_layer(with_mmax(&layer, &estimates, warnings), warnings)?;
    }
    print_csv(&COLUMNS, estimates.iter().flatten().flat_map(Estimate::rows).collect())
}

struct Estimate<'a> {
    fault: &'a Fault,
    length_km: f64,
    /// From the lowest magnitude to the highest.
    ranked: Vec<Relation>,
    chosen: Vec<Relation>,
}

impl<'a> Estimate<'a> {
    fn new(fault: &'a Fault, args: &Args) -> Result<Self> {
        let (length_km, kind) = (fault.length_km + args.extend, fault.kind.unwrap_or(Kind::Oblique));
        let mut ranked = relations(kind);
        sort_by(&mut ranked, |a, b| a.magnitude(length_km).total_cmp(&b.magnitude(length_km)));
        let mut starts: Vec<&str> = Vec::new();
        for word in &args.choose {
            match word.trim().to_lowercase().as_str() {
                "thant" => starts.extend(THANT),
                "all" => starts.extend(ranked.iter().map(|relation| relation.name)),
                "lowest" => starts.push(ranked[0].name),
                "highest" => starts.push(ranked[ranked.len() - 1].name),
                _ => starts.push(known(word.trim())?),
            }
        }
        if starts.is_empty() {
            starts.push(WELLS_COPPERSMITH);
        }
        // An interface has one relation, whatever is chosen for the crust.
        starts.push(STRASSER);
        let is_chosen = |relation: &Relation| starts.iter().any(|start| begins(relation.name, start));
        let chosen: Vec<Relation> = ranked.iter().copied().filter(is_chosen).collect();
        if chosen.is_empty() {
            return Err(Error::input(format!(
                "`{}` has no relation for {} faults",
                args.choose.join(","),
                kind.name()
            ))
            .remedy("add another to --choose"));
        }
        Ok(Self { fault, length_km, ranked, chosen })
    }

    fn rows(&self) -> Vec<Vec<Cell>> {
        let (name, kind) = (self.fault.name.as_str(), self.fault.kind.map(Kind::name));
        let row = |label: &str, relations: &[Relation]| {
            let same = relations.iter().all(|relation| relation.scale == relations[0].scale);
            let only = relations.first().filter(|_| relations.len() == 1);
            let mut row = vec![name.into(), label.into(), if same { relations[0].scale } else { "M" }.into()];
            row.extend([0.0, 5.0, 10.0].map(|more_km| Cell::from(mean(relations, self.length_km + more_km))));
            let range = only.and_then(|relation| relation.range).map(|(low, high)| format!("{low:.1} to {high:.1}"));
            let holds = only.and_then(|relation| relation.holds_for(self.length_km));
            row.extend([only.and_then(|relation| relation.sigma).into(), range.as_deref().into()]);
            row.push(holds.map(|holds| if holds { "yes" } else { "no" }).into());
            row.extend([decimals(self.length_km, 2).into(), kind.into()]);
            row
        };
        let each = relations(self.fault.kind.unwrap_or(Kind::Oblique)).into_iter().map(|one| row(one.name, &[one]));
        let (lowest, highest) = (&self.ranked[..1], &self.ranked[self.ranked.len() - 1..]);
        each.chain([row("lowest", lowest), row("highest", highest), row("chosen", &self.chosen)]).collect()
    }
}

fn mean(relations: &[Relation], length_km: f64) -> f64 {
    decimals(relations.iter().map(|relation| relation.magnitude(length_km)).sum::<f64>() / relations.len() as f64, 2)
}

fn begins(name: &str, start: &str) -> bool {
    !start.is_empty() && name.to_lowercase().starts_with(&start.to_lowercase())
}

fn known(start: &str) -> Result<&str> {
    let all = [Kind::Normal, Kind::StrikeSlip, Kind::Interface].into_iter().flat_map(relations);
    let mut names: Vec<&str> = all.map(|relation| relation.name).collect();
    if names.iter().any(|name| begins(name, start)) {
        return Ok(start);
    }
    names.sort_unstable();
    names.dedup();
    names.extend(["thant", "all", "lowest", "highest"]);
    Err(Error::input(format!("--choose: no relation is called `{start}`")).remedy(suggest(start, &names)))
}

fn note_ranges<'a>(estimates: impl Iterator<Item = &'a Estimate<'a>> + Clone, warnings: &mut Warnings) {
    let mut warn = |what: Text, applies: &dyn Fn(&Estimate) -> bool| {
        let names = estimates.clone().filter(|estimate| applies(estimate)).map(|estimate| estimate.fault.name.clone());
        warnings.warn_of(&what, &names.collect::<Vec<_>>());
    };
    warn(
        text!(
            "the chosen magnitude is outside the range of its relation",
            "magnitudo terpilih di luar rentang hubungannya"
        ),
        &|estimate| estimate.chosen.iter().any(|relation| relation.holds_for(estimate.length_km) == Some(false)),
    );
    warn(
        text!(
            "the chosen magnitude is above any recorded; split the trace into segments",
            "magnitudo terpilih melebihi rekor; bagi garisnya menjadi segmen"
        ),
        &|estimate| mean(&estimate.chosen, estimate.length_km) > 9.5,
    );
    warn(
        text!(
            "the chosen magnitude is not all on the Mw scale, which [hazard] assumes",
            "magnitudo terpilih tidak seluruhnya berskala Mw, yang dipakai [hazard]"
        ),
        &|estimate| estimate.chosen.iter().any(|relation| relation.scale != "Mw"),
    );
}

/// The layer with `mmax`, and with whatever else `[hazard]` needs and the kind of fault suggests.
fn with_mmax(layer: &VectorLayer, estimates: &[Option<Estimate>], warnings: &mut Warnings) -> SourceLayer {
    let (mut written, mut doubts) = (SourceLayer::default(), BTreeMap::<Text, Vec<String>>::new());
    for ((feature, mut attributes), estimate) in layer.features.iter().zip(sources::attributes(layer)).zip(estimates) {
        let lacks = |name: &str| source_zones::typed(layer, feature, name).is_none();
        // A second field for one attribute would hide the first from `[hazard]`.
        let field = |name: &str| source_zones::field(layer, name).map_or(name, |field| &layer.fields[field]).to_owned();
        if let Some(Estimate { fault, length_km, chosen, .. }) = estimate {
            let mut warn = |what: Text| doubts.entry(what).or_default().push(fault.name.clone());
            let (kind, mmax) = (fault.kind.unwrap_or(Kind::Oblique), mean(chosen, *length_km));
            attributes.push(("mmax".into(), mmax.into()));
            let (coded_dip, side) =
                fault.style.as_ref().map_or((None, None), |style| (style.dip, style.side.as_deref()));
            let implied = [
                ("dip", coded_dip.map(Cell::from)),
                ("dip_dir", side.map(Cell::from)),
                ("name", Some(fault.name.as_str().into())),
                ("rake", fault.rake.or(kind.rake()).map(Cell::from)),
                ("region", (kind == Kind::Interface).then(|| "interface".into())),
            ];
            attributes.extend(
                implied.into_iter().filter_map(|(name, cell)| Some((field(name), cell.filter(|_| lacks(name))?))),
            );
            let (dip, bottom_km) = kind.usual_dip_and_bottom_km();
            let lacks =
                |name: &str| lacks(name) && fault.style.as_ref().is_none_or(|style| style.attribute(name).is_none());
            for (name, usual) in
                [("b", 1.0), ("dip", dip), ("bottom", bottom_km)].into_iter().filter(|(name, _)| lacks(name))
            {
                attributes.push((field(name), (usual / source_zones::factor(layer, name)).into()));
                warn(text!("`{name}` is missing, and is written as {usual}", "`{name}` kosong, dan ditulis {usual}"));
            }
            let own_dip = source_zones::typed(layer, feature, "dip").and_then(crate::input::attribute::number);
            if lacks("dip_dir") && own_dip.or(coded_dip).unwrap_or(dip) < 90.0 {
                warn(text!(
                    "with no `dip_dir`, the plane dips to the right of its line",
                    "tanpa `dip_dir`, bidang miring ke kanan garisnya"
                ));
            }
            if !lacks("mmax") {
                warn(text!("the layer's own `mmax` is replaced", "`mmax` bawaan layer diganti"));
            }
            if lacks("mmin") && mmax <= MMIN {
                warn(text!(
                    "[hazard] needs an `mmin` below `mmax`, and assumes {MMIN}",
                    "[hazard] memerlukan `mmin` di bawah `mmax`, bawaannya {MMIN}"
                ));
            }
            if ["rate", "a", "slip_rate"].into_iter().all(lacks) {
                warn(text!(
                    "[hazard] also needs a `slip_rate`, `rate` or `a`",
                    "[hazard] juga memerlukan `slip_rate`, `rate`, atau `a`"
                ));
            }
        }
        written.push(sources::geometry(feature), attributes);
    }
    doubts.iter().for_each(|(what, names)| warnings.warn_of(what, names));
    written
}
