<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
  <networkStructure>
    <nodes coordinatesType="geographical">
      <node id="Paris"><coordinates><x>2.35</x><y>48.86</y></coordinates></node>
      <node id="Zürich"><coordinates><x>8.54</x><y>47.37</y></coordinates></node>
      <node id="Köln"><coordinates><x>6.96</x><y>50.94</y></coordinates></node>
      <node id="Genève"><coordinates><x>6.14</x><y>46.2</y></coordinates></node>
    </nodes>
    <links>
      <link id="L0"><source>Genève</source><target>Köln</target></link>
      <link id="L1"><source>Köln</source><target>Paris</target></link>
      <link id="L2"><source>Paris</source><target>Genève</target></link>
      <link id="L3"><source>Paris</source><target>Zürich</target></link>
      <link id="L4"><source>Zürich</source><target>Genève</target></link>
    </links>
  </networkStructure>
  <demands>
    <demand id="D0"><source>Paris</source><target>Zürich</target><demandValue>3</demandValue></demand>
    <demand id="D1"><source>Köln</source><target>Genève</target><demandValue>1.5</demandValue></demand>
  </demands>
</network>
