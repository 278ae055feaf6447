/**
 * Bandwidth admission with setup and holding priorities (RFC 3209 §4.7.3). It knows nothing of trees: a holder is
 * anything that can be told that it has been preempted.
 */
package io.espalier.rsvp.engine.admission;
