<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>example</groupId>
    <artifactId>sample</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>app</artifactId>

  <properties>
    <maven.test.skip>false</maven.test.skip>
    <forkCount>0</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>example</groupId>
      <artifactId>core</artifactId>
      <version>0.1.0</version>
    </dependency>
    <dependency>
      <groupId>example</groupId>
      <artifactId>library</artifactId>
      <version>0.1.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration combine.self="override">
          <release>11</release>
          <encoding>windows-1252</encoding>
          <annotationProcessors>core.Generator</annotationProcessors>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
