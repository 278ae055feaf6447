/**
 * Measures one real transit router between scripted neighbours, over raw sockets in a lab. The neighbours keep next to
 * no state, so that the machine's cores go to the router.
 */
package io.espalier.benchmarks.signalling;
