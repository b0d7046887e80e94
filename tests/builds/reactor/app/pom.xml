<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- A second named module with a copy of the support. Its tests say which classes they see. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>app</artifactId>
  <properties>
    <maven.compiler.release>17</maven.compiler.release>
  </properties>
  <dependencies>
    <dependency><groupId>example</groupId><artifactId>core</artifactId><version>1</version></dependency>
    <dependency><groupId>junit</groupId><artifactId>junit</artifactId><version>4.13.2</version><scope>test</scope></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId>
        <executions><execution><goals><goal>prepare-agent</goal></goals></execution></executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId><version>3.5.2</version>
        <executions><execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution></executions>
      </plugin>
    </plugins>
  </build>
</project>
