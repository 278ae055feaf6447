/**
 * Watches a lab from outside its routers: numbered datagrams from a host's UDP socket, what other hosts' sockets get of
 * them, and every frame on every link. It trusts no router's counters.
 */
package io.espalier.lab.probe;
