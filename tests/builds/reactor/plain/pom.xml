<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Has nothing to rewrite. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>plain</artifactId>
</project>
