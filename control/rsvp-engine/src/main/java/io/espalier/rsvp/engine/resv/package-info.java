/**
 * Resv, ResvTear and ResvErr (RFC 4875 §6 and §11.2): records what next hops have reserved, and derives the Resv
 * messages that go upstream. It works on the state in {@code tree}.
 */
package io.espalier.rsvp.engine.resv;
