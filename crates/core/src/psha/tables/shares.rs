//! The rates that the points round a site have given to a table's nodes.

#[derive(Clone, Default)]
pub struct Shares {
    rates: Vec<f32>,
    /// A bit for each node that has a rate, so that the others need not be looked at.
    marks: Vec<u64>,
}

impl Shares {
    /// Many tables are never used, so there is no room until this is called.
    #[inline]
    pub fn make_room(&mut self, nodes: usize) {
        if self.rates.is_empty() {
            (self.rates, self.marks) = (vec![0.0; nodes], vec![0; nodes.div_ceil(64)]);
        }
    }

    #[inline(always)]
    pub fn add(&mut self, node: usize, rate: f32) {
        self.marks[node / 64] |= 1 << (node % 64);
        self.rates[node] += rate;
    }

    /// To three nodes in a row.
    #[inline(always)]
    pub fn add_three(&mut self, first: usize, rates: [f32; 3]) {
        let own = &mut self.rates[first..first + 3];
        (own[0], own[1], own[2]) = (own[0] + rates[0], own[1] + rates[1], own[2] + rates[2]);
        self.marks[first / 64] |= 7 << (first % 64);
        if first % 64 > 61 {
            self.marks[first / 64 + 1] |= 7 >> (64 - first % 64);
        }
    }

    /// Hands over each node that has a rate, in their order, and forgets it.
    #[inline]
    pub fn drain(&mut self, mut take: impl FnMut(usize, f32)) {
        for (word, bits) in self.marks.iter_mut().enumerate() {
            while *bits != 0 {
                let node = 64 * word + bits.trailing_zeros() as usize;
                take(node, std::mem::take(&mut self.rates[node]));
                *bits &= *bits - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_nodes_in_a_row_are_kept_wherever_they_start() {
        let mut shares = Shares::default();
        shares.make_room(130);
        for first in 0..128 {
            shares.add_three(first, [1.0, 2.0, 3.0]);
            shares.add(first + 1, 0.5);
            let mut found = Vec::new();
            shares.drain(|node, rate| found.push((node, rate)));
            assert_eq!(found, [(first, 1.0), (first + 1, 2.5), (first + 2, 3.0)]);
        }
    }
}
