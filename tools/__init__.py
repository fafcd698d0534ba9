"""Scripts that make the coefficients, tables and figures which the project ships."""
