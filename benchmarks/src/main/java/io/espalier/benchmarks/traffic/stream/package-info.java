/**
 * Test frames: how they are laid out, numbered and time-stamped, found again behind any labels, and saved as a capture.
 * It needs no DPDK, and uses the fast path's frame package.
 */
package io.espalier.benchmarks.traffic.stream;
