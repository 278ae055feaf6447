/**
 * What every part of the engine knows about its own router: options, links, addresses, clock and counters. It holds no
 * protocol state.
 */
package io.espalier.rsvp.engine.node;
