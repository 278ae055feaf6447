/**
 * Hello messages (RFC 3209 §5, RFC 3473 §9.3), by which a neighbour's failure or restart is noticed. It uses only the
 * {@code neighbor} package; graceful restart plugs into it.
 */
package io.espalier.rsvp.engine.hello;
