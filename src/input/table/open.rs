//! From a file of any format to its table.

use std::path::Path;

use super::{Fields, Origin, Table, TableOptions, delimited, layer, layout, page, workbook};
use crate::input::decode::{decode, read_bytes};
use crate::input::format::{Bulletin, Format};
use crate::input::{archive, file_name, openquake};
use crate::messages::{Result, Warnings, text};

impl Table {
    /// A table without a row of data is an error.
    pub fn read(path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Self> {
        let table = Self::open(path, options, warnings)?;
        let own: &[&str] = match table.source {
            Origin::Sheet { .. } => &["sheet", "layer"],
            Origin::Layer { .. } => &["layer"],
            Origin::Text { .. } => &["header"],
            Origin::Records { .. } | Origin::Page => &[],
        };
        options.warn_of_idle(path, &[own, &["columns", "crs", "decimal", "date_order"]].concat(), warnings);
        if matches!(table.source, Origin::Layer { .. }) { table.with_data() } else { table.chosen() }
    }

    fn open(path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Self> {
        // A pipe shows its format only once it has been read, and so does a table in a zip.
        let (mut format, mut read) = (Format::of(path), None);
        if let Some(name) = (format == Format::Zip).then(|| archive::only_table(path)).flatten() {
            format = Format::of_start(read.insert(archive::unzipped(path, &name)?), name.as_ref());
        } else if path.exists() && !path.is_file() && !path.is_dir() {
            format = Format::of_start(read.insert(read_bytes(path)?), path);
        }
        let bytes = || read.map_or_else(|| read_bytes(path), Ok);
        match format {
            Format::Workbook => workbook::read(bytes()?, path, options, warnings),
            Format::Nrml => {
                delimited::read(&openquake::sites::site_model_as_csv(path, warnings)?, path, options, warnings)
            }
            Format::Page => Self::of_page(decode(bytes()?, options.encoding, path, warnings)?, path, options, warnings),
            Format::Text | Format::Numbers | Format::Toml | Format::Catalogue(Bulletin::Zmap | Bulletin::IscCsv) => {
                delimited::read(&decode(bytes()?, options.encoding, path, warnings)?, path, options, warnings)
            }
            Format::Json | Format::StationJson | Format::Placemarks | Format::Layer | Format::SurferOutline => {
                layer::read(path, options, warnings)
            }
            Format::Zip | Format::Folder | Format::Binary => layer::read(path, options, warnings),
            other => layer::read(path, options, warnings).map_err(|_| other.refusal(path, "a table")),
        }
    }

    /// Its table with coordinates, or else its longest; or the text that it shows.
    fn of_page(html: String, path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Self> {
        let headed =
            page::tables(&html, path)?.into_iter().filter_map(|cells| Some((layout::find_header(&cells)?, cells)));
        let tables: Vec<_> =
            headed.map(|(header, cells)| (layout::names_coordinates(&cells, header), header, cells)).collect();
        if let (count @ 2.., file) = (tables.iter().filter(|own| own.0).count(), file_name(path)) {
            warnings.warn(text!(
                "{file} has {count} tables with coordinates, and only the longest is read",
                "{file} memiliki {count} tabel berkoordinat, dan hanya yang terpanjang yang dibaca",
            ));
        }
        match tables.into_iter().max_by_key(|(has_places, _, cells)| (*has_places, cells.len())) {
            Some((_, header, cells)) => layout::arrange(cells, Some(header), Origin::Page, path, options, warnings),
            None if html.to_lowercase().contains("<pre") => {
                delimited::read(&page::words(html), path, options, warnings)
            }
            None => Err(Format::Page.refusal(path, "a table")),
        }
    }

    /// From delimited text that stands for the file.
    pub fn of_text(text: &str, path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Self> {
        delimited::read(text, path, options, warnings)?.chosen()
    }

    /// With only the rows that `where` asks for.
    pub(super) fn chosen(self) -> Result<Self> {
        let mut table = Self { all: self.rows.len(), ..self }.with_data()?;
        let filter = table.options.filter.clone();
        if !filter.is_empty() {
            let test = filter.among(|name| table.named(name))?;
            table.rows = test.rows(&table, "row")?.into_iter().map(|row| table.rows[row]).collect();
            test.columns().for_each(|column| table.note_filter(column));
        }
        Ok(table)
    }
}
