"""Files in: scenarios, tables, instruments and maps."""
