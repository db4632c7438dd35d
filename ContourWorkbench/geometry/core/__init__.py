"""What every other package of the geometry stands on. It knows no outline, curve or surface.

Everything works on whole arrays. A point of the plane is a complex number, and a point in space is
a row of three floats. Ragged data is one array of items beside one of group numbers.

- `errors` and `progress` are how work speaks: a `ContourError` stops it, a `Remark` goes with its
  result, and a `checkpoint` lets it be watched and cancelled.
- `tolerances` names the lengths and angles by which more than one package judges.
- `arrays` has the array types, `plane` the algebra of plane vectors, `vectors` that of any others.
- `flatness` finds the plane that points in space lie nearest to.
- `grouping` handles items in groups, and finds the groups that links make.
- `repeats` finds the points of a row that repeat the one before.
- `nearness`, `boxes` and `box_tree` search in about linear time: for points that lie near one
  another, for rectangles in the plane that overlap, and for boxes in space that do.
"""
