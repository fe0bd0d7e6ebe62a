<?xml version="1.0" encoding="UTF-8"?>
<!-- Made for these tests, in the layout of FDverb's plug-in presets. -->
<Parameters presetName="Caf&#233; &amp; more">
  <PARAM id="FFTSIZE" value="7.0"/>
  <PARAM id="ENVMODE" value="1.0"/>
  <PARAM id="DECAY" value="1250.0"/>
  <PARAM id="COLOR" value="1.5"/>
  <PARAM id="TILT" value="-0.5"/>
  <PARAM id="SHIFT" value="3.0"/>
  <PARAM id="DRIFT" value="-1.0"/>
  <PARAM id="LINK" value="1.0"/>
  <PARAM id="WIDTH" value="1.25"/>
  <PARAM id="LOWCUT" value="90.0"/>
  <PARAM id="HIGHCUT" value="7000.0"/>
  <PARAM id="ERTAPS" value="8.9999999"/>
  <PARAM id="PREDELAY" value="14.0"/>
  <PARAM id="TAILDELAY" value="130.0"/>
  <PARAM id="DRY" value="-3.0"/>
  <PARAM id="ERLEVEL" value="-60.0"/>
  <PARAM id="TAIL" value="-8.0"/>
  <PARAM id="FREEZE" value="1.0"/>
  <PARAM id="FREEZEINPUT" value="1.0"/>
</Parameters>
