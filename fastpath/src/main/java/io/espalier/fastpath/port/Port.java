package io.espalier.fastpath.port;

/**
 * A port as the workers see it.
 *
 * @param id the digest of its name, by which the tables know it
 * @param mac in wire order
 * @param vlan zero unless it is a sub-interface
 * @param number that of its device. In the pipelined layout it decides which worker sends on the port.
 */
public record Port(int index, long id, long mac, int mtu, boolean mpls, int vlan, Wire wire, int number) {}
