/**
 * Hello messages (RFC 3209 §5), by which a neighbour's start or restart is noticed within an interval. It uses only the
 * {@code neighbor} package. A silent neighbour is not declared dead: its forwarding may well be alive.
 */
package io.espalier.rsvp.engine.hello;
