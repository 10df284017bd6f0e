//! What a sheet's panel holds, and where. The sheet and the project's layouts both follow it.

use super::key::{Key, PITCH, SWATCH};
use crate::messages::{Text, text};
use crate::output::draw::svg::{Lettering, Point};
use crate::output::products::atlas::Atlas;
use crate::output::products::map::Map;
use crate::output::products::page::Page;
use crate::output::products::wording;

/// A column's usual width, in the panel's own units.
const COLUMN: f64 = 272.0;
const PADDING: Point = (10.0, 6.0);
/// Lines are so many times their letters' size apart.
pub const LEADING: f64 = 1.28;
pub const SMALL: Lettering = Lettering::of(9.0);
pub const LISTED: Lettering = Lettering::of(10.0);
const LEAST_INSET: f64 = 96.0;
const LOGO: Point = (76.0, 46.0);

#[derive(Clone)]
pub enum Part {
    /// With its name in a layout.
    Words(&'static str, String, Lettering),
    /// The numeric scale.
    Scale(Lettering),
    ScaleBar,
    NorthArrow,
    Classes(Key),
    /// In so many lists side by side.
    Symbols(usize),
    Inset,
    Logo,
    /// The line round a box of the panel.
    Box,
}

pub struct Item {
    pub part: Part,
    pub at: Point,
    pub size: Point,
}

/// Its items are in its own units, from its corner. Each is so many of the page's.
pub struct Panel {
    pub items: Vec<Item>,
    pub zoom: f64,
}

/// What differs between a sheet and a layout.
pub struct Contents {
    /// Of an atlas's page.
    pub zone: String,
    pub subtitle: String,
    pub headline: String,
    pub key: Key,
    pub symbols: Vec<String>,
    pub method: Vec<String>,
    pub date: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Title,
    Scale,
    Legend,
    Inset,
    Coordinates,
    Method,
    Sources,
    Maker,
}

impl Contents {
    pub fn new(atlas: &Atlas, map: &Map, symbols: Vec<String>) -> Self {
        let (Text { en, id }, language) = (wording::cell(atlas.view.grid), atlas.language);
        let cells = map.by_zone.is_none().then(|| text!("Cells: {en}", "Sel: {id}").get(language).into());
        let sea = (atlas.is_pale_at_sea && map.by_zone.is_none()).then(|| wording::paler_at_sea().get(language).into());
        Self {
            zone: String::new(),
            subtitle: map.title(language),
            headline: wording::headline(atlas, map),
            key: Key::new(atlas, map, true),
            symbols,
            method: wording::method(atlas, map).into_iter().chain(cells).chain(sea).collect(),
            date: atlas.publication.spec.sheet.as_ref().map_or("", |sheet| sheet.date.get(language)).into(),
        }
    }
}

impl Panel {
    /// With letters as large as there is room for.
    pub fn new(atlas: &Atlas, page: &Page, contents: &Contents) -> Self {
        use Topic::*;
        let columns: &[&[Topic]] = match page.columns {
            1 => &[&[Title, Scale, Legend, Inset, Coordinates, Method, Sources, Maker]],
            3 => &[&[Title, Scale, Inset], &[Legend], &[Coordinates, Method, Sources, Maker]],
            _ => &[&[Title, Scale, Coordinates], &[Legend], &[Inset], &[Method, Sources, Maker]],
        };
        let mut zoom = 1.08 * page.panel.1.0 / columns.len() as f64 / COLUMN;
        loop {
            let (width, height) = (page.panel.1.0 / columns.len() as f64 / zoom, page.panel.1.1 / zoom);
            let block = |topic: &Topic| Block::of(*topic, atlas, contents, width - 2.0 * PADDING.0);
            let blocks: Vec<Vec<Block>> = columns.iter().map(|topics| topics.iter().map(block).collect()).collect();
            let spare = |blocks: &[Block]| height - blocks.iter().map(|own| own.height + 2.0 * PADDING.1).sum::<f64>();
            if blocks.iter().all(|own| spare(own) >= 0.0) || zoom < 0.05 {
                let each = blocks
                    .into_iter()
                    .enumerate()
                    .flat_map(|(at, own)| stacked(spare(&own), own, at as f64 * width, width));
                return Self { items: each.collect(), zoom };
            }
            zoom *= 0.97;
        }
    }
}

/// Spare height goes first to the inset, and then evenly to all.
fn stacked(mut spare: f64, mut blocks: Vec<Block>, left: f64, width: f64) -> Vec<Item> {
    for block in &mut blocks {
        if let Some(inset) = block.items.last_mut().filter(|item| matches!(item.part, Part::Inset)) {
            let more = spare.min(0.85 * width - inset.size.1).max(0.0);
            (inset.size.1, block.height, spare) = (inset.size.1 + more, block.height + more, spare - more);
        }
    }
    let (share, mut top, mut items) = (spare / blocks.len() as f64, 0.0, Vec::new());
    for block in blocks {
        let (height, inner) = (
            block.height + 2.0 * PADDING.1 + share,
            top + PADDING.1 + (share / 2.0).min(if block.is_centred { f64::MAX } else { 4.0 }),
        );
        items.push(Item { part: Part::Box, at: (left, top), size: (width, height) });
        items.extend(
            block.items.into_iter().map(|item| Item { at: (left + PADDING.0 + item.at.0, inner + item.at.1), ..item }),
        );
        top += height;
    }
    items
}

/// One box of the panel, filled from the top.
struct Block {
    items: Vec<Item>,
    /// Of what is added next.
    left: f64,
    width: f64,
    height: f64,
    is_centred: bool,
}

impl Block {
    fn of(topic: Topic, atlas: &Atlas, contents: &Contents, width: f64) -> Self {
        let is_centred = [Topic::Title, Topic::Scale, Topic::Maker].contains(&topic);
        let (mut block, language) =
            (Self { items: Vec::new(), left: 0.0, width, height: 0.0, is_centred }, atlas.language);
        let mut headed = |id, heading: Text, lines: &[String]| {
            block.words("heading", &heading.get(language).to_uppercase(), Lettering::of(8.5).bold().muted());
            block.height += 2.0;
            block.words(id, &lines.join("\n"), SMALL);
        };
        match topic {
            Topic::Title => {
                for (id, words, lettering) in [
                    ("title", atlas.publication.title, Lettering::of(15.5).bold()),
                    ("zone", &contents.zone, Lettering::of(14.0).bold()),
                    ("subtitle", &contents.subtitle, Lettering::of(12.0)),
                    ("headline", &contents.headline, Lettering::of(10.0).muted()),
                ] {
                    block.words(id, words, lettering.centred());
                    block.height += if words.is_empty() { 0.0 } else { 2.5 };
                }
            }
            Topic::Scale => {
                block.items.push(Item { part: Part::NorthArrow, at: (2.0, 0.0), size: (26.0, 42.0) });
                (block.left, block.width) = (38.0, width - 38.0);
                block.add(Part::Scale(Lettering::of(10.5).bold().centred()), 16.0);
                block.add(Part::ScaleBar, 26.0);
            }
            Topic::Legend => {
                headed("", text!("Legend", "Legenda"), &[]);
                block.legend(contents, language);
            }
            Topic::Inset => {
                headed("", text!("Location", "Petunjuk lokasi"), &[]);
                block.add(Part::Inset, LEAST_INSET);
            }
            Topic::Coordinates => {
                let lines = wording::coordinates(&atlas.view.grid.crs).map(|line| line.get(language).to_owned());
                block.words("coordinates", &lines.join("\n"), SMALL);
            }
            Topic::Method => headed("method", text!("Method", "Metode"), &contents.method),
            Topic::Sources => headed("sources", text!("Data sources", "Sumber data"), &wording::sources(atlas)),
            Topic::Maker => block.maker(atlas, contents),
        }
        block
    }

