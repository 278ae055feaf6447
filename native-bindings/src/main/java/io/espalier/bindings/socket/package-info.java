/**
 * The sockets that the JDK lacks, raw IP and netlink, and a way to sleep on them. For the control process: these calls
 * allocate, and nothing here uses DPDK.
 */
package io.espalier.bindings.socket;
