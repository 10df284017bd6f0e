//! `[amplification]`: Fa and Fv as the ratio of surface to rock and from a code's tables (Makrup,
//! Saputra and Suryo 2023), the site class, and the design values.

mod spectra;

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::site::codes::{BuildingCode, Caveat, SiteClass, SiteFactor, design_category};

use super::rock::rock_name;
use crate::grid::{Column, Sites};
use crate::job::ShakingSpec;
use crate::job::amplification::{AmplificationSpec, DESIGN_MAPS};
use crate::messages::{Result, Tally, Text, text};
use crate::results::{Kind, Layer, StepResults, Variant};
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

/// The codes' maximum considered earthquake: 2 % in 50 years.
const DESIGN_SUFFIXES: [&str; 3] = ["_2475y", "_2500y", ""];

struct Amplification {
    code: BuildingCode,
    pairs: Vec<Pair>,
    /// Which of the rock maps the design values come from.
    design: Variant,
    /// Or else the places of the risk-targeted Ss and S1 among the earlier layers.
    targeted: Option<[usize; 2]>,
    is_essential: bool,
}

/// A rock layer, and its twin at the surface where the source has one.
struct Pair {
    factor: SiteFactor,
    variant: Variant,
    rock: usize,
    surface: Option<usize>,
}

impl Pair {
    /// `fa_code_2475y`.
    fn layer_name(&self, way: &str) -> String {
        format!("{}_{way}{}", self.factor.symbol().to_lowercase(), self.variant.suffix)
    }
}

pub fn build(spec: &AmplificationSpec, earlier: &[Layer], setup: &mut Setup) -> Result<Box<dyn Step>> {
    let mut pairs = Vec::new();
    for factor in SiteFactor::ALL {
        for (rock, layer) in earlier.iter().enumerate().filter(|(_, l)| l.name == rock_name(factor.imt(), &l.variant)) {
            let surface =
                earlier.iter().position(|other| other.imt == Some(factor.imt()) && other.variant == layer.variant);
            pairs.push(Pair { factor, variant: layer.variant.clone(), rock, surface });
        }
    }
    let usual = DESIGN_SUFFIXES.iter().find_map(|suffix| pairs.iter().find(|pair| pair.variant.suffix == *suffix));
    // Imported maps come in any order.
    let years = |pair: &Pair| pair.variant.suffix.strip_prefix('_')?.strip_suffix('y')?.parse::<f64>().ok();
    let longest = pairs.iter().max_by(|a, b| years(a).unwrap_or(0.0).total_cmp(&years(b).unwrap_or(0.0)));
    let Some(design) = usual.or(longest).map(|pair| pair.variant.clone()) else {
        return Err(spec.section.error("Fa needs SA(0.2) and Fv needs SA(1.0), and the job maps neither").remedy(
            match setup.job.source {
                ShakingSpec::Points(_) => {
                    "under [points], name their columns with `value`, and write measure = [\"SA(0.2)\", \"SA(1.0)\"]"
                }
                ShakingSpec::Import(_) => "under [import], write rasters = { Ss = \"ss.tif\", S1 = \"s1.tif\" }",
                _ => "write measures = [\"PGA\", \"SA(0.2)\", \"SA(1.0)\"]",
            },
        ));
    };
    if setup.site_model()?.soil_count() > 1 {
        return Err(spec
            .section
            .error("a site has one class, and [site] lists several Vs30")
            .remedy("give one number, or a map"));
    }
    let warnings = &mut *setup.warnings;
    if !setup.job.site.is_given() {
        warnings.warn(text!(
            "[site] gives no Vs30, so all the ground is taken as rock",
            "[site] tidak memberikan Vs30, sehingga semua tanah dianggap batuan",
        ));
    }
    for factor in
        [SiteFactor::Fa, SiteFactor::Fv].into_iter().filter(|&factor| pairs.iter().all(|pair| pair.factor != factor))
    {
        let (symbol, imt) = (factor.symbol(), factor.imt());
        warnings.warn(text!(
            "there is no {symbol}, since the job does not map {imt}",
            "{symbol} tidak ada, karena {imt} tidak dipetakan"
        ));
    }
    if matches!(setup.job.source, ShakingSpec::Points(_) | ShakingSpec::Import(_))
        && earlier.iter().any(|layer| layer.imt == Some(Imt::Mmi))
    {
        warnings.warn(text!(
            "the input's MMI is not amplified; to have it at the surface, leave it out and add [intensity]",
            "MMI dari masukan tidak diamplifikasi; untuk MMI di permukaan, hilangkan masukan itu dan tambahkan [intensity]",
        ));
    }
    if matches!(setup.job.source, ShakingSpec::Scenario(_) | ShakingSpec::Catalogue(_)) {
        warnings.warn(text!(
            "SDS and SD1 come from the median shaking of given earthquakes; the codes use the hazard at 2475 years",
            "SDS dan SD1 berasal dari median guncangan gempa tertentu; standar memakai bahaya periode ulang 2475 tahun",
        ));
    } else if usual.is_none() && spec.beta.is_none() {
        let Text { en, id } = &design.words;
        warnings.warn(text!(
            "SDS and SD1 come from the map for the {en}; the codes use 2475 years",
            "SDS dan SD1 berasal dari peta {id}; standar memakai 2475 tahun",
        ));
    }
    if spec.code.needs_measuring(SiteClass::B) && setup.job.site.extras[2] != Some(1.0) {
        let (code, name) = (spec.code.title(), spec.code.class_name(SiteClass::B));
        warnings.remark(text!(
            "on class {name}, {code} takes Fa, Fv and FPGA as 1 unless Vs30 was measured, which `measured = true` under [site] says",
            "pada kelas {name}, {code} menetapkan Fa, Fv dan FPGA sebesar 1 kecuali Vs30 diukur, yang dinyatakan dengan `measured = true` pada [site]",
        ));
    }
    let [ss, s1] = DESIGN_MAPS.map(|(name, _)| earlier.iter().position(|own| own.name == name && spec.beta.is_some()));
    let targeted = ss.zip(s1).map(Into::into);
    Ok(Box::new(Amplification { code: spec.code, pairs, design, targeted, is_essential: spec.is_essential }))
}

