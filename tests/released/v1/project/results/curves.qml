<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology|Labeling|Fields|MapTips" labelsEnabled="1">
<renderer-v2 type="singleSymbol">
  <symbols>
    <symbol name="0" type="line" alpha="0.5">
      <layer class="SimpleLine" enabled="1" pass="0">
<Option type="Map"><Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/><Option type="QString" name="line_color" value="#0072b2"/><Option type="QString" name="line_width" value="2.2"/><Option type="QString" name="line_width_unit" value="MM"/></Option>
      </layer>
    </symbol>
  </symbols>
</renderer-v2>
<labeling type="simple">
  <settings>
    <text-style fieldName="&#x27;R &#x27; || format_number(&quot;radius_ft&quot;, 0) || &#x27; ft&#x27;" isExpression="1" fontFamily="Arial" fontSize="9" fontSizeUnit="Point" fontWeight="75" textColor="35,35,35,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.9" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9"/>
    </text-style>
    <placement placement="6" dist="2" distUnits="MM" priority="5" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry" geometryGenerator="line_interpolate_point($geometry, length($geometry) &#x2f; 2)"/>
    <rendering drawLabels="1" obstacle="0"/>
    <dd_properties>
      <Option type="Map">
        <Option type="QString" name="name" value=""/>
        <Option type="QString" name="type" value="collection"/>
        <Option type="Map" name="properties">
<Option type="Map" name="Show">
  <Option type="bool" name="active" value="true"/>
  <Option type="int" name="type" value="3"/>
  <Option type="QString" name="expression" value="@map_scale &lt; 25000"/>
</Option>
<Option type="Map" name="Priority">
  <Option type="bool" name="active" value="true"/>
  <Option type="int" name="type" value="3"/>
  <Option type="QString" name="expression" value="3"/>
</Option>
<Option type="Map" name="PredefinedPositionOrder">
  <Option type="bool" name="active" value="true"/>
  <Option type="int" name="type" value="3"/>
  <Option type="QString" name="expression" value="if(($x_at(-1) - $x_at(0)) * ($y_at(-1) - $y_at(0)) &gt; 0, &#x27;BR,TL,TR,BL&#x27;, &#x27;TR,BL,BR,TL&#x27;)"/>
</Option>
        </Option>
      </Option>
    </dd_properties>
  </settings>
</labeling>
<aliases>
  <alias field="route" name="Route" index="0"/>
  <alias field="from_mp" name="From milepost" index="1"/>
  <alias field="to_mp" name="To milepost" index="2"/>
  <alias field="radius_ft" name="Radius (ft)" index="3"/>
  <alias field="curve_degree" name="Curve (degrees)" index="4"/>
  <alias field="length_ft" name="Length (ft)" index="5"/>
  <alias field="deflection_deg" name="Deflection (degrees)" index="6"/>
  <alias field="direction" name="Direction" index="7"/>
</aliases>
<previewExpression>"route"</previewExpression>
<mapTip>&lt;b&gt;[% coalesce(replace(replace(&quot;route&quot;, &#x27;&amp;&#x27;, &#x27;&amp;amp;&#x27;), &#x27;&lt;&#x27;, &#x27;&amp;lt;&#x27;), &#x27;–&#x27;) %]&lt;&#x2f;b&gt;&lt;br&gt;From milepost: [% coalesce(replace(replace(&quot;from_mp&quot;, &#x27;&amp;&#x27;, &#x27;&amp;amp;&#x27;), &#x27;&lt;&#x27;, &#x27;&amp;lt;&#x27;), &#x27;–&#x27;) %]&lt;br&gt;To milepost: [% coalesce(replace(replace(&quot;to_mp&quot;, &#x27;&amp;&#x27;, &#x27;&amp;amp;&#x27;), &#x27;&lt;&#x27;, &#x27;&amp;lt;&#x27;), &#x27;–&#x27;) %]&lt;br&gt;Radius (ft): [% coalesce(replace(replace(&quot;radius_ft&quot;, &#x27;&amp;&#x27;, &#x27;&amp;amp;&#x27;), &#x27;&lt;&#x27;, &#x27;&amp;lt;&#x27;), &#x27;–&#x27;) %]&lt;br&gt;Length (ft): [% coalesce(replace(replace(&quot;length_ft&quot;, &#x27;&amp;&#x27;, &#x27;&amp;amp;&#x27;), &#x27;&lt;&#x27;, &#x27;&amp;lt;&#x27;), &#x27;–&#x27;) %]&lt;br&gt;Deflection (degrees): [% coalesce(replace(replace(&quot;deflection_deg&quot;, &#x27;&amp;&#x27;, &#x27;&amp;amp;&#x27;), &#x27;&lt;&#x27;, &#x27;&amp;lt;&#x27;), &#x27;–&#x27;) %]&lt;br&gt;Direction: [% coalesce(replace(replace(&quot;direction&quot;, &#x27;&amp;&#x27;, &#x27;&amp;amp;&#x27;), &#x27;&lt;&#x27;, &#x27;&amp;lt;&#x27;), &#x27;–&#x27;) %]</mapTip>
<layerGeometryType>1</layerGeometryType>
</qgis>
