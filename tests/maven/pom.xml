<?xml version="1.0" encoding="UTF-8"?>
<!-- A project with three modules and an annotation processor, which tests/it/maven.rs builds. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <!-- Only for the versions of Maven's own plugins. -->
  <parent>
    <groupId>plait</groupId>
    <artifactId>plait-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../java</relativePath>
  </parent>
  <groupId>example</groupId>
  <artifactId>sample</artifactId>
  <packaging>pom</packaging>

  <modules>
    <module>library</module>
    <module>core</module>
    <module>app</module>
  </modules>

  <build>
    <plugins>
      <plugin>
        <groupId>plait</groupId>
        <artifactId>plait-maven-plugin</artifactId>
        <version>0.1.0</version>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
              <goal>transform</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
