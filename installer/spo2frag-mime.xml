<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-spo2frag">
    <comment>SPO2FRAG project</comment>
    <icon name="spo2frag"/>
    <glob pattern="*.spo2frag"/>
  </mime-type>
</mime-info>
