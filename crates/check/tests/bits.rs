//! The matrices that numberings are made of.

use certiclique_check::bits::{BitMatrix, ones};

#[test]
fn an_induced_matrix_has_the_kept_bits() {
    let mut matrix = BitMatrix::new(200);
    for i in 0..200 {
        (0..i).filter(|j| (i * 31 + j * j) % 7 < 3).for_each(|j| matrix.join(i, j));
    }
    let keep: Vec<u32> = (0..130).map(|i| i * 77 % 200).collect();
    let induced = matrix.induced(&keep);
    for (a, &i) in keep.iter().enumerate() {
        let expected: Vec<usize> = (0..130).filter(|&b| matrix.get(i as usize, keep[b] as usize)).collect();
        assert_eq!(ones(induced.row(a)).collect::<Vec<_>>(), expected);
    }
}
