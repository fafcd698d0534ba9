"""Drop-size distributions. D is the equal-volume diameter in mm, and N(D) is in m⁻³ mm⁻¹."""
