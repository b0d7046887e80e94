<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Runs a program that spoils one file of Plait's output. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>faulty</artifactId>
  <properties>
    <plait.executable>${project.basedir}/spoil.sh</plait.executable>
  </properties>
</project>
