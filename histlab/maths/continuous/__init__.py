"""The continuous case: densities, polynomials and their inverses."""
