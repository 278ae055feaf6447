/**
 * Seeded random histories of simulated networks, checked against the invariants.
 */
package io.espalier.rsvp.engine.history;
