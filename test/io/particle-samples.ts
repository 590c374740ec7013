export const SALT_XYZ = `2
Lattice="0 2.82 2.82 2.82 0 2.82 2.82 2.82 0" Properties=species:S:1:pos:R:3:initial_charges:R:1 note="rock salt, in Å"
Na 0.0 0.0 0.0 1.0
Cl 2.82 0.0 0.0 -1.0
`;

/** A chain 2–5–7–9 out of order, in a tilted box. */
export const CHAIN_DATA = `A chain

4 atoms
3 bonds
2 atom types

-1.0 6.0 xlo xhi
0.0 8.0 ylo yhi
0.5 9.5 zlo zhi
1.5 -0.5 2.0 xy xz yz

Masses

1 12.0
2 1.0 # H

Atoms

7 1 1 -0.6 1.0 2.5 3.0 0 0 0
2 1 2 0.4 5.5 1.0 9.0 -1 0 -1 # first
5 1 1 -0.3 0.25 1.5 1.75 0 0 0
9 3 2 0.5 2.0 7.5 4.0 0 -1 0

Velocities

7 0 0 0
2 0 0 0
5 0 0 0
9 0 0 0

Bonds

1 1 2 5
2 1 5 7
3 1 9 7
`;
