<?xml version="1.0" encoding="UTF-8"?>
<!--
  The messages in the two rings. Each record's Agrona message type is its template id.
  The records in io.espalier.shm.command and io.espalier.shm.event say what the fields mean.
  A change here needs a new SharedFile.FORMAT_VERSION.
-->
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="io.espalier.shm.wire" id="4875" version="0"
                   byteOrder="littleEndian">
  <types>
    <composite name="messageHeader">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16"/>
    </composite>
    <composite name="groupSizeEncoding">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint16"/>
    </composite>
    <composite name="text">
      <type name="length" primitiveType="uint16"/>
      <type name="varData" primitiveType="uint8" length="0" characterEncoding="UTF-8"/>
    </composite>
    <composite name="bytes">
      <type name="length" primitiveType="uint16"/>
      <type name="varData" primitiveType="uint8" length="0"/>
    </composite>
    <!-- An enumeration travels as the ordinal of its Java constant. -->
    <type name="ordinal" primitiveType="uint8"/>
    <type name="flag" primitiveType="uint8"/>
  </types>

  <!-- Commands. Every one begins with its number. -->

  <sbe:message name="OpenPort" id="1">
    <field name="number" id="1" type="int64"/>
    <field name="mac" id="2" type="int64"/>
    <field name="mtu" id="3" type="int32"/>
    <field name="vlan" id="4" type="int32"/>
    <field name="queues" id="5" type="int32"/>
    <field name="descriptors" id="6" type="int32"/>
    <field name="sharing" id="7" type="ordinal"/>
    <field name="kind" id="8" type="ordinal"/>
    <field name="mpls" id="9" type="flag"/>
    <data name="name" id="10" type="text"/>
    <data name="device" id="11" type="text"/>
  </sbe:message>

  <sbe:message name="ClosePort" id="2">
    <field name="number" id="1" type="int64"/>
    <data name="name" id="2" type="text"/>
  </sbe:message>

  <sbe:message name="SetNextHop" id="3">
    <field name="number" id="1" type="int64"/>
    <field name="id" id="2" type="int64"/>
    <field name="port" id="3" type="int64"/>
    <field name="mac" id="4" type="int64"/>
  </sbe:message>

  <sbe:message name="RemoveNextHop" id="4">
    <field name="number" id="1" type="int64"/>
    <field name="id" id="2" type="int64"/>
  </sbe:message>

  <sbe:message name="Install" id="5">
    <field name="number" id="1" type="int64"/>
    <field name="key" id="2" type="int64"/>
    <field name="bitsPerSecond" id="3" type="int64"/>
    <field name="burstBytes" id="4" type="int64"/>
    <field name="trafficClass" id="5" type="int8"/>
    <field name="payload" id="6" type="ordinal"/>
    <field name="ttlMode" id="7" type="ordinal"/>
    <!-- The branches after this many are the backups, in the order of those that they stand in for. -->
    <field name="fanOut" id="9" type="uint16"/>
    <field name="bud" id="10" type="uint8"/>
    <group name="branches" id="8">
      <field name="target" id="1" type="int64"/>
      <field name="action" id="2" type="ordinal"/>
      <field name="backups" id="4" type="uint16"/>
      <group name="labels" id="3">
        <field name="label" id="1" type="int32"/>
      </group>
    </group>
  </sbe:message>

  <sbe:message name="Remove" id="6">
    <field name="number" id="1" type="int64"/>
    <field name="key" id="2" type="int64"/>
  </sbe:message>

  <!--
    Sets a match, or with a tree of 0 removes it. An empty group matches every frame.
    For a filter, the tree is 1 to deliver and -1 to withhold.
  -->
  <sbe:message name="SetMatch" id="7">
    <field name="number" id="1" type="int64"/>
    <field name="tree" id="2" type="int64"/>
    <field name="prefixLength" id="3" type="int32"/>
    <field name="filter" id="7" type="flag"/>
    <data name="port" id="4" type="text"/>
    <data name="group" id="5" type="bytes"/>
    <data name="source" id="6" type="bytes"/>
  </sbe:message>

  <sbe:message name="Sweep" id="8">
    <field name="number" id="1" type="int64"/>
  </sbe:message>

  <sbe:message name="ReadTree" id="9">
    <field name="number" id="1" type="int64"/>
    <field name="key" id="2" type="int64"/>
  </sbe:message>
  <sbe:message name="SwitchNextHop" id="10">
    <field name="number" id="1" type="int64"/>
    <field name="id" id="2" type="int64"/>
    <field name="toBackup" id="3" type="flag"/>
  </sbe:message>
  <sbe:message name="SetBfd" id="11">
    <field name="number" id="1" type="int64"/>
    <field name="nextHop" id="2" type="int64"/>
    <field name="transmitUs" id="3" type="int32"/>
    <field name="receiveUs" id="4" type="int32"/>
    <field name="multiplier" id="5" type="int32"/>
    <data name="local" id="6" type="bytes"/>
    <data name="peer" id="7" type="bytes"/>
  </sbe:message>
  <sbe:message name="RemoveBfd" id="12">
    <field name="number" id="1" type="int64"/>
    <field name="nextHop" id="2" type="int64"/>
  </sbe:message>
  <sbe:message name="ReadTable" id="13">
    <field name="number" id="1" type="int64"/>
    <field name="position" id="2" type="int64"/>
  </sbe:message>
  <sbe:message name="Send" id="14">
    <field name="number" id="1" type="int64"/>
    <field name="nextHop" id="2" type="int64"/>
    <field name="ttl" id="3" type="int32"/>
    <group name="labels" id="4">
      <field name="label" id="1" type="int32"/>
    </group>
    <data name="ip" id="5" type="bytes"/>
  </sbe:message>

  <!-- Events. The items of a table page come before it, as SetNextHop and Install messages. -->

  <sbe:message name="Done" id="101">
    <field name="number" id="1" type="int64"/>
  </sbe:message>

  <sbe:message name="Refused" id="102">
    <field name="number" id="1" type="int64"/>
    <field name="reason" id="2" type="ordinal"/>
    <data name="sentence" id="3" type="text"/>
  </sbe:message>

  <sbe:message name="PortStatus" id="103">
    <field name="mac" id="1" type="int64"/>
    <field name="megabitsPerSecond" id="2" type="int32"/>
    <field name="up" id="3" type="flag"/>
    <field name="sharing" id="4" type="flag"/>
    <data name="name" id="5" type="text"/>
    <data name="driver" id="6" type="text"/>
  </sbe:message>

  <sbe:message name="TreeCounts" id="104">
    <field name="number" id="1" type="int64"/>
    <field name="packets" id="2" type="int64"/>
    <field name="bytes" id="3" type="int64"/>
    <field name="policed" id="4" type="int64"/>
    <group name="branches" id="5">
      <field name="packets" id="1" type="int64"/>
      <field name="bytes" id="2" type="int64"/>
      <field name="drops" id="3" type="int64"/>
    </group>
  </sbe:message>

  <sbe:message name="EchoRequest" id="105">
    <data name="port" id="1" type="text"/>
    <data name="frame" id="2" type="bytes"/>
  </sbe:message>
  <sbe:message name="NextHopSwitched" id="106">
    <field name="id" id="1" type="int64"/>
    <field name="onBackup" id="2" type="flag"/>
  </sbe:message>
  <sbe:message name="BfdStatus" id="107">
    <field name="nextHop" id="1" type="int64"/>
    <field name="losses" id="2" type="int64"/>
    <field name="detectionUs" id="3" type="int64"/>
    <field name="state" id="4" type="ordinal"/>
    <field name="diagnostic" id="5" type="ordinal"/>
    <field name="lost" id="6" type="flag"/>
  </sbe:message>
  <sbe:message name="TablePage" id="108">
    <field name="number" id="1" type="int64"/>
    <field name="nextPosition" id="2" type="int64"/>
  </sbe:message>
</sbe:messageSchema>
