{#- A layer's style, for its .qml and for the project. Sizes are in mm. -#}

{%- macro options(values) -%}
<Option type="Map">{% for name, value in values|dictsort %}<Option type="QString" name="{{ name }}" value="{{ value }}"/>{% endfor %}</Option>
{%- endmacro -%}

{#- An expression in place of an item's or a symbol's setting. -#}
{%- macro defined(expressions) -%}
<Option type="Map"><Option type="QString" name="name" value=""/><Option type="Map" name="properties">
{%- for name, expression in expressions|dictsort -%}
<Option type="Map" name="{{ name }}"><Option type="bool" name="active" value="true"/><Option type="QString" name="expression" value="{{ expression }}"/><Option type="int" name="type" value="3"/></Option>
{%- endfor -%}
</Option><Option type="QString" name="type" value="collection"/></Option>
{%- endmacro -%}

{%- macro symbol(type, class, values, name=0, by={}, under={}) -%}
<symbol type="{{ type }}" name="{{ name }}" alpha="1" clip_to_extent="1">
{%- if under %}<layer class="{{ class }}" enabled="1" pass="0" locked="0">{{ options(under) }}</layer>{% endif -%}
<layer class="{{ class }}" enabled="1" pass="0" locked="0">{{ options(values) }}
{%- if by %}<data_defined_properties>{{ defined(by) }}</data_defined_properties>{% endif %}</layer></symbol>
{%- endmacro -%}

{%- macro marker(shape, size, colour, edge, by={}, name=0) -%}
{{ symbol("marker", "SimpleMarker", {"name": shape, "size": size, "color": colour, "outline_color": edge, "outline_width": 0.35 if shape == "equilateral_triangle" else 0.2 if size > 1 else 0.05}, name, by) }}
{%- endmacro -%}

{%- macro line(colour, width, cased=false) -%}
{{ symbol("line", "SimpleLine", {"line_color": colour, "line_width": width, "joinstyle": "round", "capstyle": "round"},
  under={"line_color": "255,255,255,200", "line_width": width + 0.35, "joinstyle": "round"} if cased else {}) }}
{%- endmacro -%}

{%- macro fill(colour, edge="0,0,0,0", width=0, name=0, by={}) -%}
{{ symbol("fill", "SimpleFill", {"color": colour, "style": "solid", "outline_color": edge, "outline_width": width, "joinstyle": "round"}, name, by) }}
{%- endmacro -%}

{%- macro outline(colour, width, dashes="solid") -%}
{{ symbol("fill", "SimpleFill", {"style": "no", "outline_color": colour, "outline_width": width, "outline_style": dashes, "joinstyle": "round"}) }}
{%- endmacro -%}

{%- macro text_style(size, weight=50, colour="31,41,51,255") -%}
fontFamily="Arial" fontSize="{{ size }}" fontSizeUnit="Point" fontWeight="{{ weight }}" {% if weight > 50 %}namedStyle="Bold" forcedBold="1" {% endif %}textColor="{{ colour }}" textOpacity="1" allowHtml="0"
{%- endmacro -%}

{%- macro labels(expression, size, placement, least, weight=50, part="") -%}
<labeling type="simple"><settings>
  <text-style fieldName="{{ expression }}" isExpression="1" {{ text_style(size, weight) }}>
    <text-buffer bufferDraw="1" bufferSize="0.6" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.8"/>
  </text-style>
  <placement placement="{{ placement }}" placementFlags="9" centroidInside="1" dist="{{ 0.5 if placement == 6 else 0 }}" distUnits="MM" offsetType="1" priority="5"{% if part %} geometryGeneratorEnabled="1" geometryGeneratorType="PolygonGeometry" geometryGenerator="{{ part }}"{% endif %}/>
  <rendering drawLabels="1" obstacle="0" minFeatureSize="{{ least }}"/>
</settings></labeling>
{%- endmacro -%}

{%- macro attributes(style) -%}
hasScaleBasedVisibilityFlag="0" labelsEnabled="{{ 1 if style.labels or style.kind == "epicentre" else 0 }}"
{%- endmacro -%}

{%- macro body(style) -%}
{%- if style.kind == "raster" -%}
<pipe>
  <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="{{ style.min }}" classificationMax="{{ style.max }}">
    <rastershader><colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0" minimumValue="{{ style.min }}" maximumValue="{{ style.max }}">
    {%- for class in style.classes %}
      <item value="{{ class.value }}" color="{{ class.colour }}" alpha="255" label="{{ class.label }}"/>
    {%- else %}
      <item value="inf" color="#c8c8c8" alpha="255" label="{{ t("No values", "Tanpa nilai") }}"/>
    {%- endfor %}
    </colorrampshader></rastershader>
  </rasterrenderer>
</pipe>
{%- elif style.kind == "relief" -%}
<pipe>
  <rasterrenderer type="singlebandgray" grayBand="1" gradient="BlackToWhite" opacity="1" alphaBand="-1">
    <contrastEnhancement><minValue>0</minValue><maxValue>255</maxValue><algorithm>StretchToMinimumMaximum</algorithm></contrastEnhancement>
  </rasterrenderer>
  <rasterresampler zoomedInResampler="bilinear" zoomedOutResampler="bilinear" maxOversampling="2"/>
</pipe>
{#- Multiply. #}
<blendMode>6</blendMode>
{%- elif style.kind == "paletted" -%}
<pipe>
  <rasterrenderer type="paletted" band="1" opacity="1" alphaBand="-1"><colorPalette>
  {%- for class in style.classes %}
    <paletteEntry value="{{ class.value }}" color="{{ class.colour }}" alpha="255" label="{{ class.label }}"/>
  {%- endfor %}
  </colorPalette></rasterrenderer>
</pipe>
{%- elif style.kind == "classes" -%}
<renderer-v2 type="categorizedSymbol" attr="class_no">
  <categories>
  {%- for class in style.classes %}
    <category value="{{ loop.index }}" symbol="{{ loop.index0 }}" label="{{ class.label }}" render="true"/>
  {%- endfor %}
  </categories>
  <symbols>
  {%- for class in style.classes %}
    {{ fill(class.colour, "43,33,24,90", 0.1, loop.index0) }}
  {%- endfor %}
  </symbols>
</renderer-v2>
{% if style.labels %}{{ labels(style.labels, 9, 4, 6, 75, style.labelled|default("")) }}{% endif %}
{%- elif style.kind == "graduated" -%}
<renderer-v2 type="graduatedSymbol" attr="{{ style.by }}" graduatedMethod="GraduatedColor">
  <ranges>
  {%- for class in style.classes %}
    <range lower="{{ class.range[0] }}" upper="{{ class.range[1] }}" symbol="{{ loop.index0 }}" label="{{ class.label }}" render="true"/>
  {%- endfor %}
  </ranges>
  <symbols>
  {%- for class in style.classes %}
    {{ fill(class.colour, name=loop.index0) if style.shape == "fill" else marker(style.shape, 1.8 if style.shape == "circle" else 2.8, class.colour, "#111111", name=loop.index0) }}
  {%- endfor %}
  </symbols>
</renderer-v2>
{%- elif style.kind == "sea" -%}
<renderer-v2 type="invertedPolygonRenderer" preprocessing="0">
  <renderer-v2 type="singleSymbol"><symbols>{{ fill("255,255,255,125") }}</symbols></renderer-v2>
</renderer-v2>
{%- elif style.kind == "inset" -%}
<renderer-v2 type="categorizedSymbol" attr="kind">
  <categories>
    <category value="land" symbol="0" label="{{ t("Land", "Daratan") }}" render="true"/>
    <category value="map" symbol="1" label="{{ t("The map", "Cakupan peta") }}" render="true"/>
  </categories>
  <symbols>{{ fill("#fbfaf5", "#7f96a8", 0.1) }}{{ fill("196,0,26,38", style.fault, 0.35, 1) }}</symbols>
</renderer-v2>
{%- else -%}
{%- set is_page = "$id = @atlas_featureid" -%}
<renderer-v2 type="singleSymbol"><symbols>
{% if style.kind == "contours" %}{{ line("43,33,24,130", 0.15) }}
{%- elif style.kind == "rupture" %}{{ line("#111111", 0.45, true) }}
{%- elif style.kind == "faults" %}{{ line(style.fault, 0.4, true) }}
{%- elif style.kind == "areas" %}{{ outline(style.fault, 0.25, "dot") }}
{%- elif style.kind == "zones" %}{{ outline("#3c4650", 0.16) }}
{%- elif style.kind == "page" %}{{ fill("0,0,0,0", "#111111", 0.7, by={"fillColor": "if(" ~ is_page ~ ", '0,0,0,0', '255,255,255,130')", "outlineColor": "if(" ~ is_page ~ ", '17,17,17,255', '0,0,0,0')"}) }}
{%- elif style.kind == "places" %}{{ fill("#fbfaf5", "#7f96a8", 0.1, by={"fillColor": "if(" ~ is_page ~ ", '#c4001a', '#fbfaf5')"}) }}
{%- elif style.kind == "coast" %}{{ outline("#3d5c75", 0.18) }}
{%- elif style.kind == "land" %}{{ fill(style.land) }}
{%- elif style.kind == "epicentre" %}{{ marker("star", 5, "#111111", "#ffffff") }}
{%- elif style.kind == "events" %}{{ marker("circle", 2, "255,255,255,64", "34,34,34,190", {"size": 'clamp(0.5, 1.3 * 1.55 ^ ("magnitude" - 5), 7)'}) }}
{%- elif style.kind == "towns" %}{{ marker("square", 1.2, "#1f2933", "#ffffff") }}
{%- elif style.kind == "stations" %}{{ marker("equilateral_triangle", 2.8, "#ffffff", "#111111") }}
{%- else %}{{ marker("circle", 1.4 if style.kind == "points" else 0.6, "#222222", "#ffffff") }}
{%- endif %}
</symbols></renderer-v2>
{% if style.kind == "zones" %}{{ labels(style.labels, 7.5, 0, 11) }}
{%- elif style.kind == "towns" %}{{ labels(style.labels, 8, 6, 0) }}
{%- elif style.labels %}{{ labels(style.labels, 7, 2, 25) }}
{%- elif style.kind == "epicentre" %}
{#- It has no label, but keeps others off. #}
<labeling type="simple"><settings><text-style/><placement placement="1"/><rendering drawLabels="0" obstacle="1" obstacleFactor="2"/></settings></labeling>
{%- endif %}
{%- endif -%}
{%- endmacro -%}
