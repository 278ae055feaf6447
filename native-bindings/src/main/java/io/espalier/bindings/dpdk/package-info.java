/**
 * DPDK's devices, pools and packet buffers, through a thin C shim that exports its inline functions. Calls that move
 * packets take a whole burst and allocate nothing. It uses the linux package.
 */
package io.espalier.bindings.dpdk;
