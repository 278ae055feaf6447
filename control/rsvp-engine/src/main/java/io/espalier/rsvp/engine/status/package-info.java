/** What the engine tells about itself: events, counters and snapshots, all immutable. It uses only the address types. */
package io.espalier.rsvp.engine.status;