fn combine(a: &[f32], b: &[f32], how: fn(f32, f32) -> f32) -> Column {
    a.iter().zip(b).map(|(&a, &b)| how(a, b)).collect()
}

fn design_value(coefficient: f32, rock: f32) -> f32 {
    2.0 / 3.0 * coefficient * rock
}

impl Amplification {
    /// `sds` or `sd1`, if this pair gives one.
    fn design_name(&self, pair: &Pair) -> Option<&'static str> {
        ["SDS", "SD1"]
            .get(pair.factor as usize)
            .copied()
            .filter(|_| pair.variant == self.design && self.targeted.is_none())
    }

    /// A picture travels without the report's caveat.
    fn design_layer(&self, name: &str) -> Layer {
        let code = self.code.title();
        let title = text!(
            "Design acceleration {name} by {code}, not the legal map",
            "Percepatan desain {name} menurut {code}, bukan peta resmi"
        );
        Layer::new(name.to_lowercase(), title, "g", Kind::Shaking)
    }

    /// From the risk-targeted maps.
    fn targeted_layers(&self) -> [Layer; 5] {
        let (code, risk) = (self.code.title(), if self.is_essential { "IV" } else { "I-III" });
        let factor = |name: &str, of: &str| {
            let title = text!(
                "{name} by {code}, for the risk-targeted {of}",
                "{name} menurut {code}, untuk {of} berbasis risiko"
            );
            Layer::new(name.to_lowercase(), title, "", Kind::Ratio)
        };
        let title = text!(
            "Seismic design category for risk category {risk}, not the legal map",
            "Kategori desain seismik untuk kategori risiko {risk}, bukan peta resmi"
        );
        let categories = Kind::Categories((1..).zip(["A", "B", "C", "D", "E", "F"].map(Text::same)).collect());
        let category = Layer::new(Layer::DESIGN_CATEGORY, title, "", categories);
        [factor("Fa", "Ss"), factor("Fv", "S1"), self.design_layer("SDS"), self.design_layer("SD1"), category]
    }

    fn targeted_columns(
        &self,
        [ss, s1]: [&Column; 2],
        classes: &[(SiteClass, bool)],
        tally: &mut Tally,
    ) -> [Column; 5] {
        let fa = self.coefficients(SiteFactor::Fa, "fa", classes, ss, tally);
        let fv = self.coefficients(SiteFactor::Fv, "fv", classes, s1, tally);
        let [sds, sd1] = [(&fa, ss), (&fv, s1)].map(|(factor, rock)| combine(factor, rock, design_value));
        let category = |at: usize| design_category(sds[at], sd1[at], s1[at], self.is_essential);
        let categories = (0..ss.len()).map(|at| category(at).map_or(f32::NAN, |own| own as f32 + 1.0)).collect();
        [fa, fv, sds, sd1, categories]
    }

    fn coefficients(
        &self,
        factor: SiteFactor,
        layer: &str,
        classes: &[(SiteClass, bool)],
        rock: &[f32],
        tally: &mut Tally,
    ) -> Column {
        let one = |(&(class, is_measured), &g): (&(SiteClass, bool), &f32)| match !is_measured
            && self.code.needs_measuring(class)
            && !g.is_nan()
        {
            true => (1.0, None),
            false => self.code.coefficient(factor, class, g.into()),
        };
        let found: Vec<_> = classes.iter().zip(rock).map(one).collect();
        let count = |caveat| found.iter().filter(|(_, own)| *own == Some(caveat)).count();
        tally.add(count(Caveat::Study), || {
            text!(
                "ASCE 7-16 asks for a study of the site on class E at this shaking, so {layer} is nodata",
                "ASCE 7-16 mensyaratkan kajian spesifik situs untuk kelas E pada guncangan ini, sehingga {layer} kosong",
            )
        });
        tally.add(count(Caveat::Conditional), || {
            text!(
                "on class D from S1 of 0.2 g, {layer} holds only under the exceptions of ASCE 7-16, section 11.4.8",
                "untuk kelas D mulai S1 0,2 g, {layer} hanya berlaku menurut pengecualian ASCE 7-16, pasal 11.4.8",
            )
        });
        found.into_iter().map(|(value, _)| value as f32).collect()
    }
}

