"""Disdrometer files: one module for each format, with ``recognises`` and ``read``."""
