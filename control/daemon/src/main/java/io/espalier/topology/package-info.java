/**
 * Reads a network from a file into a TE database: GML, GraphML, SteinLib, PACE, or a lab's topology. Start at
 * {@link io.espalier.topology.TopologyFile}. It needs no privilege, and opens no file but the one that it is given.
 */
package io.espalier.topology;
