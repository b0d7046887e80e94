<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>plait</groupId>
    <artifactId>plait-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>plait-runtime</artifactId>
  <name>Plait annotations and run-time support</name>
  <description>The packages plait.annotation and plait.runtime. They need only the JDK.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>plait.runtime</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
