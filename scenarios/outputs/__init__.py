"""Results out: text, tables, figures, the report and the folder that holds them."""
