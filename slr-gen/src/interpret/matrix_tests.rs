//! Packed rows, read back by the runtime.

use slr_core::pack::matrix::{SparseCell, SparseRow, flat, packed};
use slr_core::testing::Random;

#[test]
fn overlaid_rows_read_back_as_written() {
    let random = &mut Random(7);
    for round in 0..80 {
        let values = if round % 2 == 0 { 70_000 } else { 1 << 16 };
        let columns = 1 + random.below(200);
        let mut full: Vec<Vec<Option<u32>>> = Vec::new();
        for row in 0..1 + random.below(60) {
            let density = 1 + random.below(12);
            let mut cells: Vec<_> =
                (0..columns).map(|_| (random.below(density) == 0).then(|| random.below(values) as u32)).collect();
            if row > 0 && random.below(2) == 0 {
                let like = &full[random.below(row)];
                (0..columns).filter(|_| random.below(20) > 0).for_each(|column| cells[column] = like[column]);
            }
            full.push(cells);
        }
        let sparse = |(default, cells): (u32, &Vec<Option<u32>>)| SparseRow {
            entries: (0..)
                .zip(cells)
                .filter_map(|(column, value)| Some(SparseCell { column, value: (*value)? }))
                .collect(),
            default,
        };
        let rows: Vec<_> = (0..).zip(&full).map(sparse).collect();
        let flat = flat(&rows, columns);
        assert_eq!(flat.is_some(), full.iter().flatten().flatten().all(|&value| value < 1 << 16));
        let matrix = super::load::matrix(&flat.unwrap_or_else(|| packed(&rows, columns)));
        for (row, cells) in (0..).zip(&full) {
            for (column, cell) in (0..).zip(cells) {
                assert_eq!(matrix.get(row, column), cell.unwrap_or(row));
            }
        }
    }
}
