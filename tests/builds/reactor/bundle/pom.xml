<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- An OSGi bundle that exports whatever it holds. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>bundle</artifactId>
  <packaging>bundle</packaging>
  <build>
    <sourceDirectory>../../waves</sourceDirectory>
    <plugins>
      <plugin>
        <groupId>org.apache.felix</groupId><artifactId>maven-bundle-plugin</artifactId><version>5.1.9</version><extensions>true</extensions>
        <configuration>
          <instructions><Export-Package>*</Export-Package></instructions>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
