<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Classes for Java 8 with a descriptor: all is compiled for Java 9, and then all but the descriptor again. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>eight</artifactId>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution><id>default-compile</id><configuration><release>9</release></configuration></execution>
          <execution>
            <id>base</id>
            <goals><goal>compile</goal></goals>
            <configuration><release>8</release><excludes><exclude>module-info.java</exclude></excludes></configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
