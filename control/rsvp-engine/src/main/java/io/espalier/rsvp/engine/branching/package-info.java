/**
 * A router that cannot replicate (RFC 4875 §16). It is an extension of {@code tree}, and does nothing unless the
 * options turn branching off.
 */
package io.espalier.rsvp.engine.branching;
