/**
 * Reads a topology file, assigns its addresses and routes, and writes each router's configuration. It needs no privilege
 * and changes nothing on the machine. It uses the router's configuration reader to check what it writes.
 */
package io.espalier.lab.topology;
