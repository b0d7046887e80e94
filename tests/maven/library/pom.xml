<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <!-- Not the sample, whose modules use the goal `transform`. -->
  <parent>
    <groupId>plait</groupId>
    <artifactId>plait-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../../java</relativePath>
  </parent>
  <groupId>example</groupId>
  <artifactId>library</artifactId>

  <properties>
    <maven.compiler.release>11</maven.compiler.release>
    <maven.test.skip>false</maven.test.skip>
    <forkCount>0</forkCount>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>plait</groupId>
        <artifactId>plait-maven-plugin</artifactId>
        <version>0.1.0</version>
        <executions>
          <execution>
            <goals>
              <goal>optimise</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
