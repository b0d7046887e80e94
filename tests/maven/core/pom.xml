<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>example</groupId>
    <artifactId>sample</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>core</artifactId>

  <dependencies>
    <!-- For the annotations alone: the rewritten code must not rely on it. -->
    <dependency>
      <groupId>plait</groupId>
      <artifactId>plait-runtime</artifactId>
      <version>0.1.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
