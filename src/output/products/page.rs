//! How a sheet of paper is shared between the map and its panel.

use super::graticule::Graticule;
use super::view::View;
use crate::job::sheet::{Paper, SheetSpec};
use crate::output::draw::svg::Point;

/// On A4 a unit is a screen's pixel. On larger paper it grows by this power of the size, which leaves room for detail.
const UNIT_MM: f64 = 25.4 / 96.0;
const GROWTH: f64 = 0.6;
/// In mm on A4.
const MARGIN: f64 = 8.0;
/// In units, between the neatline and the map.
const RIM: f64 = 24.0;
/// A scale is one of these times a power of ten.
#[rustfmt::skip]
const ROUND: [f64; 27] = [
    1., 1.1, 1.2, 1.25, 1.3, 1.4, 1.5, 1.6, 1.75, 2., 2.25, 2.5, 2.75, 3., 3.25, 3.5, 3.75, 4.,
    4.5, 5., 5.5, 6., 6.5, 7., 7.5, 8., 9.,
];

/// Whether the paper stands, the panel's columns, its mm on A4 across or down, and how much larger the map must be
/// for this to be chosen. A panel of one column is at the side, and any other below.
const ARRANGEMENTS: [(bool, usize, f64, f64); 4] =
    [(false, 1, 72.0, 1.0), (false, 4, 64.0, 1.12), (true, 1, 62.0, 1.12), (true, 3, 84.0, 1.12)];

/// Its top left corner and its size.
pub type Area = (Point, Point);

/// Lengths are in units, but for the paper's.
pub struct Page<'a> {
    pub paper: &'static str,
    pub mm: Point,
    pub unit_mm: f64,
    pub neatline: Area,
    pub map: Area,
    pub panel: Area,
    pub columns: usize,
    /// The map's scale is one to this.
    pub scale: f64,
    pub view: View<'a>,
    pub graticule: Graticule,
}

impl<'a> Page<'a> {
    /// A map that `is_clipped` has the land round it to fill the page. Any other has its frame drawn in to its cells.
    pub fn new(view: View<'a>, is_clipped: bool, spec: Option<&SheetSpec>) -> Self {
        let paper = spec.map_or(Paper::A4, |spec| spec.paper);
        let in_metres = spec
            .and_then(|spec| spec.in_metres.as_ref())
            .map_or(view.grid.crs.metres_per_unit() == Some(1.0), |own| own.0);
        let wanted = ARRANGEMENTS
            .into_iter()
            .filter(|own| spec.and_then(|spec| spec.is_upright).is_none_or(|upright| upright == own.0));
        let pages = wanted.map(|(is_upright, columns, mm, handicap)| {
            (Self::arranged(view, paper, is_upright, columns, mm), handicap)
        });
        let best = pages.min_by(|a, b| (a.0.scale * a.1).total_cmp(&(b.0.scale * b.1)));
        let Some((page, _)) = best else { unreachable!("paper lies or stands") };
        let power = 10f64.powf(page.scale.log10().floor());
        let scale = (ROUND.into_iter().find(|own| own * power >= page.scale).unwrap_or(10.0) * power).round();
        let (full, ((x, y), room)) = (page.view.grown(scale / page.scale), page.map);
        let shares = [(view.bounds.width(), full.bounds.width()), (view.bounds.height(), full.bounds.height())];
        let [across, down] = shares.map(|(own, all)| if is_clipped { 1.0 } else { (own / all).clamp(0.3, 1.0) });
        let (view, size) =
            (full.sized(across * full.bounds.width(), down * full.bounds.height()), (across * room.0, down * room.1));
        let map = ((x + (room.0 - size.0) / 2.0, y + (room.1 - size.1) / 2.0), size);
        Self { scale, view, map, graticule: Graticule::new(view, in_metres), ..page }
    }

    /// With the map as large as it can be.
    fn arranged(view: View<'a>, paper: Paper, is_upright: bool, columns: usize, panel_mm: f64) -> Self {
        let times = paper.mm.0 / Paper::A4.mm.0;
        let (mm, unit_mm) =
            (if is_upright { (paper.mm.1, paper.mm.0) } else { paper.mm }, UNIT_MM * times.powf(GROWTH));
        // A poster's panel need not grow as much as its map.
        let (margin, panel) = (MARGIN * times.sqrt() / unit_mm, panel_mm * times.powf(0.85) / unit_mm);
        let (width, height) = (mm.0 / unit_mm - 2.0 * margin, mm.1 / unit_mm - 2.0 * margin);
        let (room, panel) = match columns {
            1 => ((width - panel, height), ((margin + width - panel, margin), (panel, height))),
            _ => ((width, height - panel), ((margin, margin + height - panel), (width, panel))),
        };
        let size = (room.0 - 2.0 * RIM, room.1 - 2.0 * RIM);
        let view = view.shaped(size.1 / size.0 * view.squeeze());
        Self {
            paper: paper.name,
            mm,
            unit_mm,
            neatline: ((margin, margin), (width, height)),
            map: ((margin + RIM, margin + RIM), size),
            panel,
            columns,
            scale: view.width_km() * 1e6 / (size.0 * unit_mm),
            view,
            graticule: Graticule::new(view, false),
        }
    }
}
