/**
 * RSVP-TE with point-to-multipoint LSPs (RFC 4875), with no sockets, threads or clock. A program needs only
 * {@link io.espalier.rsvp.engine.Engine} and the packages {@code config}, {@code host} and {@code status}. The other
 * packages are the engine's insides: their types are public only to each other, and change without notice.
 */
package io.espalier.rsvp.engine;
