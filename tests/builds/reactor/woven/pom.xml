<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- A tool adds to its classes after compilation, here JaCoCo's offline instrumentation. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>woven</artifactId>
  <build>
    <sourceDirectory>../../waves</sourceDirectory>
    <plugins>
      <plugin>
        <groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId>
        <executions><execution><goals><goal>instrument</goal></goals></execution></executions>
      </plugin>
    </plugins>
  </build>
</project>
