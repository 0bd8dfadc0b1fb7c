"""One way in and one way out: the admission, the asking, and the record of every answer."""
