//! What lies within the frame of a picture or a sheet. A scene is all that the maps of one run share there: what lies
//! under a layer's colours, and what lies over them.

pub mod frame;
mod labels;
mod marks;
mod names;
mod overlays;
mod paint;

use frame::Frame;
pub use labels::Labels;
pub use marks::{Marks, Subject};
pub use overlays::Symbol;
use overlays::Valued;
pub use paint::value_at;
use resvg::tiny_skia::Pixmap;

use super::atlas::Atlas;
use super::land::LEAST_KM_FOR_COAST;
use super::palette::{LAND, SEA};
use super::relief::Relief;
use crate::loops::{par_map, sort_by_key};
use crate::messages::numbers::words;
use crate::messages::{Result, text};
use crate::output::draw::svg::{INK, Svg};
use crate::output::draw::{Drawing, Placement, clear};
use crate::results::Role;

pub struct Scene<'a> {
    pub frame: Frame<'a>,
    under: Drawing,
    /// Red inside the clip, and green on land.
    ground: Drawing,
    /// The same at a pixel for each unit.
    sketch: Pixmap,
    pub over: Drawing,
    labels: Labels,
    valued: Vec<Valued<'a>>,
    pub symbols: Vec<(Symbol, String)>,
    /// Whether any of Natural Earth's land or towns is shown, and so credited.
    pub has_base_map: bool,
}

impl<'a> Scene<'a> {
    /// `furnish` may add to it before the names find their room.
    pub fn new(
        atlas: &Atlas<'a>,
        frame: Frame<'a>,
        furnish: impl FnOnce(&Frame, &mut Svg, &mut Labels),
    ) -> Result<Self> {
        let (size, language) = ((frame.width, frame.height), atlas.language);
        let (has_coast, land) = (frame.view.width_km() >= LEAST_KM_FOR_COAST, frame.rings(&atlas.land));
        let zones: Vec<_> = atlas.districts.iter().flat_map(|district| frame.rings(&district.shape)).collect();
        let clip = atlas.outline.as_ref().map(|outline| frame.rings(outline));
        let [mut under, mut ground, mut over] = [(); 3].map(|()| Svg::new(size.0, size.1));
        let flood = |svg: &mut Svg, colour: &str| {
            svg.rect((-2.0, -2.0), (size.0 + 4.0, size.1 + 4.0), &format!(r#"fill="{colour}""#))
        };

        flood(&mut under, &if has_coast { SEA } else { LAND }.to_string());
        under.path(&land, &format!(r#"fill="{LAND}" fill-rule="evenodd""#));
        flood(
            &mut ground,
            if clip.is_some() {
                "#0f0"
            } else if atlas.is_pale_at_sea {
                "#f00"
            } else {
                "#ff0"
            },
        );
        ground.path(clip.as_ref().unwrap_or(&land), r##"fill="#ff0" fill-rule="evenodd""##);

        let (mut labels, mut symbols, mut valued) = (Labels::new(size), Vec::new(), Vec::new());
        let graticule = frame.grid_lines().into_iter().flatten().map(|(_, line)| line);
        over.path(graticule, &format!(r#"fill="none" stroke="{INK}" stroke-opacity=".16" stroke-width=".5""#));
        over.path(
            &land,
            &format!(r##"fill="none" stroke="#3d5c75" stroke-width="{}""##, if clip.is_some() { 0.45 } else { 0.7 }),
        );
        Symbol::Boundary.trace(&mut over, &zones);
        let edge = if clip.as_ref().is_some_and(|rings| rings.len() > 60) { 0.45 } else { 0.9 };
        over.path(clip.iter().flatten(), &format!(r#"fill="none" stroke="{INK}" stroke-width="{edge}""#));
        let mut inputs: Vec<_> = atlas.publication.results.overlays.iter().filter(|own| !own.is_crowd()).collect();
        sort_by_key(&mut inputs, |overlay| (overlay.role == Role::Epicentre, overlay.role != Role::Sources));
        for overlay in inputs {
            if atlas.has_values(overlay) {
                let own = Valued::new(overlay, &frame);
                symbols.splice(0..0, own.points.first().map(|_| (own.symbol, words(&overlay.title, language))));
                if own.symbol != Symbol::SMALL_DISC {
                    own.points.iter().for_each(|(point, _)| labels.shun(&[*point; 2]));
                }
                valued.push(own);
            } else {
                symbols.splice(0..0, overlays::draw(&mut over, overlay, &frame, &mut labels, language));
            }
        }
        symbols.extend(
            zones.first().map(|_| (Symbol::Boundary, text!("Zone boundary", "Batas wilayah").get(language).into())),
        );
        furnish(&frame, &mut over, &mut labels);
        let has_names = names::name_zones(&mut over, atlas, &frame, &mut labels) > 0;
        let has_towns = has_coast && !has_names && names::name_towns(&mut over, atlas, &frame, &mut labels) > 0;
        let has_base_map = has_towns || !land.is_empty();

        let (under, ground, over) = (under.parsed()?, ground.parsed()?, over.parsed()?);
        let mut sketch = clear(size.0.ceil() as u32, size.1.ceil() as u32)?;
        Placement { scale: 1.0, offset: (0.0, 0.0) }.render(&ground, &mut sketch);
        Ok(Self { frame, under, ground, sketch, over, labels, valued, symbols, has_base_map })
    }

    /// Of so many pixels, which may be only a strip of it.
    pub fn backdrop(&self, placement: Placement, width: u32, height: u32) -> Result<Backdrop> {
        let mut pixmaps = [clear(width, height)?, clear(width, height)?, clear(width, height)?];
        par_map(pixmaps.iter_mut().zip([&self.under, &self.ground, &self.over]), |(own, drawing)| {
            placement.render(drawing, own)
        });
        let [under, ground, over] = pixmaps;
        Ok(Backdrop { placement, under, ground, over })
    }
}

/// A scene in pixels.
pub struct Backdrop {
    placement: Placement,
    under: Pixmap,
    ground: Pixmap,
    over: Pixmap,
}

impl Backdrop {
    /// Sea, land and a map's colours, with no lines or words yet.
    pub fn coloured(&self, frame: &Frame, marks: &Marks, relief: Option<&Relief>) -> Pixmap {
        let (mut page, Subject { map, field, .. }) = (self.under.clone(), marks.subject);
        field.iter().for_each(|field| paint::paint(&mut page, &self.ground, frame, self.placement, map, field));
        marks.fills.iter().for_each(|fills| self.placement.render(fills, &mut page));
        relief.iter().for_each(|relief| paint::shade(&mut page, frame, self.placement, relief));
        page
    }

    /// Adds those.
    pub fn finish(&self, page: &mut Pixmap, marks: &Marks) {
        self.placement.render(&marks.lines, page);
        paint::lay_over(page.data_mut(), self.over.data());
        self.placement.render(&marks.words, page);
    }
}
