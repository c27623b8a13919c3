<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.octavo</groupId>
    <artifactId>octavo</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>octavo-s3-tests</artifactId>
  <description>Tests of the running product, with real clients.</description>

  <dependencies>
    <dependency>
      <groupId>io.octavo</groupId>
      <artifactId>octavo-gateway</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
