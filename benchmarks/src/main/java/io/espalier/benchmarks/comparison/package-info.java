/**
 * Measures a whole router beside plain C and Open vSwitch. Each does the same job, on the same core and the same DPDK
 * ports, and they take turns. It uses the traffic generator's frames.
 */
package io.espalier.benchmarks.comparison;
