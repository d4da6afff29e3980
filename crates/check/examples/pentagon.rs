//! Writes by hand the proof that a cycle of five vertices has no triangle, and checks it.

use certiclique_check::format::{Kind, SIGNATURE, write_frame};
use certiclique_check::{Graph, Options, check};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pentagon = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5))).ok_or("an edge is out of range")?;
    let frames: [(Kind, &[u8]); 4] = [
        // No fingerprint, the question of the maximum, and no options.
        (Kind::Header, &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        // The clique of the vertices 0 and 1.
        (Kind::Statement, &[1, 2, 0, 1]),
        // Lemma 1 has no conditions. In a numbering of all five, the classes are {0, 2} and {1, 3}, and with 4 one of
        // them runs empty.
        (Kind::Tree, &[1, 0, 0, 0, 0, 4, 5, 0, 1, 2, 3, 4, 3, 1, 6, 255, 0, 2, 255, 1, 3, 0, 5, 4, 0, 1, 255, 255]),
        // Both bounds are 2.
        (Kind::Statement, &[9, 2, 2]),
    ];
    let mut proof = SIGNATURE.to_vec();
    for (kind, payload) in frames {
        write_frame(kind, &[payload], &mut proof)?;
    }
    let bounds = check(&pentagon, None, &proof[..], Options::default())?;
    assert_eq!((bounds.lower, bounds.upper), (2, 2));
    println!("the largest clique has {} vertices", bounds.upper);
    Ok(())
}

#[test]
fn the_proof_holds() {
    main().unwrap();
}
