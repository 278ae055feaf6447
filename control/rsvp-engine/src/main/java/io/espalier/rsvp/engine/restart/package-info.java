/**
 * Graceful restart (RFC 3473 §9, RFC 5063), as the router that restarts and as its neighbour. It plugs into {@code hello}
 * and is an extension of {@code tree}.
 */
package io.espalier.rsvp.engine.restart;
