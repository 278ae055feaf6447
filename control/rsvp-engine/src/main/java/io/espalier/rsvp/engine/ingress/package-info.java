/**
 * The tunnels that start at this router: grafting, pruning, retrying failed leaves, and make-before-break (RFC 4875
 * §14). It writes Path state as a previous hop would, and the rest of the engine signals it.
 */
package io.espalier.rsvp.engine.ingress;
