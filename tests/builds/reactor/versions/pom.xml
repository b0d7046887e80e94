<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- A multi-release jar. Only the base version of Step is free of effects. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>versions</artifactId>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions><execution>
          <id>java17</id>
          <goals><goal>compile</goal></goals>
          <configuration>
            <release>17</release>
            <compileSourceRoots><root>${project.basedir}/src/main/java17</root></compileSourceRoots>
            <multiReleaseOutput>true</multiReleaseOutput>
          </configuration>
        </execution></executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive><manifestEntries><Multi-Release>true</Multi-Release></manifestEntries></archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
