<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- A loop in a class that uses what a processor makes of it. No debugging tables, and a file that is not compiled. -->
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>reactor</artifactId><version>1</version></parent>
  <artifactId>generated</artifactId>
  <dependencies>
    <dependency><groupId>com.google.auto.value</groupId><artifactId>auto-value-annotations</artifactId><version>1.11.0</version><scope>provided</scope></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs><arg>-g:none</arg></compilerArgs>
          <debug>false</debug>
          <excludes><exclude>**/Draft.java</exclude></excludes>
          <annotationProcessorPaths>
            <path><groupId>com.google.auto.value</groupId><artifactId>auto-value</artifactId><version>1.11.0</version></path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
