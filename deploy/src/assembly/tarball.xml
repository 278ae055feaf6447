<?xml version="1.0" encoding="UTF-8"?>
<!-- The relocatable tree again, with what the Debian package has besides. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>amd64</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>espalier-${project.version}</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>target/espalier</directory>
      <outputDirectory/>
    </fileSet>
    <fileSet>
      <directory>target/share</directory>
      <outputDirectory>share</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>share/doc/espalier</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>src/package</directory>
      <outputDirectory>share/espalier</outputDirectory>
      <includes>
        <include>router.yaml</include>
        <include>systemd/*</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
