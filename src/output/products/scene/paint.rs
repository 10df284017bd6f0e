//! Lays a map's colours on a picture's pixels.

use resvg::tiny_skia::Pixmap;

use super::frame::Frame;
use crate::grid::Grid;
use crate::output::draw::Placement;
use crate::output::products::field::Field;
use crate::output::products::map::Map;
use crate::output::products::palette::Rgb;
use crate::output::products::relief::Relief;

/// How much of a colour is left over the sea, out of 255.
const AT_SEA: u32 = 120;

/// A position along one side of the field: the node before it, how far past that, and the nearest node.
type Between = (usize, f32, usize);

fn between(field: &Field, position: f64, cells: usize) -> Option<Between> {
    let node = field.node(position);
    (0.0..cells as f64).contains(&position).then(|| (node as usize, node.fract() as f32, (node + 0.5) as usize))
}

/// At a position counted in the grid's cells.
pub fn value_at(field: &Field, grid: &Grid, (column, row): (f64, f64)) -> Option<f32> {
    let (column, row) = (between(field, column, grid.columns)?, between(field, row, grid.rows)?);
    field.known[row.2 * field.columns + column.2]
        .then(|| field.between(row.0 * field.columns + column.0, column.1, row.1))
}

/// The values under one row of pixels, as [`Field::between`] gives them where the map is smooth.
fn row_of_values(field: &Field, smooth: bool, columns: &[Between], row: Between, values: &mut Vec<f32>) {
    let nodes = |row: usize| &field.values[row * field.columns..][..field.columns];
    values.clear();
    if smooth {
        let (upper, lower) = (nodes(row.0), nodes(row.0 + 1));
        values.extend(columns.iter().map(|&(at, across, _)| {
            let along = |nodes: &[f32]| nodes[at] + (nodes[at + 1] - nodes[at]) * across;
            along(upper) + (along(lower) - along(upper)) * row.1
        }));
    } else {
        values.extend(columns.iter().map(|column| nodes(row.2)[column.2]));
    }
}

/// `ground` is of the same size. Its red says how much of a pixel is inside the clip, and its green how much is land.
pub fn paint(page: &mut Pixmap, ground: &Pixmap, frame: &Frame, placement: Placement, map: &Map, field: &Field) {
    let (grid, classes, smooth) = (frame.view.grid, &map.classes, map.is_smooth());
    let (stride, height) = (page.width() as usize, page.height() as usize);
    let pixels = page.data_mut().as_chunks_mut::<4>().0;
    let mut colours: Vec<_> = classes.all.iter().map(|class| class.colour.0).collect();
    map.listed().1.into_iter().for_each(|unlisted| colours[unlisted] = Rgb::GREY.0);
    let position = |x: usize, y: usize| frame.position(placement.unit((x as f64 + 0.5, y as f64 + 0.5)));
    // The pixels that lie over the grid are side by side.
    let (xs, columns): (Vec<usize>, Vec<Between>) =
        (0..stride).filter_map(|x| Some((x, between(field, position(x, 0).0, grid.columns)?))).unzip();
    let Some(&first) = xs.first() else { return };
    let paled = |colour: u8, strength: u32| 255 - (255 - u32::from(colour)) * strength / 255;
    let (mut colour, mut at_sea, mut limits, mut values) = ([0; 3], [0; 3], (0.0, 0.0), Vec::new());
    for (y, row) in (0..height).filter_map(|y| Some((y, between(field, position(0, y).1, grid.rows)?))) {
        row_of_values(field, smooth, &columns, row, &mut values);
        let (start, known) = (y * stride + first, &field.known[row.2 * field.columns..]);
        let on_page = pixels[start..].iter_mut().zip(&ground.data().as_chunks::<4>().0[start..]);
        for ((pixel, &[inside, land, ..]), (&value, column)) in on_page.zip(values.iter().zip(&columns)) {
            if inside == 0 || !known[column.2] {
                continue;
            }
            if !(limits.0..limits.1).contains(&value) {
                let class = classes.index(value);
                (colour, limits) = (colours[class], classes.limits(class));
                at_sea = colour.map(|colour| paled(colour, AT_SEA) as u8);
            }
            match (u32::from(inside), u32::from(land)) {
                (255, 255) => pixel[..3].copy_from_slice(&colour),
                (255, 0) => pixel[..3].copy_from_slice(&at_sea),
                (inside, land) => {
                    let strength = AT_SEA + (255 - AT_SEA) * land / 255;
                    for (own, colour) in pixel.iter_mut().zip(colour) {
                        *own = ((paled(colour, strength) * inside + u32::from(*own) * (255 - inside)) / 255) as u8;
                    }
                }
            }
        }
    }
}

pub fn shade(page: &mut Pixmap, frame: &Frame, placement: Placement, Relief { grid, shades }: &Relief) {
    let position = |x: usize, y: usize| {
        let (x, y) = frame.point(placement.unit((x as f64 + 0.5, y as f64 + 0.5)));
        grid.position(x, y)
    };
    // The two nodes on either side, and the second's weight out of 256.
    let between = |at: f64, count: usize| {
        let node = (at - 0.5).clamp(0.0, (count - 1) as f64);
        (node as usize, (node as usize + 1).min(count - 1), (node.fract() * 256.0) as u32)
    };
    let width = page.width() as usize;
    let columns: Vec<_> = (0..width).map(|x| between(position(x, 0).0, grid.columns)).collect();
    for (y, pixels) in page.data_mut().as_chunks_mut::<4>().0.chunks_mut(width).enumerate() {
        let (upper, lower, down) = between(position(0, y).1, grid.rows);
        let [upper, lower] = [upper, lower].map(|row| &shades[row * grid.columns..][..grid.columns]);
        let row: Vec<u32> =
            upper.iter().zip(lower).map(|(a, b)| u32::from(*a) * (256 - down) + u32::from(*b) * down).collect();
        for (pixel, &(left, right, across)) in pixels.iter_mut().zip(&columns) {
            let kept = ((row[left] * (256 - across) + row[right] * across) >> 16) + 1;
            pixel[..3].iter_mut().for_each(|own| *own = ((u32::from(*own) * kept) >> 8) as u8);
        }
    }
}

/// Lays pixels with premultiplied alpha over opaque ones.
pub fn lay_over(under: &mut [u8], over: &[u8]) {
    // Most runs of so many bytes are clear, and are passed over at once.
    const RUN: usize = 64;
    for (under, over) in under.chunks_mut(RUN).zip(over.chunks(RUN)).filter(|(_, over)| *over != [0; RUN]) {
        for (pixel, over) in under.as_chunks_mut::<4>().0.iter_mut().zip(over.as_chunks::<4>().0) {
            let clear = u32::from(255 - over[3]);
            (0..3).for_each(|i| pixel[i] = over[i].saturating_add((u32::from(pixel[i]) * clear / 255) as u8));
        }
    }
}
