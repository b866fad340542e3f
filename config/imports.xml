<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
  "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- The commands and Python use meshes and boundary elements as any program would. -->
<import-control pkg="org.h2bem.experiments" strategyOnMismatch="allowed">
  <disallow pkg="org.h2bem.bem.internal"/>
  <disallow pkg="org.h2bem.mesh.internal"/>
</import-control>
