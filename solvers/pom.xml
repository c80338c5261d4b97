<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.sparkrpca</groupId>
    <artifactId>spark-rpca-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>solvers</artifactId>
  <description>The robust PCA algorithms and the loop that runs them</description>

  <properties>
    <test.concurrent>true</test.concurrent>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sparkrpca</groupId>
      <artifactId>distributed-linalg</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sparkrpca</groupId>
      <artifactId>distributed-linalg</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
