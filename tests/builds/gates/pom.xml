<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Checkers that run after packaging, a source jar, and a coverage report between Plait and the jar. -->
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>gates</artifactId>
  <version>1</version>
  <properties>
    <maven.compiler.source>1.8</maven.compiler.source>
    <maven.compiler.target>1.8</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>
  <dependencies>
    <dependency><groupId>junit</groupId><artifactId>junit</artifactId><version>4.13.2</version><scope>test</scope></dependency>
  </dependencies>
  <build>
    <sourceDirectory>../strict/src/main/java</sourceDirectory>
    <testSourceDirectory>../strict/src/test/java</testSourceDirectory>
    <plugins>
      <!-- Maven's own plugins are left at the versions that it comes with. -->
      <plugin>
        <groupId>plait</groupId><artifactId>plait-maven-plugin</artifactId><version>0.1.0</version>
        <executions><execution><goals><goal>optimise</goal></goals></execution></executions>
      </plugin>
      <plugin>
        <groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId><version>0.8.13</version>
        <executions><execution><goals><goal>prepare-agent</goal></goals></execution>
          <execution><id>report</id><phase>prepare-package</phase><goals><goal>report</goal></goals></execution></executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId><version>3.3.1</version>
        <executions><execution><goals><goal>jar-no-fork</goal></goals></execution></executions>
      </plugin>
      <plugin>
        <artifactId>maven-checkstyle-plugin</artifactId><version>3.6.0</version>
        <executions><execution><goals><goal>check</goal></goals></execution></executions>
        <configuration>
          <checkstyleRules>
            <module name="Checker">
              <module name="LineLength"><property name="max" value="80"/></module>
              <module name="TreeWalker"><module name="CyclomaticComplexity"><property name="max" value="2"/></module></module>
            </module>
          </checkstyleRules>
        </configuration>
      </plugin>
      <plugin>
        <groupId>com.github.spotbugs</groupId><artifactId>spotbugs-maven-plugin</artifactId><version>4.9.8.1</version>
        <executions><execution><goals><goal>check</goal></goals></execution></executions>
        <configuration>
          <threshold>Low</threshold>
          <fork>false</fork>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
