//! Text in a PDF: the glyphs that were used, embedded with the characters that they stand for.

use std::collections::BTreeSet;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str};
use resvg::tiny_skia::Point;
use resvg::usvg::layout::PositionedGlyph;
use resvg::usvg::{FontData, FontKey};
use sha2::{Digest, Sha256};
use skrifa::prelude::{FontRef, GlyphId, LocationRef, MetadataProvider, Size};
use skrifa::string::StringId;
use subsetter::GlyphRemapper;

use super::{deflated, matrix};
use crate::messages::Result;
use crate::output::draw::{Drawing, failure};

const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// PDF measures glyphs in thousandths of the font's size.
const THOUSAND: f32 = 1000.0;

#[derive(Default)]
pub struct Fonts {
    used: Vec<Used>,
    lacking: BTreeSet<String>,
}

struct Used {
    key: FontKey,
    data: FontData,
    units_per_em: f32,
    numbers: GlyphRemapper,
    /// By their new numbers: each one's width, and its characters.
    glyphs: Vec<(f32, String)>,
}

impl Used {
    fn new(key: FontKey, data: &FontData) -> Option<Self> {
        let font = FontRef::from_index(data.as_bytes(), data.index).ok()?;
        let units_per_em = font.metrics(Size::unscaled(), LocationRef::default()).units_per_em.into();
        let mut used =
            Self { key, data: data.clone(), units_per_em, numbers: GlyphRemapper::new(), glyphs: Vec::new() };
        used.number(0, "\u{fffd}");
        Some(used)
    }

    fn font(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(self.data.as_bytes(), self.data.index).ok()
    }

    fn number(&mut self, id: u32, characters: &str) -> u16 {
        let number = self.numbers.remap(id as u16);
        if usize::from(number) == self.glyphs.len() {
            let metrics = self.font().map(|font| font.glyph_metrics(Size::new(THOUSAND), LocationRef::default()));
            let width = metrics.and_then(|metrics| metrics.advance_width(GlyphId::new(id)));
            self.glyphs.push((width.unwrap_or_default(), characters.into()));
        }
        number
    }

    fn embed(&self, pdf: &mut Pdf, last: &mut Ref, subset: &[u8]) -> Result<Ref> {
        let font = self.font().ok_or_else(|| failure("a font cannot be read"))?;
        let [whole, glyphs, descriptor, file, characters] = [(); 5].map(|()| last.bump());
        // A subset's name starts with six capitals that tell it from others.
        let tag = Sha256::digest(subset).into_iter().take(6).map(|byte| char::from(b'A' + byte % 26));
        let own = font.localized_strings(StringId::POSTSCRIPT_NAME).english_or_first().map(|name| name.to_string());
        let name = format!("{}+{}", tag.collect::<String>(), own.unwrap_or_else(|| "Font".into()));
        let (name, is_cff) = (Name(name.as_bytes()), subset.starts_with(b"OTTO"));
        pdf.type0_font(whole)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(characters);

        let mut cids = pdf.cid_font(glyphs);
        cids.subtype(if is_cff { CidFontType::Type0 } else { CidFontType::Type2 });
        cids.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if !is_cff {
            cids.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        cids.widths().consecutive(0, self.glyphs.iter().map(|(width, _)| *width));
        drop(cids);

        let metrics = font.metrics(Size::new(THOUSAND), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        let mut about = pdf.font_descriptor(descriptor);
        about.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(
            bounds.x_min,
            bounds.y_min,
            bounds.x_max,
            bounds.y_max,
        ));
        about.italic_angle(0.0).ascent(metrics.ascent).descent(metrics.descent).stem_v(80.0);
        about.cap_height(metrics.cap_height.unwrap_or(metrics.ascent));
        if is_cff {
            about.font_file3(file)
        } else {
            about.font_file2(file)
        };
        drop(about);

        let packed = deflated(subset)?;
        let mut stream = pdf.stream(file, &packed);
        stream.filter(Filter::FlateDecode);
        if is_cff {
            stream.pair(Name(b"Subtype"), Name(b"OpenType"))
        } else {
            stream.pair(Name(b"Length1"), subset.len() as i32)
        };
        drop(stream);

        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (number, (_, own)) in (0u16..).zip(&self.glyphs).filter(|(_, (_, own))| !own.is_empty()) {
            map.pair_with_multiple(number, own.chars());
        }
        pdf.cmap(characters, &map.finish());
        Ok(whole)
    }
}

impl Fonts {
    /// Each glyph goes where the drawing has it.
    pub fn show(&mut self, drawing: &Drawing, glyphs: &[PositionedGlyph], content: &mut Content) {
        self.lacking.extend(glyphs.iter().filter(|glyph| glyph.id.0 == 0).map(|glyph| glyph.text.clone()));
        let is_level = |a: &PositionedGlyph, b: &PositionedGlyph| (a.transform().ty - b.transform().ty).abs() < 1e-3;
        for run in glyphs.chunk_by(|a, b| a.font == b.font && is_level(a, b)) {
            let (key, count) = (run[0].font, self.used.len());
            let at = self.used.iter().position(|used| used.key == key).unwrap_or(count);
            self.used.extend((at == count).then(|| Used::new(key, drawing.font(key)?)).flatten());
            let Some(used) = self.used.get_mut(at) else { continue };
            let start = run[0].transform().pre_scale(used.units_per_em, -used.units_per_em);
            let Some(back) = start.invert() else { continue };
            content.begin_text().set_font(Name(format!("F{at}").as_bytes()), 1.0).set_text_matrix(matrix(start));
            let (mut shown, mut pen) = (content.show_positioned(), 0.0);
            let mut items = shown.items();
            for glyph in run {
                let (number, mut origin) = (used.number(glyph.id.0, &glyph.text), Point::zero());
                back.pre_concat(glyph.transform()).map_point(&mut origin);
                let kerning = (pen - THOUSAND * origin.x).round();
                if kerning != 0.0 {
                    items.adjust(kerning);
                }
                items.show(Str(&number.to_be_bytes()));
                pen += used.glyphs[usize::from(number)].0 - kerning;
            }
            drop(items);
            drop(shown);
            content.end_text();
        }
    }

    /// In the order of their numbers, with the characters that cannot be shown.
    pub fn embed(mut self, pdf: &mut Pdf, last: &mut Ref) -> Result<(Vec<Ref>, BTreeSet<String>)> {
        let mut embedded = Vec::new();
        for used in &self.used {
            // A font of coloured pictures has no outlines to embed.
            let subset = subsetter::subset(used.data.as_bytes(), used.data.index, &used.numbers).unwrap_or_default();
            self.lacking.extend(used.glyphs.iter().skip(1).filter(|_| subset.is_empty()).map(|(_, own)| own.clone()));
            embedded.push(used.embed(pdf, last, &subset)?);
        }
        Ok((embedded, self.lacking))
    }
}
