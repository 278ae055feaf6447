/** Turns the state in {@code tree} into the immutable values of {@code status}. It changes nothing. */
package io.espalier.rsvp.engine.snapshot;
