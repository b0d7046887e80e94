<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- A named module, with a sealed type that only a named module may have, and a resource. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>core</artifactId>
  <properties>
    <maven.compiler.release>17</maven.compiler.release>
  </properties>
</project>
