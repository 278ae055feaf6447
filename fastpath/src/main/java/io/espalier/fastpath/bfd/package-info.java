/**
 * Single-hop BFD in asynchronous mode (RFC 5880, RFC 5881). It has a thread of its own and builds its own frames, so it
 * waits neither for Linux nor for commands, and outlives the control process. It uses the frame, host and table packages.
 */
package io.espalier.fastpath.bfd;
