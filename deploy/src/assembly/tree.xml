<?xml version="1.0" encoding="UTF-8"?>
<!-- The relocatable tree in target/espalier. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>tree</id>
  <formats>
    <format>dir</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <fileSets>
    <fileSet>
      <directory>src/dist/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>src/dist/lib</directory>
      <outputDirectory>lib</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>../native-bindings/target/native</directory>
      <outputDirectory>lib/native</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>examples</directory>
      <outputDirectory>examples</outputDirectory>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
    </dependencySet>
  </dependencySets>
</assembly>
