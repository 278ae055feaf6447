/**
 * Measures the fast path alone, with no control process: in JMH on one thread, and as a process. Frames come from a
 * looping pcap port and leave on null ports, so the figures leave out what a NIC would cost.
 */
package io.espalier.benchmarks.forwarding;
