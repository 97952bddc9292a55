"""The web application: a thin layer over `planning`, on Django."""
