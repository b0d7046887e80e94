<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>plait</groupId>
    <artifactId>plait-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>plait.gradle.plugin</artifactId>
  <packaging>pom</packaging>
  <name>Plait Gradle plugin marker</name>
  <description>Leads Gradle from the plugin id `plait` to the plugin.</description>

  <dependencies>
    <dependency>
      <groupId>plait</groupId>
      <artifactId>plait-gradle-plugin</artifactId>
      <version>0.1.0</version>
    </dependency>
  </dependencies>
</project>
