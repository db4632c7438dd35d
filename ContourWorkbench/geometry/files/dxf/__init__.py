"""Reading the lines and curves of a DXF file, as they are drawn. Nothing is mended here.

A file is a list of *tags*, each a group code and a value. A *record* is the tags of one entity,
layer or block. A *block* is a group of entities, of which an *insert* places copies. *Figures* are
edges in space, in a form that any insert can move, mirror and stretch without loss.

1. `records` splits the file into records, and refuses one that is damaged.
2. `blocks` follows the inserts, tells the layer of each entity, and refuses a file that nests
   without end or unfolds into too many edges. It sorts the entities to be read into *batches*.
3. `plain_copy` writes a batch as a DXF with no header, blocks, layers or normals. Importers
   disagree about those, and can crash or hang on them, so they see only such copies.
4. `entities` has ezdxf read the copies into `figures`; without ezdxf, the caller supplies another
   importer. `free_curves` and `splines` add the ellipses and splines.
5. `blocks` puts the figures in their places, and `units` settles their size.

`reading.read_dxf` is the entry. `writing` goes the other way, and shares nothing with these stages.
"""
