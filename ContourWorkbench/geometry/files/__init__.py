"""Reading and writing files of points and outlines. An error names the line at fault.

`point_files.read_points` reads tables as people and spreadsheets save them. A *row* is a line that
holds anything, its *fields* lie between *delimiters*, and a *header* is a row that names columns.

1. `text_tables` decodes the file, finds the delimiter, and splits the rows from the comments.
2. `point_files` finds the first row of points, the header, and the columns of x, y and z.
3. `text_tables` settles the decimal mark and reads the numbers.
4. `point_files` puts an airfoil's points in order, and scales to millimetres.

What could be read in two ways is refused, not guessed.

`picture_files` reads pictures as grey levels.
`outline_text` writes and reads outlines in Sabin's legible format, without loss.
The package `dxf` reads other programs' drawings. `dxf.writing` and `svg_text` write
`outline_layers` for them, and `saving` puts the result on the disk.

`fonts` finds the installed fonts, and reads glyphs from them.
"""
