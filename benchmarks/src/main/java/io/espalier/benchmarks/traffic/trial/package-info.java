/**
 * Sends test frames at a rate, accounts for each of them on every branch, and searches for the highest rate without a
 * fault (RFC 2544 §26.1). It uses the stream package, and opens ports as the fast path does.
 */
package io.espalier.benchmarks.traffic.trial;
