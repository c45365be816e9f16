"""Runs the fuzz targets and keeps what they find. docs/fuzzing.md is the manual."""
