/**
 * A network of real engines, joined through the real codec, under a virtual clock. The same seed gives the same history.
 * Start at {@link io.espalier.rsvp.engine.simulator.Network}.
 */
package io.espalier.rsvp.engine.simulator;
