/**
 * Chooses the next hop of one sub-LSP from its explicit route and the routing table (RFC 3209 §4.3.4, RFC 3477 §4). It
 * holds no state.
 */
package io.espalier.rsvp.engine.routing;
