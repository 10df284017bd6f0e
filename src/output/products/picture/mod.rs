//! `<layer>.png`: a finished map, for a document or a slide.

mod legend;

use resvg::tiny_skia::Pixmap;

use super::atlas::Atlas;
use super::graticule::Graticule;
use super::map::Map;
use super::scene::frame::{Frame, north_arrow, scale_bar};
use super::scene::{Backdrop, Marks, Scene, Subject};
use super::{basemap, wording};
use crate::messages::Result;
use crate::output::draw::svg::{Lettering, Svg};
use crate::output::draw::{Drawing, Placement, SCALE, blank, paste};
use legend::LEFT;
pub use legend::swatch;

/// Under the frame, for the graticule's labels.
const BELOW: f64 = 22.0;
/// Beside the heading.
const ARROW_ROOM: f64 = 34.0;

/// What the pictures of one run share.
pub struct Pictures<'a> {
    atlas: &'a Atlas<'a>,
    scene: Scene<'a>,
    backdrop: Backdrop,
    border: Drawing,
}

impl<'a> Pictures<'a> {
    pub fn new(atlas: &'a Atlas<'a>) -> Result<Self> {
        let (aspect, language) = (atlas.view.aspect(), atlas.language);
        let width = (640.0 / aspect.sqrt()).clamp(600.0, 920.0).round();
        let height = (width * aspect).clamp(280.0, 800.0).round();
        let view = atlas.view.shaped(height / width * atlas.view.squeeze());
        let frame = Frame { view, width, height, graticule: Graticule::new(view, false) };
        let mut border = Svg::new(width, height);
        frame.border(&mut border, Lettering::of(10.5).muted(), false, language);
        north_arrow(&mut border, (width - 12.0, -28.0), frame.north(), language);
        let scene = Scene::new(atlas, frame, |frame, svg, labels| {
            let (bar, y) = (frame.bar_within(width / 5.0), height - 18.0);
            let (corner, size) = ((8.0, y - 18.0), (bar.1 + 42.0, 29.0));
            svg.rect(corner, size, r##"rx="3" fill="#fff" fill-opacity=".85""##);
            labels.reserve((corner.0 + size.0 / 2.0, corner.1 + size.1 / 2.0), size);
            scale_bar(svg, (20.0, y), bar, Lettering::of(10.0), language);
        })?;
        let [across, down] = [width, height].map(|length| (length as f32 * SCALE) as u32);
        Ok(Self { atlas, backdrop: scene.backdrop(Placement::PICTURE, across, down)?, scene, border: border.parsed()? })
    }

    pub fn draw(&self, subject: Subject) -> Result<Pixmap> {
        let (Self { atlas, scene, backdrop, .. }, map) = (self, subject.map);
        let (frame, mut text) = (&scene.frame, Svg::fragment());
        let top = self.heading(&mut text, map);
        let below = legend::classes(&mut text, map, top + frame.height + BELOW + 8.0, frame.width, atlas.language);
        let below = legend::symbols(&mut text, &scene.symbols, below, frame.width);
        let (width, height) = (frame.width + 2.0 * LEFT, self.footing(&mut text, map, below).ceil());

        let marks = Marks::new(atlas, scene, subject)?;
        let (mut inner, mut page) = (backdrop.coloured(frame, &marks, None), blank(width, height)?);
        backdrop.finish(&mut inner, &marks);
        page.data_mut().fill(255);
        let (corner, mut words) = (Placement::PICTURE.shifted((LEFT, top)), Svg::new(width, height));
        paste(&mut page, &inner, (corner.offset.0 as usize, corner.offset.1 as usize));
        corner.render(&self.border, &mut page);
        words.add(format_args!("{}", text.markup()));
        Placement::PICTURE.render(&words.parsed()?, &mut page);
        Ok(page)
    }

    /// Returns its height, a whole number.
    fn heading(&self, svg: &mut Svg, map: &Map) -> f64 {
        let parts = [
            (self.atlas.publication.title.to_owned(), Lettering::of(21.0).bold()),
            (map.title(self.atlas.language), Lettering::of(15.0)),
            (wording::headline(self.atlas, map), Lettering::of(12.0).muted()),
        ];
        let mut y = 14.0;
        for (words, lettering) in parts {
            for line in lettering.wrapped(&words, self.scene.frame.width - ARROW_ROOM, 2) {
                svg.text((LEFT, y + 0.7 * lettering.size), &line, lettering);
                y += 1.38 * lettering.size;
            }
        }
        (y + 8.0).round()
    }

    /// Returns the page's height.
    fn footing(&self, svg: &mut Svg, map: &Map, top: f64) -> f64 {
        let (Self { atlas, scene, .. }, lettering, width) = (self, Lettering::of(9.5).muted(), self.scene.frame.width);
        let parts = [
            Some(wording::grid(atlas.view.grid)),
            (atlas.is_pale_at_sea && map.by_zone.is_none()).then(wording::paler_at_sea),
            scene.has_base_map.then(basemap::credit),
        ];
        let parts: Vec<_> = parts.iter().flatten().map(|part| part.get(atlas.language)).collect();
        let method = lettering.wrapped(&wording::method(atlas, map).join(" · "), width, 6);
        let lines = [method, lettering.wrapped(&parts.join(" · "), width - 70.0, 3)].concat();
        let y = |line: usize| top + 13.0 + 13.0 * line as f64;
        svg.path([[(LEFT, top + 2.0), (LEFT + width, top + 2.0)]], r##"stroke="#d9dee3" stroke-width=".6""##);
        lines.iter().enumerate().for_each(|(index, line)| svg.text((LEFT, y(index)), line, lettering));
        svg.text((LEFT + width, y(lines.len() - 1)), wording::PROGRAM, lettering.ending());
        y(lines.len())
    }
}
