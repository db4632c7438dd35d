"""Document objects and their `make_*` functions. Private: use the console API.

Saved documents name each feature's module and class, so neither may be renamed.
"""
