//! `<layer>_sheet.pdf` and `<layer>_sheet.png`: a map that is ready to print.

pub mod inset;
pub mod key;
pub mod panel;
mod press;

use std::collections::BTreeSet;

use key::{PITCH, SWATCH};
use panel::{Contents, Item, LEADING, LISTED, Panel, Part, SMALL};
use press::{Press, Proof};

use super::atlas::Atlas;
use super::scene::frame::{Frame, north_arrow, scale_bar};
use super::scene::{Marks, Scene, Subject, Symbol};
use super::wording;
use crate::job::output::Shelf;
use crate::job::sheet::SheetSpec;
use crate::messages::Result;
use crate::messages::numbers::grouped;
use crate::output::draw::pdf::About;
use crate::output::draw::svg::{INK, Lettering, Svg};

/// What the sheets of one run share.
pub struct Sheets<'a> {
    atlas: &'a Atlas<'a>,
    pub spec: &'a SheetSpec,
    press: Press<'a>,
}

impl<'a> Sheets<'a> {
    pub fn new(atlas: &'a Atlas<'a>, spec: &'a SheetSpec) -> Result<Self> {
        let scene = Scene::new(atlas, Frame::of(&atlas.page), |_, _, _| {})?;
        Ok(Self { atlas, spec, press: Press::new(&atlas.page, scene, atlas.relief.as_ref(), spec.dpi)? })
    }

    /// Returns the characters that no font has.
    pub fn write(&self, subject: Subject) -> Result<BTreeSet<String>> {
        let (atlas, scene, map) = (self.atlas, &self.press.scene, subject.map);
        let (page, language) = (&atlas.page, atlas.language);
        let contents = Contents::new(
            atlas,
            map,
            self.rows()
                .map(|row| row.iter().map(|(_, label)| &**label).collect::<Vec<_>>().join("          "))
                .collect(),
        );
        let (panel, mut svg) =
            (Panel::new(atlas, page, &contents), Svg::new(page.mm.0 / page.unit_mm, page.mm.1 / page.unit_mm));
        svg.placed(page.map.0, 1.0, |svg| scene.frame.border(svg, Lettering::of(9.5), true, language));
        let place = |item: &Item| (page.panel.0.0 + panel.zoom * item.at.0, page.panel.0.1 + panel.zoom * item.at.1);
        panel.items.iter().for_each(|item| svg.placed(place(item), panel.zoom, |svg| self.draw(svg, item, panel.zoom)));
        svg.rect(page.neatline.0, page.neatline.1, &format!(r#"fill="none" stroke="{INK}" stroke-width="1.4""#));
        let logo =
            panel.items.iter().find(|item| matches!(item.part, Part::Logo)).zip(atlas.publication.extras.logo.as_ref());
        let (title, author) =
            (format!("{}: {}", atlas.publication.title, contents.subtitle), self.spec.maker.join(", "));
        let proof = Proof {
            marks: Marks::new(atlas, scene, subject)?,
            furniture: svg.parsed()?,
            logo: logo.map(|(item, logo)| (logo, (place(item), (panel.zoom * item.size.0, panel.zoom * item.size.1)))),
            about: About { title: &title, author: &author, language },
        };
        let [png, pdf] =
            ["png", "pdf"].map(|ending| atlas.path(Shelf::Sheets, &format!("{}_sheet.{ending}", map.layer.name)));
        self.press.print(proof, &png, &pdf)
    }

    /// Of the legend's symbols. The earthquakes' rings share one.
    fn rows(&self) -> impl Iterator<Item = &[(Symbol, String)]> {
        self.press.scene.symbols.chunk_by(|a, b| matches!((a.0, b.0), (Symbol::Ring(_), Symbol::Ring(_))))
    }

    /// From its own corner.
    fn draw(&self, svg: &mut Svg, Item { part, size, .. }: &Item, zoom: f64) {
        let (page, scene, language) = (&self.atlas.page, &self.press.scene, self.atlas.language);
        let mut write = |words: &str, lettering: Lettering| {
            let x = if lettering.anchor == "middle" { size.0 / 2.0 } else { 0.0 };
            for (at, line) in panel::lines(words, lettering, size.0).iter().enumerate() {
                svg.text((x, (at as f64 + 0.5) * LEADING * lettering.size), line, lettering);
            }
        };
        match part {
            Part::Words(_, words, lettering) => write(words, *lettering),
            Part::Scale(lettering) => {
                write(&wording::scale(&grouped(page.scale, language), page.paper, language), *lettering)
            }
            Part::ScaleBar => {
                let (km, length) = scene.frame.bar_within(zoom * (size.0 - 36.0));
                scale_bar(svg, ((size.0 - 16.0 - length / zoom) / 2.0, 16.0), (km, length / zoom), SMALL, language);
            }
            Part::NorthArrow => north_arrow(svg, (size.0 / 2.0, 23.0), scene.frame.north(), language),
            Part::Classes(key) => key.draw(svg, size.0),
            Part::Symbols(lists) => {
                let (each, length) = (size.0 / *lists as f64, self.rows().count().div_ceil(*lists));
                for (at, row) in self.rows().enumerate() {
                    let (mut x, y) = (each * (at / length) as f64, PITCH * ((at % length) as f64 + 0.5));
                    for (symbol, label) in row {
                        // A ring's size is its meaning, so it is as large as on the map.
                        let times = match symbol {
                            Symbol::Star => 0.7,
                            Symbol::Ring(_) => 1.0 / zoom,
                            _ => 1.0,
                        };
                        svg.placed((x + 10.0, y), times, |svg| symbol.mark(svg, (0.0, 0.0)));
                        x += if *symbol == Symbol::Heading {
                            0.0
                        } else if row.len() > 1 {
                            20.0
                        } else {
                            SWATCH
                        };
                        LISTED.wrapped(label, each - SWATCH, 1).iter().for_each(|own| svg.text((x, y), own, LISTED));
                        x += LISTED.width(label) + 6.0;
                    }
                }
            }
            Part::Inset => inset::draw(svg, page.view, *size),
            Part::Box => svg.rect((0.0, 0.0), *size, &format!(r#"fill="none" stroke="{INK}" stroke-width=".55""#)),
            Part::Logo => {}
        }
    }
}