impl Step for Amplification {
    fn layers(&self) -> Vec<Layer> {
        let (code, mut layers) = (self.code.title(), Vec::new());
        for pair in &self.pairs {
            let symbol = pair.factor.symbol();
            let layer = |way: &str, title, kind| {
                Layer::new(format!("{}_{way}", symbol.to_lowercase()), title, "", kind).with(&pair.variant)
            };
            layers.push(layer("code", text!("{symbol} by {code}", "{symbol} menurut {code}"), Kind::Ratio));
            match pair.surface {
                Some(_) => layers.extend([
                    layer(
                        "ratio",
                        text!("{symbol} as surface over rock", "{symbol} sebagai rasio permukaan terhadap batuan"),
                        Kind::Ratio,
                    ),
                    layer(
                        "difference",
                        text!("{symbol}: the ratio less the code's", "{symbol}: rasio dikurangi nilai standar"),
                        Kind::Difference,
                    ),
                ]),
                None => layers.push(Layer::of(pair.factor.imt()).with(&pair.variant)),
            }
            layers.extend(self.design_name(pair).map(|name| self.design_layer(name)));
        }
        layers.extend(self.targeted.into_iter().flat_map(|_| self.targeted_layers()));
        layers.push(Layer::site_class(self.code));
        layers
    }

    fn needs_site_params(&self) -> bool {
        true
    }

    fn fill(&self, sites: &Sites, earlier: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let class = |(site, vs30): (usize, &f32)| {
            (self.code.class((*vs30).into()), sites.params.measured.get(site) == Some(&1.0))
        };
        let classes: Vec<(SiteClass, bool)> = sites.params.vs30.iter().enumerate().map(class).collect();
        tally.add(classes.iter().filter(|own| **own == (SiteClass::A, false)).count(), || {
            let name = self.code.class_name(SiteClass::A);
            text!(
                "class {name} is used, which the code allows only where Vs30 was measured; if it was, set `measured = true` under [site]",
                "kelas {name} dipakai, padahal standar hanya mengizinkannya bila Vs30 diukur; bila demikian, isi `measured = true` pada [site]",
            )
        });
        let mut columns = Vec::new();
        for pair in &self.pairs {
            let rock = &earlier[pair.rock];
            let by_code = self.coefficients(pair.factor, &pair.layer_name("code"), &classes, rock, tally);
            columns.push(by_code.clone());
            if pair.surface.is_some() {
                let layer = pair.layer_name("ratio");
                tally.add(rock.iter().filter(|&&g| g == 0.0).count(), || {
                    text!(
                        "the shaking on rock is zero, so {layer} is nodata",
                        "guncangan di batuan dasar nol, sehingga {layer} kosong"
                    )
                });
            }
            match pair.surface.map(|surface| combine(&earlier[surface], rock, |surface, rock| surface / rock)) {
                Some(ratio) => columns.extend([ratio.clone(), combine(&ratio, &by_code, |ratio, code| ratio - code)]),
                None => columns.push(combine(&by_code, rock, |code, rock| code * rock)),
            }
            columns.extend(self.design_name(pair).map(|_| combine(&by_code, rock, design_value)));
        }
        if let Some(maps) = self.targeted {
            columns.extend(self.targeted_columns(maps.map(|at| &earlier[at]), &classes, tally));
        }
        columns.push(classes.into_iter().map(|(class, _)| Layer::number_of(class) as f32).collect());
        Ok(columns)
    }

    fn conclude(&self, outcome: &Outcome) -> Result<StepResults> {
        let code = self.code.title();
        let mut results = StepResults::default();
        results.method.push(text!(
            "The site class follows from Vs30, and the site coefficients from the tables of {code}, interpolated between their columns. SDS is two thirds of Fa Ss, and SD1 of Fv S1.",
            "Kelas situs ditentukan dari Vs30, dan koefisien situs dari tabel {code}, dengan interpolasi antarkolom. SDS adalah dua pertiga Fa Ss, dan SD1 dua pertiga Fv S1.",
        ));
        results.warnings.remark(match self.targeted {
            Some(_) => text!(
                "the design values follow the code's method, but from this job's own sources and models, so they are no substitute for the legal map; class F cannot be told from Vs30",
                "nilai desain mengikuti metode standar, tetapi berasal dari sumber dan model pekerjaan ini sendiri, sehingga tidak menggantikan peta resmi; kelas SF tidak dapat ditentukan dari Vs30",
            ),
            None => text!(
            "SDS and SD1 follow from this job's rock maps, not from the code's risk-targeted ones, and are no substitute for the legal map; class F cannot be told from Vs30",
            "SDS dan SD1 berasal dari peta batuan pekerjaan ini, bukan dari peta berbasis risiko dalam standar, dan tidak menggantikan peta resmi; kelas SF tidak dapat ditentukan dari Vs30",
        ),
        });
        spectra::spectra(self.code, outcome, &mut results)?;
        Ok(results)
    }
}
