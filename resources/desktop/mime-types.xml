<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-spectrail-project">
    <comment>Spectrail project</comment>
    <sub-class-of type="application/json"/>
    <icon name="app.spectrail.Spectrail"/>
    <glob pattern="*.spectrail"/>
  </mime-type>
</mime-info>
