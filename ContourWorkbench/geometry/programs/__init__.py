"""Reading a G-code program back, and measuring it against the work.

`work` holds what a program is measured against, `cutters` the shapes of tools, and `findings` what
comes of it.
"""
