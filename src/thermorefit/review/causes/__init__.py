"""Stage 5: why printed numbers may not follow from their table.

`hypothesis` defines a supposition, and `weighing` chooses among them. Each other module yields the
hypotheses of one kind.
"""
