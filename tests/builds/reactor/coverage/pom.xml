<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Counts the coverage that app's tests give to core. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>coverage</artifactId>
  <packaging>pom</packaging>
  <dependencies>
    <dependency><groupId>example</groupId><artifactId>core</artifactId><version>1</version></dependency>
    <dependency><groupId>example</groupId><artifactId>app</artifactId><version>1</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId>
        <executions><execution><phase>verify</phase><goals><goal>report-aggregate</goal></goals></execution></executions>
      </plugin>
    </plugins>
  </build>
</project>
