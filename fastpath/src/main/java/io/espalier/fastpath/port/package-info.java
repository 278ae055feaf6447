/**
 * Ports, the devices behind them and the pools that they receive into. The command thread opens and changes them, and
 * gives the workers an immutable {@link io.espalier.fastpath.port.PortMap}. It uses the table and host packages.
 */
package io.espalier.fastpath.port;
