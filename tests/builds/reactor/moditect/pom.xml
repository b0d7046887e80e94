<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- A descriptor that is generated from the finished jar, and exports whatever that holds. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>moditect</artifactId>
  <properties>
    <maven.compiler.release>8</maven.compiler.release>
  </properties>
  <build>
    <sourceDirectory>../../waves</sourceDirectory>
    <plugins>
      <plugin>
        <groupId>org.moditect</groupId><artifactId>moditect-maven-plugin</artifactId><version>1.2.2.Final</version>
        <executions><execution><phase>package</phase><goals><goal>add-module-info</goal></goals></execution></executions>
        <configuration>
          <jvmVersion>9</jvmVersion>
          <overwriteExistingFiles>true</overwriteExistingFiles>
          <module><moduleInfo><name>demo</name></moduleInfo></module>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
