<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Contour Workbench</name>
  <description>Rounds outlines, fits and offsets arcs, sweeps smooth curves, and hands true arcs to CAM.</description>
  <version>0.1.0</version>
  <date>2026-12-21</date>
  <maintainer email="maintainers@example.org">Contour Workbench maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <url type="repository" branch="main">https://example.org/contour-workbench</url>
  <url type="readme">https://example.org/contour-workbench/README.md</url>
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
