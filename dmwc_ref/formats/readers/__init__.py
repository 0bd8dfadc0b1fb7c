"""One short file for each format, from a ``Source`` to a ``FileGraph``."""
