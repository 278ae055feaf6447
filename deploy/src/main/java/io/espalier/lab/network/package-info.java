/**
 * A topology brought to life: a namespace for each node, a veth pair or a bridge for each link, and real router
 * processes. It drives the routers only through their commands, as an operator would.
 */
package io.espalier.lab.network;
