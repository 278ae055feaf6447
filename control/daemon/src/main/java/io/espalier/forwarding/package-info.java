/**
 * Keeps the fast path's tables equal to what the configuration and the engine want, through restarts of either process.
 * It does no I/O itself: it is given the ring to send on, and told what comes back.
 */
package io.espalier.forwarding;
