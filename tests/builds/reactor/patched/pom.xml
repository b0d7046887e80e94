<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- A class is changed after compilation, in a way that leaves no mark. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>patched</artifactId>
  <build>
    <sourceDirectory>../../waves</sourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId><version>3.1.0</version>
        <executions><execution><phase>process-classes</phase><goals><goal>run</goal></goals></execution></executions>
        <configuration>
          <target><replace file="target/classes/demo/Waves.class" encoding="ISO-8859-1" token="cos" value="tan"/></target>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
