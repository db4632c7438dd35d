<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Contour Workbench</name>
  <description>From a drawing to checked G-code in true arcs: tabs, pockets, V-carving and lasers. Also rounds outlines and sweeps smooth curves.</description>
  <version>0.1.0</version>
  <date>2026-12-21</date>
  <maintainer email="maintainers@example.org">Contour Workbench maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <!-- No repository or readme address: the Addon Manager would put it in place of the one that
       the add-on was installed from. -->
  <pythonmin>3.10</pythonmin>
  <icon>icons/Contour_Workbench.svg</icon>
  <content>
    <workbench>
      <name>Contour</name>
      <classname>ContourWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>icons/Contour_Workbench.svg</icon>
      <freecadmin>0.20.0</freecadmin>
      <depend>numpy</depend>
      <depend>scipy</depend>
      <depend optional="true">ezdxf</depend>
      <tag>CNC</tag>
      <tag>arcs</tag>
      <tag>curves</tag>
    </workbench>
  </content>
</package>
