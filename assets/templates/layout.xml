{#- One print layout, part of the project. Lengths are in mm. -#}
{%- from "style.xml" import defined, fill, outline, symbol, text_style -%}
{%- set ink = 'red="31" green="41" blue="51" alpha="255"'|safe -%}

{%- macro uuid(number) -%}
{15053150-0000-4000-8000-{{ 100000000000 + number }}}
{%- endmacro -%}

{%- macro item(type, number, id, at, framed=0) -%}
type="{{ type }}" uuid="{{ uuid(number) }}" id="{{ id }}" position="{{ at[0] }},{{ at[1] }},mm" positionOnPage="{{ at[0] }},{{ at[1] }},mm" size="{{ at[2] }},{{ at[3] }},mm" referencePoint="0" zValue="{{ number }}" visibility="1" opacity="1" frame="{{ "true" if framed else "false" }}" outlineWidthM="{{ framed }},mm" background="{{ "true" if type in [65638, 65639] else "false" }}"
{%- endmacro -%}

{%- macro font(size, bold=false) -%}
description="Arial,{{ size }},-1,5,{{ 75 if bold else 50 }},0,0,0,0,0" style=""
{%- endmacro -%}

{#- QGIS reads `LabelFont` up to 3.22, and `text-style` after. -#}
{%- macro label(number, id, words, at, size, bold=false, grey=false, centred=false) -%}
<LayoutItem {{ item(65641, number, id, at) }} labelText="{{ words }}" htmlState="0" halign="{{ 4 if centred else 1 }}" valign="128" marginX="0" marginY="0">
  <LabelFont {{ font(size, bold) }}/>
  <FontColor {{ 'red="91" green="103" blue="115" alpha="255"'|safe if grey else ink }}/>
  <text-style {{ text_style(size, 75 if bold else 50, "91,103,115,255" if grey else "31,41,51,255") }}/>
</LayoutItem>
{%- endmacro -%}

{%- macro box(number, id, at, width) -%}
<LayoutItem {{ item(65643, number, id, at) }} shapeType="1" cornerRadiusMeasure="0,mm">{{ outline("#1f2933", width) }}</LayoutItem>
{%- endmacro -%}

{%- macro view(extent, colour, layers) -%}
<FrameColor {{ ink }}/>
<BackgroundColor red="{{ colour[0] }}" green="{{ colour[1] }}" blue="{{ colour[2] }}" alpha="255"/>
<Extent xmin="{{ extent[0] }}" ymin="{{ extent[1] }}" xmax="{{ extent[2] }}" ymax="{{ extent[3] }}"/>
<LayerSet>{% for id in layers %}<Layer>{{ id }}</Layer>{% endfor %}</LayerSet>
{%- endmacro -%}

{%- macro system(crs) -%}
<spatialrefsys><wkt>{{ crs.wkt }}</wkt><authid>{{ crs.code }}</authid></spatialrefsys>
{%- endmacro -%}

{%- macro property(name, value) -%}
<Option type="QString" name="legend/{{ name }}" value="{{ value }}"/>
{%- endmacro -%}

{%- set atlas, graticule = layout.atlas, layouts.graticule -%}
<Layout name="{{ layout.name }}" units="mm" printResolution="{{ layouts.dpi }}" worldFileMap="{{ uuid(1) }}">
<PageCollection>
  {{ fill("#ffffff") }}
  <LayoutItem {{ item(65638, 0, "", [0, 0] + layouts.page) }}>{{ fill("#ffffff") }}</LayoutItem>
</PageCollection>
<LayoutItem {{ item(65639, 1, "map", layouts.map, 0.25) }} drawCanvasItems="false" mapRotation="0" labelMargin="1.5,mm"
  {%- if atlas %} keepLayerSet="true" followPreset="false"{% else %} keepLayerSet="false" followPreset="true" followPresetName="{{ layout.theme }}"{% endif %}>
  {{ view(layouts.extent, ground, atlas.layers if atlas else []) }}
  {%- if atlas %}
  <AtlasMap atlasDriven="1" scalingMode="2" margin="0.2"/>
  {%- endif %}
  <ComposerMapGrid uuid="{{ uuid(1000) }}" name="{{ t("Graticule", "Gratikul") }}" show="1" position="3" gridStyle="0" gridFrameStyle="3" gridFrameWidth="1" gridFramePenThickness="0.2" unit="0"
    intervalX="{{ graticule.step }}" intervalY="{{ graticule.step }}" offsetX="0" offsetY="0"
    showAnnotation="1" annotationFormat="8" annotationExpression="{{ graticule.labels }}" frameAnnotationDistance="0.6" rotatedAnnotationsMarginToCorner="4"
    {%- for side in ["left", "right", "top", "bottom"] %}{% set is_upright = side in ["left", "right"] %}
    {{ side }}AnnotationDisplay="{{ 1 if is_upright else 2 }}" {{ side }}FrameDivisions="{{ 1 if is_upright else 2 }}" {{ side }}AnnotationPosition="1" {{ side }}AnnotationDirection="{{ 1 if is_upright else 0 }}"
    {%- endfor %}>
    <lineStyle>{{ symbol("line", "SimpleLine", {"line_color": "31,41,51,45", "line_width": 0.12}, "") }}</lineStyle>
    {{ system(crs if graticule.in_metres else wgs84) }}
    <text-style {{ text_style(layouts.size) }}/>
    {%- if atlas %}
    <LayoutObject><dataDefinedProperties>{{ defined({"dataDefinedMapGridIntervalX": graticule.suiting, "dataDefinedMapGridIntervalY": graticule.suiting}) }}</dataDefinedProperties></LayoutObject>
    {%- endif %}
  </ComposerMapGrid>
</LayoutItem>
{{ box(2, "neatline", layouts.neatline, 0.35) }}
{%- for own in layout["items"] %}
{%- set number, at = 2 * loop.index + 2, own.at %}
{% if own.kind == "box" %}{{ box(number, "box", at, 0.15) }}
{%- elif own.kind == "label" %}{{ label(number, own.id, own.words, at, own.size, own.bold, own.colour != "#1f2933", own.centred) }}
{%- elif own.kind == "logo" -%}
<LayoutItem {{ item(65640, number, "logo", at) }} resizeMode="0" anchorPoint="4" mode="1" file="base64:{{ layouts.logo }}"/>
{%- elif own.kind == "arrow" -%}
<LayoutItem {{ item(65640, number, "north arrow", [at[0], at[1] + 0.38 * at[3], at[2], 0.62 * at[3]]) }} mapUuid="{{ uuid(1) }}" northMode="1" northOffset="0" resizeMode="0" anchorPoint="4" mode="0" file="base64:{{ layouts.arrow }}"/>
{{ label(number + 1, "north", t("N", "U"), [at[0], at[1], at[2], 0.36 * at[3]], own.size, true, centred=true) }}
{%- elif own.kind == "bar" -%}
<LayoutItem {{ item(65646, number, "scale bar", [at[0] + (at[2] - (0.55 * at[2] if atlas else own.mm)) / 2 - 12 * own.unit] + at[1:]) }} mapUuid="{{ uuid(1) }}" style="Single Box" unitType="km" unitLabel="km"
  numSegments="2" numSegmentsLeft="0" numUnitsPerSegment="{{ own.km / 2 }}" numMapUnitsPerScaleBarUnit="1" segmentSizeMode="{{ 1 if atlas else 0 }}" minBarWidth="{{ 0.3 * at[2] }}" maxBarWidth="{{ 0.7 * at[2] }}"
  height="{{ 4.5 * own.unit }}" labelBarSpace="{{ 3 * own.unit }}" boxContentSpace="{{ 3 * own.unit }}" outlineWidth="0.2">
  <text-style {{ text_style(own.size) }}/>
  <numericFormat id="basic"><Option type="Map"><Option type="QChar" name="decimal_separator" value="{{ t(".", ",") }}"/><Option type="bool" name="show_thousand_separator" value="false"/></Option></numericFormat>
  <strokeColor {{ ink }}/><fillColor {{ ink }}/><fillColor2 red="255" green="255" blue="255" alpha="255"/>
</LayoutItem>
{%- elif own.kind == "inset" -%}
<LayoutItem {{ item(65639, number, "inset", at, 0.15) }} drawCanvasItems="false" mapRotation="0" keepLayerSet="true" followPreset="false">
  {{ view(own.extent, sea, layout.inset) }}
  <crs>{{ system(crs if atlas else wgs84) }}</crs>
</LayoutItem>
{%- elif own.kind == "legend" -%}
{%- for list in own.lists %}
<LayoutItem {{ item(65642, number + loop.index0, own.id ~ ("" if loop.first else " 2"), [at[0] + loop.index0 * own.each, at[1], own.each, at[3]]) }} map_uuid="{{ uuid(1) }}" legendFilterByMap="0" title="" resizeToContents="1" columnCount="1"
  symbolWidth="{{ 0.77 * own.swatch }}" symbolHeight="{{ 0.8 * own.pitch }}" maxSymbolSize="{{ 0.8 * own.pitch }}" boxSpace="0" rasterBorder="1" rasterBorderColor="31,41,51,255" rasterBorderWidth="0.15">
  <styles>
    {%- for name in ["title", "group", "subgroup"] %}
    <style name="{{ name }}"><styleFont {{ font(own.size, true) }}/></style>
    {%- endfor %}
    <style name="symbol" marginTop="{{ 0.18 * own.pitch }}"><styleFont {{ font(own.size) }}/></style>
    <style name="symbolLabel" marginLeft="{{ 0.23 * own.swatch }}"><styleFont {{ font(own.size) }}/></style>
  </styles>
  <layer-tree-group>
  {%- for listed in list if listed.layer %}
    {#- The first entry of a raster's legend only names its band. #}
    {%- set first = 1 if listed.has_band else 0 %}
    <layer-tree-layer id="{{ listed.layer.id }}" name="{{ listed.layer.title }}" checked="Qt::Checked" expanded="1"><customproperties><Option type="Map">
      {%- if listed.entries %}
      {{ property("title-style", "hidden") }}
      <Option type="QString" name="legend/node-order" value="{% for class, _ in listed.entries %}{{ class + first }}{{ "" if loop.last else "," }}{% endfor %}"/>
      {%- for class, words in listed.entries %}{{ property("label-" ~ (class + first), words) }}{% endfor %}
      {%- endif %}
    </Option></customproperties></layer-tree-layer>
  {%- endfor %}
  </layer-tree-group>
</LayoutItem>
{%- endfor %}
{%- endif %}
{%- endfor %}
{%- if atlas %}
<Atlas enabled="1" coverageLayer="{{ atlas.coverage.id }}" coverageLayerName="{{ atlas.coverage.title }}" coverageLayerSource="./{{ atlas.coverage.source }}" coverageLayerProvider="ogr" hideCoverage="0"
  pageNameExpression="&quot;name&quot;" filenamePattern="@atlas_featurenumber || '_' || regexp_replace(&quot;name&quot;, '[^A-Za-z0-9]+', '_')"
  sortFeatures="1" sortKey="&quot;name&quot;" sortAscending="1" filterFeatures="1" featureFilter="{{ atlas.rank }} IS NOT NULL"/>
{%- endif %}
</Layout>
