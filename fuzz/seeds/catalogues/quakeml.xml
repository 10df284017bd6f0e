<?xml version="1.0"?>
<q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2"><eventParameters>
<event publicID="a"><preferredOriginID>o2</preferredOriginID><preferredMagnitudeID>m2</preferredMagnitudeID>
<origin publicID="o1"><latitude><value>0</value></latitude><longitude><value>0</value></longitude></origin>
<origin publicID="o2"><time><value>2018-01-23T06:34:54.5Z</value></time><depth><value>43000</value></depth>
<latitude><value>-7.1</value></latitude><longitude><value>105.9</value></longitude></origin>
<magnitude publicID="m1"><mag><value>5.5</value></mag><type>mb</type></magnitude>
<magnitude publicID="m2"><mag><value>5.9</value></mag><type>Mww</type></magnitude>
</event></eventParameters></q:quakeml>
