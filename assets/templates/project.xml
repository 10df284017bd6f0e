{%- from "style.xml" import attributes, body -%}
{%- macro reference(crs) -%}
<spatialrefsys><wkt>{{ crs.wkt }}</wkt><authid>{{ crs.code }}</authid><geographicflag>{{ "true" if crs.geographic else "false" }}</geographicflag></spatialrefsys>
{%- endmacro -%}
{%- macro node(layer, shown, open=false) -%}
<layer-tree-layer id="{{ layer.id }}" name="{{ layer.title }}" source="./{{ layer.source }}" providerKey="{{ "ogr" if layer.geometry else "gdal" }}" checked="Qt::{{ "Checked" if shown else "Unchecked" }}" expanded="{{ 1 if open else 0 }}"/>
{%- endmacro -%}
{%- macro is_legend(layer) -%}
{{ "yes" if layer.style.kind in ["raster", "paletted"] or layer.style.shape|default("") == "fill" else "" }}
{%- endmacro -%}
{%- macro folder(group, checked, open) -%}
{%- if group.layers -%}
<layer-tree-group name="{{ group.title }}" checked="Qt::{{ "Checked" if checked else "Unchecked" }}" expanded="{{ 1 if open else 0 }}">
  {%- for layer in group.layers %}
  {{ node(layer, layer.shown, is_legend(layer)) }}
  {%- endfor %}
</layer-tree-group>
{%- endif -%}
{%- endmacro -%}
{%- set maps = t("Maps", "Peta") -%}
{%- set groups = [tree.inputs] + tree.maps|map("last")|list + [tree.base, tree.for_layouts] -%}
<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" projectname="{{ title }}">
<title>{{ title }}</title>
<projectCrs>{{ reference(crs) }}</projectCrs>
<layer-tree-group>
{{ folder(tree.inputs, true, true) }}
<layer-tree-group name="{{ maps }}" checked="Qt::Checked" expanded="1" mutually-exclusive="1" mutually-exclusive-child="0">
{%- for _, group in tree.maps %}
{{ folder(group, loop.first, loop.first) }}
{%- endfor %}
</layer-tree-group>
{{ folder(tree.base, true, false) }}
{{ folder(tree.for_layouts, false, false) }}
</layer-tree-group>
<visibility-presets>
{%- for _, map in tree.maps %}
<visibility-preset name="{{ map.title }}" has-expanded-info="1" has-checked-group-info="1">
  {%- for group in [tree.inputs, map, tree.base] %}{% for layer in group.layers if layer.shown %}
  <layer id="{{ layer.id }}" visible="1" expanded="{{ 1 if is_legend(layer) else 0 }}"/>
  {%- endfor %}{% endfor %}
  {%- set open = [tree.inputs.title, maps, maps ~ "/" ~ map.title] %}
  <checked-group-nodes>{% for id in open + [tree.base.title] %}<checked-group-node id="{{ id }}"/>{% endfor %}</checked-group-nodes>
  <expanded-group-nodes>{% for id in open %}<expanded-group-node id="{{ id }}"/>{% endfor %}</expanded-group-nodes>
</visibility-preset>
{%- endfor %}
</visibility-presets>
<mapcanvas name="theMapCanvas" annotationsVisible="1">
  <units>{{ "degrees" if crs.geographic else "meters" }}</units>
  <extent><xmin>{{ extent[0] }}</xmin><ymin>{{ extent[1] }}</ymin><xmax>{{ extent[2] }}</xmax><ymax>{{ extent[3] }}</ymax></extent>
  <rotation>0</rotation>
  <destinationsrs>{{ reference(crs) }}</destinationsrs>
</mapcanvas>
<projectlayers>
{%- for group in groups %}{% for layer in group.layers %}
<maplayer {% if layer.geometry %}type="vector" geometry="{{ layer.geometry }}"{% else %}type="raster"{% endif %} {{ attributes(layer.style) }}>
<id>{{ layer.id }}</id>
<datasource>./{{ layer.source }}</datasource>
<layername>{{ layer.title }}</layername>
<srs>{{ reference(layer.crs) }}</srs>
{% if layer.geometry %}<provider encoding="UTF-8">ogr</provider>
{% else %}<provider>gdal</provider><noData><noDataList bandNo="1" useSrcNoData="1"/></noData>
{% endif %}{{ body(layer.style) }}
</maplayer>
{%- endfor %}{% endfor %}
</projectlayers>
<properties>
  <SpatialRefSys><ProjectionsEnabled type="int">1</ProjectionsEnabled></SpatialRefSys>
  <Paths><Absolute type="bool">false</Absolute></Paths>
  <Measure><Ellipsoid type="QString">EPSG:7030</Ellipsoid></Measure>
  <Measurement><DistanceUnits type="QString">km</DistanceUnits><AreaUnits type="QString">km2</AreaUnits></Measurement>
  <Gui><CanvasColorRedPart type="int">{{ ground[0] }}</CanvasColorRedPart><CanvasColorGreenPart type="int">{{ ground[1] }}</CanvasColorGreenPart><CanvasColorBluePart type="int">{{ ground[2] }}</CanvasColorBluePart></Gui>
</properties>
<projectMetadata><title>{{ title }}</title></projectMetadata>
<Layouts>
{% for layout in layouts.all %}{% include "layout.xml" %}{% endfor %}
</Layouts>
<ProjectViewSettings UseProjectScales="0">
  <DefaultViewExtent xmin="{{ extent[0] }}" ymin="{{ extent[1] }}" xmax="{{ extent[2] }}" ymax="{{ extent[3] }}">{{ reference(crs) }}</DefaultViewExtent>
</ProjectViewSettings>
</qgis>
