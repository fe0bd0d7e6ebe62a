<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.spectrail.Spectrail</id>
  <name>Spectrail</name>
  <summary>Spectral reverb for sound design</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT AND GPL-2.0-or-later</project_license>
  <description>
    <p>
      Spectrail plays a file or a live input through a reverb in which the envelope of each frequency bin shapes
      noise. Tails can be frozen, transposed, made to glide and layered, and their decay can be drawn.
    </p>
    <p>
      It shows the spectrogram of the input beside the envelopes, compares two presets at equal loudness, and
      records or exports the result.
    </p>
  </description>
  <launchable type="desktop-id">app.spectrail.Spectrail.desktop</launchable>
  <provides>
    <binary>spectrail</binary>
    <binary>spectrail-cli</binary>
    <mediatype>application/x-spectrail-project</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
