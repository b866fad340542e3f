<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.h2bem</groupId>
    <artifactId>h2bem-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>bem</artifactId>
  <description>Galerkin boundary-element operators as H2-matrices</description>

  <dependencies>
    <dependency>
      <groupId>org.h2bem</groupId>
      <artifactId>meshes</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.h2bem</groupId>
      <artifactId>h2core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-gamma</artifactId>
      <version>1.2</version>
    </dependency>
  </dependencies>
</project>