    fn add(&mut self, part: Part, height: f64) {
        self.items.push(Item { part, at: (self.left, self.height), size: (self.width, height) });
        self.height += height;
    }

    fn words(&mut self, id: &'static str, words: &str, lettering: Lettering) {
        if let count @ 1.. = lines(words, lettering, self.width).len() {
            self.add(Part::Words(id, words.into(), lettering), count as f64 * LEADING * lettering.size);
        }
    }

    fn legend(&mut self, Contents { key, symbols, .. }: &Contents, language: crate::messages::Language) {
        match key.rows.is_empty() {
            true => self.words(
                "no values",
                text!("This layer has no values", "Layer ini tidak memiliki nilai").get(language),
                LISTED,
            ),
            false => self.add(Part::Classes(key.clone()), key.height(self.width)),
        }
        key.credit.iter().for_each(|credit| self.words("key", credit.get(language), Lettering::of(8.0).muted()));
        if !symbols.is_empty() {
            let lists =
                1 + usize::from(symbols.iter().all(|label| SWATCH + LISTED.width(label) + 2.0 < self.width / 2.0));
            self.height += 4.0;
            self.add(Part::Symbols(lists), PITCH * symbols.len().div_ceil(lists) as f64);
        }
    }

    fn maker(&mut self, atlas: &Atlas, contents: &Contents) {
        let (publication, program) = (atlas.publication, wording::PROGRAM);
        let logo = publication.extras.logo.as_ref().map(|logo| {
            let (width, height) = (f64::from(logo.width()), f64::from(logo.height()));
            let scale = (LOGO.0 / width).min(LOGO.1 / height);
            (width * scale, height * scale)
        });
        self.left = logo.map_or(0.0, |size| size.0 + 9.0);
        self.width -= self.left;
        if let Some((first, rest)) = publication.spec.sheet.as_ref().and_then(|sheet| sheet.maker.split_first()) {
            self.words("maker", first, LISTED.bold());
            self.words("office", &rest.join("\n"), SMALL);
        }
        self.words("date", &contents.date, SMALL);
        self.words(
            "program",
            text!("Made with {program}", "Dibuat dengan {program}").get(atlas.language),
            Lettering::of(8.0).muted(),
        );
        if let Some(size) = logo {
            let (words, height) = (self.height, self.height.max(size.1));
            self.items.iter_mut().for_each(|item| item.at.1 += (height - words) / 2.0);
            self.items.push(Item { part: Part::Logo, at: (0.0, (height - size.1) / 2.0), size });
            self.height = height;
        }
    }
}

pub fn lines(words: &str, lettering: Lettering, width: f64) -> Vec<String> {
    const MOST_LINES: usize = 60;
    words.lines().flat_map(|line| lettering.wrapped(line, width, MOST_LINES)).collect()
}
