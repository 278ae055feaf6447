<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.espalier</groupId>
    <artifactId>espalier</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>espalier-path-computation</artifactId>
  <description>The TE database and the algorithms that compute trees on it</description>

  <dependencies>
    <!-- For the address types alone. -->
    <dependency>
      <groupId>io.espalier</groupId>
      <artifactId>espalier-rsvp-codec</artifactId>
    </dependency>
  </dependencies>
</project>
